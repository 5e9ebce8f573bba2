// Ordinary Vulkan 1.3, with nothing of Rectify: one target, and one pipeline whose viewport and scissor are dynamic.
#pragma once

#include <vulkan/vulkan.h>

#include <array>
#include <fstream>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

class Renderer {
 public:
  explicit Renderer(VkExtent2D size) : size_(size) {
    createDevice();
    createTarget();
    createPipeline();
    const VkCommandPoolCreateInfo pool{VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO, nullptr,
                                       VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT, family_};
    check(vkCreateCommandPool(device_, &pool, nullptr, &pool_));
    const VkCommandBufferAllocateInfo buffer{VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, nullptr, pool_,
                                             VK_COMMAND_BUFFER_LEVEL_PRIMARY, 1};
    check(vkAllocateCommandBuffers(device_, &buffer, &commands_));
    begin(VK_IMAGE_LAYOUT_UNDEFINED, VK_ATTACHMENT_LOAD_OP_CLEAR);
  }
  Renderer(const Renderer&) = delete;
  Renderer& operator=(const Renderer&) = delete;

  ~Renderer() {
    vkDestroyCommandPool(device_, pool_, nullptr);
    vkDestroyPipeline(device_, pipeline_, nullptr);
    vkDestroyPipelineLayout(device_, layout_, nullptr);
    vkDestroyImageView(device_, view_, nullptr);
    vkDestroyImage(device_, image_, nullptr);
    vkDestroyBuffer(device_, pixels_, nullptr);
    vkFreeMemory(device_, imageMemory_, nullptr);
    vkFreeMemory(device_, pixelMemory_, nullptr);
    vkDestroyDevice(device_, nullptr);
    vkDestroyInstance(instance_, nullptr);
  }

  VkExtent2D size() const { return size_; }
  const VkPhysicalDeviceProperties& properties() const { return properties_; }

  void setDynamicState(std::span<const VkViewport> viewports, std::span<const VkRect2D> scissors) const {
    vkCmdSetViewport(commands_, 0, static_cast<uint32_t>(viewports.size()), viewports.data());
    vkCmdSetScissor(commands_, 0, static_cast<uint32_t>(scissors.size()), scissors.data());
  }

  void drawTriangle(uint32_t color) const { vkCmdDraw(commands_, 3, 1, 0, color); }

  // Runs what was recorded, copies the target out, and begins again.
  void submit() {
    vkCmdEndRendering(commands_);
    waitForAll(VK_IMAGE_LAYOUT_GENERAL);
    const VkBufferImageCopy all{0, 0, 0, {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1}, {}, {size_.width, size_.height, 1}};
    vkCmdCopyImageToBuffer(commands_, image_, VK_IMAGE_LAYOUT_GENERAL, pixels_, 1, &all);
    const VkMemoryBarrier toHost{VK_STRUCTURE_TYPE_MEMORY_BARRIER, nullptr, VK_ACCESS_TRANSFER_WRITE_BIT,
                                 VK_ACCESS_HOST_READ_BIT};
    vkCmdPipelineBarrier(commands_, VK_PIPELINE_STAGE_TRANSFER_BIT, VK_PIPELINE_STAGE_HOST_BIT, 0, 1, &toHost, 0,
                         nullptr, 0, nullptr);
    check(vkEndCommandBuffer(commands_));
    const VkSubmitInfo work{VK_STRUCTURE_TYPE_SUBMIT_INFO, nullptr, 0, nullptr, nullptr, 1, &commands_};
    check(vkQueueSubmit(queue_, 1, &work, VK_NULL_HANDLE));
    check(vkQueueWaitIdle(queue_));
    begin(VK_IMAGE_LAYOUT_GENERAL, VK_ATTACHMENT_LOAD_OP_LOAD);
  }

  void saveBitmap(const std::string& path) const {
    void* pixels = nullptr;
    check(vkMapMemory(device_, pixelMemory_, 0, VK_WHOLE_SIZE, 0, &pixels));
    constexpr uint32_t kHeaderSize = 54;
    // One plane of 32 bits, and a negative height for rows from the top.
    const std::array<uint32_t, 13> header{
        kHeaderSize + byteCount(), 0, kHeaderSize, 40, size_.width, 0 - size_.height, 1 + (32 << 16)};
    std::ofstream file(path, std::ios::binary);
    file << "BM";
    file.write(reinterpret_cast<const char*>(header.data()), sizeof header);
    file.write(static_cast<const char*>(pixels), byteCount());
    vkUnmapMemory(device_, pixelMemory_);
    if (!file.flush()) throw std::runtime_error("cannot write " + path);
  }

 private:
  static constexpr VkFormat kFormat = VK_FORMAT_B8G8R8A8_UNORM;
  static constexpr VkImageSubresourceRange kWholeImage{VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};

