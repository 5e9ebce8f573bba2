// The way in for toolkits and bindings that load Vulkan by a file's name: a library that stands in for the loader.

#include <rectify/embed.h>

#include "hooks/foreign_objects.h"
#include "settings/settings_sources.h"
#include "support/compiler.h"
#include "support/identity.h"
#include "support/text.h"

namespace rectify::hooks {
namespace {

constinit std::atomic<PFN_vkGetInstanceProcAddr> realGetInstanceProcAddr = nullptr;
constinit std::atomic<PFN_vkGetDeviceProcAddr> realGetDeviceProcAddr = nullptr;

// In a program that opens this library globally, the real loader takes this library's export for its own.
VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL askRealLoader(VkInstance instance, const char* name) {
  if (instance != VK_NULL_HANDLE && std::string_view(name) == "vkGetDeviceProcAddr" && realGetDeviceProcAddr != nullptr)
    return reinterpret_cast<PFN_vkVoidFunction>(realGetDeviceProcAddr.load());
  return realGetInstanceProcAddr.load()(instance, name);
}

// Null while there is no loader.
PFN_vkGetInstanceProcAddr throughRectify() {
  static constinit std::atomic<PFN_vkGetInstanceProcAddr> entry = nullptr;
  if (entry == nullptr) {
    platform::keepLibraryLoaded();
    guarded([] {
      const platform::LoaderExports real = platform::openVulkanLoader(platform::fileVariable(kLoaderPathVariable));
      if (real.getInstanceProcAddr == nullptr) return;
      realGetInstanceProcAddr = reinterpret_cast<PFN_vkGetInstanceProcAddr>(real.getInstanceProcAddr);
      realGetDeviceProcAddr = reinterpret_cast<PFN_vkGetDeviceProcAddr>(real.getDeviceProcAddr);
      // For a device that bypassed Rectify, in a program that asks no instance for this command.
      rememberCommandBehind(addressOf<GetDeviceProcAddr>(),
                            reinterpret_cast<PFN_vkVoidFunction>(real.getDeviceProcAddr), true);
      entry = rectifyEmbed(askRealLoader);
    });
  }
  return entry;
}

void reportMissingLoader(const char* command, const void* chain) {
  guarded([&] {
    const std::string path = platform::fileVariable(kLoaderPathVariable);
    Log(loadSettings(chain))
        .write({MessageId::LoaderMissing, command,
                path.empty() ? "the system has none" : std::string(kLoaderPathVariable) + " is " + quote(path)});
  });
}

// Without a loader, these answer as one does that has no driver.
VKAPI_ATTR VkResult VKAPI_CALL refuseInstance(const VkInstanceCreateInfo* info,
                                              const VkAllocationCallbacks* /*allocator*/, VkInstance* /*instance*/) {
  reportMissingLoader("vkCreateInstance", info->pNext);
  return VK_ERROR_INCOMPATIBLE_DRIVER;
}

VKAPI_ATTR VkResult VKAPI_CALL listNoExtensions(const char* layer, uint32_t* count, VkExtensionProperties* properties) {
  // Toolkits give up here, and never try to create an instance.
  if (properties == nullptr) reportMissingLoader("vkEnumerateInstanceExtensionProperties", nullptr);
  *count = 0;
  return layer != nullptr ? VK_ERROR_LAYER_NOT_PRESENT : VK_SUCCESS;
}

VKAPI_ATTR VkResult VKAPI_CALL listNoLayers(uint32_t* count, VkLayerProperties* /*properties*/) {
  *count = 0;
  return VK_SUCCESS;
}

}  // namespace
}  // namespace rectify::hooks

// The two exports, by stand_in.map or stand_in.def. In a program that opens this library globally, any other command of
// Vulkan's would take the place of the real loader's own, inside that loader too.
extern "C" RECTIFY_EXPORT VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL vkGetInstanceProcAddr(VkInstance instance,
                                                                                         const char* name) {
  using namespace rectify::hooks;
  if (const PFN_vkGetInstanceProcAddr entry = throughRectify()) return entry(instance, name);
  const std::string_view wanted = name != nullptr ? name : "";
  if (wanted == "vkCreateInstance") return addressOf<refuseInstance>();
  if (wanted == "vkEnumerateInstanceExtensionProperties") return addressOf<listNoExtensions>();
  if (wanted == "vkEnumerateInstanceLayerProperties") return addressOf<listNoLayers>();
  return wanted == "vkGetInstanceProcAddr" ? addressOf<vkGetInstanceProcAddr>() : nullptr;
}

// Silk.NET takes this one from the exports too.
extern "C" RECTIFY_EXPORT VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL vkGetDeviceProcAddr(VkDevice device,
                                                                                       const char* name) {
  using namespace rectify::hooks;
  return throughRectify() != nullptr && realGetDeviceProcAddr != nullptr ? GetDeviceProcAddr(device, name) : nullptr;
}
