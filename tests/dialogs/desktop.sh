#!/usr/bin/env bash
# Sourced by the dialog tests, under Xvfb: a GIMP with a window, driven by keys and the pointer.

export LC_ALL=${LATITUDE_DIALOG_LOCALE:-C.UTF-8} NO_AT_BRIDGE=1 GSETTINGS_BACKEND=memory
# shellcheck source=tests/gimp/harness.sh
source "$(dirname "${BASH_SOURCE[0]}")/../gimp/harness.sh"

exec 3>&1 # for giving up from inside a check

# The menus differ between the versions, so each entry is given a key: the first has Ctrl+F2.
entries=(develop merge-files merge remove-flare tone-map desaturate-highlights batch export-gain-map)

# give_up REASON LOG
give_up() {
  { grep -vE '^$|theme engine' "$2" | tail -n 5 | sed 's/^/# /' && echo "Bail out! $1"; } >&3
  exit 1
}

write_shortcuts() {
  local i
  echo '(file-version 1)' >"$profile/shortcutsrc"
  for i in "${!entries[@]}"; do
    echo "(gtk_accel_path \"<Actions>/plug-in/plug-in-hdr-${entries[i]}\" \"<Primary>F$((i + 2))\")" >>"$profile/menurc"
    echo "(action \"plug-in-hdr-${entries[i]}\" \"<Primary>F$((i + 2))\")" >>"$profile/shortcutsrc"
  done
}

# Starts GIMP on a Scheme expression that gives an image. A Script-Fu loop stays behind to answer
# questions about it.
start_desktop() {
  openbox >manager.log 2>&1 3>&- &
  manager=$!
  eventually xdotool get_desktop >/dev/null 2>&1 || give_up 'the window manager did not start' manager.log
  write_helpers
  # With an empty cache, babl's threads race as GIMP draws its first thumbnail, and may crash it.
  start_gimp -b "(begin (load \"helpers.scm\") (save-shown $1 \"warm.png\"))" >/dev/null
  write_shortcuts
  "$(gimp_program gimp)" -n -s -f -c --stack-trace-mode=never --batch-interpreter=plug-in-script-fu-eval \
    -b "(begin (load \"helpers.scm\") (define image $1) (gimp-display-new image) (answer-questions))" >desktop.log 2>&1 3>&- &
  app=$!
  disown "$app" "$manager"
  trap 'kill -KILL $app $manager 2>/dev/null; rm -rf "$work"' EXIT
  main=$(window ' – GIMP$') || give_up 'GIMP did not start' desktop.log
  holds '#t' || give_up 'Script-Fu did not start' desktop.log
}

# Waits for a condition; the limit only ends a test that has failed.
eventually() {
  local deadline=$((SECONDS + ${LATITUDE_PATIENCE:-60}))
  until "$@"; do
    ((SECONDS < deadline)) || return
    sleep 0.1
  done
}

find_window() { xdotool search --onlyvisible --name "$1" 2>/dev/null | grep -m 1 .; }
window() { eventually find_window "$1"; }
is_gone() { ! find_window "$1" >/dev/null; }

# Whether a Scheme expression is true in the running GIMP.
holds() {
  rm -f yes no
  printf '(answer %s)' "$1" >question.part
  mv question.part question.scm
  eventually test -e yes -o -e no && test -e yes
}

all() {
  local step
  for step; do eval "$step" || { echo "failed: $step" && screenshot "failed-${0##*/}-$n_checks" && return 1; }; done
}

keys() { xdotool windowactivate --sync "$1" key --delay 60 "${@:2}"; }

# open_dialog ENTRY TITLE
open_dialog() {
  local i
  for i in "${!entries[@]}"; do [[ ${entries[i]} != "$1" ]] || keys "$main" "ctrl+F$((i + 2))"; done
  title="^$2\$"
  dialog=$(window "$title") || give_up "$2 did not open" desktop.log
}

accept() { keys "$dialog" alt+o && eventually is_gone "$title"; }
cancel() { keys "$dialog" Escape && eventually is_gone "$title"; }
has_layers() { eventually holds "(= (count-layers image) $1)"; }
has_settings() { holds "(contains? (parasite-text (top-layer image) \"latitude-settings\") \"$1\")"; }

# Shows another image, and makes it the one that questions are about.
switch_to() { holds "(begin (set! image $1) (gimp-display-new image))"; }

# The same for the image that a dialog has just made, which is the COUNT-th.
follow_new_image() {
  eventually holds "(= (count-images) $1)" && holds '(begin (set! image (apply max (images))) #t)'
}

