#include "hooks/lookup.h"

namespace rectify::hooks {
namespace {

#define RECTIFY_HOOK(name, when) Hook{"vk" #name, {}, Need::when, addressOf<name>},
#define RECTIFY_ALIAS(name, coreName, version) Hook{"vk" #name, "vk" #coreName, {}, nullptr},
constexpr std::array kInstanceHooks{RECTIFY_INSTANCE_COMMANDS(RECTIFY_HOOK, RECTIFY_ALIAS)};
constexpr std::array kDeviceHooks{RECTIFY_DEVICE_COMMANDS(RECTIFY_HOOK, RECTIFY_ALIAS)};

const Hook* findHook(std::span<const Hook> hooks, std::string_view name) {
  const auto found = std::ranges::find(hooks, name, &Hook::name);
  if (found == hooks.end()) return nullptr;
  return found->coreName.empty() ? &*found : &*std::ranges::find(hooks, found->coreName, &Hook::name);
}

}  // namespace

const Hook* findInstanceHook(std::string_view name) { return findHook(kInstanceHooks, name); }
const Hook* findDeviceHook(std::string_view name) { return findHook(kDeviceHooks, name); }

PFN_vkVoidFunction findDeviceCommand(const Device& device, const char* name) {
  if (std::string_view(name) == "vkGetDeviceProcAddr") return addressOf<GetDeviceProcAddr>();
  if (const PFN_vkVoidFunction api = findApiEntry(name); api != nullptr && device.meets(Need::Active)) return api;
  const PFN_vkVoidFunction untaped =
      findUntapedCommand(device, name, device.next.GetDeviceProcAddr(device.handle, name));
  return device.replay ? withTaping(device.instance, name, untaped) : untaped;
}

}  // namespace rectify::hooks
