// The loader's way in: negotiation, and the answers of vkGet*ProcAddr.

#include <vulkan/vk_layer.h>

#include "hooks/hooks.h"

namespace rectify::hooks {
namespace {

constexpr uint32_t kLoaderInterfaceVersion = 2;

struct Hook {
  std::string_view name;
  // For an alias, the command that it stands for.
  std::string_view coreName;
  Need need;
  PFN_vkVoidFunction (*address)();
};

#define RECTIFY_HOOK(name, when) Hook{"vk" #name, {}, Need::when, addressOf<name>},
#define RECTIFY_ALIAS(name, coreName, version) Hook{"vk" #name, "vk" #coreName, {}, nullptr},
constexpr std::array kInstanceHooks{RECTIFY_INSTANCE_COMMANDS(RECTIFY_HOOK, RECTIFY_ALIAS)};
constexpr std::array kDeviceHooks{RECTIFY_DEVICE_COMMANDS(RECTIFY_HOOK, RECTIFY_ALIAS)};

const Hook* findHook(std::span<const Hook> hooks, std::string_view name) {
  const auto found = std::ranges::find(hooks, name, &Hook::name);
  if (found == hooks.end()) return nullptr;
  return found->coreName.empty() ? &*found : &*std::ranges::find(hooks, found->coreName, &Hook::name);
}

// A command that the next link lacks stays absent, whatever its aliases do.
template <typename Owner>
PFN_vkVoidFunction hookOrNext(const Owner& owner, const Hook* hook, PFN_vkVoidFunction next) {
  return next != nullptr && hook != nullptr && owner.meets(hook->need) ? hook->address() : next;
}

VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL GetDeviceProcAddr(VkDevice handle, const char* name) {
  const Device* device = handle != VK_NULL_HANDLE && name != nullptr ? devices->find(dispatchKeyOf(handle)) : nullptr;
  if (device == nullptr) return nullptr;
  if (std::string_view(name) == "vkGetDeviceProcAddr") return addressOf<GetDeviceProcAddr>();
  if (const PFN_vkVoidFunction api = findApiEntry(name); api != nullptr && device->meets(Need::Active)) return api;

  const PFN_vkVoidFunction untaped = findUntapedCommand(*device, name);
  return device->replay ? withTaping(*device, name, untaped) : untaped;
}

VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL GetInstanceProcAddr(VkInstance handle, const char* name) {
  if (name == nullptr) return nullptr;
  const std::string_view wanted = name;
  if (wanted == "vkGetInstanceProcAddr") return addressOf<GetInstanceProcAddr>();
  if (wanted == "vkCreateInstance") return addressOf<CreateInstance>();
  // Layers above ask for these two without an instance.
  if (wanted == "vkCreateDevice") return addressOf<CreateDevice>();
  if (wanted == "vkGetDeviceProcAddr") return addressOf<GetDeviceProcAddr>();

  const Instance* instance = handle != VK_NULL_HANDLE ? instances->find(dispatchKeyOf(handle)) : nullptr;
  if (instance == nullptr) return nullptr;
  const Hook* hook = findHook(kInstanceHooks, wanted);
  // The loader takes the device commands of instance extensions, such as these, from here and not from the device.
  const PFN_vkVoidFunction next = instance->next.GetInstanceProcAddr(handle, name);
  if (hook == nullptr && wanted.find("DebugUtils") != std::string_view::npos) {
    if (const PFN_vkVoidFunction taping = findTapingHook(wanted);
        taping != nullptr && next != nullptr && instance->hasReplayingDevice)
      return taping;
    hook = findHook(kDeviceHooks, wanted);
  }
  return hookOrNext(*instance, hook, next);
}

}  // namespace

PFN_vkVoidFunction findUntapedCommand(const Device& device, const char* name) {
  const PFN_vkVoidFunction next = device.next.GetDeviceProcAddr(device.handle, name);
  if (next != nullptr && device.meets(Need::Reporting)) {
    if (const PFN_vkVoidFunction draw = findDrawHook(name)) return draw;
  }
  const Hook* hook = findHook(kDeviceHooks, name);
  if (next != nullptr && hook != nullptr && device.meets(Need::Enforcing)) {
    if (const PFN_vkVoidFunction fast = findFastPath(hook->name)) return fast;
  }
  return hookOrNext(device, hook, next);
}

}  // namespace rectify::hooks

// The library's one export, by exports.map or exports.def.
extern "C" [[gnu::visibility("default")]] VKAPI_ATTR VkResult VKAPI_CALL
vkNegotiateLoaderLayerInterfaceVersion(VkNegotiateLayerInterface* pVersionStruct) {
  using namespace rectify::hooks;
  if (pVersionStruct == nullptr || pVersionStruct->sType != LAYER_NEGOTIATE_INTERFACE_STRUCT ||
      pVersionStruct->loaderLayerInterfaceVersion < kLoaderInterfaceVersion) {
    return VK_ERROR_INITIALIZATION_FAILED;
  }
  rectify::platform::keepLibraryLoaded();
  pVersionStruct->loaderLayerInterfaceVersion = kLoaderInterfaceVersion;
  pVersionStruct->pfnGetInstanceProcAddr = GetInstanceProcAddr;
  pVersionStruct->pfnGetDeviceProcAddr = GetDeviceProcAddr;
  pVersionStruct->pfnGetPhysicalDeviceProcAddr = nullptr;
  return VK_SUCCESS;
}
