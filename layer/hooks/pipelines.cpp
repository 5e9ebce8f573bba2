// Shader modules and graphics pipelines.

#include <list>

#include "hooks/hooks.h"
#include "pipelines/patched_pipeline.h"

namespace rectify::hooks {

// The driver gets every module as it is. Which entry point is used, and with which fragment shader, shows only in a
// pipeline, so that is where shaders are rewritten.
VKAPI_ATTR VkResult VKAPI_CALL CreateShaderModule(VkDevice handle, const VkShaderModuleCreateInfo* info,
                                                  const VkAllocationCallbacks* allocator, VkShaderModule* module) {
  Device& device = deviceOf(handle);
  return guarded([&] {
    auto source = ShaderSource::of(info->pCode, info->codeSize, &device.reporter, "vkCreateShaderModule");
    return rememberOrDestroy(device.next.CreateShaderModule(handle, info, allocator, module), handle, allocator, module,
                             DestroyShaderModule, [&] {
                               if (kIsEmbedded) {
                                 device.modules.erase(keyOf(*module));
                                 device.ownModules.insert(keyOf(*module), true);
                               }
                               if (source) device.modules.share(keyOf(*module), std::move(source));
                             });
  });
}

VKAPI_ATTR void VKAPI_CALL DestroyShaderModule(VkDevice handle, VkShaderModule module,
                                               const VkAllocationCallbacks* allocator) {
  Device& device = deviceOf(handle);
  device.modules.erase(keyOf(module));
  device.ownModules.erase(keyOf(module));
  device.next.DestroyShaderModule(handle, module, allocator);
}

VKAPI_ATTR VkResult VKAPI_CALL CreateGraphicsPipelines(VkDevice handle, VkPipelineCache cache, uint32_t count,
                                                       const VkGraphicsPipelineCreateInfo* infos,
                                                       const VkAllocationCallbacks* allocator, VkPipeline* pipelines) {
  Device& device = deviceOf(handle);
  std::fill_n(pipelines, count, VkPipeline{VK_NULL_HANDLE});
  return guarded([&] {
    std::list<PatchedPipeline> patches;
    std::vector<VkGraphicsPipelineCreateInfo> patchedInfos;
    for (const VkGraphicsPipelineCreateInfo& info : spanOf(infos, count)) {
      PatchedPipeline& patch = patches.emplace_back(device, "vkCreateGraphicsPipelines", info);
      if (const VkResult result = patch.replaceShaders(); result != VK_SUCCESS) return result;
      patchedInfos.push_back(patch.info());
    }

    // One call, because derivatives name their base by its index. Whatever the result, some pipelines may exist.
    return rememberOrUndo(
        device.next.CreateGraphicsPipelines(handle, cache, count, patchedInfos.data(), allocator, pipelines),
        [&] {
          const VkPipeline* pipeline = pipelines;
          for (const PatchedPipeline& patch : patches) {
            if (*pipeline != VK_NULL_HANDLE)
              device.pipelines.insert(keyOf(*pipeline), device.withCreation(patch.facts()));
            ++pipeline;
          }
        },
        [&] { destroyAll(handle, allocator, std::span(pipelines, count), DestroyPipeline); });
  });
}

VKAPI_ATTR void VKAPI_CALL DestroyPipeline(VkDevice handle, VkPipeline pipeline,
                                           const VkAllocationCallbacks* allocator) {
  Device& device = deviceOf(handle);
  device.pipelines.erase(keyOf(pipeline));
  if (!device.enforces()) device.names.erase(VK_OBJECT_TYPE_PIPELINE, keyOf(pipeline));
  device.next.DestroyPipeline(handle, pipeline, allocator);
}

}  // namespace rectify::hooks
