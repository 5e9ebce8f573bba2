/* Gets Vulkan as a toolkit does, and says whether Rectify is on its device. It is built with WITH_SDL or WITH_GLFW, or
 * else opens the file that its argument names, and takes both lookup functions from its exports, as Silk.NET does. */

#define VK_NO_PROTOTYPES
#include <rectify/rectify.h>
#include <stdio.h>

#if defined(WITH_SDL)
#include <SDL.h>
#include <SDL_vulkan.h>
#elif defined(WITH_GLFW)
#include <GLFW/glfw3.h>
#elif defined(_WIN32)
#include <windows.h>
#else
#include <dlfcn.h>
#endif

#define GET(name) ((PFN_##name)getInstanceProcAddr(instance, #name))

int main(int argc, char** argv) {
  const float priority = 1;
  const VkDeviceQueueCreateInfo queueInfo = {
      .sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, .queueCount = 1, .pQueuePriorities = &priority};
  const VkDeviceCreateInfo deviceInfo = {
      .sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO, .queueCreateInfoCount = 1, .pQueueCreateInfos = &queueInfo};
  VkInstanceCreateInfo instanceInfo = {.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO};
  PFN_vkGetInstanceProcAddr getInstanceProcAddr = NULL;
  PFN_vkGetDeviceProcAddr getDeviceProcAddr = NULL;
  VkInstance instance = VK_NULL_HANDLE;
  VkSurfaceKHR surface = VK_NULL_HANDLE;
  VkPhysicalDevice physicalDevice = VK_NULL_HANDLE;
  VkDevice device = VK_NULL_HANDLE;
  uint32_t count = 1;
  VkResult result;
  RectifyApi rectify;

#if defined(WITH_SDL)
  const char* extensions[8];
  SDL_Window* window = SDL_Init(SDL_INIT_VIDEO) == 0 ? SDL_CreateWindow("", 0, 0, 64, 64, SDL_WINDOW_VULKAN) : NULL;
  instanceInfo.enabledExtensionCount = 8;
  instanceInfo.ppEnabledExtensionNames = extensions;
  if (!window || !SDL_Vulkan_GetInstanceExtensions(window, &instanceInfo.enabledExtensionCount, extensions)) return 1;
  getInstanceProcAddr = (PFN_vkGetInstanceProcAddr)SDL_Vulkan_GetVkGetInstanceProcAddr();
#elif defined(WITH_GLFW)
  GLFWwindow* window;
  if (!glfwInit() || !glfwVulkanSupported()) return 1;
  glfwWindowHint(GLFW_CLIENT_API, GLFW_NO_API);
  window = glfwCreateWindow(64, 64, "", NULL, NULL);
  instanceInfo.ppEnabledExtensionNames = glfwGetRequiredInstanceExtensions(&instanceInfo.enabledExtensionCount);
  getInstanceProcAddr = glfwGetInstanceProcAddress;
#elif defined(_WIN32)
  HMODULE library = LoadLibraryA(argv[argc - 1]);
  getInstanceProcAddr = (PFN_vkGetInstanceProcAddr)(void (*)(void))GetProcAddress(library, "vkGetInstanceProcAddr");
  getDeviceProcAddr = (PFN_vkGetDeviceProcAddr)(void (*)(void))GetProcAddress(library, "vkGetDeviceProcAddr");
  if (!getDeviceProcAddr) return 1;
#else
  void* library = dlopen(argv[argc - 1], RTLD_NOW | RTLD_GLOBAL);
  void* entry = library ? dlsym(library, "vkGetInstanceProcAddr") : NULL;
  memcpy(&getInstanceProcAddr, &entry, sizeof entry);
  entry = library ? dlsym(library, "vkGetDeviceProcAddr") : NULL;
  memcpy(&getDeviceProcAddr, &entry, sizeof entry);
  if (!getDeviceProcAddr) return 1;
#endif
  if (!getInstanceProcAddr) return 1;

  result = GET(vkCreateInstance)(&instanceInfo, NULL, &instance);
  if (result != VK_SUCCESS) {
    printf("vkCreateInstance gives %d.\n", (int)result);
    return 2;
  }
#if defined(WITH_SDL)
  if (!SDL_Vulkan_CreateSurface(window, instance, &surface)) return 1;
#elif defined(WITH_GLFW)
  if (glfwCreateWindowSurface(instance, window, NULL, &surface) != VK_SUCCESS) return 1;
#endif
  GET(vkEnumeratePhysicalDevices)(instance, &count, &physicalDevice);
  if (!physicalDevice || GET(vkCreateDevice)(physicalDevice, &deviceInfo, NULL, &device) != VK_SUCCESS) return 1;
  if (!getDeviceProcAddr) getDeviceProcAddr = GET(vkGetDeviceProcAddr);
  puts(rectifyLoadApi(getDeviceProcAddr, device, &rectify) == VK_SUCCESS ? "Rectify is on." : "Rectify is off.");
  GET(vkDestroyDevice)(device, NULL);
  if (surface) GET(vkDestroySurfaceKHR)(instance, surface, NULL);
  GET(vkDestroyInstance)(instance, NULL);
  return 0;
}
