#!/usr/bin/env bash
# The procedures, in a real headless GIMP.

# shellcheck source=tests/gimp/harness.sh
source "$(dirname "$0")/harness.sh"

for format in jpg png tif; do shoot 360 1 {1..3}.$format; done
shoot 358 1 narrow.jpg
mkdir card
cp {1..3}.jpg card

broken_script_fails() { ! scheme_finishes '(car (no-such-procedure))'; }
check 'a broken script is a failure, though GIMP exits 0' broken_script_fails

run_claims "$root/tests/gimp/procedures.scm"
check 'the batch gives the picture that a script does' alike 0.3 scripted.png out/1.png

# Each call must fail with its words in the message, and leave nothing behind.
refusals=(
  "(merge-files '(\"1.jpg\" \"gone.jpg\") \"\")" 'gone.jpg'
  "(merge-files '(\"1.jpg\" \"narrow.jpg\" \"2.jpg\") \"\")" "narrow.jpg.*358x238.*360x240"
  "(merge-files '(\"1.png\" \"2.png\") \"save-response=no/such/folder\")" 'no/such/folder'
  "(merge-files '(\"1.jpg\" \"2.jpg\") \"times='1 2 4'\")" 'times'
  '(tone-map layer "rainhard" "")' 'rainhard.*reinhard'
  '(tone-map layer "reinhard" "kye=1")' 'kye.*key'
  '(remove-flare layer "spread-file=gone.txt")' 'gone.txt'
  '(desaturate layer "amount=2")' 'amount.*0.*1'
  '(begin (gimp-image-convert-indexed (image-of layer) 0 0 16 0 0 "") (desaturate layer ""))' 'RGB'
)
echo '(load "helpers.scm") (define layer (top-layer (vector-ref (cadr (gimp-image-list)) 0)))' >layer.scm
scripts=(-b '(gimp-file-load RUN-NONINTERACTIVE "2.png" "2.png")')
for ((i = 0; i < ${#refusals[@]}; i += 2)); do scripts+=(-b "(begin (load \"layer.scm\") ${refusals[i]})"); done
start_gimp "${scripts[@]}" \
  -b '(begin (load "layer.scm") (claim "clean" (= 1 (count-images) (count-layers (image-of layer)))))' >refusals.log
for ((i = 1; i < ${#refusals[@]}; i += 2)); do
  check "an error names ${refusals[i]}" grep -E "^Error: .*${refusals[i]}" refusals.log
done
check 'failures leave no image or layer' grep 'claim holds clean' refusals.log

# The recipes, as the manual prints them.
recipes() { sed -n "/^\`\`\`$1\$/,/^\`\`\`\$/{/^\`\`\`/d;p}" "$root/docs/scripting.md"; }
recipes_work() {
  mkdir -p recipes/card && cd recipes && shoot 360 1 a.jpg b.jpg c.jpg scene.exr && cp ./?.jpg card &&
    "$@" && ls "${outputs[@]}"
}
outputs=(out.jpg clean.png pictures/a.tiff)
check 'the Script-Fu recipes work' recipes_work scheme_finishes "$(recipes scheme)"
cd "$work" && rm -rf recipes
if grep -q python-fu-eval "$GIMP2_DIRECTORY/pluginrc"; then
  check 'the Python-Fu recipes work' recipes_work start_gimp --batch-interpreter python-fu-eval \
    -b "$(recipes python)" -b 'pdb.gimp_quit(0)'
else
  skip 'the Python-Fu recipes work' 'this GIMP has no Python-Fu'
fi

finish
