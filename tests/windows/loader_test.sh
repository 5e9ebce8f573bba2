#!/usr/bin/env bash
# The layer under Khronos's loader, which must be in place, for an ordinary user. The package's path is not ASCII.
# shellcheck source=tests/windows/common.sh
source "$(dirname "$0")/common.sh"
"${mingw[@]}" -O2 -g -DWITHOUT_LIBRARY "$sources"/{engine,host}.c -o engine.exe
wrapper=$(at wrapper.h 'In the wrapper')
register=(wine "$package/bin/rectify-register.exe")
registered=(wine reg query 'HKCU\Software\Khronos\Vulkan' /s)
# The program's calls are invalid without the layer, but it submits nothing.
is_on() { env ENABLE_RECTIFY=1 WINEVK_RECTIFY_MODE=report wine engine.exe 2>&1 | grep -c rectify-empty-call; }

echo "== The launcher"
expect 0 '*down to the driver: VK_LAYER_RECTIFY*active, enforcing metal*VkLayer_rectify.dll"*loads the layer.' \
  "${rectify[@]}" --check --profile metal
expect 3 "*1 line to fix$wrapper" "${rectify[@]}" --report --fail-on-findings engine
expect 0 '*nothing to fix' "${rectify[@]}" --report --fail-on-findings --set mute=empty-call engine
expect 125 '*the layer will not load: VK_LOADER_LAYERS_DISABLE*' \
  env WINEVK_LOADER_LAYERS_DISABLE='~all~' "${rectify[@]}" --report --fail-on-findings engine

echo "== Registration for the user"
expect 1 0 is_on
expect 2 'Usage: *' "${register[@]}" add --everyone
expect 0 '*is registered*' "${register[@]}" add
expect 0 '*explicit_layer.d*.32.json*.64.json*implicit_layer.d*.32.json*.64.json*REG_DWORD*0x0*' "${registered[@]}"
expect 0 '[1-9]' is_on
expect 3 "*1 line to fix$wrapper" "${rectify[@]}" --report --fail-on-findings engine
expect 0 '*no longer registered*' env -C "$package/bin" wine cmd /c rectify-register.cmd remove
expect 0 '!(*VkLayer_rectify*)' "${registered[@]}"
expect 1 0 is_on
mkdir -p 'a;b/bin'
cp "$package/bin/rectify-register.exe" 'a;b/bin'
expect 1 '*manifests are not under*' wine 'a;b/bin/rectify-register.exe' add
cp -r "$package/share" 'a;b'
expect 1 '*cannot read*from the registry*' wine 'a;b/bin/rectify-register.exe' add

echo "== Above another implicit layer, for which a copy of Rectify stands in"
cp "$package/bin/VkLayer_rectify.dll" overlay.dll
cat >overlay.json <<'MANIFEST'
{"file_format_version": "1.1.2", "layer": {"name": "VK_LAYER_TEST_overlay", "type": "GLOBAL", "library_path": ".\\overlay.dll",
  "api_version": "1.3.0", "implementation_version": "1", "description": "", "disable_environment": {"NO_OVERLAY": "1"}}}
MANIFEST
overlay=('HKLM\Software\Khronos\Vulkan\ImplicitLayers' /v "Z:${PWD//\//\\}\\overlay.json" /f)
expect 0 '*' wine reg add "${overlay[@]}" /t REG_DWORD /d 0
expect 0 '*down to the driver: VK_LAYER_RECTIFY_viewport_scissor, VK_LAYER_TEST_overlay*' "${rectify[@]}" --check
expect 0 '*' wine reg delete "${overlay[@]}"
