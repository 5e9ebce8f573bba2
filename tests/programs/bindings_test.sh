#!/usr/bin/env bash
# Usage: bindings_test.sh BUILD_TREE LIBRARY c|mono. The value's shared library, as a binding uses it.
source_tree=$(realpath "$(dirname "$0")/../..")
# shellcheck source=tests/programs/common.sh
source "$(dirname "$0")/common.sh"
printed='Refused: rectify-viewport-negative-height
Viewport (320, 480, 320, -480)
Scissor (320, 0, 320, 480)'

if [[ $3 == mono ]]; then
  command -v mcs mono | grep -c . | grep -qx 2 || skip "Mono's compiler and runtime (Debian's mono-mcs and mono-runtime)"
  expect 0 '' mcs -unsafe -warnaserror -out:program.exe "$source_tree/examples/StateFromCSharp.cs"
  expect 0 "$printed" env LD_LIBRARY_PATH="$(dirname "$2")" mono program.exe
  exit
fi

expect 0 "$printed" "$1/bin/rectify-state-by-name" "$2"
declared=$(grep -o 'VKAPI_CALL rectify[A-Za-z0-9]*' "$source_tree/layer/include/rectify/state.h" | cut -d ' ' -f 2 | sort)
expect 0 "$declared" sort <(nm --dynamic --defined-only --just-symbols "$2")
expect 1 '' grep -E 'NEEDED.*(\+\+|vulkan)' <(readelf --dynamic "$2")
# A program that links the value by its name still gets the static library.
expect 0 '' cc -I"$source_tree/layer/include" "$source_tree/examples/state_alone.c" -L"$(dirname "$2")" -L"$1/lib" -lrectify-state -o program
expect 1 '' grep rectify <(readelf --dynamic program)
