#!/usr/bin/env bash
# Usage: vma_test.sh BUILD_TREE. The library beside the Vulkan Memory Allocator, which Debian has from 13 on.
programs=$(realpath "$(dirname "$0")")
# shellcheck source=tests/programs/common.sh
source "$programs/common.sh"

link=(c++ -std=c++20 -w -I"$programs/../../layer/include" "$programs/with_vma.cpp" "$1/lib/librectify-embed.a" -lvulkan)
expect 0 '' "${link[@]}" -o default
expect 0 '*rectify-foreign-target*VMA_STATIC_VULKAN_FUNCTIONS*The default viewport is 6x4.' ./default
expect 0 '' "${link[@]}" -DVMA_STATIC_VULKAN_FUNCTIONS=0 -o fixed
expect 0 'The default viewport is 8x4.' ./fixed