  static void check(VkResult result) {
    if (result < VK_SUCCESS) throw std::runtime_error("a Vulkan call failed with " + std::to_string(result));
  }

  uint32_t byteCount() const { return 4 * size_.width * size_.height; }

  void choosePhysicalDevice() {
    std::array<VkPhysicalDevice, 16> devices{};
    auto deviceCount = static_cast<uint32_t>(devices.size());
    check(vkEnumeratePhysicalDevices(instance_, &deviceCount, devices.data()));
    for (VkPhysicalDevice each : std::span(devices).first(deviceCount)) {
      std::array<VkQueueFamilyProperties, 16> families{};
      auto familyCount = static_cast<uint32_t>(families.size());
      vkGetPhysicalDeviceQueueFamilyProperties(each, &familyCount, families.data());
      vkGetPhysicalDeviceProperties(each, &properties_);
      physicalDevice_ = each;
      for (family_ = 0; family_ < familyCount && properties_.apiVersion >= VK_API_VERSION_1_3; ++family_) {
        if ((families[family_].queueFlags & VK_QUEUE_GRAPHICS_BIT) != 0) return;
      }
    }
    throw std::runtime_error("no device draws with Vulkan 1.3");
  }

  void createDevice() {
    const VkApplicationInfo application{.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO, .apiVersion = VK_API_VERSION_1_3};
    const VkInstanceCreateInfo instance{VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO, nullptr, 0, &application};
    check(vkCreateInstance(&instance, nullptr, &instance_));
    choosePhysicalDevice();
    const float priority = 1;
    const VkDeviceQueueCreateInfo queue{VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, nullptr, 0, family_, 1, &priority};
    const VkPhysicalDeviceDynamicRenderingFeatures features{
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DYNAMIC_RENDERING_FEATURES, nullptr, VK_TRUE};
    const VkDeviceCreateInfo device{VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO, &features, 0, 1, &queue};
    check(vkCreateDevice(physicalDevice_, &device, nullptr, &device_));
    vkGetDeviceQueue(device_, family_, 0, &queue_);
  }

  VkDeviceMemory allocate(const VkMemoryRequirements& needs, VkMemoryPropertyFlags flags) const {
    VkPhysicalDeviceMemoryProperties kinds;
    vkGetPhysicalDeviceMemoryProperties(physicalDevice_, &kinds);
    // Vulkan promises that there is one.
    uint32_t type = 0;
    while ((needs.memoryTypeBits >> type & 1) == 0 || (kinds.memoryTypes[type].propertyFlags & flags) != flags) ++type;
    const VkMemoryAllocateInfo info{VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, nullptr, needs.size, type};
    VkDeviceMemory memory = VK_NULL_HANDLE;
    check(vkAllocateMemory(device_, &info, nullptr, &memory));
    return memory;
  }

  void createTarget() {
    const VkImageCreateInfo image{.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                                  .imageType = VK_IMAGE_TYPE_2D,
                                  .format = kFormat,
                                  .extent = {size_.width, size_.height, 1},
                                  .mipLevels = 1,
                                  .arrayLayers = 1,
                                  .samples = VK_SAMPLE_COUNT_1_BIT,
                                  .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT};
    VkMemoryRequirements needs;
    check(vkCreateImage(device_, &image, nullptr, &image_));
    vkGetImageMemoryRequirements(device_, image_, &needs);
    imageMemory_ = allocate(needs, 0);
    check(vkBindImageMemory(device_, image_, imageMemory_, 0));
    const VkImageViewCreateInfo view{
        VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO, nullptr, 0, image_, VK_IMAGE_VIEW_TYPE_2D, kFormat, {}, kWholeImage};
    check(vkCreateImageView(device_, &view, nullptr, &view_));

    const VkBufferCreateInfo buffer{VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, nullptr, 0, byteCount(),
                                    VK_BUFFER_USAGE_TRANSFER_DST_BIT};
    check(vkCreateBuffer(device_, &buffer, nullptr, &pixels_));
    vkGetBufferMemoryRequirements(device_, pixels_, &needs);
    pixelMemory_ = allocate(needs, VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT);
    check(vkBindBufferMemory(device_, pixels_, pixelMemory_, 0));
  }

  VkPipelineShaderStageCreateInfo loadShader(VkShaderStageFlagBits stage, const std::string& path) const {
    std::ifstream file(path, std::ios::binary | std::ios::ate);
    if (!file) throw std::runtime_error("cannot read " + path + ": compile the shaders into this folder first");
    const std::streamsize size = file.tellg();
    std::vector<uint32_t> words(static_cast<size_t>(size + 3) / 4);
    file.seekg(0).read(reinterpret_cast<char*>(words.data()), size);
    const VkShaderModuleCreateInfo info{VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, nullptr, 0, 4 * words.size(),
                                        words.data()};
    VkShaderModule shader = VK_NULL_HANDLE;
    check(vkCreateShaderModule(device_, &info, nullptr, &shader));
    return {VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO, nullptr, 0, stage, shader, "main"};
  }

