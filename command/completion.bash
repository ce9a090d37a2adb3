# Completion for latitude-batch, which lists its own keys and words.
# shellcheck shell=bash

_latitude_batch() {
  local line=${COMP_LINE:0:COMP_POINT} word
  word=${line##* }
  mapfile -t COMPREPLY < <(latitude-batch --complete "$word" "$line")
  # The shell takes "=" for the end of a word.
  [[ $word != *=* ]] || COMPREPLY=("${COMPREPLY[@]#*=}")
  [[ ${COMPREPLY[0]-} != *= ]] || compopt -o nospace 2>/dev/null || true
}

complete -o plusdirs -F _latitude_batch latitude-batch
