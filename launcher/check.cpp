#include "launcher/check.h"

#include <rectify/rectify.h>

#include <iostream>

#include "launcher/paths.h"
#include "launcher/prefix.h"
#include "launcher/system/system.h"
#include "messages/message.h"
#include "messages/mute.h"
#include "semantics/profile.h"
#include "settings/settings_sources.h"
#include "support/identity.h"
#include "support/platform.h"
#include "support/text.h"
#include "vk/enumerated.h"

#define RECTIFY_GET(name) loader.get<PFN_##name>(instance, #name)

namespace rectify::launcher {
namespace {

// False if one is bad.
bool printSettings() {
  const std::vector<std::string> files = settingsFiles();
  std::cout << "Settings files:" << (files.empty() ? " none\n" : "\n");
  for (const std::string& file : files) {
    const bool isThere = platform::kindOfFile(file) != platform::FileKind::Missing;
    std::cout << "  " << quote(file)
              << (&file != files.data() ? ": ignored\n" : (isThere ? ": read\n" : ": missing\n"));
  }
  const Settings settings = withMuteChecked(loadSettings(nullptr));
  std::cout << "Settings (a program may add its own through VK_EXT_layer_settings):\n";
  for (size_t key = 0; key < kKeyCount; ++key) std::cout << "  " << settings.describe(static_cast<Key>(key)) << '\n';
  for (const auto& [id, detail] : settings.problems())
    std::cout << "  " << wordsOf({id, "settings", detail}, true) << '\n';
  return std::ranges::all_of(settings.problems(), [](const SettingProblem& problem) {
    return problem.id == MessageId::SettingsFilePassedOver || problem.id == MessageId::SettingIgnored;
  });
}

// The loader answers this old query with the layers that are on, in the order of their chain.
void printActiveLayers(const Loader& loader, VkInstance instance, VkPhysicalDevice physicalDevice) {
  std::vector<std::string> chain;
  for (const VkLayerProperties& layer : enumerated<VkLayerProperties>([&](uint32_t*count, VkLayerProperties*items) {
         return RECTIFY_GET(vkEnumerateDeviceLayerProperties)(physicalDevice, count, items);
       })) {
    // A layer with two manifests is listed twice, and stands where the last does.
    std::erase(chain, layer.layerName);
    chain.emplace_back(layer.layerName);
  }
  std::string names;
  for (const std::string& name : chain) appendItem(names, withoutControls(name));
  std::cout << "Active layers, from the program down to the driver: " << (names.empty() ? "none" : names) << '\n';
  const auto own = std::ranges::find(chain, kLayerName);
  if (own == chain.end()) return;
  // These only choose the GPU.
  constexpr std::string_view kDrawingNothing[] = {"VK_LAYER_MESA_device_select", "VK_LAYER_NV_optimus",
                                                  "VK_LAYER_AMD_switchable_graphics"};
  std::string above;
  for (const std::string& name : std::span(chain.begin(), own)) {
    if (std::ranges::count(kDrawingNothing, name) == 0) appendItem(above, withoutControls(name));
  }
  if (!above.empty())
    std::cout << "Above Rectify, so its rules also apply to what they draw: " << above << ". See docs/install.md.\n";
  if (std::find(chain.begin(), own, "VK_LAYER_RENDERDOC_Capture") != own)
    std::cout << "RenderDoc is above the layer, so calls of the C API will fail: see docs/install.md.\n";
}

std::string libraryOf(const RectifyApi& api) {
  const auto module = platform::moduleAt(reinterpret_cast<uintptr_t>(api.getCapabilities));
  return module ? quote(textOfPath(pathOfText(module->name).lexically_normal())) : "an unknown library";
}

bool checkDevice(const Loader& loader, VkInstance instance, VkPhysicalDevice physicalDevice) {
  VkPhysicalDeviceProperties properties{};
  VkPhysicalDeviceFeatures offered{};
  RECTIFY_GET(vkGetPhysicalDeviceProperties)(physicalDevice, &properties);
  RECTIFY_GET(vkGetPhysicalDeviceFeatures)(physicalDevice, &offered);
  std::cout << "Device " << quote(properties.deviceName) << ": ";

  const float priority = 1;
  const VkDeviceQueueCreateInfo queue{
      .sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, .queueCount = 1, .pQueuePriorities = &priority};
  const VkPhysicalDeviceFeatures features{.multiViewport = offered.multiViewport};
  const VkDeviceCreateInfo info{.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                .queueCreateInfoCount = 1,
                                .pQueueCreateInfos = &queue,
                                .pEnabledFeatures = &features};
  VkDevice device = VK_NULL_HANDLE;
  if (const VkResult result = RECTIFY_GET(vkCreateDevice)(physicalDevice, &info, nullptr, &device);
      result != VK_SUCCESS) {
    std::cout << "vkCreateDevice failed with VkResult " << result << '\n';
    return false;
  }

  RectifyApi api;
  RectifyCapabilities capabilities{};
  const bool active = rectifyLoadApi(RECTIFY_GET(vkGetDeviceProcAddr), device, &api) == VK_SUCCESS &&
                      api.getCapabilities(device, &capabilities) == VK_SUCCESS;
  if (active) {
    // Another installation, of a later release, may be the one that the loader chose.
    const auto profile = static_cast<size_t>(capabilities.profile);
    std::cout << "active, " << (capabilities.enforcing != VK_FALSE ? "enforcing " : "reporting on ")
              << (profile < kProfiles.size() ? kProfiles[profile].name : "a newer profile") << ", "
              << capabilities.slotCount << (capabilities.slotCount == 1 ? " slot" : " slots") << ", from "
              << libraryOf(api) << '\n';
  } else {
    std::cout << "not active\n";
  }
  RECTIFY_GET(vkDestroyDevice)(device, nullptr);
  return active;
}

}  // namespace

std::string adviceWhenInactive(const Loader& loader) {
  if (isDisabledByEnvironment()) return std::string(kDisableVariable) + " is set: unset it";
  if (!platform::variable("VK_LOADER_LAYERS_DISABLE").empty())
    return "VK_LOADER_LAYERS_DISABLE is set: unset it, or narrow it";
  const std::string prefix = quote(ownPrefix());
  if (!loader.listsLayer(kLayerName)) {
    std::string advice = os::adviceOnLoader();
    if (!advice.empty() && exists(pathOfText(ownPrefix()) / "share/vulkan/implicit_layer.d")) return advice;
    return "the loader finds no manifest in share/vulkan/implicit_layer.d under " + prefix + ": install Rectify again";
  }
  return "the loader has the manifest but did not load the library under " + prefix +
         ": install Rectify again, or see why with VK_LOADER_DEBUG=layer rectify --check";
}

bool checkInstallation() try {
  std::cout << "Rectify " << kVersion << " in " << quote(ownPrefix()) << '\n';
  const bool settingsAreGood = printSettings();
  // The trial instance must not overwrite a user's report, or repeat what was just printed.
  os::setVariable("VK_RECTIFY_REPORT_FILE", os::kIsWindows ? "NUL" : "/dev/null");
  os::setVariable("VK_RECTIFY_LOG_LEVEL", "off");

  const Loader loader;
  VkInstance instance = VK_NULL_HANDLE;
  const VkInstanceCreateInfo info{.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO};
  const VkResult result = RECTIFY_GET(vkCreateInstance)(&info, nullptr, &instance);
  if (result == VK_ERROR_LAYER_NOT_PRESENT) throw std::runtime_error(adviceWhenInactive(loader));
  const auto physicalDevices = enumerated<VkPhysicalDevice>([&](uint32_t* count, VkPhysicalDevice* items) {
    return result == VK_SUCCESS ? RECTIFY_GET(vkEnumeratePhysicalDevices)(instance, count, items) : result;
  });

  if (!physicalDevices.empty()) printActiveLayers(loader, instance, physicalDevices[0]);
  bool active = false;
  for (VkPhysicalDevice physicalDevice : physicalDevices) active |= checkDevice(loader, instance, physicalDevice);
  if (result == VK_SUCCESS) RECTIFY_GET(vkDestroyInstance)(instance, nullptr);
  if (physicalDevices.empty()) {
    throw std::runtime_error("there is no Vulkan device: install your GPU's driver, or lavapipe (mesa-vulkan-drivers)");
  }
  if (!active) throw std::runtime_error(adviceWhenInactive(loader));
  std::cout << "The loader loads the layer" << (settingsAreGood ? ".\n" : ", but a setting above is bad.\n");
  return settingsAreGood;
} catch (const std::runtime_error& error) {
  std::cout << "The layer does not load: " << error.what() << ".\n";
  return false;
}

}  // namespace rectify::launcher
