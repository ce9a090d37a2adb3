#!/usr/bin/env bash
# File handlers and colour spaces in a real headless GIMP, and against pfstools.

# shellcheck source=tests/gimp/harness.sh
source "$(dirname "$0")/harness.sh"

pfs() { LC_ALL=C "$@"; }

shoot 360 1 {1..3}.tif scene.exr scene.hdr
shoot 360 1 {1..3}.jpg
mkdir wide
cp "$root/tests/samples/version-1.xcf" .
pfs pfsinexr scene.exr | pfs pfsoutrgbe theirs.hdr
"$build/tests/write-fixtures" scene.hdr float.tif srgb.icc wide.icc
printf '(define srgb-profile "%s/srgb.icc") (define wide-profile "%s/wide.icc")\n' "$work" "$work" >places.scm

run_claims "$root/tests/gimp/files.scm"

((version == 2)) || run_claims "$root/tests/gimp/live.scm"

# pfstools reads a file of ours, and shows it two stops down.
shown_by_pfstools() {
  pfs "$1" "$2" | pfs pfsgamma -m 0.25 -g 2.2 | pfs pfsclamp --rgb --min 0 --max 1 | pfs pfsoutppm "$2.ppm"
}
read_by_pfstools() { shown_by_pfstools "$@" && alike 1 scene.exr.ppm "$2.ppm"; }

shown_by_pfstools pfsinexr scene.exr
check 'pfstools reads our Radiance file' read_by_pfstools pfsinrgbe ours.hdr
# LogLuv's white is of equal energy, which pfstools takes for D65, so only the luminance can agree.
luminance_read_by_pfstools() {
  pfs pfsinexr scene.exr | pfs pfsextractchannels Y | pfs pfsgamma -m 0.25 -g 2.2 | pfs pfsoutpfm wanted.pfm
  pfs pfsintiff "$1" | pfs pfsextractchannels Y | pfs pfsgamma -m 0.25 -g 2.2 | pfs pfsoutpfm found.pfm
  alike 1 wanted.pfm found.pfm
}
check 'pfstools reads our LogLuv file' luminance_read_by_pfstools ours.logluv
check 'pfstools reads our PFM file' read_by_pfstools pfsinpfm ours.pfm
check 'a ProPhoto bracket gives the colours of an sRGB one' alike 2 plain.png from-wide.png
check 'its tone-mapped layer exports as a new image does, not linear' alike 2 wide-layer.jpg wide-image.png
check 'wide colour survives an EXR file' alike 1 not-through-exr.png through-exr.png

finish
