/* Ordinary Vulkan 1.3 that draws into a small image and prints it. Nothing here concerns Rectify. */
#ifndef OFFSCREEN_H
#define OFFSCREEN_H

#include <stdio.h>
#include <stdlib.h>
#include <volk.h>

enum { kWidth = 16, kHeight = 2 };
static const VkFormat kFormat = VK_FORMAT_R8_UINT;

static inline void check(VkResult result, const char* what) {
  if (result >= 0) return;
  (void)fprintf(stderr, "%s failed with VkResult %d\n", what, (int)result);
  exit(1);
}

struct Gpu {
  VkInstance instance;
  VkPhysicalDevice physicalDevice;
  VkDevice device;
  uint32_t queueFamily;
};

static inline struct Gpu openGpu(void) {
  const VkApplicationInfo application = {.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO, .apiVersion = VK_API_VERSION_1_3};
  const VkInstanceCreateInfo instance = {.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                         .pApplicationInfo = &application};
  struct Gpu gpu = {0};
  uint32_t count = 1;
  check(vkCreateInstance(&instance, NULL, &gpu.instance), "vkCreateInstance");
  volkLoadInstance(gpu.instance);
  check(vkEnumeratePhysicalDevices(gpu.instance, &count, &gpu.physicalDevice), "vkEnumeratePhysicalDevices");
  check(count != 0 ? VK_SUCCESS : VK_ERROR_INCOMPATIBLE_DRIVER, "finding a device");

  VkQueueFamilyProperties families[16];
  count = 16;
  vkGetPhysicalDeviceQueueFamilyProperties(gpu.physicalDevice, &count, families);
  while (gpu.queueFamily + 1 < count && !(families[gpu.queueFamily].queueFlags & VK_QUEUE_GRAPHICS_BIT))
    ++gpu.queueFamily;

  const float priority = 1;
  const VkDeviceQueueCreateInfo queue = {.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                         .queueFamilyIndex = gpu.queueFamily,
                                         .queueCount = 1,
                                         .pQueuePriorities = &priority};
  const VkPhysicalDeviceFeatures features = {.multiViewport = VK_TRUE};
  VkPhysicalDeviceVulkan12Features features12 = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES,
                                                 .shaderOutputViewportIndex = VK_TRUE};
  const VkPhysicalDeviceVulkan13Features features13 = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES,
                                                       .pNext = &features12,
                                                       .dynamicRendering = VK_TRUE};
  const VkDeviceCreateInfo device = {.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                     .pNext = &features13,
                                     .queueCreateInfoCount = 1,
                                     .pQueueCreateInfos = &queue,
                                     .pEnabledFeatures = &features};
  check(vkCreateDevice(gpu.physicalDevice, &device, NULL, &gpu.device), "vkCreateDevice");
  volkLoadDevice(gpu.device);
  return gpu;
}

static inline VkDeviceMemory allocate(struct Gpu gpu, VkMemoryRequirements needs, VkMemoryPropertyFlags flags) {
  VkPhysicalDeviceMemoryProperties offered;
  VkMemoryAllocateInfo info = {.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, .allocationSize = needs.size};
  VkDeviceMemory memory = VK_NULL_HANDLE;
  vkGetPhysicalDeviceMemoryProperties(gpu.physicalDevice, &offered);
  /* Vulkan guarantees a type for the flags that are used here. */
  while (!(needs.memoryTypeBits >> info.memoryTypeIndex & 1) ||
         (offered.memoryTypes[info.memoryTypeIndex].propertyFlags & flags) != flags)
    ++info.memoryTypeIndex;
  check(vkAllocateMemory(gpu.device, &info, NULL, &memory), "vkAllocateMemory");
  return memory;
}

static inline VkPipelineShaderStageCreateInfo loadStage(VkDevice device, VkShaderStageFlagBits bit, const char* path) {
  uint32_t words[4096];
  FILE* file = fopen(path, "rb");
  if (!file) {
    perror(path);
    exit(1);
  }
  const VkShaderModuleCreateInfo info = {.sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
                                         .codeSize = fread(words, 1, sizeof words, file),
                                         .pCode = words};
  (void)fclose(file);
  VkPipelineShaderStageCreateInfo stage = {
      .sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO, .stage = bit, .pName = "main"};
  check(vkCreateShaderModule(device, &info, NULL, &stage.module), "vkCreateShaderModule");
  return stage;
}

