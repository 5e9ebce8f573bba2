#!/usr/bin/env bash
# Usage: valgrind_test.sh BUILD_TREE. Memcheck finds nothing in Rectify's own code.
# shellcheck source=tests/programs/common.sh
source "$(dirname "$0")/common.sh"

# The loader and the driver have findings of their own, so this counts those that are in the layer or the library.
expect_clean() {
  expect 0 "$1" valgrind --quiet --log-file=memcheck.%p "${@:2}"
  expect 1 '' grep -A 8 -E '  at 0x.*(libVkLayer_rectify|rectify::([^t]|t[^e]))' memcheck.*
}

cases='Slots.ShorterScissorArrayDisablesTheRest/Classic:Bundles.KeepTheirCallsOfTheCApi/DynamicReplay'
suite=("$1/bin/rectify-conformance" --without-validation --without-pixels "--gtest_filter=$cases")
expect_clean '*2 passed, 0 failed*' "${suite[@]}"
expect_clean '*2 passed, 0 failed*' "${suite[@]}" --embedded
expect_clean '*lines to fix*' --trace-children=yes '--trace-children-skip=*addr2line,*symbolizer' \
  "$1/bin/rectify" --report "$1/bin/rectify-faulty" 3
