// The way in for toolkits and bindings that load Vulkan by a file's name: a library that stands in for the loader.

#include <rectify/embed.h>

#include "hooks/hooks.h"
#include "settings/settings_sources.h"
#include "support/compiler.h"
#include "support/text.h"

namespace rectify::hooks {
namespace {

constexpr const char* kPathVariable = "RECTIFY_LOADER_PATH";

// Null while there is no loader.
PFN_vkGetInstanceProcAddr throughRectify() {
  static constinit std::atomic<PFN_vkGetInstanceProcAddr> entry = nullptr;
  if (entry == nullptr) {
    platform::keepLibraryLoaded();
    guarded([] {
      entry = rectifyEmbed(
          reinterpret_cast<PFN_vkGetInstanceProcAddr>(platform::openVulkanLoader(platform::variable(kPathVariable))));
    });
  }
  return entry;
}

void reportMissingLoader(const char* command, const void* chain) {
  guarded([&] {
    const std::string path = platform::variable(kPathVariable);
    Log(loadSettings(chain))
        .write({MessageId::LoaderMissing, command,
                path.empty() ? "the system has none" : std::string(kPathVariable) + " is " + quote(path)});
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

// The one export, by stand_in.map or stand_in.def. In a program that opens this library globally, any other command of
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
