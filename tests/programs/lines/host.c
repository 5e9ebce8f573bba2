#include "host.h"

#include <stdlib.h>

#ifdef _WIN32
#include <rectify/embed.h>
#include <windows.h>
#else
#include <dlfcn.h>
#endif

#define GET(name) ((PFN_##name)host->getProcAddr(host->instance, #name))

static void check(VkResult result) {
  if (result < 0) exit(1);
}

void beginCommands(struct Host* host) {
  const VkCommandBufferBeginInfo info = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
  check(GET(vkBeginCommandBuffer)(host->commands, &info));
}

void openHost(struct Host* host) {
  const float priority = 1;
  const VkInstanceCreateInfo instance = {.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO};
  const VkDeviceQueueCreateInfo queue = {
      .sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, .queueCount = 1, .pQueuePriorities = &priority};
  const VkDeviceCreateInfo device = {
      .sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO, .queueCreateInfoCount = 1, .pQueueCreateInfos = &queue};
  const VkCommandPoolCreateInfo pool = {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                                        .flags = VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT};
  VkCommandBufferAllocateInfo buffer = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                        .commandBufferCount = 1};
  VkPhysicalDevice physicalDevice = VK_NULL_HANDLE;
  uint32_t count = 1;

  *host = (struct Host){0};
#ifdef _WIN32
  *(FARPROC*)&host->getProcAddr = GetProcAddress(LoadLibraryA("vulkan-1.dll"), "vkGetInstanceProcAddr");
#ifndef WITHOUT_LIBRARY
  host->getProcAddr = rectifyEmbed(host->getProcAddr);
#endif
#else
  *(void**)&host->getProcAddr = dlsym(dlopen("libvulkan.so.1", RTLD_NOW), "vkGetInstanceProcAddr");
#endif
  check(GET(vkCreateInstance)(&instance, NULL, &host->instance));
  check(GET(vkEnumeratePhysicalDevices)(host->instance, &count, &physicalDevice));
  check(GET(vkCreateDevice)(physicalDevice, &device, NULL, &host->device));
  check(GET(vkCreateCommandPool)(host->device, &pool, NULL, &buffer.commandPool));
  check(GET(vkAllocateCommandBuffers)(host->device, &buffer, &host->commands));
  host->setScissor = GET(vkCmdSetScissor);
  beginCommands(host);
}
