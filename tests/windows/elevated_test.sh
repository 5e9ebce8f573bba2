#!/usr/bin/env bash
# An administrator's run, as on a hosted CI runner. Khronos's unchanged loader must be in place.
# shellcheck source=tests/windows/common.sh
source "$(dirname "$0")/common.sh"
"${mingw[@]}" -O2 -g -DWITHOUT_LIBRARY "$sources"/{engine,host}.c -o engine.exe
"${mingw[@]}" -municode "$here/helper.c" -o helper.exe
wrapper=$(at wrapper.h 'In the wrapper')

# Rectify takes no process under Wine for an elevated one. These copies cannot tell that they are under Wine.
cp -r "$package" elevated
sed -i s/wine_get_version/wine_not_to_know/ elevated/bin/{rectify.exe,rectify-register.exe,VkLayer_rectify.dll}
rectify=(wine elevated/bin/rectify.exe)
register=(wine elevated/bin/rectify-register.exe)
gate=("${rectify[@]}" --report --fail-on-findings)

expect 0 '*see only what is registered with --machine*' "${register[@]}" add
expect 1 '*rectify-register add --machine*' "${rectify[@]}" --check
expect 125 '*the layer will not load*add --machine*not fully checked*' "${gate[@]}" engine
expect 0 '*' "${register[@]}" remove

expect 0 '*is registered*only administrators*' "${register[@]}" add --machine
expect 0 '*.32.json*' wine reg query 'HKLM\Software\Wow6432Node\Khronos\Vulkan\ImplicitLayers'
expect 0 '*active, enforcing metal*loads the layer.' "${rectify[@]}" --check --profile metal
expect 3 "*1 line to fix${wrapper}4 times*" "${gate[@]}" --profile d3d11 --sarif out.sarif --set report_file=report.json \
  helper run engine engine
expect 0 '*"profile": "d3d11"*' cat report.json
expect 0 '*"executionSuccessful": true*wrapper.h*' cat out.sarif
expect 0 '*nothing to fix' "${gate[@]}" --set mute=empty-call engine

echo "== It opens no file that another user could choose"
expect 2 '*an elevated program writes no file of its own*' "${gate[@]}" --set log_file=log.txt engine
echo 'rectify_viewport_scissor.profile = d3d9' | tee vk_layer_settings.txt named.txt >"$WINEPREFIX/drive_c/user.txt"
settings='HKCU\Software\Khronos\Vulkan\Settings'
expect 0 '*' wine reg add "$settings" /v 'C:\user.txt' /t REG_DWORD /d 0 /f
env ENABLE_RECTIFY=1 WINEVK_RECTIFY_{MODE=report,LOG_LEVEL=info,LOG_FILE=log.txt,REPORT_FILE=own.json} \
  WINEVK_LAYER_SETTINGS_PATH=named.txt wine engine.exe &>said
expect 0 '*' wine reg delete "$settings" /f
for ignored in VK_RECTIFY_{LOG,REPORT}_FILE VK_LAYER_SETTINGS_PATH user.txt vk_layer_settings.txt; do
  expect 0 '*' grep "rectify-setting-ignored.*$ignored" said
done
expect 0 '*profile = d3d12 (default)*mode = report*' grep rectify-active said
expect 0 '' find . -name log.txt -o -name own.json
echo kept >victim.txt
expect 0 "*launcher's file cannot be opened*" env ENABLE_RECTIFY=1 WINEVK_RECTIFY_MODE=report wine helper.exe lend engine
expect 0 kept cat victim.txt

expect 0 '*no longer registered*' "${register[@]}" remove --machine
expect 0 '' bash -c '! wine reg query "HKLM\Software\Wow6432Node\Khronos" /s 2>&1 | grep VkLayer_rectify'
expect 1 '*add --machine*' "${rectify[@]}" --check
