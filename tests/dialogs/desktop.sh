#!/usr/bin/env bash
# Sourced by the dialog tests, under Xvfb: a GIMP with a window, driven by keys.

# shellcheck source=tests/gimp/harness.sh
source "$(dirname "${BASH_SOURCE[0]}")/../gimp/harness.sh"

exec 3>&1 # for giving up from inside a check

# give_up REASON LOG
give_up() {
  { grep -vE '^$|theme engine' "$2" | tail -n 5 | sed 's/^/# /' && echo "Bail out! $1"; } >&3
  exit 1
}

# Starts GIMP on a Scheme expression that gives an image. A Script-Fu loop stays behind to answer
# questions about it.
start_desktop() {
  openbox >manager.log 2>&1 3>&- &
  manager=$!
  eventually xdotool get_desktop >/dev/null 2>&1 ||
    give_up 'the window manager did not start' manager.log
  cp "$root/tests/gimp/helpers.scm" helpers.scm
  gimp -n -s -d -f -c --stack-trace-mode=never -b "(begin (load \"helpers.scm\") (define image $1)
    (gimp-display-new image) (answer-questions))" >desktop.log 2>&1 3>&- &
  app=$!
  disown "$app" "$manager"
  trap 'kill -KILL $app $manager 2>/dev/null; rm -rf "$work"' EXIT
  main=$(window ' – GIMP$') || give_up 'GIMP did not start' desktop.log
}

# A search dies when any window, such as a menu, closes under it, so it is repeated.
window() {
  local deadline=$((SECONDS + 60))
  until xdotool search --onlyvisible --name "$1" 2>/dev/null | grep -m 1 .; do
    ((SECONDS < deadline)) || return
    sleep 0.3
  done
}

eventually() {
  local try
  for ((try = 0; try < 150; try++)); do
    "$@" && return
    sleep 0.2
  done
  return 1
}

# Whether a Scheme expression is true in the running GIMP.
holds() {
  rm -f yes no
  printf '(answer %s)' "$1" >question.part
  mv question.part question.scm
  eventually test -e yes -o -e no && test -e yes
}

keys() { xdotool windowactivate --sync "$1" key --delay 80 "${@:2}"; }

# open_dialog TITLE KEY...: the keys lead through GIMP's menus.
open_dialog() {
  keys "$main" "${@:2}"
  dialog=$(window "^$1\$") || give_up "$1 did not open" desktop.log
}

is_closed() { ! xdotool getwindowname "$dialog" >/dev/null 2>&1; }

# A digest of the middle of the preview.
preview() { import -silent -window "$dialog" -crop 300x160+380+170 +repage -format '%# %k' info:; }

preview_is_drawn() {
  local now
  now=$(preview)
  sleep 0.4
  [[ ${now#* } -gt 500 && $(preview) == "$now" ]]
}

preview_differs_from() { [[ $(preview) != "$1" ]]; }

# The preview must change after these keys.
changes_preview() {
  local before
  eventually preview_is_drawn || return
  before=$(preview)
  keys "$dialog" "$@"
  eventually preview_differs_from "$before"
}

screenshot() {
  mkdir -p "$build/tests/screenshots"
  import -silent -window "$dialog" "$build/tests/screenshots/$1.png"
}

fits_small_screen() {
  local WIDTH=0 HEIGHT=0
  eval "$(xdotool getwindowgeometry --shell "$dialog" | grep -E '^(WIDTH|HEIGHT)=')"
  echo "${WIDTH}x$HEIGHT"
  ((WIDTH > 0 && WIDTH <= 1366 && HEIGHT <= 720))
}
