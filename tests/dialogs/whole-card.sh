#!/usr/bin/env bash
# A whole card in the one window: adjusted, framed, brushed, exported, closed and opened again.

# shellcheck source=tests/dialogs/desktop.sh
source "$(dirname "$0")/desktop.sh"

mkdir card
shoot 300 1 scene.exr
shoot 2400 2 card/a{1..3}.jpg
shoot 900 1 card/b{1..3}.png
shoot 900 3 card/c{1..3}.jpg
add_walker card/b[12].png
find card -type f -exec sha1sum {} + | sort >card.sums
start_desktop '(open-image "scene.exr")'

settle() { eventually preview_is_drawn; }
click() { xdotool mousemove --window "$dialog" "$1" "$2" click 1; }
drag() { xdotool mousemove --window "$dialog" "$1" "$2" mousedown 1 mousemove --window "$dialog" "$3" "$4" sleep 0.2 mouseup 1; }
menu() { press alt+a && sleep 0.5 && xdotool key "$1"; }
script_lacks() { ! clipboard_has "$1"; }

# Goes to a bracket in the strip by these keys.
bracket() { click 60 70 && xdotool key "$@" && sleep 0.3; }
first() { bracket Home && copied_script a1.jpg && settle; }
second() { bracket Home Down && copied_script b1.png && settle; }
third() { bracket End && copied_script c1.jpg && settle; }

undo_crop() { press ctrl+z && copied_script a1.jpg && script_lacks merge.area; }

# look_number N: the Nth after Default.
look_number() {
  local i
  press alt+k Home
  for ((i = 0; i < $1; i++)); do xdotool key --delay 60 Down; done
}

open_export() { press alt+x && export_dialog=$(window '^Export$') && eventually is_still "$export_dialog"; }
run_export() { keys "$export_dialog" alt+x && eventually is_gone '^Export$'; }
measure() { identify -format "$1" "$2"; }
is_grey() { [[ $(convert "$1" -colorspace HCL -channel G -separate -format '%[fx:mean<0.01]' info:) == 1 ]]; }

has_half_the_window() {
  import -silent -window "$dialog" png:- | convert - -fuzz 1% -fill black +opaque '#292929' +fuzz -threshold 1% -format '%[fx:mean]' info: |
    awk '{ print; exit $1 < 0.495 }'
}

open_dialog develop 'HDR Photo'
check 'the preview has half of the window' eventually has_half_the_window
check 'a card is dropped' all "drop 560 200 $work/card" settle first

check 'the first bracket gets a look' all 'look_number 3' 'copied_script tone.'
check 'it is straightened along a line' all 'press alt+f' 'sleep 0.5' 'press alt+z' settle 'drag 350 250 750 278' 'copied_script merge.angle=4'
check 'and cropped' all 'press alt+p' settle 'drag 250 100 850 480' 'press alt+p' 'copied_script merge.area=' 'press alt+f'
settle
screenshot card

check 'the second has none of that' all second 'script_lacks tone.' 'script_lacks merge.'
check 'a ghost in it is brushed away' all note_walker pick_last_frame 'press alt+b' brush_over_walker 'copied_script strokes=' \
  'eventually no_walker_on_screen' \
  'look_number 2' 'copied_script tone.warmth'
check 'the third gets its own look' all third 'look_number 1' 'copied_script tone.shadows' 'script_lacks strokes'
check 'each has its own undo' all second 'press ctrl+z' 'copied_script tone.shadows' 'clipboard_has merge.strokes' \
  'script_lacks tone.vibrance'
check 'the wheel moves no slider' all "xdotool mousemove --window $dialog 1150 150 click 4 click 4" third second 'script_lacks tone.tint' \
  'script_lacks tone.exposure' 'script_lacks tone.temperature'
check 'nothing is written to the card' diff card.sums <(find card -type f -exec sha1sum {} + | sort)

check 'all are exported at 2,048 pixels' all first open_export "keys \$export_dialog alt+b Down alt+d" "paste_text $work/out" \
  "keys \$export_dialog alt+z ctrl+a 2 0 4 7 Tab alt+z ctrl+a 2 0 4 8 Tab" 'screenshot export' run_export 'test -s out/c1.jpg' \
  "(( \$(measure %w out/a1.jpg) < 2048 ))" '! find_walker out/b1.jpg'
cp out/a1.jpg colour.jpg
check 'and one again in monochrome, beside the first' all 'look_number 9' 'copied_script "saturation=0 "' 'clipboard_has merge.angle' \
  open_export run_export 'is_grey out/a1-2.jpg' 'cmp out/a1.jpg colour.jpg' '! is_grey out/a1.jpg' 'test ! -e out/b1-2.jpg'
check 'uncropped, it has the size that was asked for' all 'eventually undo_crop' \
  open_export run_export "(( \$(measure %w out/a1-3.jpg) == 2048 ))" 'look_number 9' 'copied_script "saturation=0 "'
cancel

check 'Batch HDR opens the same window on the last card' all "open_dialog batch 'HDR Photo'" settle "copied_script '\"$work/card\" \"$work/out\"'" cancel
open_dialog develop 'HDR Photo'
check 'every edit is found again' all "drop 560 200 $work/card" settle first 'clipboard_has merge.angle=4' 'clipboard_has "saturation=0 "' \
  second 'clipboard_has merge.strokes' third 'clipboard_has tone.shadows'
check 'settings are copied to all, and framing and strokes stay' all 'menu a' second 'clipboard_has tone.shadows' 'clipboard_has merge.strokes' \
  first 'clipboard_has merge.angle=4' 'script_lacks "saturation=0 "'
check 'a bracket is divided, joined and left out' all 'menu d' "copied_script 'a2.jpg\")'" 'menu j' "copied_script 'a3.jpg\")'" \
  'menu l' 'copied_script b1.png'
cancel

check 'no dialog warned or crashed' no_warnings
finish
