#!/usr/bin/env bash
# Whole tasks, as a photographer does them, judged by the pixels that result.

# shellcheck source=tests/dialogs/desktop.sh
source "$(dirname "$0")/desktop.sh"

mkdir walk
shoot 900 1 scene.exr walk/{1..3}.png
latitude-batch walk clean >/dev/null 2>&1
latitude-batch walk clean-2 merge.reference=2 >/dev/null 2>&1
cp -r walk masked
add_walker walk/[12].png masked/2.png
latitude-batch walk haunted >/dev/null 2>&1
start_desktop '(open-image "scene.exr")'

shows() { holds '(save-shown image "shown.png")' && "$@"; }

check 'HDR Photo opens' open_dialog develop 'HDR Photo'
check 'it fits a small screen' fits_small_screen
check 'dropped frames give a picture' all "drop 560 200 $work/walk/?.png" 'eventually preview_is_drawn'
check "one click saves the batch's JPEG beside the frames" all 'press alt+j' 'eventually test -s walk/1-hdr.jpg' \
  'alike 0 haunted/1.jpg walk/1-hdr.jpg' 'find_walker walk/1-hdr.jpg'
screenshot develop
check 'picking a frame shows it' all 'eventually walker_on_screen' note_walker pick_last_frame
check 'the ghost brush takes the walker out of the preview' all 'eventually preview_is_drawn' 'press alt+b' brush_over_walker \
  'copied_script strokes=' 'eventually no_walker_on_screen'
screenshot brush
check 'Ctrl+Z brings him back' all 'press ctrl+z' 'eventually walker_on_screen' brush_over_walker \
  'copied_script strokes=' 'eventually no_walker_on_screen'
check 'saving again keeps the first, and shows what was behind him' all 'press alt+j' 'eventually test -s walk/1-hdr-2.jpg' \
  'find_walker walk/1-hdr.jpg' '! find_walker walk/1-hdr-2.jpg' 'alike 1 clean/1.jpg walk/1-hdr-2.jpg'
check 'one click opens that picture in GIMP, above its HDR layer' all 'eventually preview_is_drawn' accept 'follow_new_image 2' \
  'has_layers 2' 'shows alike 2 shown.png walk/1-hdr-2.jpg'

rm -r "$profile/latitude/edits"
open_dialog develop 'HDR Photo'
check 'on which HDR Photo reopens with its frames and settings' all 'copied_script walk/3.png' 'copied_script merge.strokes=' cancel

open_dialog merge 'Merge Exposures to HDR'
check 'the strokes are kept with the layer' all 'copied_script strokes=' cancel

holds '(desaturate (top-layer image) "threshold=0 amount=0.8")'
holds '(save-shown (image-of (develop (quote ("walk/1.png" "walk/2.png" "walk/3.png"))
  "merge.strokes=\"3 0.06 0.397 0.58\" tone.exposure=1 highlights=yes highlights.threshold=0 highlights.amount=0.8")) "wanted.png")'
open_dialog tone-map 'Tone Map'
check 'after a re-edit the image shows the new result, with what was built on the old' all \
  'changes_preview press alt+e ctrl+a 1 Tab' accept 'has_layers 5' 'shows alike 0.5 shown.png wanted.png'

check 'the export for HDR screens opens' open_dialog export-gain-map 'Export for HDR Screens'
eventually preview_is_drawn
screenshot export-gain-map
check 'and writes that picture with a gain map' all "choose alt+x 'Save the JPEG' $work/shining.jpg" \
  "eventually is_gone '$title'" 'alike 2 shining.jpg shown.png' 'exiftool shining.jpg | grep "Number Of Images.*2"'

switch_to '(image-of (merge-files (quote ("masked/1.png" "masked/2.png" "masked/3.png")) "reference=2 keep-frames=yes"))'
holds '(begin (paint-black (car (gimp-layer-get-mask (layer-named image "2.png, aligned"))) 320 310 80 80) (activate (top-layer image)))'
check 'a retouched mask merges again without the walker' all "open_dialog merge 'Merge Exposures to HDR'" \
  'eventually preview_is_drawn' accept 'has_layers 5' 'holds "(tone-map (top-layer image) \"auto\" \"\")"' \
  'shows alike 3 shown.png clean-2/1.jpg' '! find_walker shown.png'

check 'no dialog warned or crashed' no_warnings
finish
