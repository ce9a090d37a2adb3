#!/usr/bin/env bash
# The four tools' dialogs in a real GIMP: opened, changed, accepted, undone and cancelled.

# shellcheck source=tests/dialogs/desktop.sh
source "$(dirname "$0")/desktop.sh"

shoot 900 1 scene.exr {1..3}.jpg
start_desktop '(open-image "scene.exr")'

undo() { keys "$main" ctrl+z; }

# try_filter ENTRY TITLE SETTING KEY...
try_filter() {
  check "$2 opens" open_dialog "$1" "$2"
  check "$2 fits a small screen" fits_small_screen
  check "$2 previews a change" changes_preview press "${@:4}"
  screenshot "$1"
  check "$2 adds one layer, which one Undo removes" all accept 'has_layers 2' "has_settings $3" undo 'has_layers 1'
  open_dialog "$1" "$2"
  check "$2 cancels without a trace" all cancel 'has_layers 1'
}

try_filter tone-map 'Tone Map' exposure=1.5 alt+e ctrl+a 1 period 5 Tab
try_filter remove-flare 'Remove Lens Flare' amount=0.5 alt+m ctrl+a 0 period 5 Tab alt+n
try_filter desaturate-highlights 'Highlight Desaturation' threshold=0 alt+t ctrl+a 0 Tab alt+m ctrl+a 0 period 9 Tab

turn_wheel() { xdotool mousemove --window "$dialog" 560 220 click 4 click 4; }

open_dialog tone-map 'Tone Map'
check 'last values come back, and copy as Script-Fu' copied_script '"auto" "exposure=1.5")'
check 'Ctrl+Z undoes a change' all 'changes_preview press alt+e ctrl+a 0 Tab' 'press ctrl+z' "eventually preview_is \"\$before\""
check 'the gallery chooses an operator' changes_preview press alt+t Right
check 'the preview splits' changes_preview press alt+l
check 'the wheel zooms' changes_preview turn_wheel
xdotool windowsize --sync "$dialog" 1200 660
accept
keys "$main" ctrl+f
check 'Repeat Last maps the source again, not the mapped layer' all 'has_layers 3' 'has_settings operator=reinhard' \
  'holds "(same-picture? (car (layers image)) (cadr (layers image)) 0.001)"'
open_dialog tone-map 'Tone Map'
check 'a dialog remembers its size' test "$(size_of "$dialog")" = 1200x660
cancel

cp "$root/tests/samples/version-1.xcf" .
switch_to '(open-image "version-1.xcf")'
open_dialog tone-map 'Tone Map'
check 'a layer from a version 1 XCF file reopens its settings' copied_script '"durand" "contrast=20")'
check 'and is made again from its source' all accept 'has_layers 3' \
  'holds "(= (sample (top-layer image) 9 9 1) (sample (tone-map (caddr (layers image)) \"durand\" \"contrast=20\") 9 9 1))"'

is_eight_bit() { holds '(= (car (gimp-image-get-precision image)) eight-bits)'; }
switch_to "(open-as-layers '(\"1.jpg\" \"2.jpg\" \"3.jpg\"))"
merge='Merge Exposures to HDR'
check 'the merge of layers opens' open_dialog merge "$merge"
check 'the merge fits a small screen' fits_small_screen
check 'the merge previews the tone-mapped picture, or the plain one' changes_preview press alt+m
check 'one Undo removes the merge and its precision' all accept 'has_layers 4' '! is_eight_bit' undo 'has_layers 3' is_eight_bit

add_frame() { choose alt+d 'Add Frames' "$work/$1" && eventually preview_is_drawn; }
check 'the merge of files opens' open_dialog merge-files "$merge"
check 'frames are added by the chooser' all 'add_frame 1.jpg' 'add_frame 2.jpg' 'add_frame 3.jpg'
screenshot merge-files
check 'they merge into a new image' all accept 'follow_new_image 4'
open_dialog merge "$merge"
check 'whose layer reopens with its files' copied_script "'(\"$work/1.jpg\""
check 'the merge cancels without a trace' all cancel 'holds "(= (count-images) 4)"'

check 'no dialog warned or crashed' no_warnings
finish
