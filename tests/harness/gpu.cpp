#include "harness/gpu.h"

#include <algorithm>
#include <cstring>
#include <utility>

#include "harness/layer_settings.h"
#include "vk/enumerated.h"

namespace rectify::test {
namespace {

constexpr VkStructureType kNoFeatures = VK_STRUCTURE_TYPE_MAX_ENUM;

// An extension that the harness enables if it can, with the first `featureCount` members of its feature structure.
struct Wish {
  const char* extension;
  uint32_t leastVersion;
  // From this version on it is core, and is not named to the driver.
  uint32_t coreVersion = UINT32_MAX;
  VkStructureType features = kNoFeatures;
  uint32_t featureCount = 1;
};

constexpr uint32_t kNever = UINT32_MAX;
constexpr std::array kWishes{
    Wish{"VK_EXT_shader_viewport_index_layer", VK_API_VERSION_1_0},
    Wish{"VK_KHR_multiview", VK_API_VERSION_1_1, VK_API_VERSION_1_1,
         VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MULTIVIEW_FEATURES},
    Wish{"VK_KHR_create_renderpass2", VK_API_VERSION_1_1, VK_API_VERSION_1_2},
    Wish{"VK_KHR_depth_stencil_resolve", VK_API_VERSION_1_1, VK_API_VERSION_1_2},
    Wish{"VK_KHR_dynamic_rendering", VK_API_VERSION_1_1, VK_API_VERSION_1_3,
         VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DYNAMIC_RENDERING_FEATURES},
    Wish{"VK_EXT_extended_dynamic_state", VK_API_VERSION_1_1, VK_API_VERSION_1_3,
         VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTENDED_DYNAMIC_STATE_FEATURES_EXT},
    Wish{"VK_EXT_pipeline_creation_cache_control", VK_API_VERSION_1_3, VK_API_VERSION_1_3,
         VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PIPELINE_CREATION_CACHE_CONTROL_FEATURES},
    Wish{"VK_KHR_maintenance4", VK_API_VERSION_1_3, VK_API_VERSION_1_3,
         VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_4_FEATURES},
    Wish{"VK_KHR_buffer_device_address", VK_API_VERSION_1_3, VK_API_VERSION_1_2,
         VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_BUFFER_DEVICE_ADDRESS_FEATURES},
    Wish{"VK_KHR_pipeline_library", VK_API_VERSION_1_3},
    Wish{"VK_EXT_graphics_pipeline_library", VK_API_VERSION_1_3, kNever,
         VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_GRAPHICS_PIPELINE_LIBRARY_FEATURES_EXT},
    Wish{"VK_EXT_transform_feedback", VK_API_VERSION_1_3, kNever,
         VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_TRANSFORM_FEEDBACK_FEATURES_EXT, 2},
    Wish{"VK_EXT_mesh_shader", VK_API_VERSION_1_3, kNever, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MESH_SHADER_FEATURES_EXT,
         2},
    Wish{"VK_EXT_shader_object", VK_API_VERSION_1_3, kNever, newer::kPhysicalDeviceShaderObjectFeatures},
    Wish{"VK_KHR_maintenance5", VK_API_VERSION_1_3, kNever, newer::structureType(1000470000)},
    Wish{"VK_EXT_nested_command_buffer", VK_API_VERSION_1_3, kNever, newer::structureType(1000451000), 3},
    Wish{"VK_EXT_device_generated_commands", VK_API_VERSION_1_3, kNever, newer::structureType(1000572000)},
};

// Validation rejects the structures of extensions that are newer than itself.
bool validationKnows(const std::string& extension) {
  static const std::map<std::string, uint32_t> kFirstHeaderVersion{{"VK_EXT_shader_object", 246},
                                                                   {"VK_KHR_maintenance5", 260},
                                                                   {"VK_EXT_nested_command_buffer", 267},
                                                                   {"VK_EXT_device_generated_commands", 296}};
  const auto first = kFirstHeaderVersion.find(extension);
  if (first == kFirstHeaderVersion.end() || !thisRun().withValidation) return true;
  const auto layers = enumerated<VkLayerProperties>(vkEnumerateInstanceLayerProperties);
  return std::ranges::any_of(layers, [&](const VkLayerProperties& layer) {
    return std::strcmp(layer.layerName, kValidationLayer) == 0 &&
           VK_API_VERSION_PATCH(layer.specVersion) >= first->second;
  });
}

uint32_t graphicsFamilyOf(VkPhysicalDevice physicalDevice) {
  // Not set, as in most programs, so that Valgrind sees whoever reads it.
  uint32_t count;
  vkGetPhysicalDeviceQueueFamilyProperties(physicalDevice, &count, nullptr);
  std::vector<VkQueueFamilyProperties> families(count);
  vkGetPhysicalDeviceQueueFamilyProperties(physicalDevice, &count, families.data());
  const auto found =
      std::ranges::find_if(families, [](const auto& f) { return (f.queueFlags & VK_QUEUE_GRAPHICS_BIT) != 0; });
  require(found != families.end(), "a graphics queue");
  return static_cast<uint32_t>(found - families.begin());
}

std::string versionText(uint32_t version) {
  return std::to_string(VK_API_VERSION_MAJOR(version)) + "." + std::to_string(VK_API_VERSION_MINOR(version));
}

}  // namespace

Gpu::Gpu(const GpuSpec& spec)
    : settings(spec.instance.settings),
      instance(spec.instance),
      physicalDevice(instance.physicalDevice()),
      queueFamily_(graphicsFamilyOf(physicalDevice)) {
  vkGetPhysicalDeviceProperties(physicalDevice, &properties);
  apiVersion = std::min(spec.instance.apiVersion, properties.apiVersion);
  vkGetPhysicalDeviceFeatures(physicalDevice, &features);
  features.robustBufferAccess = VK_FALSE;
  if (!spec.multiViewport) features.multiViewport = VK_FALSE;
  if (!spec.depthClamp) features.depthClamp = VK_FALSE;

  std::vector<const char*> names;
  const void* chain = chooseExtensions(spec, names);
  const LayerSettings chained(spec.deviceSettings, chain);
  if (!spec.deviceSettings.empty()) chain = &chained.info;
  const float priority = 1;
  const VkDeviceQueueCreateInfo queue{
      VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, nullptr, 0, queueFamily_, 1, &priority};
  const VkDeviceCreateInfo info{
      VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO, chain, 0, 1, &queue, 0, nullptr, countOf(names), names.data(), &features};
  if (spec.beforeDevice) spec.beforeDevice(instance);
  const auto pastTheLibrary = reinterpret_cast<PFN_vkCreateDevice>(loaderEntry()(instance.handle(), "vkCreateDevice"));
  check((spec.isMadePastTheLibrary ? pastTheLibrary : vkCreateDevice)(physicalDevice, &info, nullptr, &device),
        "vkCreateDevice");
  loadCommands();
  cleanup_.add([this] { vk.vkDestroyDevice(device, nullptr); });
  adoptAliases();
  vk.vkGetDeviceQueue(device, queueFamily_, 0, &queue_);
}

const void* Gpu::chooseExtensions(const GpuSpec& spec, std::vector<const char*>& names) {
  for (const auto& extension : enumerated<VkExtensionProperties>([&](uint32_t*count, auto items) {
         return vkEnumerateDeviceExtensionProperties(physicalDevice, nullptr, count, items);
       })) {
    offered_.insert(extension.extensionName);
  }
  for (const std::string& extension : spec.extensions) {
    require(offered_.contains(extension), extension);
    names.push_back(extensions_.insert(extension).first->c_str());
  }

  void* chain = const_cast<void*>(spec.chain);
  for (const Wish& wish : kWishes) {
    const bool isCore = apiVersion >= wish.coreVersion;
    if (apiVersion < wish.leastVersion || !(isCore || offered_.contains(wish.extension))) continue;
    if (!validationKnows(wish.extension)) continue;
    extensions_.insert(wish.extension);
    if (!isCore) names.push_back(wish.extension);
    // That one's feature became unconditional.
    if (wish.features == kNoFeatures ||
        (isCore && wish.features == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTENDED_DYNAMIC_STATE_FEATURES_EXT)) {
      continue;
    }
    Features& structure = featureStructures_.emplace_back(Features{wish.features});
    VkPhysicalDeviceFeatures2 query{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2, &structure};
    vkGetPhysicalDeviceFeatures2(physicalDevice, &query);
    std::fill(structure.members.begin() + wish.featureCount, structure.members.end(), VK_FALSE);
    structure.next = std::exchange(chain, &structure);
  }
  return chain;
}

void Gpu::loadCommands() {
  if (!thisRun().usesSharedCommands) return volkLoadDeviceTable(&vk, device);
  // volk fills a table only through this pointer.
  static VkInstance asked = VK_NULL_HANDLE;
  asked = instance.handle();
  const PFN_vkGetDeviceProcAddr real = std::exchange(
      vkGetDeviceProcAddr, [](VkDevice /*device*/, const char* name) { return vkGetInstanceProcAddr(asked, name); });
  volkLoadDeviceTable(&vk, device);
  vkGetDeviceProcAddr = real;
}

std::vector<std::string> Gpu::toolLayers() const {
  std::vector<std::string> layers;
  if (apiVersion < VK_API_VERSION_1_3) return layers;
  std::array<VkPhysicalDeviceToolProperties, 16> tools{};
  tools.fill({VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_TOOL_PROPERTIES});
  uint32_t count = countOf(tools);
  // Validation 1.3.239 lists itself only under the extension's name.
  const auto list = vkGetPhysicalDeviceToolPropertiesEXT != nullptr ? vkGetPhysicalDeviceToolPropertiesEXT
                                                                    : vkGetPhysicalDeviceToolProperties;
  list(physicalDevice, &count, tools.data());
  for (uint32_t i = 0; i < count; ++i) layers.emplace_back(tools[i].layer);
  return layers;
}

void Gpu::adoptAliases() {
  if (apiVersion < VK_API_VERSION_1_2) {
    vk.vkCmdBeginRenderPass2 = vk.vkCmdBeginRenderPass2KHR;
    vk.vkCmdNextSubpass2 = vk.vkCmdNextSubpass2KHR;
    vk.vkCmdEndRenderPass2 = vk.vkCmdEndRenderPass2KHR;
  }
  if (apiVersion < VK_API_VERSION_1_3) {
    vk.vkCmdBeginRendering = vk.vkCmdBeginRenderingKHR;
    vk.vkCmdEndRendering = vk.vkCmdEndRenderingKHR;
    vk.vkCmdSetPrimitiveTopology = vk.vkCmdSetPrimitiveTopologyEXT;
    vk.vkCmdSetViewportWithCount = vk.vkCmdSetViewportWithCountEXT;
    vk.vkCmdSetScissorWithCount = vk.vkCmdSetScissorWithCountEXT;
  }
}

RectifyApi Gpu::api() const {
  require(thisRun().withLayer, "the layer's C API");
  RectifyApi loaded;
  check(rectifyLoadApi(vkGetDeviceProcAddr, device, &loaded), "rectifyLoadApi");
  return loaded;
}

std::string Gpu::description() const {
  std::string text = std::string(properties.deviceName) + ", Vulkan " + versionText(properties.apiVersion) + "." +
                     std::to_string(VK_API_VERSION_PATCH(properties.apiVersion));
  if (apiVersion < VK_API_VERSION_1_2) return text + ", driver version " + std::to_string(properties.driverVersion);
  VkPhysicalDeviceDriverProperties driver{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRIVER_PROPERTIES};
  VkPhysicalDeviceProperties2 query{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, &driver};
  vkGetPhysicalDeviceProperties2(physicalDevice, &query);
  return text + ", driver " + driver.driverName + " " + driver.driverInfo;
}

VkDeviceMemory Gpu::allocate(Cleanup& cleanup, const VkMemoryRequirements& needs, VkMemoryPropertyFlags flags,
                             const void* chain) const {
  VkPhysicalDeviceMemoryProperties memory{};
  vkGetPhysicalDeviceMemoryProperties(physicalDevice, &memory);
  for (uint32_t type = 0; type < memory.memoryTypeCount; ++type) {
    if ((needs.memoryTypeBits >> type & 1U) == 0 || (memory.memoryTypes[type].propertyFlags & flags) != flags) continue;
    return cleanup.create(device, vk.vkAllocateMemory, vk.vkFreeMemory,
                          {VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, chain, needs.size, type});
  }
  throw std::runtime_error("the device has no suitable memory type");
}

Buffer Gpu::createBuffer(Cleanup& cleanup, VkDeviceSize size, VkBufferUsageFlags usage) const {
  Buffer buffer{cleanup.create(device, vk.vkCreateBuffer, vk.vkDestroyBuffer,
                               {.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, .size = size, .usage = usage})};
  VkMemoryRequirements needs{};
  vk.vkGetBufferMemoryRequirements(device, buffer.handle, &needs);
  const VkMemoryAllocateFlagsInfo addressed{VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_FLAGS_INFO, nullptr,
                                            VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT};
  VkDeviceMemory memory =
      allocate(cleanup, needs, VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT,
               (usage & VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT) != 0 ? &addressed : nullptr);
  check(vk.vkBindBufferMemory(device, buffer.handle, memory, 0), "vkBindBufferMemory");
  check(vk.vkMapMemory(device, memory, 0, VK_WHOLE_SIZE, 0, &buffer.data), "vkMapMemory");
  std::memset(buffer.data, 0, static_cast<size_t>(size));
  return buffer;
}

VkCommandPool Gpu::createPool(Cleanup& cleanup) const {
  return cleanup.create(device, vk.vkCreateCommandPool, vk.vkDestroyCommandPool,
                        {VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO, nullptr,
                         VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT, queueFamily_});
}

VkCommandBuffer Gpu::allocateCommands(VkCommandPool pool, VkCommandBufferLevel level) const {
  const VkCommandBufferAllocateInfo info{VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, nullptr, pool, level, 1};
  VkCommandBuffer buffer = VK_NULL_HANDLE;
  check(vk.vkAllocateCommandBuffers(device, &info, &buffer), "vkAllocateCommandBuffers");
  return buffer;
}

void Gpu::beginCommands(VkCommandBuffer buffer) const {
  const VkCommandBufferBeginInfo info{VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
  check(vk.vkBeginCommandBuffer(buffer, &info), "vkBeginCommandBuffer");
}

void Gpu::submitAndWait(const std::vector<VkCommandBuffer>& buffers) const {
  // A driver without its hardware may lose the device here.
  if (!thisRun().withPixels) return;
  const VkSubmitInfo submit{.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                            .commandBufferCount = countOf(buffers),
                            .pCommandBuffers = buffers.data()};
  const std::scoped_lock lock(queueMutex_);
  check(vk.vkQueueSubmit(queue_, 1, &submit, VK_NULL_HANDLE), "vkQueueSubmit");
  check(vk.vkQueueWaitIdle(queue_), "vkQueueWaitIdle");
}

}  // namespace rectify::test
