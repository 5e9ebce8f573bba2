#!/usr/bin/env bash
# Usage: state_test.sh BUILD_TREE. The library of <rectify/state.h> stands alone.
examples=$(realpath "$(dirname "$0")/../../examples")
# shellcheck source=tests/programs/common.sh
source "$(dirname "$0")/common.sh"
library=$1/lib/librectify-state.a

# It calls nothing that allocates or locks, and has no variable.
expect 1 '' grep -v -E '^(mem(cpy|move|set|cmp|chr)|__stack_chk_fail|_GLOBAL_OFFSET_TABLE_)$' <(nm --undefined-only --just-symbols "$library")
expect 1 '' grep -E '^\.t?(data|bss)[^ ]* +[1-9]' <(size -A "$library" | grep -v '^\.data\.rel\.ro')
strip --strip-unneeded -o stripped.a "$library"
size=$(stat -c %s stripped.a)
echo "$((size / 1024)) KiB"
expect 0 '' test "$size" -lt $((64 * 1024))

expect 0 '' cc -std=c99 -I"$examples/../layer/include" "$examples/state_alone.c" "$library" -o program
expect 0 'Refused: rectify-viewport-negative-width
Viewport (320.5, 480.5, 320, -480)
Scissor (320, 0, 320, 480)
Clear (0, 0, 640, 480)' ./program
