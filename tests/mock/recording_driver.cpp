#include "mock/recording_driver.h"

#ifdef _WIN32
#include <windows.h>
#else
#include <dlfcn.h>
#endif

#include <algorithm>
#include <cmath>
#include <cstring>
#include <span>
#include <stdexcept>

#include "harness/layer_settings.h"

namespace rectify::test {
namespace {

constexpr uint32_t kMaxDimension = 4096;
constexpr float kBound = 8191;

RecordingDriver& driver() { return RecordingDriver::current(); }

void expect(bool holds, const char* what) {
  if (!holds) driver().invalidValues.emplace_back(what);
}

void succeed(VkResult result) {
  if (result != VK_SUCCESS) throw std::runtime_error("the layer failed with VkResult " + std::to_string(result));
}

template <size_t Length>
struct Name {
  // NOLINTNEXTLINE(google-explicit-constructor,modernize-avoid-c-arrays): takes a literal as a template argument.
  constexpr Name(const char (&literal)[Length]) : text(std::to_array(literal)) {}
  std::array<char, Length> text;
};

// Notes its own name and succeeds.
template <Name Command, typename Function>
struct Noting;

template <Name Command, typename Result, typename... Arguments>
struct Noting<Command, Result(VKAPI_PTR*)(Arguments...)> {
  static VKAPI_ATTR Result VKAPI_CALL call(Arguments... /*arguments*/) {
    driver().calls.emplace_back(Command.text.data());
    return Result();
  }
};

template <typename Info, typename Handle, typename Parent = VkDevice>
VKAPI_ATTR VkResult VKAPI_CALL create(Parent /*parent*/, const Info* /*info*/,
                                      const VkAllocationCallbacks* /*allocator*/, Handle* handle) {
  *handle = driver().newHandle<Handle>();
  return VK_SUCCESS;
}

}  // namespace

struct DriverCommands {
  static void noteSetter(const char* name, uint32_t first, uint32_t count) {
    driver().calls.push_back(name + (" " + std::to_string(first) + "+" + std::to_string(count)));
    expect(count != 0 && uint64_t{first} + count <= (driver().spec_.multiViewport ? 16 : 1), "the slots of a setter");
  }

  static void store(uint32_t slot, const VkViewport& v) {
    const auto [lowest, highest] = std::minmax({v.x, v.y, v.x + v.width, v.y + v.height});
    expect(v.width > 0 && v.width <= kMaxDimension && std::abs(v.height) <= kMaxDimension, "a viewport's size");
    expect(std::isfinite(v.x + v.y) && lowest >= -kBound - 1 && highest <= kBound, "a viewport's edges");
    expect(v.minDepth >= 0 && v.minDepth <= 1 && v.maxDepth >= 0 && v.maxDepth <= 1, "a viewport's depths");
    expect(v.height > 0 || driver().spec_.apiVersion >= VK_API_VERSION_1_1 || !driver().enabledExtensions.empty(),
           "a negative height");
    driver().viewports[slot] = v;
  }

  static void store(uint32_t slot, const VkRect2D& r) {
    expect(r.offset.x >= 0 && r.offset.y >= 0 && int64_t{r.offset.x} + r.extent.width <= INT32_MAX &&
               int64_t{r.offset.y} + r.extent.height <= INT32_MAX,
           "a scissor");
    driver().scissors[slot] = r;
  }

  template <Name Command, typename T>
  static VKAPI_ATTR void VKAPI_CALL set(VkCommandBuffer commands, uint32_t first, uint32_t count, const T* values) {
    const bool withCount = std::string_view(Command.text.data()).ends_with("WithCount");
    driver().model.set(commands, withCount, first, count, values);
    noteSetter(Command.text.data(), first, count);
    for (uint32_t i = 0; values != nullptr && i < count; ++i) store(first + i, values[i]);
  }

  template <Name Command, typename T>
  static VKAPI_ATTR void VKAPI_CALL setWithCount(VkCommandBuffer commands, uint32_t count, const T* values) {
    set<Command>(commands, 0, count, values);
  }

  static VKAPI_ATTR void VKAPI_CALL beginRendering(VkCommandBuffer commands, const VkRenderingInfo* info) {
    driver().calls.emplace_back("vkCmdBeginRendering");
    driver().renderArea_ = info->renderArea;
    const bool takesSecondaries = (info->flags & VK_RENDERING_CONTENTS_SECONDARY_COMMAND_BUFFERS_BIT) != 0;
    driver().model.beginSubpass(commands, !takesSecondaries || (info->flags & newer::kRenderingContentsInline) != 0,
                                false);
  }

