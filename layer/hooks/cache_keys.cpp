// The keys under which an application stores compiled shaders that hide their SPIR-V. What was stored without the layer
// has no guard, so every such key differs from the driver's own. Of the settings, the mode and max_viewports change
// what is compiled, and in pipelines depth_clamp does too.

#include "hooks/hooks.h"
#include "pipelines/patched_pipeline.h"
#include "support/identity.h"

namespace rectify::hooks {
namespace {

// With the version in it, since a later release may rewrite differently.
void salt(std::span<uint8_t> key, uint32_t maxViewports = kSlotCount) {
  const std::string_view version = kVersion;
  key[1] ^= static_cast<uint8_t>((kSlotCount - maxViewports) << 4U);
  for (size_t i = 0; i < key.size(); ++i) key[i] ^= static_cast<uint8_t>(version[i % version.size()]);
}

// The driver knows no shader by a salted identifier, and answers VK_PIPELINE_COMPILE_REQUIRED. So the application comes
// back with the SPIR-V for just those shaders that need it, and an identifier that works is of one that does not.
void saltIfItConcernsIndex(const ShaderSource* source, VkShaderModuleIdentifierEXT& identifier) {
  if (source != nullptr && source->concernsIndex()) salt(identifier.identifier);
}

// Calls `use` with the create info as vkCreateGraphicsPipelines would pass it on.
template <typename Use>
VkResult withPatched(Device& device, const char* command, const newer::PipelineCreateInfo* info, Use use) {
  const void* first = info != nullptr ? info->pNext : nullptr;
  if (first == nullptr || headerOf(first).sType != VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO) return use(info);
  return guarded([&] {
    PatchedPipeline patch(device, command, *static_cast<const VkGraphicsPipelineCreateInfo*>(info->pNext));
    if (const VkResult result = patch.replaceShaders(); result != VK_SUCCESS) return result;
    VkGraphicsPipelineCreateInfo graphics = patch.info();
    const newer::PipelineCreateInfo patched{info->sType, &graphics};
    return use(&patched);
  });
}

}  // namespace

VKAPI_ATTR void VKAPI_CALL GetPhysicalDeviceProperties2(VkPhysicalDevice physicalDevice,
                                                        VkPhysicalDeviceProperties2* properties) {
  const Instance& instance = instanceOf(physicalDevice);
  instance.next.GetPhysicalDeviceProperties2(physicalDevice, properties);
  if (!instance.meets(Need::Enforcing)) return;
  if (auto* identifiers = findInChain<VkPhysicalDeviceShaderModuleIdentifierPropertiesEXT>(properties->pNext)) {
    salt(identifiers->shaderModuleIdentifierAlgorithmUUID);
  }
  if (auto* objects = findInChain<newer::PhysicalDeviceShaderObjectProperties>(properties->pNext)) {
    // A device may have another. Then the tag of each binary tells.
    salt(objects->shaderBinaryUUID, instance.settings.options().maxViewports);
  }
}

VKAPI_ATTR void VKAPI_CALL GetShaderModuleIdentifierEXT(VkDevice handle, VkShaderModule module,
                                                        VkShaderModuleIdentifierEXT* identifier) {
  Device& device = deviceOf(handle);
  device.next.GetShaderModuleIdentifierEXT(handle, module, identifier);
  saltIfItConcernsIndex(device.sourceOf(module, "vkGetShaderModuleIdentifierEXT"), *identifier);
}

VKAPI_ATTR void VKAPI_CALL GetShaderModuleCreateInfoIdentifierEXT(VkDevice handle, const VkShaderModuleCreateInfo* info,
                                                                  VkShaderModuleIdentifierEXT* identifier) {
  deviceOf(handle).next.GetShaderModuleCreateInfoIdentifierEXT(handle, info, identifier);
  const VkResult scanned = guarded(
      [&] { saltIfItConcernsIndex(ShaderSource::of(info->pCode, info->codeSize, nullptr, "").get(), *identifier); });
  if (scanned != VK_SUCCESS) salt(identifier->identifier);
}

VKAPI_ATTR VkResult VKAPI_CALL GetPipelineKeyKHR(VkDevice handle, const newer::PipelineCreateInfo* info,
                                                 newer::PipelineBinaryKey* key) {
  Device& device = deviceOf(handle);
  const VkResult result = withPatched(
      device, "vkGetPipelineKeyKHR", info,
      [&](const newer::PipelineCreateInfo* patched) { return device.next.GetPipelineKeyKHR(handle, patched, key); });
  // Without a create info it is the global key, which says whether stored binaries are still good.
  if (result == VK_SUCCESS && info == nullptr) {
    salt(key->key, device.rules.options.maxViewports);
    if (device.traits.clampsDepth) key->key[0] ^= 0x80U;
  }
  return result;
}

VKAPI_ATTR VkResult VKAPI_CALL CreatePipelineBinariesKHR(VkDevice handle, const newer::PipelineBinaryCreateInfo* info,
                                                         const VkAllocationCallbacks* allocator, void* binaries) {
  Device& device = deviceOf(handle);
  return withPatched(device, "vkCreatePipelineBinariesKHR", info->pPipelineCreateInfo,
                     [&](const newer::PipelineCreateInfo* patched) {
                       newer::PipelineBinaryCreateInfo copy = *info;
                       copy.pPipelineCreateInfo = patched;
                       return device.next.CreatePipelineBinariesKHR(handle, &copy, allocator, binaries);
                     });
}

}  // namespace rectify::hooks
