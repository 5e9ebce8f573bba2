#!/usr/bin/env bash
# Usage: embed_test.sh BUILD_TREE VOLK_FOLDER. The static library, as a program links it.
here=$(realpath "$(dirname "$0")")
# shellcheck source=tests/programs/common.sh
source "$(dirname "$0")/common.sh"
library=$1/lib/librectify-embed.a

expect 0 '*T rectifyEmbed' nm --extern-only --defined-only "$library"
expect 0 1 grep -c ' [A-Za-z] ' <(nm --extern-only --defined-only "$library")
expect 1 '' grep -E ' U (_Z|__cxa_(throw|begin)|__gxx|vk|stdout)' <(nm --undefined-only "$library")
link=(cc -std=c99 -I"$here/../../layer/include" -idirafter "$2" "$here/linked.c" "$2/volk.c" "$library" -lm)
expect 0 '' "${link[@]}" -o program
expect 0 'Rectify is linked in, with profile 0.' ./program
expect 0 'Rectify is linked in, with profile 4.' env VK_RECTIFY_PROFILE=metal ./program
expect 0 'Rectify is turned off.' env DISABLE_RECTIFY=1 ./program

# Its exceptions are caught inside it, in a program that has no C++ runtime.
cat >failing.c <<'PROGRAM'
#include <stdlib.h>
void* __real_malloc(size_t size);
void* __wrap_malloc(size_t size) {
  static int calls;
  return ++calls == 2 ? NULL : __real_malloc(size);
}
PROGRAM
expect 0 '' "${link[@]}" failing.c -Wl,--wrap=malloc -o failing
expect 1 '' ./failing

# The launcher turns the layer on as well. Each finding counts once, at the program's own line.
expect 3 'rectify: 1 line to fix*faulty.cpp:*clipTo, label "menu"; 3 times*' \
  "$1/bin/rectify" --report --fail-on-findings "$1/bin/rectify-faulty" 1 menu embedded

# An instance that goes past the library must not empty its report, and a new run must.
reporting=("$1/bin/rectify" --set mode=report --set report_file=report.json "$1/bin/rectify-faulty")
expect 0 '*' "${reporting[@]}" 1 menu embedded middleware
expect 0 '*"id": "rectify-scissor-negative"*' python3 -m json.tool report.json
expect 0 '*' "${reporting[@]}" 0 menu embedded
expect 0 '*"findings": [[]]*' cat report.json