  static VKAPI_ATTR void VKAPI_CALL beginRenderPass(VkCommandBuffer commands, const VkRenderPassBeginInfo* info,
                                                    VkSubpassContents contents) {
    driver().renderArea_ = info->renderArea;
    driver().isInMultiviewPass_ = info->renderPass == driver().multiviewPass_;
    nextSubpass(commands, contents);
  }

  static VKAPI_ATTR void VKAPI_CALL nextSubpass(VkCommandBuffer commands, VkSubpassContents contents) {
    driver().model.beginSubpass(commands, contents != VK_SUBPASS_CONTENTS_SECONDARY_COMMAND_BUFFERS,
                                driver().isInMultiviewPass_);
  }

  template <Name Command>
  static VKAPI_ATTR void VKAPI_CALL endPass(VkCommandBuffer commands) {
    driver().calls.emplace_back(Command.text.data());
    driver().model.endPass(commands);
  }

  static VKAPI_ATTR VkResult VKAPI_CALL begin(VkCommandBuffer commands, const VkCommandBufferBeginInfo* info) {
    driver().calls.emplace_back("vkBeginCommandBuffer");
    driver().model.begin(commands, *info);
    return VK_SUCCESS;
  }

  static VKAPI_ATTR void VKAPI_CALL bindPipeline(VkCommandBuffer commands, VkPipelineBindPoint point,
                                                 VkPipeline pipeline) {
    driver().calls.emplace_back("vkCmdBindPipeline");
    if (point == VK_PIPELINE_BIND_POINT_GRAPHICS) driver().model.bindPipeline(commands, pipeline);
  }

  static VKAPI_ATTR void VKAPI_CALL bindShaders(VkCommandBuffer commands, uint32_t /*count*/,
                                                const VkShaderStageFlagBits* /*stages*/,
                                                const newer::Shader* /*shaders*/) {
    driver().calls.emplace_back("vkCmdBindShadersEXT");
    driver().model.bindShaders(commands);
  }

  static VKAPI_ATTR void VKAPI_CALL draw(VkCommandBuffer commands, uint32_t /*vertices*/, uint32_t /*instances*/,
                                         uint32_t /*firstVertex*/, uint32_t /*firstInstance*/) {
    driver().calls.emplace_back("vkCmdDraw");
    driver().model.draw(commands);
  }

  static VKAPI_ATTR void VKAPI_CALL execute(VkCommandBuffer commands, uint32_t count,
                                            const VkCommandBuffer* secondaries) {
    driver().calls.emplace_back("vkCmdExecuteCommands");
    driver().model.execute(commands, {secondaries, secondaries + count});
  }

  static VKAPI_ATTR VkResult VKAPI_CALL createShaders(VkDevice /*device*/, uint32_t count,
                                                      const newer::ShaderCreateInfo* /*infos*/,
                                                      const VkAllocationCallbacks* /*allocator*/,
                                                      newer::Shader* shaders) {
    std::generate_n(shaders, count, [] { return driver().newHandle<newer::Shader>(); });
    return VK_SUCCESS;
  }

  static VKAPI_ATTR void VKAPI_CALL clear(VkCommandBuffer /*commands*/, uint32_t attachmentCount,
                                          const VkClearAttachment* /*attachments*/, uint32_t count,
                                          const VkClearRect* rects) {
    const VkRect2D& area = driver().renderArea_;
    const auto within = [](int64_t offset, int64_t size, int64_t areaOffset, int64_t areaSize) {
      return size > 0 && offset >= areaOffset && offset + size <= areaOffset + areaSize;
    };
    expect(attachmentCount != 0 && count != 0, "an empty clear");
    for (const auto& [r, layer, layers] : std::span(rects, count)) {
      expect(layers != 0 && within(r.offset.x, r.extent.width, area.offset.x, area.extent.width) &&
                 within(r.offset.y, r.extent.height, area.offset.y, area.extent.height),
             "a clear rect");
    }
  }

  static VKAPI_ATTR VkResult VKAPI_CALL createInstance(const VkInstanceCreateInfo* /*info*/,
                                                       const VkAllocationCallbacks* /*allocator*/,
                                                       VkInstance* instance) {
    *instance = driver().newHandle<VkInstance>();
    return VK_SUCCESS;
  }

