/* The least Vulkan that gives a finding: a command buffer, in which a scissor call with a count of 0 is one. */
#ifndef RECTIFY_TEST_HOST_H
#define RECTIFY_TEST_HOST_H

#define VK_NO_PROTOTYPES
#include <vulkan/vulkan_core.h>

#ifdef __cplusplus
extern "C" {
#endif

struct Host {
  PFN_vkGetInstanceProcAddr getProcAddr;
  VkInstance instance;
  VkDevice device;
  VkCommandBuffer commands;
  PFN_vkCmdSetScissor setScissor;
  /* Counting after a call keeps the compiler from making a jump of it. */
  volatile int calls;
};

/* Exits if it fails. On Windows it goes through the library, unless it is built with WITHOUT_LIBRARY. */
void openHost(struct Host* host);
void beginCommands(struct Host* host);

#ifdef __cplusplus
}
#endif

#endif