paste_text() {
  printf '%s' "$1" | xclip -selection clipboard >/dev/null 2>&1 3>&-
  eventually clipboard_has "$1" && xdotool key ctrl+a ctrl+v
}

clipboard_has() { [[ $(xclip -o -selection clipboard 2>/dev/null) == *"$1"* ]]; }
has_copied() { keys "$dialog" alt+y && sleep 0.2 && clipboard_has "$1"; }
copied_script() { xclip -selection clipboard </dev/null >/dev/null 2>&1 3>&- && eventually has_copied "$1"; }

# A chooser completes names as they come, and takes Return for that until it is done.
has_chosen() { is_gone "$1" || { xdotool key --window "$chooser" Return 2>/dev/null; xdotool key Return sleep 0.5 && is_gone "$1"; }; }

# choose KEY TITLE PATH
choose() {
  keys "$dialog" "$1" && chooser=$(window "^$2\$") && eventually is_still "$chooser" &&
    keys "$chooser" ctrl+l && paste_text "$3" && eventually is_still "$chooser" && eventually has_chosen "^$2\$"
}

is_welcome_at() {
  xdotool mousemove --window "$dialog" $(($1 + 2)) "$2" mousemove --window "$dialog" "$1" "$2" && grep -q welcome drag.log
}

# drop X Y PATH...: drags files to that place in the dialog.
drop() {
  local from
  timeout 100 "$build/tests/drag-source$version" "${@:3}" >drag.log 2>&1 3>&- &
  from=$(window '^Files$') && eventually is_still "$from" &&
    xdotool mousemove --window "$from" 5 5 mousedown 1 mousemove --window "$from" 30 20 && eventually is_welcome_at "$1" "$2"
  local status=$?
  xdotool mouseup 1
  ((status == 0)) && eventually is_gone '^Files$'
}

# A digest of a part of a window, and its number of colours.
look() { import -silent -window "$1" -crop "${2:-100%x100%+0+0}" +repage -format '%# %k' info:; }
is_still() { [[ $(look "$@") == "$(sleep 0.3 && look "$@")" ]]; }

preview_part=300x220+400+130
preview() { look "$dialog" $preview_part; }
preview_is_drawn() { is_still "$dialog" $preview_part && (($(preview | cut -d ' ' -f 2) > 150)); }
preview_is() { [[ $(preview) == "$1" ]]; }
preview_is_not() { ! preview_is "$1"; }

# The preview must change after this command. It leaves the earlier digest in $before.
changes_preview() {
  eventually preview_is_drawn && before=$(preview) && "$@" && eventually preview_is_not "$before"
}

press() { keys "$dialog" "$@"; }

screenshot() {
  mkdir -p "$build/tests/screenshots"
  import -silent -window root "$build/tests/screenshots/$1.png"
}

size_of() { xdotool getwindowgeometry "$1" | sed -n 's/.*Geometry: //p'; }

fits_small_screen() {
  local size
  size=$(size_of "$dialog")
  echo "$size"
  ((${size%x*} <= 1366 && ${size#*x} <= 720))
}

add_walker() { mogrify -fill '#c020c0' -draw 'rectangle 340,330 375,365' "$@"; }

# The box around the walker's magenta in a picture, as WIDTH HEIGHT X Y; it fails if there is none.
find_walker() {
  convert "$1" -alpha off -channel R -fx 'min (r, b) - g > 0.35' -separate +channel -morphology Open Square:1 \
    -bordercolor black -border 1 -format '%@' info: 2>/dev/null | tr 'x+' '  ' | grep '^[1-9]'
}

walker_on_screen() {
  import -silent -window "$dialog" -crop 600x440+300+0 +repage screen.png && find_walker screen.png
}

note_walker() { walker_on_screen >walker.txt; }

brush_over_walker() {
  local width height x y
  read -r width height x y <walker.txt || return
  x=$((x + 300))
  xdotool mousemove --window "$dialog" "$x" "$y" mousedown 1 \
    mousemove --window "$dialog" $((x + width)) $((y + height)) mouseup 1
}

# Opens the fold of the frames, and picks the last, in which the walker is not.
pick_last_frame() { press alt+m && sleep 0.5 && press alt+t End && eventually no_walker_on_screen; }
no_walker_on_screen() { ! walker_on_screen >/dev/null; }
no_warnings() { ! grep -E '\(latitude:[0-9]+\).*(CRITICAL|WARNING)|crashed' desktop.log | grep -vE 'theme engine|dconf|gimp_flush'; }
