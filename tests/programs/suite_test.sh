#!/usr/bin/env bash
# Usage: suite_test.sh BUILD_TREE. The command lines of the conformance suite and the demo.
# shellcheck source=tests/programs/common.sh
source "$(dirname "$0")/common.sh"
suite=("$1/bin/rectify-conformance" --device llvmpipe)

expect 0 'Device: llvmpipe*Mesa*1 passed, 0 failed, 0 skipped' \
  env VK_RECTIFY_FLIP_Y=on "${suite[@]}" --junit 'my results.xml' --gtest_filter=Rects.NegativeHeightFlips/Classic
# GoogleTest writes the run's properties as attributes, or in later releases as elements.
expect 0 '*<testsuites*device@(=|" value=)"llvmpipe*' cat 'my results.xml'
expect 0 '*<testcase*NegativeHeightFlips*' cat 'my results.xml'
expect 0 '*No picture is compared*1 passed, 0 failed, 0 skipped, and no picture compared' \
  "${suite[@]}" --without-pixels --gtest_filter=Rects.NegativeHeightFlips/Classic
expect 2 '*no device matches "nothing"; the devices are 0 *' "${suite[@]}" --device nothing
expect 2 '*no case ran' "${suite[@]}" --gtest_filter=Nothing

# The cases that fail here also show that a wrong picture, and invalid Vulkan, do fail.
"${suite[@]}" --without-layer >verdicts \
  --gtest_filter='*.NullArray/Classic:*Intersect/Classic:*.Wrapped*/Classic:Rects.Fractional*/Classic'
expect 0 'crashed or hung *' grep NullArray verdicts
# What a driver draws for an invalid call is its own affair.
expect 0 '*invalid*' grep WrappedExtent verdicts
expect 0 'same *' grep ScissorAndViewportIntersect verdicts
expect 0 'wrong result *' grep Fractional verdicts
expect 0 '' test -s rectify-failures/without-layer/Rects.FractionalViewportIsCutToItsFloorBox.Classic.png

for profile in d3d12 d3d11 d3d11_fl9 d3d9 metal; do
  expect 0 '*the pictures differ' "$1/bin/rectify-demo" $profile demo.png
done
expect 1 '*cannot write*' "$1/bin/rectify-demo" d3d12 missing/demo.png