  static VKAPI_ATTR VkResult VKAPI_CALL createDevice(VkPhysicalDevice /*physicalDevice*/,
                                                     const VkDeviceCreateInfo* info,
                                                     const VkAllocationCallbacks* /*allocator*/, VkDevice* device) {
    driver().enabledExtensions.assign(info->ppEnabledExtensionNames,
                                      info->ppEnabledExtensionNames + info->enabledExtensionCount);
    if (driver().spec_.onDevice) driver().spec_.onDevice(*info);
    *device = driver().newHandle<VkDevice>();
    return VK_SUCCESS;
  }

  static VKAPI_ATTR void VKAPI_CALL getProperties(VkPhysicalDevice /*device*/, VkPhysicalDeviceProperties* properties) {
    *properties = {.apiVersion = driver().spec_.apiVersion,
                   .deviceName = "recording driver",
                   .limits = {.maxFragmentInputComponents = 64,
                              .maxViewports = 16,
                              .maxViewportDimensions = {kMaxDimension, kMaxDimension},
                              .viewportBoundsRange = {-kBound - 1, kBound},
                              .viewportSubPixelBits = driver().spec_.subPixelBits}};
  }

  static VKAPI_ATTR VkResult VKAPI_CALL listExtensions(VkPhysicalDevice /*device*/, const char* /*layer*/,
                                                       uint32_t* count, VkExtensionProperties* /*extensions*/) {
    *count = 0;
    return VK_SUCCESS;
  }

  static VKAPI_ATTR VkResult VKAPI_CALL allocate(VkDevice /*device*/, const VkCommandBufferAllocateInfo* info,
                                                 VkCommandBuffer* buffers) {
    for (VkCommandBuffer& buffer : std::span(buffers, info->commandBufferCount))
      buffer = driver().newHandle<VkCommandBuffer>();
    return VK_SUCCESS;
  }

  static VKAPI_ATTR VkResult VKAPI_CALL createPipelines(VkDevice /*device*/, VkPipelineCache /*cache*/, uint32_t count,
                                                        const VkGraphicsPipelineCreateInfo* infos,
                                                        const VkAllocationCallbacks* /*allocator*/,
                                                        VkPipeline* pipelines) {
    VkResult worst = VK_SUCCESS;
    for (uint32_t i = 0; i < count; ++i) {
      const VkResult result = driver().onPipeline ? driver().onPipeline(infos[i]) : VK_SUCCESS;
      pipelines[i] = result == VK_SUCCESS ? driver().newHandle<VkPipeline>() : VK_NULL_HANDLE;
      if (result != VK_SUCCESS) worst = result;
      driver().model.createPipeline(pipelines[i], infos[i]);
    }
    return worst;
  }

  static PFN_vkVoidFunction find(const char* name) {
#define RECTIFY_NOTING(name, when) {"vk" #name, command(Noting<"vk" #name, PFN_vk##name>::call)},
    static const std::map<std::string, PFN_vkVoidFunction> kCommands{
        {"vkCreateInstance", command(createInstance)},
        {"vkCreateDevice", command(createDevice)},
        {"vkGetPhysicalDeviceProperties", command(getProperties)},
        {"vkEnumerateDeviceExtensionProperties", command(listExtensions)},
        {"vkAllocateCommandBuffers", command(allocate)},
        {"vkCreateGraphicsPipelines", command(createPipelines)},
        {"vkCreateDebugUtilsMessengerEXT",
         command(create<VkDebugUtilsMessengerCreateInfoEXT, VkDebugUtilsMessengerEXT, VkInstance>)},
        {"vkCreateShaderModule", command(create<VkShaderModuleCreateInfo, VkShaderModule>)},
        {"vkCreateImage", command(create<VkImageCreateInfo, VkImage>)},
        {"vkCreateImageView", command(create<VkImageViewCreateInfo, VkImageView>)},
        {"vkCreateSwapchainKHR", command(create<VkSwapchainCreateInfoKHR, VkSwapchainKHR>)},
        {"vkCmdSetViewport", command(set<"vkCmdSetViewport", VkViewport>)},
        {"vkCmdSetScissor", command(set<"vkCmdSetScissor", VkRect2D>)},
        {"vkCmdSetViewportWithCount", command(setWithCount<"vkCmdSetViewportWithCount", VkViewport>)},
        {"vkCmdSetScissorWithCount", command(setWithCount<"vkCmdSetScissorWithCount", VkRect2D>)},
        {"vkCmdBeginRendering", command(beginRendering)},
        {"vkCreateCommandPool", command(create<VkCommandPoolCreateInfo, VkCommandPool>)},
        {"vkCreateRenderPass", command(create<VkRenderPassCreateInfo, VkRenderPass>)},
        {"vkCreateFramebuffer", command(create<VkFramebufferCreateInfo, VkFramebuffer>)},
        {"vkCreateShadersEXT", command(createShaders)},
        {"vkBeginCommandBuffer", command(begin)},
        {"vkCmdBeginRenderPass", command(beginRenderPass)},
        {"vkCmdNextSubpass", command(nextSubpass)},
        {"vkCmdEndRenderPass", command(endPass<"vkCmdEndRenderPass">)},
        {"vkCmdEndRendering", command(endPass<"vkCmdEndRendering">)},
        {"vkCmdBindPipeline", command(bindPipeline)},
        {"vkCmdBindShadersEXT", command(bindShaders)},
        {"vkCmdDraw", command(draw)},
        {"vkCmdExecuteCommands", command(execute)},
        {"vkCmdClearAttachments", command(clear)},
        // Of equal keys, the first one holds.
        RECTIFY_INSTANCE_COMMANDS(RECTIFY_NOTING, RECTIFY_SKIP) RECTIFY_DEVICE_COMMANDS(RECTIFY_NOTING, RECTIFY_SKIP)};
    const auto& commands = driver().spec_.commands.contains(name) ? driver().spec_.commands : kCommands;
    const auto found = commands.find(name);
    return found != commands.end() ? found->second : nullptr;
  }

