#!/usr/bin/env bash
# The procedures, in a real headless GIMP.

# shellcheck source=tests/gimp/harness.sh
source "$(dirname "$0")/harness.sh"

for format in jpg png tif; do shoot 360 1 {1..3}.$format; done
shoot 358 1 narrow.jpg
shoot 360 1 scene.exr
convert 2.png -fill '#301008' -draw 'rectangle 130,125 170,155' walker.png
mkdir card
cp {1..3}.jpg card

broken_script_fails() { ! scheme_finishes '(car (no-such-procedure))'; }
check 'a broken script is a failure, though GIMP exits 0' broken_script_fails

run_claims "$root/tests/gimp/procedures.scm"
check 'the batch gives the picture that a script does' alike 0.3 scripted.png out/1.png
check "the reference frame's tags carry over" test "$(exiftool -s3 -FNumber shining.jpg)" = "$(exiftool -s3 -FNumber 2.jpg | grep .)"
check 'and develop gives the same' alike 0.3 developed.png out/1.png
((version > 2)) || run_claims "$root/tests/gimp/signatures.scm"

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
  '(call-on plug-in-hdr-export-gain-map RUN-NONINTERACTIVE layer "never.jpg" "")' 'no HDR source'
  "(develop '(\"1.jpg\") \"format=png\")" 'format'
  "(call-on-files plug-in-hdr-merge-files RUN-WITH-LAST-VALS '() \"\")" '(no|0) (frames|files)'
  "(call-on-files plug-in-hdr-develop RUN-INTERACTIVE '() \"\")" 'no display'
  '(call-on plug-in-hdr-merge RUN-INTERACTIVE layer "")' 'no display.*RUN-NONINTERACTIVE'
  '(begin (gimp-image-convert-indexed (image-of layer) 0 0 16 0 0 "") (desaturate layer ""))' 'RGB'
)
# GIMP 3 checks the image and the layers itself.
((version > 2)) || refusals+=(
  '(plug-in-hdr-tone-map RUN-WITH-LAST-VALS -1 -1 "" "")' "'image' is missing"
  '(plug-in-hdr-remove-flare RUN-NONINTERACTIVE (image-of layer) -1 "")' "'drawable' is missing"
  '(tone-map (open-layer "1.jpg") "auto" "live=yes")' 'needs GIMP 3'
)
{
  echo '(define layer (open-layer "2.png"))'
  for ((i = 0; i < ${#refusals[@]}; i += 2)); do echo "(refusal (lambda () ${refusals[i]}))"; done
  echo "(claim \"clean\" (and (= $((version == 2 ? 2 : 1)) (count-images)) (= 1 (count-layers (image-of layer)))))"
} >refusals.scm
start_gimp -b '(begin (load "helpers.scm") (load "refusals.scm"))' >refusals.log
for ((i = 1; i < ${#refusals[@]}; i += 2)); do
  check "an error names ${refusals[i]}" grep -E "refused: .*${refusals[i]}" refusals.log
done
check 'failures leave no image or layer' grep 'claim holds clean' refusals.log

# The recipes, as the manual prints them for this GIMP.
recipes() {
  sed -n "/^## In GIMP $version/,/^## /p" "$root/docs/scripting.md" | sed -n "/^\`\`\`$1\$/,/^\`\`\`\$/{/^\`\`\`/d;p}"
}
outputs=(photo.jpg out.jpg clean.png pictures/a.tiff)
in_folder() (
  mkdir -p "$1/card" && cd "$1" && shoot 360 1 a.jpg b.jpg c.jpg scene.exr && cp ./?.jpg card &&
    "${@:2}" && ls "${outputs[@]}"
)
check 'the Script-Fu recipes work' in_folder scheme scheme_finishes "$(recipes scheme)"
is_not_linear() { convert scheme/clean.png -strip -resize 1x1 -format '%[fx:int(mean*255)]' info: | awk '{ print } { exit $1 < 90 }'; }
check 'and their PNG looks right without its profile' is_not_linear

if grep -q python-fu-eval "$profile/pluginrc"; then
  check 'the Python-Fu recipes work' in_folder python start_batch python-fu-eval 'pdb.gimp_quit(1)' -b "$(recipes python)"
  for output in "${outputs[@]}"; do check "both languages give the same $output" alike 0 {scheme,python}/"$output"; done
else
  skip 'the Python-Fu recipes work' 'this GIMP has no Python-Fu'
fi

# For comparing the two versions of GIMP.
rm -rf "$build/tests/recipes$version" && cp -r scheme "$build/tests/recipes$version"

finish
