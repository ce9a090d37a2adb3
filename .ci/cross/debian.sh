#!/usr/bin/env bash
# Sourced by the cross-builds: Debian's packages, fetched into a cache folder and not installed.

cache=${LATITUDE_CROSS_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/latitude-cross}

release=bookworm later_suites=(trixie testing) # whose sources stand in for any that a mirror lacks

# private_apt ARCHITECTURE ARGUMENT...: apt-get with lists of its own, and with sources.
private_apt() {
  local state=$cache/apt-$1 uri suite source
  local options=(-qq -o "APT::Architecture=$1" -o "APT::Architectures=$1" -o APT::Sandbox::User=root
    -o "Dir::State=$state" -o "Dir::State::status=$state/status" -o "Dir::Cache=$state"
    -o "Dir::Etc::SourceList=$state/sources.list" -o Dir::Etc::SourceParts=/dev/null)
  if [[ ! -e $state/ready ]]; then
    mkdir -p "$state"/{lists,archives}/partial
    touch "$state/status"
    # shellcheck disable=SC2016 # the fields are apt's
    apt-get indextargets --format '$(REPO_URI) $(RELEASE) $(ORIGIN)' | awk '$3 == "Debian" { print $1, $2 }' | sort -u |
      while read -r uri suite; do
        printf "%s [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $uri $suite main\n" deb deb-src
      done >"$state/sources.list"
    source=$(grep -m 1 "^deb-src .* $release main$" "$state/sources.list")
    for suite in "${later_suites[@]}"; do echo "${source/ $release / $suite }"; done >>"$state/sources.list"
    apt-get "${options[@]}" update && touch "$state/ready" || return
  fi
  apt-get "${options[@]}" "${@:2}"
}
