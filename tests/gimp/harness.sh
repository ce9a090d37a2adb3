#!/usr/bin/env bash
# Sourced by the tests that need a real GIMP. They report in TAP.
# shellcheck disable=SC2034 # the tests use these variables

set -u
build=${LATITUDE_BUILD:?run this through meson test}
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work" || exit

# One private profile serves all the tests, since a new one takes ten seconds to start.
version=${LATITUDE_GIMP:?}
profile=$work/profile shared_profile=$build/tests/profile$version
export GIMP2_DIRECTORY=$profile GIMP3_DIRECTORY=$profile HOME=$work
export XDG_CONFIG_HOME=$work/config XDG_DATA_HOME=$work/data XDG_CACHE_HOME=$work/cache
export LC_ALL=${LC_ALL:-C.UTF-8} PATH=$build/command:$PATH
GEGL_PATH=$build/operations:$(pkg-config --variable=pluginsdir gegl-0.4)
export GEGL_PATH

# For a machine that has both.
gimp_program() { compgen -c "$1-$version." | grep -m 1 . || echo "$1"; }

# start_batch INTERPRETER QUIT ARGUMENT...: QUIT is the script that ends GIMP 2.10.
start_batch() {
  local end=(--quit)
  ((version > 2)) || end=(-b "$2")
  timeout 200 "$(gimp_program gimp-console)" -n -i -d -f -c --stack-trace-mode=never \
    --batch-interpreter="$1" "${@:3}" "${end[@]}" </dev/null 2>&1
}

start_gimp() { start_batch plug-in-script-fu-eval '(gimp-quit 1)' "$@"; }

(
  flock 9
  if [[ ! -e $shared_profile/pluginrc || $LATITUDE_PLUGIN -nt $shared_profile/pluginrc ]]; then
    mkdir -p "$shared_profile/plug-ins"
    ours=$(dirname "$LATITUDE_PLUGIN")
    ((version == 2)) || ours=$(dirname "$ours"):$root/tests/gimp/plug-ins
    # shellcheck disable=SC2016 # GIMP expands this one
    printf '(plug-in-path "%s:${gimp_plug_in_dir}/plug-ins")\n' "$ours" >"$shared_profile/gimprc"
    ((version == 2)) || cat "$root/tests/gimp/gimp3.rc" >>"$shared_profile/gimprc"
    GIMP2_DIRECTORY=$shared_profile GIMP3_DIRECTORY=$shared_profile start_gimp >/dev/null
  fi
  cp -a "$shared_profile" "$profile"
) 9>"$shared_profile.lock"

write_helpers() { cat "$root/tests/gimp/"{"gimp$version",helpers}.scm >helpers.scm; }

n_checks=0

# check NAME COMMAND...
check() {
  if "${@:2}" >"$work/check.log" 2>&1; then
    echo "ok $((++n_checks)) $1"
  else
    echo "not ok $((++n_checks)) $1"
    awk '{ print "# " $0 }' "$work/check.log"
  fi
}

skip() { echo "ok $((++n_checks)) $1 # SKIP $2"; }

finish() { echo "1..$n_checks"; }

shoot() { "$build/tools/shoot-bracket" "$@"; }

# GIMP exits 0 after an error, so a script has passed only if it reached its end in silence.
scheme_finishes() {
  write_helpers
  printf '%s\n(gimp-message "script finished")\n' "$1" >script.scm
  start_gimp -b '(begin (load "helpers.scm") (load "script.scm"))' >gimp.log
  if ! grep -q ': script finished' gimp.log || grep -qE '^Error|\(latitude:[0-9]+\).*CRITICAL' gimp.log; then
    grep -vE '^$|ordered list|named arguments|Missing arg' gimp.log | tail -n 8
    return 1
  fi
}

# Runs a file of (claim NAME EXPRESSION) forms, and reports each.
run_claims() {
  local verdict name
  check "${1##*/} runs to its end" scheme_finishes "$(cat "$1")"
  while read -r verdict name; do
    check "$name" test "$verdict" = holds
  done < <(sed -n 's/^script-fu[^:]*: claim //p' gimp.log)
}

# Whether two pictures differ by at most so many levels of 255 on average.
alike() {
  local difference
  difference=$(LC_ALL=C convert "$2" "$3" -alpha off -compose difference -composite -format '%[fx:255*mean]' info:)
  echo "$2 and $3 differ by $difference"
  [[ $(identify -format %wx%h "$2") == "$(identify -format %wx%h "$3")" ]] &&
    LC_ALL=C awk -v most="$1" -v found="$difference" 'BEGIN { exit !(found != "" && found <= most) }'
}
