#!/usr/bin/env bash
# Usage: library_test.sh LIBRARY. What the layer's library asks of the process that loads it.
# shellcheck source=tests/programs/common.sh
source "$(dirname "$0")/common.sh"

expect 0 vkNegotiateLoaderLayerInterfaceVersion nm --dynamic --defined-only --just-symbols "$1"
readelf --dynamic "$1" | sed -n 's/.*(NEEDED).*\[\(.*\)\]/\1/p' >needed
expect 0 libc.so.6 grep -v -e '^ld-linux' -e '^libm\.so' needed
nm --dynamic --undefined-only --just-symbols "$1" >imports
expect 1 '' grep -E '^(vk|stdout|printf|puts|putchar|exit)' imports

strip -o stripped "$1"
size=$(stat -c %s stripped)
echo "$((size / 1024)) KiB stripped"
expect 0 '' test "$size" -lt $((1024 * 1024))
