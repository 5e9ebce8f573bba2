// Draws nothing into an image of the Vulkan Memory Allocator's, in `metal`, with the library. By default VMA calls the
// loader's exports. Built with VMA_STATIC_VULKAN_FUNCTIONS as 0, it follows the advice of the message that this gives.

#define VMA_IMPLEMENTATION
#include <rectify/embed.h>
#include <rectify/rectify.h>
#include <vk_mem_alloc.h>

#include <cstdio>

#define GET(name) reinterpret_cast<PFN_##name>(entry(instance, #name))

int main() {
  const PFN_vkGetInstanceProcAddr entry = rectifyEmbed(vkGetInstanceProcAddr);
  const VkApplicationInfo application{.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO, .apiVersion = VK_API_VERSION_1_3};
  const VkInstanceCreateInfo instanceInfo{.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                          .pApplicationInfo = &application};
  VkInstance instance = VK_NULL_HANDLE;
  if (GET(vkCreateInstance)(&instanceInfo, nullptr, &instance) != VK_SUCCESS) return 1;
  uint32_t count = 1;
  VkPhysicalDevice physicalDevice = VK_NULL_HANDLE;
  GET(vkEnumeratePhysicalDevices)(instance, &count, &physicalDevice);

  const VkPhysicalDeviceVulkan13Features features{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES,
                                                  .dynamicRendering = VK_TRUE};
  const RectifySetting metal{"profile", "metal"};
  RectifySettings settings;
  rectifyChainSettings(&settings, 1, &metal, &features);
  const float priority = 1;
  const VkDeviceQueueCreateInfo queue{VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, nullptr, 0, 0, 1, &priority};
  const VkDeviceCreateInfo deviceInfo{VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO, &settings, 0, 1, &queue};
  VkDevice device = VK_NULL_HANDLE;
  if (GET(vkCreateDevice)(physicalDevice, &deviceInfo, nullptr, &device) != VK_SUCCESS) return 1;

  const VmaVulkanFunctions functions{entry, GET(vkGetDeviceProcAddr)};
  const VmaAllocatorCreateInfo allocatorInfo{
      .physicalDevice = physicalDevice, .device = device, .pVulkanFunctions = &functions, .instance = instance};
  const VmaAllocationCreateInfo anywhere{};
  const VkImageCreateInfo imageInfo{VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                                    nullptr,
                                    0,
                                    VK_IMAGE_TYPE_2D,
                                    VK_FORMAT_R8_UNORM,
                                    {8, 4, 1},
                                    1,
                                    1,
                                    VK_SAMPLE_COUNT_1_BIT,
                                    VK_IMAGE_TILING_OPTIMAL,
                                    VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT};
  VmaAllocator allocator = nullptr;
  VmaAllocation allocation = nullptr;
  VkImageViewCreateInfo viewInfo{.sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
                                 .viewType = VK_IMAGE_VIEW_TYPE_2D,
                                 .format = imageInfo.format,
                                 .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
  if (vmaCreateAllocator(&allocatorInfo, &allocator) != VK_SUCCESS ||
      vmaCreateImage(allocator, &imageInfo, &anywhere, &viewInfo.image, &allocation, nullptr) != VK_SUCCESS) {
    return 1;
  }
  VkRenderingAttachmentInfo color{.sType = VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO,
                                  .imageLayout = VK_IMAGE_LAYOUT_GENERAL};
  GET(vkCreateImageView)(device, &viewInfo, nullptr, &color.imageView);

  const VkCommandPoolCreateInfo poolInfo{VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO};
  VkCommandBufferAllocateInfo bufferInfo{.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                         .commandBufferCount = 1};
  const VkCommandBufferBeginInfo begin{VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
  const VkRenderingInfo rendering{VK_STRUCTURE_TYPE_RENDERING_INFO, nullptr, 0, {{2, 0}, {4, 4}}, 1, 0, 1, &color};
  VkCommandBuffer commands = VK_NULL_HANDLE;
  GET(vkCreateCommandPool)(device, &poolInfo, nullptr, &bufferInfo.commandPool);
  GET(vkAllocateCommandBuffers)(device, &bufferInfo, &commands);
  GET(vkBeginCommandBuffer)(commands, &begin);
  GET(vkCmdBeginRendering)(commands, &rendering);

  RectifyApi rectify;
  VkViewport whole{};
  if (rectifyLoadApi(GET(vkGetDeviceProcAddr), device, &rectify) != VK_SUCCESS) return 1;
  rectify.getViewports(commands, &count, &whole);
  std::printf("The default viewport is %gx%g.\n", whole.width, whole.height);
}
