#!/usr/bin/env bash
# Whole tasks, as a photographer does them, judged by the pixels that result.

# shellcheck source=tests/dialogs/desktop.sh
source "$(dirname "$0")/desktop.sh"

mkdir walk card
shoot 900 1 scene.exr walk/{1..3}.png
shoot 900 1 card/{1..3}.jpg
shoot 900 2 card/{4..6}.jpg
latitude-batch walk clean >/dev/null 2>&1
latitude-batch walk clean-2 merge.reference=2 >/dev/null 2>&1
convert walk/2.png -fill '#c020c0' -draw 'rectangle 340,330 375,365' walk/2.png
latitude-batch walk haunted >/dev/null 2>&1
start_desktop '(open-image "scene.exr")'

# The box around the walker's magenta in a picture, as WIDTH HEIGHT X Y; it fails if there is none.
find_walker() {
  convert "$1" -alpha off -fuzz 20% -fill black +opaque '#b810b8' +fuzz -threshold 1% -morphology Open Square:1 \
    -bordercolor black -border 1 -format '%@' info: 2>/dev/null | tr 'x+' '  ' | grep '^[1-9]'
}

walker_on_screen() {
  import -silent -window "$dialog" -crop 600x440+300+0 +repage screen.png && find_walker screen.png
}

brush_over_walker() {
  local width height x y
  read -r width height x y < <(walker_on_screen) || return
  x=$((x + 300))
  xdotool mousemove --window "$dialog" "$x" "$y" mousedown 1 \
    mousemove --window "$dialog" $((x + width)) $((y + height)) mouseup 1
}

no_walker_on_screen() { ! walker_on_screen >/dev/null; }
saved_again() { [[ walk/1-hdr.jpg -nt stamp ]]; }
shows() { holds '(save-shown image "shown.png")' && "$@"; }

check 'HDR Photo opens' open_dialog develop 'HDR Photo'
check 'it fits a small screen' fits_small_screen
check 'dropped frames give a picture' all "drop 560 200 $work/walk/?.png" 'eventually preview_is_drawn'
check "one click saves the batch's JPEG beside the frames" all 'press alt+j' 'eventually test -s walk/1-hdr.jpg' \
  'alike 0 haunted/1.jpg walk/1-hdr.jpg' 'find_walker walk/1-hdr.jpg'
screenshot develop
check 'the ghost brush takes the walker out of the preview' all 'eventually preview_is_drawn' 'press alt+b' brush_over_walker \
  'eventually no_walker_on_screen'
screenshot brush
check 'Ctrl+Z brings him back' all 'press ctrl+z' 'eventually walker_on_screen' brush_over_walker 'eventually no_walker_on_screen'
touch stamp
check 'saving again asks first' all 'press alt+j' "question=\$(window '^Latitude\$')" '! saved_again'
check 'and then shows what was behind him' all "keys \$question alt+r" 'eventually saved_again' \
  '! find_walker walk/1-hdr.jpg' 'alike 1 clean/1.jpg walk/1-hdr.jpg'
check 'one click opens that picture in GIMP, above its HDR layer' all 'eventually preview_is_drawn' accept 'follow_new_image 2' \
  'has_layers 2' 'shows alike 2 shown.png walk/1-hdr.jpg'

open_dialog merge 'Merge Exposures to HDR'
check 'the strokes are kept with the layer' all 'copied_script strokes=' cancel

holds '(desaturate (top-layer image) "threshold=0 amount=0.8")'
holds '(save-shown (image-of (develop (quote ("walk/1.png" "walk/2.png" "walk/3.png"))
  "merge.strokes=\"1 0.06 0.397 0.58\" tone.exposure=1 highlights=yes highlights.threshold=0 highlights.amount=0.8")) "wanted.png")'
open_dialog tone-map 'Tone Map'
check 'after a re-edit the image shows the new result, with what was built on the old' all \
  'changes_preview press alt+e ctrl+a 1 Tab' accept 'has_layers 5' 'shows alike 0.5 shown.png wanted.png'

check 'the export for HDR screens opens' open_dialog export-gain-map 'Export for HDR Screens'
eventually preview_is_drawn
screenshot export-gain-map
check 'and writes that picture with a gain map' all "choose alt+x 'Save the JPEG' $work/shining.jpg" \
  "eventually is_gone '$title'" 'alike 2 shining.jpg shown.png' 'exiftool shining.jpg | grep "Number Of Images.*2"'

switch_to '(image-of (merge-files (quote ("walk/1.png" "walk/2.png" "walk/3.png")) "reference=2 keep-frames=yes"))'
holds '(begin (paint-black (car (gimp-layer-get-mask (layer-named image "2.png, aligned"))) 320 310 80 80) (activate (top-layer image)))'
check 'a retouched mask merges again without the walker' all "open_dialog merge 'Merge Exposures to HDR'" \
  'eventually preview_is_drawn' accept 'has_layers 5' 'holds "(tone-map (top-layer image) \"auto\" \"\")"' \
  'shows alike 3 shown.png clean-2/1.jpg' '! find_walker shown.png'

fill_in() { press "$1" && paste_text "$2" && xdotool key Return; }
check 'the batch opens' open_dialog batch 'Batch HDR'
check 'it fits a small screen' fits_small_screen
check 'and previews the first bracket of a dropped folder' all "fill_in alt+p $work/pictures" "drop 230 20 $work/card" \
  'eventually preview_is_drawn'
check 'a bracket is divided, and a part left out' all 'press alt+d' 'changes_preview press alt+d' 'changes_preview press alt+u'
mkdir by-hand
cp card/1.jpg by-hand
latitude-batch by-hand alone >/dev/null 2>&1
check 'the batch writes the corrected groups' all 'press alt+o' 'eventually test -s pictures/4.jpg' \
  'test ! -e pictures/2.jpg' 'alike 0 alone/1.jpg pictures/1.jpg'
eventually is_still "$dialog"
screenshot batch
cancel

open_dialog develop 'HDR Photo'
check 'a folder of several brackets is handed to the batch' all "choose alt+f 'Choose a Folder' $work/card" 'eventually preview_is_drawn' \
  'screenshot develop-card' 'press alt+a' "dialog=\$(window '^Batch HDR\$')" 'eventually preview_is_drawn' 'press alt+o' \
  'eventually test -s card/HDR/4.jpg' 'test -s card/HDR/1.jpg'

check 'no dialog warned or crashed' no_warnings
finish