/* With two viewports and two scissors, both dynamic. */
static inline VkPipeline createPipeline(VkDevice device, VkPipelineLayout layout) {
  const VkPipelineShaderStageCreateInfo stages[2] = {loadStage(device, VK_SHADER_STAGE_VERTEX_BIT, "vert.spv"),
                                                     loadStage(device, VK_SHADER_STAGE_FRAGMENT_BIT, "frag.spv")};
  const VkDynamicState dynamic[2] = {VK_DYNAMIC_STATE_VIEWPORT, VK_DYNAMIC_STATE_SCISSOR};
  const VkGraphicsPipelineCreateInfo info = {
      .sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
      .pNext = &(VkPipelineRenderingCreateInfo){.sType = VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO,
                                                .colorAttachmentCount = 1,
                                                .pColorAttachmentFormats = &kFormat},
      .stageCount = 2,
      .pStages = stages,
      .pVertexInputState =
          &(VkPipelineVertexInputStateCreateInfo){.sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO},
      .pInputAssemblyState = &(
          VkPipelineInputAssemblyStateCreateInfo){.sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
                                                  .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST},
      .pViewportState =
          &(VkPipelineViewportStateCreateInfo){
              .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO, .viewportCount = 2, .scissorCount = 2},
      .pRasterizationState =
          &(VkPipelineRasterizationStateCreateInfo){.sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO,
                                                    .lineWidth = 1},
      .pMultisampleState =
          &(VkPipelineMultisampleStateCreateInfo){.sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
                                                  .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT},
      .pColorBlendState =
          &(VkPipelineColorBlendStateCreateInfo){
              .sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
              .attachmentCount = 1,
              .pAttachments = &(VkPipelineColorBlendAttachmentState){.colorWriteMask = VK_COLOR_COMPONENT_R_BIT}},
      .pDynamicState =
          &(VkPipelineDynamicStateCreateInfo){.sType = VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO,
                                              .dynamicStateCount = 2,
                                              .pDynamicStates = dynamic},
      .layout = layout};
  VkPipeline pipeline = VK_NULL_HANDLE;
  check(vkCreateGraphicsPipelines(device, VK_NULL_HANDLE, 1, &info, NULL, &pipeline), "vkCreateGraphicsPipelines");
  for (int i = 0; i < 2; ++i) vkDestroyShaderModule(device, stages[i].module, NULL);
  return pipeline;
}

struct Canvas {
  VkImage image;
  VkImageView view;
  VkBuffer copy;
  VkDeviceMemory imageMemory;
  VkDeviceMemory copyMemory;
};

static inline struct Canvas createCanvas(struct Gpu gpu) {
  const VkImageCreateInfo image = {.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                                   .imageType = VK_IMAGE_TYPE_2D,
                                   .format = kFormat,
                                   .extent = {kWidth, kHeight, 1},
                                   .mipLevels = 1,
                                   .arrayLayers = 1,
                                   .samples = VK_SAMPLE_COUNT_1_BIT,
                                   .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT};
  const VkBufferCreateInfo copy = {.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
                                   .size = kWidth * kHeight,
                                   .usage = VK_BUFFER_USAGE_TRANSFER_DST_BIT};
  struct Canvas canvas = {0};
  VkMemoryRequirements needs;
  check(vkCreateImage(gpu.device, &image, NULL, &canvas.image), "vkCreateImage");
  vkGetImageMemoryRequirements(gpu.device, canvas.image, &needs);
  canvas.imageMemory = allocate(gpu, needs, 0);
  check(vkBindImageMemory(gpu.device, canvas.image, canvas.imageMemory, 0), "vkBindImageMemory");
  const VkImageViewCreateInfo view = {.sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
                                      .image = canvas.image,
                                      .viewType = VK_IMAGE_VIEW_TYPE_2D,
                                      .format = kFormat,
                                      .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
  check(vkCreateImageView(gpu.device, &view, NULL, &canvas.view), "vkCreateImageView");
  check(vkCreateBuffer(gpu.device, &copy, NULL, &canvas.copy), "vkCreateBuffer");
  vkGetBufferMemoryRequirements(gpu.device, canvas.copy, &needs);
  canvas.copyMemory = allocate(gpu, needs, VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT);
  check(vkBindBufferMemory(gpu.device, canvas.copy, canvas.copyMemory, 0), "vkBindBufferMemory");
  return canvas;
}

/* Orders all that came before with all that follows, and leaves the image in the general layout. */
static inline void recordBarrier(VkCommandBuffer commands, VkImage image, VkImageLayout layout) {
  const VkMemoryBarrier memory = {VK_STRUCTURE_TYPE_MEMORY_BARRIER, NULL, VK_ACCESS_MEMORY_WRITE_BIT,
                                  VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT};
  const VkImageMemoryBarrier transition = {.sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
                                           .srcAccessMask = memory.srcAccessMask,
                                           .dstAccessMask = memory.dstAccessMask,
                                           .oldLayout = layout,
                                           .newLayout = VK_IMAGE_LAYOUT_GENERAL,
                                           .image = image,
                                           .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
  vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                       VK_PIPELINE_STAGE_ALL_COMMANDS_BIT | VK_PIPELINE_STAGE_HOST_BIT, 0, 1, &memory, 0, NULL, 1,
                       &transition);
}

static inline void recordFrame(VkCommandBuffer commands, struct Canvas canvas, VkPipeline pipeline,
                               void (*draw)(VkCommandBuffer)) {
  const VkCommandBufferBeginInfo begin = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
  const VkRenderingAttachmentInfo color = {.sType = VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO,
                                           .imageView = canvas.view,
                                           .imageLayout = VK_IMAGE_LAYOUT_GENERAL,
                                           .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
                                           .clearValue.color.uint32 = {'.'}};
  const VkRenderingInfo rendering = {.sType = VK_STRUCTURE_TYPE_RENDERING_INFO,
                                     .renderArea.extent = {kWidth, kHeight},
                                     .layerCount = 1,
                                     .colorAttachmentCount = 1,
                                     .pColorAttachments = &color};
  const VkBufferImageCopy whole = {.imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1},
                                   .imageExtent = {kWidth, kHeight, 1}};
  check(vkBeginCommandBuffer(commands, &begin), "vkBeginCommandBuffer");
  recordBarrier(commands, canvas.image, VK_IMAGE_LAYOUT_UNDEFINED);
  vkCmdBeginRendering(commands, &rendering);
  vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
  draw(commands);
  vkCmdEndRendering(commands);
  recordBarrier(commands, canvas.image, VK_IMAGE_LAYOUT_GENERAL);
  vkCmdCopyImageToBuffer(commands, canvas.image, VK_IMAGE_LAYOUT_GENERAL, canvas.copy, 1, &whole);
  recordBarrier(commands, canvas.image, VK_IMAGE_LAYOUT_GENERAL);
  check(vkEndCommandBuffer(commands), "vkEndCommandBuffer");
}

