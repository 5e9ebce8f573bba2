#include "entries/gates.h"

#include "hooks/lookup.h"

namespace rectify::hooks {
namespace {

constexpr bool dependsOnDevice(Need need) {
  return need != Need::Always && need != Need::Active && need != Need::Enforcing && need != Need::Reporting;
}

const Device& ownerOf(VkDevice handle) { return deviceOf(handle); }
const Device& ownerOf(VkCommandBuffer handle) { return recorderOf(handle).device(); }

template <Need When, auto OwnHook, auto Next, typename Result, typename Handle, typename... Arguments>
VKAPI_ATTR Result VKAPI_CALL askDevice(Handle handle, Arguments... arguments) {
  const Device& device = ownerOf(handle);
  return (device.meets(When) ? OwnHook : device.next.*Next)(handle, arguments...);
}

template <Need When, auto OwnHook, auto Next>
PFN_vkVoidFunction askingHook() {
  if constexpr (dependsOnDevice(When)) {
    const decltype(OwnHook) hook = askDevice<When, OwnHook, Next>;
    return reinterpret_cast<PFN_vkVoidFunction>(hook);
  } else {
    return nullptr;
  }
}

PFN_vkVoidFunction findAskingHook(std::string_view wanted) {
  using Entry = std::pair<std::string_view, PFN_vkVoidFunction (*)()>;
#define RECTIFY_ENTRY(name, when) Entry{"vk" #name, askingHook<Need::when, name, &DeviceDispatch::name>},
  static constexpr std::array kEntries{RECTIFY_DEVICE_COMMANDS(RECTIFY_ENTRY, RECTIFY_SKIP)};
#undef RECTIFY_ENTRY
  return std::ranges::find(kEntries, wanted, &Entry::first)->second();
}

}  // namespace

PFN_vkVoidFunction findSharedCommand(const Instance& instance, std::string_view name, PFN_vkVoidFunction next) {
  const Hook* hook = findDeviceHook(name);
  if (next == nullptr || !instance.meets(Need::Active)) return hookOrNext(instance, hook, next);
  const PFN_vkVoidFunction untaped = hook != nullptr && dependsOnDevice(hook->need)
                                         ? findAskingHook(hook->name)
                                         : findUntapedCommand(instance, name, next);
  if (!instance.meets(Need::Enforcing) || !isTaped(name)) return untaped;
  // Labels belong to an instance extension, so even a program that asks the device for the rest takes them from here.
  if (instance.settings.options().replaysSecondaries() || instance.hasReplayingDevice || isLabelCommand(name)) {
    return withTaping(instance, name, untaped);
  }
  // A hook in case a later device wants replay would cost every draw of every other program.
  instance.gaveUntapedCommands = true;
  return untaped;
}

}  // namespace rectify::hooks
