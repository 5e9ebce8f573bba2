#!/usr/bin/env bash
# Usage: first_steps_test.sh PAGE [BUILD_TREE]. Runs the first commands of a page of the manual in a bare copy of the
# sources, and compares the end of their output with the text that the page gives next. A build tree takes the place of the
# commands that compile Rectify.
source_tree=$(realpath "$(dirname "$0")/../..")
# shellcheck source=tests/programs/common.sh
source "$(dirname "$0")/common.sh"
page=$source_tree/docs/$1.md

# first_block LANGUAGE
first_block() { awk -v start="\`\`\`$1" 'is_inside && /^```/ { exit } is_inside; $0 == start { is_inside = 1 }' "$page"; }

cp -r "$source_tree"/{CMakeLists.txt,CONTRIBUTING.md,LICENSE,README.md,cmake,docs,examples,json,launcher,layer} .
first_block sh >commands
if (($# > 1)); then
  # shellcheck disable=SC2016
  sed -i -e '/^cmake \(-S\|--build\) /d' -e 's|^cmake --install build/plain |cmake --install "$tree" |' commands
  export tree=$2
fi
# Validation writes what it finds to the standard output.
output=$(HOME=$scratch VK_INSTANCE_LAYERS=VK_LAYER_KHRONOS_validation bash -e commands 2>&1) || { echo "$output"; exit 1; }
# On the page, three dots stand for any text.
wanted=$(first_block text | sed -e 's/[][]/\\&/g' -e 's/\.\.\./*/g')
expect 0 '?*' echo "$wanted"
expect 0 "*$wanted" echo "$output"
expect 0 '!(*VUID*)' echo "$output"
