#!/usr/bin/env bash
# Usage: stand_in_test.sh LIBRARY PROGRAM. The stand-in loader, under a program that opens it by name.
# shellcheck source=tests/programs/common.sh
source "$(dirname "$0")/common.sh"

expect 0 $'vkGetDeviceProcAddr\nvkGetInstanceProcAddr' nm --dynamic --defined-only --just-symbols "$1"
expect 1 '' grep -E 'NEEDED.*(stdc|vulkan)' <(readelf --dynamic "$1")

expect 0 'Rectify is off.' "$2" libvulkan.so.1
expect 0 'Rectify is on.' "$2" "$1"
expect 0 'Rectify is off.' env DISABLE_RECTIFY=1 "$2" "$1"
expect 2 'rectify: error: *rectify-loader-missing*"no such.so"*vkCreateInstance gives -9.' env RECTIFY_LOADER_PATH='no such.so' "$2" "$1"
expect 2 '*rectify-loader-missing*' env RECTIFY_LOADER_PATH="$1" "$2" "$1"

# Under the loader's own name, it finds the real one behind it.
mkdir own
cp "$1" own/libvulkan.so.1
expect 0 'Rectify is on.' env LD_LIBRARY_PATH="$PWD/own" "$2" libvulkan.so.1