  template <typename Handle>
  static VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL getProcAddr(Handle /*handle*/, const char* name) {
    return find(name);
  }

  static VKAPI_ATTR VkBool32 VKAPI_CALL listen(VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                                               VkDebugUtilsMessageTypeFlagsEXT /*type*/,
                                               const VkDebugUtilsMessengerCallbackDataEXT* data, void* /*user*/) {
    const std::string id = data->pMessageIdName + std::strlen("rectify-");
    const bool isInfo = severity == VK_DEBUG_UTILS_MESSAGE_SEVERITY_INFO_BIT_EXT;
    if (id != "active") driver().messages.push_back((isInfo ? "info " : "") + id);
    return VK_FALSE;
  }
};

RecordingDriver::RecordingDriver(PFN_vkNegotiateLoaderLayerInterfaceVersion negotiate, Spec spec)
    : spec_(std::move(spec)) {
  current_ = this;
  succeed(negotiate(&interface_));
  createInstance();
  createDevice();
}

RecordingDriver::~RecordingDriver() {
  layer_->DestroyDevice(device, nullptr);
  instanceLayer_->DestroyInstance(instance, nullptr);
}

void RecordingDriver::createInstance() {
  const LayerSettings settings(spec_.settings, nullptr);
  VkLayerInstanceLink link{nullptr, DriverCommands::getProcAddr<VkInstance>, nullptr};
  VkLayerInstanceCreateInfo chain{
      VK_STRUCTURE_TYPE_LOADER_INSTANCE_CREATE_INFO, &settings.info, VK_LAYER_LINK_INFO, {&link}};
  const VkApplicationInfo application{.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO, .apiVersion = spec_.apiVersion};
  const VkInstanceCreateInfo info{VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO, &chain, 0, &application};
  succeed(reinterpret_cast<PFN_vkCreateInstance>(layerInstanceProcAddr()(nullptr, "vkCreateInstance"))(&info, nullptr,
                                                                                                       &instance));
  instanceLayer_ = std::make_unique<InstanceDispatch>(layerInstanceProcAddr(), instance, spec_.apiVersion);
  physicalDevice = newHandle<VkPhysicalDevice>();

  const VkDebugUtilsMessengerCreateInfoEXT listener{
      VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT, nullptr, 0, ~0U, ~0U, DriverCommands::listen};
  VkDebugUtilsMessengerEXT messenger = VK_NULL_HANDLE;
  succeed(instanceLayer_->CreateDebugUtilsMessengerEXT(instance, &listener, nullptr, &messenger));
}

void RecordingDriver::createDevice() {
  VkLayerDeviceLink link{nullptr, DriverCommands::getProcAddr<VkInstance>, DriverCommands::getProcAddr<VkDevice>};
  VkLayerDeviceCreateInfo chain{
      VK_STRUCTURE_TYPE_LOADER_DEVICE_CREATE_INFO, spec_.deviceChain, VK_LAYER_LINK_INFO, {&link}};
  const VkPhysicalDeviceFeatures features{.multiViewport = spec_.multiViewport ? VK_TRUE : VK_FALSE};
  const VkDeviceCreateInfo info{.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                .pNext = &chain,
                                .enabledExtensionCount = static_cast<uint32_t>(spec_.extensions.size()),
                                .ppEnabledExtensionNames = spec_.extensions.data(),
                                .pEnabledFeatures = &features};
  // Without an instance, as some layers above do ask.
  const auto make = reinterpret_cast<PFN_vkCreateDevice>(layerInstanceProcAddr()(nullptr, "vkCreateDevice"));
  succeed(make(physicalDevice, &info, nullptr, &device));
  layer_ = std::make_unique<DeviceDispatch>(interface_.pfnGetDeviceProcAddr, device, spec_.apiVersion);
}

VkCommandBuffer RecordingDriver::allocate(VkCommandBufferLevel level) {
  const VkCommandBufferAllocateInfo info{VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, nullptr,
                                         newHandle<VkCommandPool>(), level, 1};
  VkCommandBuffer commands = VK_NULL_HANDLE;
  succeed(vk().AllocateCommandBuffers(device, &info, &commands));
  return commands;
}

VkCommandBuffer RecordingDriver::beginPrimary() {
  VkCommandBuffer commands = allocate();
  const VkCommandBufferBeginInfo info{VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
  succeed(vk().BeginCommandBuffer(commands, &info));
  return commands;
}

VkCommandBuffer RecordingDriver::beginSecondary(const void* chain, VkFramebuffer framebuffer) {
  VkCommandBuffer commands = allocate(VK_COMMAND_BUFFER_LEVEL_SECONDARY);
  const VkCommandBufferInheritanceInfo inheritance{VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_INFO, chain,
                                                   newHandle<VkRenderPass>(), 0, framebuffer};
  const VkCommandBufferBeginInfo info{VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO, nullptr,
                                      VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT, &inheritance};
  succeed(vk().BeginCommandBuffer(commands, &info));
  return commands;
}

VkRenderPass RecordingDriver::multiviewPass() {
  const uint32_t mask = 3;
  const VkRenderPassMultiviewCreateInfo views{VK_STRUCTURE_TYPE_RENDER_PASS_MULTIVIEW_CREATE_INFO, nullptr, 1, &mask};
  const VkRenderPassCreateInfo info{VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO, &views};
  if (multiviewPass_ == VK_NULL_HANDLE) succeed(vk().CreateRenderPass(device, &info, nullptr, &multiviewPass_));
  return multiviewPass_;
}

VkFramebuffer RecordingDriver::createFramebuffer(VkExtent2D size) const {
  const VkFramebufferCreateInfo info{.width = size.width, .height = size.height};
  VkFramebuffer framebuffer = VK_NULL_HANDLE;
  succeed(vk().CreateFramebuffer(device, &info, nullptr, &framebuffer));
  return framebuffer;
}

void RecordingDriver::draw(VkCommandBuffer commands) const {
  reinterpret_cast<PFN_vkCmdDraw>(vk().GetDeviceProcAddr(device, "vkCmdDraw"))(commands, 3, 1, 0, 0);
}

void RecordingDriver::beginRendering(VkCommandBuffer commands, VkRect2D area, VkRenderingFlags flags,
                                     const void* chain) const {
  const VkRenderingInfo info{VK_STRUCTURE_TYPE_RENDERING_INFO, chain, flags, area, 1};
  vk().CmdBeginRendering(commands, &info);
}

PFN_vkNegotiateLoaderLayerInterfaceVersion loadLayer(const char* path) {
  constexpr const char* kExport = "vkNegotiateLoaderLayerInterfaceVersion";
#ifdef _WIN32
  HMODULE library = LoadLibraryA(path);
  auto* address = library != nullptr ? reinterpret_cast<void*>(GetProcAddress(library, kExport)) : nullptr;
#else
  void* library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
  void* address = library != nullptr ? dlsym(library, kExport) : nullptr;
#endif
  if (address == nullptr) throw std::runtime_error(std::string("cannot load ") + path);
  return reinterpret_cast<PFN_vkNegotiateLoaderLayerInterfaceVersion>(address);
}

}  // namespace rectify::test
