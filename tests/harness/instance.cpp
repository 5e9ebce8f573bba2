#include "harness/instance.h"

#include <rectify/embed.h>

#include <algorithm>

#include "support/text.h"
#include "vk/enumerated.h"

namespace rectify::test {
namespace {

std::vector<std::string> defaultLayers(bool hasRectify) {
  std::vector<std::string> layers;
  if (hasRectify && thisRun().withLayer && !thisRun().isEmbedded) layers.emplace_back(kRectifyLayer);
  if (thisRun().withValidation && !thisRun().validationIsBelowLoader) layers.emplace_back(kValidationLayer);
  return layers;
}

std::vector<const char*> pointersTo(const std::vector<std::string>& names) {
  std::vector<const char*> pointers(names.size());
  std::ranges::transform(names, pointers.begin(), &std::string::c_str);
  return pointers;
}

void requireExtensions(const std::vector<std::string>& wanted) {
  if (wanted.empty()) return;
  const auto offered = enumerated<VkExtensionProperties>(
      [](uint32_t* count, auto items) { return vkEnumerateInstanceExtensionProperties(nullptr, count, items); });
  for (const std::string& name : wanted) {
    require(std::ranges::any_of(offered, [&](const auto& e) { return name == e.extensionName; }), name);
  }
}

}  // namespace

PFN_vkGetInstanceProcAddr loaderEntry() {
  static const PFN_vkGetInstanceProcAddr entry = [] {
    const PFN_vkGetInstanceProcAddr found = volkInitialize() == VK_SUCCESS ? vkGetInstanceProcAddr : nullptr;
    if (found != nullptr && thisRun().isEmbedded) volkInitializeCustom(rectifyEmbed(found));
    return found;
  }();
  if (entry == nullptr) throw std::runtime_error("there is no Vulkan loader: install libvulkan1");
  return entry;
}

bool hasLayer(const std::string& name) {
  loaderEntry();
  return std::ranges::any_of(enumerated<VkLayerProperties>(vkEnumerateInstanceLayerProperties),
                             [&](const VkLayerProperties& layer) { return name == layer.layerName; });
}

Instance::Instance(const InstanceSpec& spec) {
  const auto pastTheLibrary = reinterpret_cast<PFN_vkCreateInstance>(loaderEntry()(VK_NULL_HANDLE, "vkCreateInstance"));
  requireExtensions(spec.extensions);
  ScopedEnvironment::Values variables;
  for (const auto& [key, value] : spec.settings) variables["VK_RECTIFY_" + upperCase(key)] = value;
  if (!spec.hasRectify) variables["DISABLE_RECTIFY"] = "1";
  const ScopedEnvironment environment(variables);

  VkDebugUtilsMessengerCreateInfoEXT messenger{.sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
                                               .pNext = spec.chain,
                                               .messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT |
                                                                  VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT |
                                                                  VK_DEBUG_UTILS_MESSAGE_SEVERITY_INFO_BIT_EXT,
                                               .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT,
                                               .pfnUserCallback = listen,
                                               .pUserData = this};
  if (spec.listensToRectify) messenger.messageType |= VK_DEBUG_UTILS_MESSAGE_TYPE_GENERAL_BIT_EXT;

  const std::vector<std::string> layerNames = spec.layers.value_or(defaultLayers(spec.hasRectify));
  const std::vector<const char*> layers = pointersTo(layerNames);
  std::vector<const char*> extensions = pointersTo(spec.extensions);
  extensions.push_back(VK_EXT_DEBUG_UTILS_EXTENSION_NAME);
  const VkApplicationInfo application{.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO, .apiVersion = spec.apiVersion};
  const VkInstanceCreateInfo info{VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                  &messenger,
                                  0,
                                  &application,
                                  countOf(layers),
                                  layers.data(),
                                  countOf(extensions),
                                  extensions.data()};
  check((spec.isMadePastTheLibrary ? pastTheLibrary : vkCreateInstance)(&info, nullptr, &handle_), "vkCreateInstance");
  // These are the loader's own entry points, so they serve the other instances too.
  static std::once_flag loaded;
  std::call_once(loaded, volkLoadInstanceOnly, handle_);
  cleanup_.add([instance = handle_] { vkDestroyInstance(instance, nullptr); });

  messenger.pNext = nullptr;
  cleanup_.create(handle_, vkCreateDebugUtilsMessengerEXT, vkDestroyDebugUtilsMessengerEXT, messenger);
}

VkPhysicalDevice Instance::physicalDevice() const {
  const auto devices = enumerated<VkPhysicalDevice>(
      [&](uint32_t* count, auto items) { return vkEnumeratePhysicalDevices(handle_, count, items); });
  const std::string& wanted = thisRun().device;
  const bool isIndex =
      !wanted.empty() && wanted.find_first_not_of("0123456789") == std::string::npos && wanted.size() < 3;
  std::string names;
  for (size_t index = 0; index < devices.size(); ++index) {
    VkPhysicalDeviceProperties properties{};
    vkGetPhysicalDeviceProperties(devices[index], &properties);
    const bool isNamed = lowerCase(properties.deviceName).find(lowerCase(wanted)) != std::string::npos;
    if (isIndex ? wanted == std::to_string(index) : isNamed) return devices[index];
    appendItem(names, std::to_string(index) + " " + quote(properties.deviceName));
  }
  if (devices.empty())
    throw std::runtime_error("there is no Vulkan device: install a driver, such as mesa-vulkan-drivers");
  throw std::runtime_error("no device matches " + quote(wanted) + "; the devices are " + names);
}

VKAPI_ATTR VkBool32 VKAPI_CALL Instance::listen(VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                                                VkDebugUtilsMessageTypeFlagsEXT type,
                                                const VkDebugUtilsMessengerCallbackDataEXT* data, void* self) {
  auto& instance = *static_cast<Instance*>(self);
  const std::string id = data->pMessageIdName != nullptr ? data->pMessageIdName : "";
  const std::scoped_lock lock(instance.mutex_);
  if (id.starts_with("rectify-")) {
    instance.heard_->push_back({id, data->pMessage, severity == VK_DEBUG_UTILS_MESSAGE_SEVERITY_INFO_BIT_EXT});
  } else if (severity == VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT &&
             (type & VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT) != 0 && thisRun().onValidationError) {
    thisRun().onValidationError(data->pMessage);
  }
  return VK_FALSE;
}

}  // namespace rectify::test
