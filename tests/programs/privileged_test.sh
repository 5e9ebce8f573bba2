#!/usr/bin/env bash
# Usage: privileged_test.sh RECTIFY_DRIVE LIBRARY. A setuid process takes no settings from whoever starts it.
# shellcheck source=tests/programs/common.sh
source "$(dirname "$0")/common.sh"

cp "$1" drive
cp "$2" layer.so
cp /usr/bin/id id
chmod 777 .
echo 'rectify_viewport_scissor.profile = d3d9' >vk_layer_settings.txt
expect 0 'profile 3,*' ./drive "$PWD/layer.so"
expect 0 'profile 4,*' env VK_RECTIFY_PROFILE=metal ./drive "$PWD/layer.so"

if ! chown nobody drive id 2>/dev/null || ! chmod u+s drive id || [[ $(./id -un) != nobody ]]; then
  echo "Skipped: making a setuid program needs root, and a temporary folder that allows one."
  exit 77
fi
expect 0 '*rectify-setting-ignored*vk_layer_settings.txt*profile 0,*' env VK_RECTIFY_PROFILE=metal VK_RECTIFY_LOG_FILE=log ./drive "$PWD/layer.so"
expect 1 '' test -e log
expect 0 '*profile 1,*' ./drive "$PWD/layer.so" profile d3d11
