#!/usr/bin/env bash
# Builds and runs the translator example with the commands of docs/state.md, in a bare copy of the sources.
source_tree=$(realpath "$(dirname "$0")/../..")
# shellcheck source=tests/programs/common.sh
source "$(dirname "$0")/common.sh"

cp -r "$source_tree"/{LICENSE,layer,examples} .
# shellcheck disable=SC2016
sed -n '/^```sh$/,/^```$/{/^```$/q;/^```/!p}' "$source_tree/docs/state.md" >commands
# Validation writes what it finds to the standard output.
expect 0 '*triangle.frag?Saved translator.bmp' env VK_INSTANCE_LAYERS=VK_LAYER_KHRONOS_validation bash -e commands
cd build/translator

# color X Y
color() { od -A n -t x4 -j $((54 + 4 * (512 * $2 + $1))) -N 4 translator.bmp; }
expect 0 ' ffff0000' color 128 8
expect 0 ' ffff0000' color 8 250
expect 0 ' ff000000' color 8 8
expect 0 ' ff000000' color 384 95
expect 0 ' ff00ff00' color 384 96
expect 0 ' ffffffff' color 256 24
expect 1 'cannot write missing/picture.bmp' ./translator missing/picture.bmp
rm vert.spv
expect 1 'cannot read vert.spv*' ./translator
