// VK_EXT_shader_object.

#include "hooks/hooks.h"
#include "pipelines/patched_shaders.h"
#include "pipelines/shader_binary.h"

namespace rectify::hooks {

VKAPI_ATTR VkResult VKAPI_CALL CreateShadersEXT(VkDevice handle, uint32_t count, const newer::ShaderCreateInfo* infos,
                                                const VkAllocationCallbacks* allocator, newer::Shader* shaders) {
  Device& device = deviceOf(handle);
  std::fill_n(shaders, count, newer::Shader{VK_NULL_HANDLE});
  return guarded([&] {
    const PatchedShaders patched(device, spanOf(infos, count));
    const uint32_t usable = patched.usableCount();
    const VkResult result =
        usable != 0 ? device.next.CreateShadersEXT(handle, usable, patched.infos(), allocator, shaders) : VK_SUCCESS;
    return rememberOrUndo(
        result == VK_SUCCESS && usable != count ? newer::kIncompatibleShaderBinary : result,
        [&] {
          for (uint32_t i = 0; i < count; ++i) {
            if (shaders[i] != VK_NULL_HANDLE)
              device.shaderObjects.insert(keyOf(shaders[i]), device.withCreation(patched.facts(i)));
          }
          patched.reportForeignBinaries(shaders);
        },
        [&] { destroyAll(handle, allocator, std::span(shaders, count), DestroyShaderEXT); });
  });
}

VKAPI_ATTR void VKAPI_CALL DestroyShaderEXT(VkDevice handle, newer::Shader shader,
                                            const VkAllocationCallbacks* allocator) {
  Device& device = deviceOf(handle);
  device.shaderObjects.erase(keyOf(shader));
  device.next.DestroyShaderEXT(handle, shader, allocator);
}

VKAPI_ATTR VkResult VKAPI_CALL GetShaderBinaryDataEXT(VkDevice handle, newer::Shader shader, size_t* size, void* data) {
  const Device& device = deviceOf(handle);
  const ShaderBinaryTag tag(device.shaderObjects.find(keyOf(shader))->shaders, device.rules.limits.slots);
  if (data != nullptr && *size < sizeof tag) {
    *size = 0;
    return VK_INCOMPLETE;
  }
  size_t driverSize = data != nullptr ? *size - sizeof tag : 0;
  const VkResult result = device.next.GetShaderBinaryDataEXT(
      handle, shader, &driverSize, data != nullptr ? static_cast<std::byte*>(data) + sizeof tag : nullptr);
  // A binary is written whole or not at all.
  *size = result == VK_SUCCESS ? driverSize + sizeof tag : 0;
  if (result == VK_SUCCESS && data != nullptr) std::memcpy(data, &tag, sizeof tag);
  return result;
}

}  // namespace rectify::hooks
