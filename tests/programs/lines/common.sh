# shellcheck shell=bash
# Sourced by the tests of lines.

sources=$(realpath "$(dirname "${BASH_SOURCE[0]}")")

# at FILE TEXT: the pattern of the summary's entry for the line of that source which holds the text.
at() { printf '*[/\\\\]%s:%s: warning: *' "$1" "$(grep -n "$2" "$sources/$1" | cut -d: -f1)"; }
