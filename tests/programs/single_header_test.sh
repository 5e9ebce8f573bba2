#!/usr/bin/env bash
# Usage: single_header_test.sh BUILD_TREE VULKAN_INCLUDE_FOLDER. <rectify/state_single.h> stands alone.
source_tree=$(realpath "$(dirname "$0")/../..")
# shellcheck source=tests/programs/common.sh
source "$(dirname "$0")/common.sh"

python3 -B "$source_tree/layer/state/single_header.py" rectify/state_single.h
expect 0 '' cmp rectify/state_single.h "$1/include/rectify/state_single.h"
expect 0 '' test "$(wc -l <rectify/state_single.h)" -le 1500
expect 0 '' test "$(wc -L <rectify/state_single.h)" -le 120
expect 0 '#include <vulkan/vulkan_core.h>' grep -E '^ *# *include.*[/"]' rectify/state_single.h

flags=(-Wall -Wextra -Werror -pedantic-errors -I. -idirafter "$2")
# With the macros of windows.h, which it must leave as they were.
cat >implementation.cpp <<'PROGRAM'
#define min(a, b) 1
#define max(a, b) 2
#define near
#define far
#include <rectify/state_single.h>
#define RECTIFY_STATE_IMPLEMENTATION
#include <rectify/state_single.h>
#include <rectify/state_single.h>
static_assert(min(0, 0) + max(0, 0) == 3);
PROGRAM
sed 's|<rectify/state.h>|<rectify/state_single.h>|' "$source_tree/examples/state_alone.c" >user.c
expect 0 '' cc -std=c99 "${flags[@]}" -Wno-missing-field-initializers -c user.c
expect 0 '' c++ -std=c++17 "${flags[@]}" -Wno-missing-field-initializers -c implementation.cpp
expect 0 '' c++ user.o implementation.o -o program
expect 0 '*Scissor (320, 0, 320, 480)*' ./program

# Beside the other headers, in either order.
for pair in rectify:state_single state_single:rectify state:state_single state_single:embed; do
  printf '#include <rectify/%s.h>\n' "${pair%:*}" "${pair#*:}" >both.c
  expect 0 '' cc -std=c99 "${flags[@]}" -I"$source_tree/layer/include" -fsyntax-only both.c
done
