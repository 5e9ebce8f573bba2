# shellcheck shell=bash
# Sourced by the tests of built programs. Each runs in a folder of its own.

set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
unset ENABLE_RECTIFY DISABLE_RECTIFY VK_INSTANCE_LAYERS "${!VK_RECTIFY_@}"
export XDG_DATA_HOME=$scratch

# skip WHAT_IS_MISSING: CTest lists the test as skipped.
skip() {
  echo "Skipped: needs $1"
  exit 77
}

# expect STATUS PATTERN COMMAND...: the command exits with the status, and its output matches the glob.
expect() {
  local output status=0
  output=$("${@:3}" 2>&1) || status=$?
  # shellcheck disable=SC2053
  [[ $status == "$1" && $output == $2 ]] && return
  printf 'FAILED: %s\nexpected status %s and: %s\ngot status %s and: %s\n' "${*:3}" "$1" "$2" "$status" "$output" >&2
  exit 1
}
