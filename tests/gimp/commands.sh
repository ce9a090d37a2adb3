#!/usr/bin/env bash
# latitude-batch, the GEGL operations from the gegl command, and installation.

# shellcheck source=tests/gimp/harness.sh
source "$(dirname "$0")/harness.sh"

exits() {
  "${@:2}" >out.log 2>&1
  local status=$?
  cat out.log
  ((status == $1))
}

# shellcheck disable=SC2016 # the name must stay as it is
card=$'it\'s "#1" $(touch hacked) (gimp-quit 0) \\ \xe9\n夜'
mkdir "$card" bad
for bracket in 1 2 3; do shoot 240 $bracket "$card/$bracket"{a,b,c}.jpg; done
shoot 240 4 "$card/4"{a,b,c}.png
shoot 240 1 bad/{1..3}.jpg
truncate -s 3000 bad/2.jpg

check 'the command has help' exits 0 latitude-batch --help
check 'any folder name is safe' exits 0 latitude-batch "$card" whole series=yes 'merge.times=-2 0 +2'
check 'it writes each bracket once' test "$(echo whole/* hack*)" = 'whole/1a.jpg whole/2a.jpg whole/3a.jpg whole/4a.jpg hack*'
check 'two shards run under GNU parallel' exits 0 \
  parallel --will-cite -q latitude-batch "$card" shards series=yes 'merge.times=-2 0 +2' 'shard={}/2' ::: 1 2
check 'and give exactly the pictures of one run' diff -r whole shards
check 'a bad bracket is status 1' exits 1 latitude-batch bad bad-out
check 'and is named' grep bad/2.jpg out.log
check 'a bad option is status 2' exits 2 latitude-batch bad bad-out tone.kye=1
check 'it tells its version' exits 0 latitude-batch --version
check 'it needs no GIMP, and reports in JSON' exits 1 env PATH= "$build/command/latitude-batch" --report=report.json bad bad-out
check 'which has the error' grep '"error" : ".*2.jpg' report.json
check 'keys and words are completed' test "$(latitude-batch --complete merge.align=h '')" = merge.align=homography

mkdir others
shoot 240 1 frame.png
convert frame.png others/one.bmp
cp "$root/tests/samples/studio.heic" others/two.HIF
check 'HEIF is read, and GIMP opens what only it can' exits 0 latitude-batch others others-out count=1
check 'both give a picture' test "$(echo others-out/*)" = 'others-out/one.jpg others-out/two.jpg'
check 'which exiftool finds valid' test "$(exiftool -s3 -validate whole/1a.jpg)" = OK
check 'without GIMP that format fails' exits 1 env PATH= "$build/command/latitude-batch" others others-2 count=1
check 'with the reason' grep 'one.bmp.*only GIMP' out.log

mkdir long
for number in {10..49}; do cp frame.png "long/$number.png"; done
interrupt() {
  latitude-batch long long-out count=1 &
  until [[ -e long-out/10.jpg ]]; do sleep 0.02; done
  kill -INT $!
  wait $!
}
check 'Ctrl-C is status 130' exits 130 interrupt
check 'and leaves no part file' test -z "$(find long-out -name '*.part')"

# Headers that promise more than the capped memory holds.
mkdir huge
printf '#?RADIANCE\n\n-Y 20000 +X 25000\n' >huge/largest.hdr
truncate -s 100000 huge/largest.hdr
capped() (ulimit -v 4000000 && timeout 60 "$@")
check 'too little memory is refused' exits 1 capped latitude-batch huge huge-out
check 'with both amounts' grep -E '6[0-9]{3} MB.* [0-9]+ MB' out.log

shoot 360 1 scene.exr
pairs=(
  'tone-map operator=durand durand-contrast=10 exposure=0.5' '(tone-map scene "durand" "contrast=10 exposure=0.5")'
  'remove-flare method=psf threshold=100' '(remove-flare scene "method=psf threshold=100")'
  'desaturate-highlights threshold=0.1 amount=0.7' '(desaturate scene "threshold=0.1 amount=0.7")'
)
script='(define scene (top-layer (open-image "scene.exr")))'
for ((i = 0; i < ${#pairs[@]}; i += 2)); do
  read -ra words <<<"${pairs[i]}"
  LC_ALL=C gegl scene.exr -o "gegl$i.exr" -- "latitude:${words[0]}" "${words[@]:1}" >/dev/null 2>&1
  script+="(claim \"latitude:${words[0]} gives the procedure's pixels\"
    (same-picture? ${pairs[i + 1]} (top-layer (open-image \"gegl$i.exr\")) 0.001))"
done
echo "$script" >operations.scm
run_claims "$work/operations.scm"

installs() {
  meson install -C "$build" --no-rebuild --quiet --destdir "$work/root" || return
  for file in latitude latitude.so latitude-batch latitude-batch.1 latitude.mo; do
    [[ -n $(find "$work/root" -type f -name "$file") ]] || return
  done
}
# Installing rewrites the log that an uninstall goes by.
cp -p "$build/meson-logs/install-log.txt" install-log.txt 2>/dev/null
check 'installation has the plug-in, operations, command, manual and translations' installs
cp -p install-log.txt "$build/meson-logs/" 2>/dev/null

finish
