#!/usr/bin/env bash
# Each dialog in a real GIMP: opened from the menu, changed, accepted, undone and cancelled.

export LC_ALL=C.UTF-8
# shellcheck source=tests/dialogs/desktop.sh
source "$(dirname "$0")/desktop.sh"

menu=(alt+r i Left Down Right) # Filters, and the entry after Animation
shoot 900 1 scene.exr {1..3}.jpg
mkdir card
cp {1..3}.jpg card
start_desktop '(open-image "scene.exr")'

has_layers() { eventually holds "(= (count-layers image) $1)"; }
has_settings() { holds "(contains? (parasite-text (top-layer image) \"latitude-settings\") \"$1\")"; }
accept() { keys "$dialog" alt+o && eventually is_closed; }
cancel() { keys "$dialog" Escape && eventually is_closed; }
undo() { keys "$main" ctrl+z; }
all() {
  local step
  for step; do eval "$step" || { echo "failed: $step" && return 1; }; done
}

# try_filter TITLE MENU_KEY SETTING KEY...
try_filter() {
  check "$1 opens from the menu" open_dialog "$1" "${menu[@]}" "$2"
  check "$1 fits a small screen" fits_small_screen
  check "$1 previews a change" changes_preview "${@:4}"
  screenshot "${1// /-}"
  check "$1 adds one layer, which one Undo removes" all accept 'has_layers 2' "has_settings $3" undo 'has_layers 1'
  open_dialog "$1" "${menu[@]}" "$2"
  check "$1 cancels without a trace" all cancel 'has_layers 1'
}

try_filter 'Tone Map' t exposure=1.5 alt+e ctrl+a 1 period 5 Tab
try_filter 'Remove Lens Flare' f amount=0.5 alt+m ctrl+a 0 period 5 Tab alt+n
try_filter 'Highlight Desaturation' h threshold=0 alt+t ctrl+a 0 Tab alt+m ctrl+a 0 period 9 Tab

copied_script() {
  keys "$dialog" alt+y
  sleep 0.5
  xclip -o -selection clipboard | tee /dev/stderr | grep -qF "$1"
}

open_dialog 'Tone Map' "${menu[@]}" t
check 'last values come back, and copy as Script-Fu' copied_script 'image layer "auto" "exposure=1.5")'
check 'the gallery chooses an operator' changes_preview alt+t Right
check 'the preview zooms' changes_preview alt+1
check 'the preview splits' changes_preview alt+l
accept
keys "$main" ctrl+f
check 'Repeat Last runs again' all 'has_layers 3' 'has_settings operator=reinhard'


# Shows another image, and makes it the one that questions are about.
switch_to() {
  holds "(begin (set! image $1) (gimp-display-new image))"
  main=$(window "$2.* – GIMP\$")
}

cp "$root/tests/samples/version-1.xcf" .
switch_to '(open-image "version-1.xcf")' version-1
open_dialog 'Tone Map' "${menu[@]}" t
check 'a layer from a version 1 XCF file reopens its settings' copied_script '"durand" "contrast=20")'
check 'and is made again from its source' all accept 'has_layers 3' \
  'holds "(= (sample (car (layers image)) 9 9 1) (sample (cadr (layers image)) 9 9 1))"'

is_eight_bit() { holds '(= (car (gimp-image-get-precision image)) PRECISION-U8-GAMMA)'; }
switch_to "(open-as-layers '(\"1.jpg\" \"2.jpg\" \"3.jpg\"))" 1.jpg
title='Merge Exposures to HDR'
check 'the merge of layers opens from the menu' open_dialog "$title" "${menu[@]}" l
check 'the merge fits a small screen' fits_small_screen
check 'the merge previews a change' changes_preview alt+p
check 'one Undo removes the merge and its precision' all accept 'has_layers 4' '! is_eight_bit' undo 'has_layers 3' is_eight_bit

# The chooser completes names as they are typed, and may take a first Return for itself.
is_chosen() {
  xdotool search --onlyvisible --name '^Add Frames$' >/dev/null || return 0
  xdotool key Return sleep 0.6
  return 1
}

add_frame() {
  keys "$dialog" alt+d
  xdotool windowactivate --sync "$(window '^Add Frames$')" sleep 1 key ctrl+l sleep 0.3
  printf '%s' "$work/$1" | xclip -selection clipboard >/dev/null 2>&1 3>&-
  xdotool key ctrl+a ctrl+v sleep 0.5
  eventually is_chosen && eventually preview_is_drawn
}

check 'the merge of files opens from the menu' open_dialog "$title" "${menu[@]}" e
for frame in {1..3}.jpg; do add_frame "$frame"; done
check 'frames are added by the chooser' eventually preview_is_drawn
screenshot Merge-Exposures-to-HDR
check 'they merge into a new image' all accept 'eventually holds "(= (count-images) 4)"'
main=$(window 'Untitled.* – GIMP$')
open_dialog "$title" "${menu[@]}" l
check 'whose layer reopens with its files' copied_script "3 '(\"$work/1.jpg\""
check 'the merge cancels without a trace' all cancel 'holds "(= (count-images) 4)"'

check 'the batch opens from the menu' open_dialog 'Batch HDR' "${menu[@]}" b
keys "$dialog" alt+b
xdotool type --delay 5 "$work/card"
xdotool key Tab sleep 1 key alt+p type --delay 5 "$work/pictures"
keys "$dialog" alt+o
check 'the batch writes its pictures' eventually test -s pictures/1.jpg
sleep 0.5
screenshot Batch-HDR
cancel

no_warnings() { ! grep -E '\(latitude:[0-9]+\).*(CRITICAL|WARNING)|crashed' desktop.log | grep -v 'theme engine'; }
check 'no dialog warned or crashed' no_warnings
finish
