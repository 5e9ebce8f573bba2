#!/usr/bin/env bash
# Usage: tools_test.sh BUILD_TREE renderdoc|configurator|overlay. The layer among other tools.
# shellcheck source=tests/programs/common.sh
source "$(dirname "$0")/common.sh"
rectify=$1/bin/rectify

if [[ $2 == configurator ]]; then
  mkdir -p vulkan/loader_settings.d
  cat >vulkan/loader_settings.d/vk_loader_settings.json <<'LIST'
{"file_format_version": "1.0.0", "settings": {"layers": [{"name": "VK_LAYER_KHRONOS_validation", "control": "auto",
  "path": "/usr/share/vulkan/explicit_layer.d/VkLayer_khronos_validation.json"}]}}
LIST
  export HOME=$scratch
  [[ $(VK_LOADER_DEBUG=all "$rectify" --check 2>&1) == *vk_loader_settings.json* ]] || skip "a loader that reads vk_loader_settings.json"
  expect 1 '*vk_loader_settings.json" leaves the layer out*' "$rectify" --check
  exit
fi

if [[ $2 == overlay ]]; then
  overlay=/usr/share/vulkan/explicit_layer.d/VkLayer_MESA_overlay.json
  [[ -e $overlay ]] || skip "Mesa's overlay layer"
  # As Steam's is, and a user's MangoHud.
  mkdir -p {.,config}/vulkan/implicit_layer.d
  sed 's/"type"/"disable_environment": {"NO_OVERLAY": "1"}, &/; s/MESA_overlay",/MESA_implicit_overlay",/' $overlay \
    >vulkan/implicit_layer.d/overlay.json
  expect 0 '*down to the driver: VK_LAYER_RECTIFY*implicit_overlay!(*Above Rectify*)' "$rectify" --check

  # No variable comes before this folder in an older loader. A newer one keeps the order that the user gave.
  mv vulkan/implicit_layer.d/overlay.json config/vulkan/implicit_layer.d
  order=$scratch/config/vulkan/implicit_layer.d:$(echo "$1"/share/vulkan/implicit_layer.d/*.json | tr ' ' :)
  expect 0 '*Above Rectify, so its rules also apply to what they draw: VK_LAYER_MESA_implicit_overlay.*' \
    env XDG_CONFIG_HOME="$scratch/config" VK_ADD_IMPLICIT_LAYER_PATH="$order" "$rectify" --check
  exit
fi

manifests=(/{etc,usr/share}/vulkan/implicit_layer.d/renderdoc_capture.json)
manifest=$(find "${manifests[@]}" 2>/dev/null | head -n 1) || true
[[ $manifest ]] || skip RenderDoc
export HOME=$scratch ENABLE_VULKAN_RENDERDOC_CAPTURE=1
expect 0 'The scissor is back*' "$rectify" --profile d3d9 "$1/bin/rectify-example"
expect 0 '*down to the driver: *RECTIFY*RENDERDOC*' "$rectify" --check
expect 0 '*faulty.cpp:*scissor-negative*' "$rectify" --report "$1/bin/rectify-faulty"

# Of two manifests with one name, some loaders take the first and some the last. Both put RenderDoc above.
mkdir -p {first,last}/vulkan/implicit_layer.d
sed "s|\.\./\.\./\.\.|$1|" "$1"/share/vulkan/implicit_layer.d/*.json >last/vulkan/implicit_layer.d/rectify.json
cp "$manifest" first/vulkan/implicit_layer.d
above=(env XDG_CONFIG_HOME="$scratch/first" XDG_DATA_DIRS="/usr/share:$scratch/last"
  VK_ADD_IMPLICIT_LAYER_PATH="$manifest:$(echo "$1"/share/vulkan/implicit_layer.d/*.json | tr ' ' :)" "$rectify")
expect 1 '*rectify-renderdoc-above*SetScissorRect: VkResult*' "${above[@]}" --profile d3d9 "$1/bin/rectify-example"
expect 0 '*faulty.cpp:*scissor-negative*' "${above[@]}" --report "$1/bin/rectify-faulty"
expect 0 '*down to the driver: *RENDERDOC*RECTIFY*RenderDoc is above*' "${above[@]}" --check

# RenderDoc knows its own replay programs by this symbol.
echo 'void renderdoc__replay__marker(void) {}' | cc -shared -xc - -o marker.so
expect 0 '*rectify-renderdoc-replay*DISABLE_RECTIFY=1*' \
  env -u ENABLE_VULKAN_RENDERDOC_CAPTURE LD_PRELOAD=./marker.so "$rectify" --profile d3d9 "$1/bin/rectify-example"
