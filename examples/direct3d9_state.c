/* Direct3D 9's scissor calls on a Vulkan command buffer.
 *
 *   cc direct3d9_state.c $(pkg-config --cflags rectify) -lvulkan
 *   rectify --profile d3d9 ./a.out */
#include <stdio.h>
#include <stdlib.h>
#include <vulkan/vulkan.h>

#include <rectify/rectify.h>

static void check(VkResult result, const char* what) {
  if (result == VK_SUCCESS) return;
  (void)fprintf(stderr, "%s: VkResult %d\n", what, (int)result);
  exit(EXIT_FAILURE);
}

/* An overlay changes the scissor and puts everything back, as Direct3D 9 code does. */
static void drawOverlay(const RectifyApi* rectify, VkDevice device, VkCommandBuffer commands) {
  const RectifyRect panel = {-20, 0, 100, 50};
  RectifyStateBlock saved = 0;
  check(rectify->createStateBlock(commands, RECTIFY_STATE_BLOCK_ALL, &saved), "CreateStateBlock");
  check(rectify->cmdSetScissorRects(commands, 1, &panel), "SetScissorRect");
  check(rectify->cmdSetScissorTestEnable(commands, VK_TRUE), "SetRenderState");
  /* The overlay's draws go here. */
  check(rectify->cmdApplyStateBlock(commands, saved), "Apply");
  check(rectify->destroyStateBlock(device, saved), "Release");
}

static void record(VkDevice device, VkCommandBuffer commands) {
  RectifyApi rectify;
  RectifyRect scissor = {8, 8, 640, 480};
  uint32_t count = 1;
  if (rectifyLoadApi(vkGetDeviceProcAddr, device, &rectify) != VK_SUCCESS) {
    puts("Rectify is not active.");
    return;
  }
  check(rectify.cmdSetScissorRects(commands, 1, &scissor), "SetScissorRect");
  drawOverlay(&rectify, device, commands);
  check(rectify.getScissorRects(commands, &count, &scissor), "GetScissorRect");
  printf("The scissor is back at %d, %d to %d, %d.\n", scissor.left, scissor.top, scissor.right, scissor.bottom);
}

/* The least Vulkan that gives a command buffer. It takes the first device, and its first queue family for graphics. */
int main(void) {
  const float priority = 1;
  const VkInstanceCreateInfo instanceInfo = {.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO};
  const VkDeviceQueueCreateInfo queueInfo = {
      .sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, .queueCount = 1, .pQueuePriorities = &priority};
  const VkDeviceCreateInfo deviceInfo = {
      .sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO, .queueCreateInfoCount = 1, .pQueueCreateInfos = &queueInfo};
  const VkCommandPoolCreateInfo poolInfo = {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO};
  const VkCommandBufferBeginInfo beginInfo = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
  VkCommandBufferAllocateInfo allocation = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                            .commandBufferCount = 1};
  VkInstance instance = VK_NULL_HANDLE;
  VkPhysicalDevice physicalDevice = VK_NULL_HANDLE;
  VkDevice device = VK_NULL_HANDLE;
  VkCommandBuffer commands = VK_NULL_HANDLE;
  uint32_t count = 1;

  check(vkCreateInstance(&instanceInfo, NULL, &instance), "vkCreateInstance");
  vkEnumeratePhysicalDevices(instance, &count, &physicalDevice);
  check(physicalDevice ? VK_SUCCESS : VK_ERROR_INITIALIZATION_FAILED, "vkEnumeratePhysicalDevices");
  check(vkCreateDevice(physicalDevice, &deviceInfo, NULL, &device), "vkCreateDevice");
  check(vkCreateCommandPool(device, &poolInfo, NULL, &allocation.commandPool), "vkCreateCommandPool");
  check(vkAllocateCommandBuffers(device, &allocation, &commands), "vkAllocateCommandBuffers");
  check(vkBeginCommandBuffer(commands, &beginInfo), "vkBeginCommandBuffer");
  record(device, commands);
  check(vkEndCommandBuffer(commands), "vkEndCommandBuffer");

  vkDestroyCommandPool(device, allocation.commandPool, NULL);
  vkDestroyDevice(device, NULL);
  vkDestroyInstance(instance, NULL);
  return EXIT_SUCCESS;
}