/* Calls `draw` inside a pass, with the pipeline bound, and prints the result. */
static inline void printDrawing(void (*draw)(VkCommandBuffer)) {
  const struct Gpu gpu = openGpu();
  const struct Canvas canvas = createCanvas(gpu);
  const VkPipelineLayoutCreateInfo noResources = {.sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO};
  VkPipelineLayout layout = VK_NULL_HANDLE;
  check(vkCreatePipelineLayout(gpu.device, &noResources, NULL, &layout), "vkCreatePipelineLayout");
  VkPipeline pipeline = createPipeline(gpu.device, layout);

  const VkCommandPoolCreateInfo pool = {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                                        .queueFamilyIndex = gpu.queueFamily};
  VkCommandBufferAllocateInfo one = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, .commandBufferCount = 1};
  VkCommandBuffer commands = VK_NULL_HANDLE;
  check(vkCreateCommandPool(gpu.device, &pool, NULL, &one.commandPool), "vkCreateCommandPool");
  check(vkAllocateCommandBuffers(gpu.device, &one, &commands), "vkAllocateCommandBuffers");
  recordFrame(commands, canvas, pipeline, draw);

  const VkSubmitInfo submit = {
      .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO, .commandBufferCount = 1, .pCommandBuffers = &commands};
  VkQueue queue = VK_NULL_HANDLE;
  void* pixels = NULL;
  vkGetDeviceQueue(gpu.device, gpu.queueFamily, 0, &queue);
  check(vkQueueSubmit(queue, 1, &submit, VK_NULL_HANDLE), "vkQueueSubmit");
  check(vkQueueWaitIdle(queue), "vkQueueWaitIdle");
  check(vkMapMemory(gpu.device, canvas.copyMemory, 0, VK_WHOLE_SIZE, 0, &pixels), "vkMapMemory");
  for (int row = 0; row < kHeight; ++row) printf("%.*s\n", kWidth, (const char*)pixels + row * kWidth);

  vkDestroyCommandPool(gpu.device, one.commandPool, NULL);
  vkDestroyPipeline(gpu.device, pipeline, NULL);
  vkDestroyPipelineLayout(gpu.device, layout, NULL);
  vkDestroyImageView(gpu.device, canvas.view, NULL);
  vkDestroyImage(gpu.device, canvas.image, NULL);
  vkDestroyBuffer(gpu.device, canvas.copy, NULL);
  vkFreeMemory(gpu.device, canvas.imageMemory, NULL);
  vkFreeMemory(gpu.device, canvas.copyMemory, NULL);
  vkDestroyDevice(gpu.device, NULL);
  vkDestroyInstance(gpu.instance, NULL);
}

#endif