  void createPipeline() {
    const VkPipelineLayoutCreateInfo layout{VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO};
    check(vkCreatePipelineLayout(device_, &layout, nullptr, &layout_));
    const std::array stages{loadShader(VK_SHADER_STAGE_VERTEX_BIT, "vert.spv"),
                            loadShader(VK_SHADER_STAGE_FRAGMENT_BIT, "frag.spv")};
    const VkPipelineVertexInputStateCreateInfo input{VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO};
    const VkPipelineInputAssemblyStateCreateInfo assembly{VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
                                                          nullptr, 0, VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST};
    const VkPipelineViewportStateCreateInfo viewport{
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO, .viewportCount = 1, .scissorCount = 1};
    const VkPipelineRasterizationStateCreateInfo rasterization{
        .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO, .lineWidth = 1};
    const VkPipelineMultisampleStateCreateInfo samples{VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
                                                       nullptr, 0, VK_SAMPLE_COUNT_1_BIT};
    const VkPipelineColorBlendAttachmentState unblended{.colorWriteMask = 0xF};
    const VkPipelineColorBlendStateCreateInfo blend{.sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
                                                    .attachmentCount = 1,
                                                    .pAttachments = &unblended};
    const std::array states{VK_DYNAMIC_STATE_VIEWPORT, VK_DYNAMIC_STATE_SCISSOR};
    const VkPipelineDynamicStateCreateInfo dynamic{VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO, nullptr, 0, 2,
                                                   states.data()};
    const VkPipelineRenderingCreateInfo rendering{VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO, nullptr, 0, 1,
                                                  &kFormat};
    const VkGraphicsPipelineCreateInfo info{.sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
                                            .pNext = &rendering,
                                            .stageCount = 2,
                                            .pStages = stages.data(),
                                            .pVertexInputState = &input,
                                            .pInputAssemblyState = &assembly,
                                            .pViewportState = &viewport,
                                            .pRasterizationState = &rasterization,
                                            .pMultisampleState = &samples,
                                            .pColorBlendState = &blend,
                                            .pDynamicState = &dynamic,
                                            .layout = layout_};
    check(vkCreateGraphicsPipelines(device_, VK_NULL_HANDLE, 1, &info, nullptr, &pipeline_));
    for (const VkPipelineShaderStageCreateInfo& stage : stages) vkDestroyShaderModule(device_, stage.module, nullptr);
  }

  void waitForAll(VkImageLayout oldLayout) const {
    const VkImageMemoryBarrier barrier{.sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
                                       .srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT,
                                       .dstAccessMask = VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT,
                                       .oldLayout = oldLayout,
                                       .newLayout = VK_IMAGE_LAYOUT_GENERAL,
                                       .image = image_,
                                       .subresourceRange = kWholeImage};
    vkCmdPipelineBarrier(commands_, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, 0,
                         nullptr, 0, nullptr, 1, &barrier);
  }

  void begin(VkImageLayout oldLayout, VkAttachmentLoadOp load) const {
    const VkCommandBufferBeginInfo info{VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
    check(vkBeginCommandBuffer(commands_, &info));
    waitForAll(oldLayout);
    const VkRenderingAttachmentInfo attachment{.sType = VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO,
                                               .imageView = view_,
                                               .imageLayout = VK_IMAGE_LAYOUT_GENERAL,
                                               .loadOp = load,
                                               .clearValue = {.color = {.float32 = {0, 0, 0, 1}}}};
    const VkRenderingInfo pass{VK_STRUCTURE_TYPE_RENDERING_INFO, nullptr, 0, {{0, 0}, size_}, 1, 0, 1, &attachment};
    vkCmdBeginRendering(commands_, &pass);
    vkCmdBindPipeline(commands_, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline_);
  }

  VkExtent2D size_;
  VkInstance instance_{};
  VkPhysicalDevice physicalDevice_{};
  VkPhysicalDeviceProperties properties_{};
  uint32_t family_ = 0;
  VkDevice device_{};
  VkQueue queue_{};
  VkImage image_{};
  VkDeviceMemory imageMemory_{};
  VkImageView view_{};
  VkBuffer pixels_{};
  VkDeviceMemory pixelMemory_{};
  VkPipelineLayout layout_{};
  VkPipeline pipeline_{};
  VkCommandPool pool_{};
  VkCommandBuffer commands_{};
};
