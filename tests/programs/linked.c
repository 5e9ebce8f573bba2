/* The least program that links the library in, for the tests of each way to build one. It says which profile it has. */
#include <stdio.h>
#include <volk.h>

#include <rectify/embed.h>
#include <rectify/rectify.h>

int main(void) {
  const float priority = 1;
  const VkInstanceCreateInfo instanceInfo = {.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO};
  const VkDeviceQueueCreateInfo queueInfo = {
      .sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, .queueCount = 1, .pQueuePriorities = &priority};
  const VkDeviceCreateInfo deviceInfo = {
      .sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO, .queueCreateInfoCount = 1, .pQueueCreateInfos = &queueInfo};
  VkInstance instance = VK_NULL_HANDLE;
  VkPhysicalDevice physicalDevice = VK_NULL_HANDLE;
  VkDevice device = VK_NULL_HANDLE;
  uint32_t count = 1;
  RectifyApi rectify;
  RectifyCapabilities capabilities;

  if (volkInitialize() != VK_SUCCESS) return 1;
  volkInitializeCustom(rectifyEmbed(vkGetInstanceProcAddr));

  if (vkCreateInstance(&instanceInfo, NULL, &instance) != VK_SUCCESS) return 1;
  volkLoadInstance(instance);
  vkEnumeratePhysicalDevices(instance, &count, &physicalDevice);
  if (!physicalDevice || vkCreateDevice(physicalDevice, &deviceInfo, NULL, &device) != VK_SUCCESS) return 1;

  if (rectifyLoadApi(vkGetDeviceProcAddr, device, &rectify) == VK_SUCCESS) {
    rectify.getCapabilities(device, &capabilities);
    printf("Rectify is linked in, with profile %d.\n", (int)capabilities.profile);
  } else {
    puts("Rectify is turned off.");
  }
  vkDestroyDevice(device, NULL);
  vkDestroyInstance(instance, NULL);
  return 0;
}
