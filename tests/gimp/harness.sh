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
export GIMP2_DIRECTORY=$work/profile XDG_DATA_HOME=$work/data XDG_CACHE_HOME=$work/cache
export LC_ALL=${LC_ALL:-C.UTF-8} PATH=$build/command:$PATH
shared_profile=$build/tests/profile

start_gimp() {
  timeout 200 gimp-console -n -i -d -f -c --stack-trace-mode=never "$@" -b '(gimp-quit 0)' </dev/null 2>&1
}

(
  flock 9
  if [[ ! -e $shared_profile/pluginrc || $build/plugins/latitude -nt $shared_profile/pluginrc ]]; then
    mkdir -p "$shared_profile"
    # shellcheck disable=SC2016 # GIMP expands this one
    printf '(plug-in-path "%s:${gimp_plug_in_dir}/plug-ins")\n' "$build/plugins" >"$shared_profile/gimprc"
    GIMP2_DIRECTORY=$shared_profile start_gimp >/dev/null
  fi
  cp -a "$shared_profile" "$GIMP2_DIRECTORY"
) 9>"$build/tests/profile.lock"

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
  cp "$root/tests/gimp/helpers.scm" helpers.scm
  printf '%s\n(gimp-message "script finished")\n' "$1" >script.scm
  start_gimp -b '(begin (load "helpers.scm") (load "script.scm"))' >gimp.log
  if ! grep -q ': script finished' gimp.log || grep -qE '^Error|CRITICAL' gimp.log; then
    grep -v '^$' gimp.log | tail -n 20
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
