#include "entries/gates.h"

#include "entries/owners.h"
#include "hooks/foreign_objects.h"
#include "hooks/lookup.h"

namespace rectify::hooks {
namespace {

constexpr bool dependsOnDevice(Need need) {
  return need != Need::Always && need != Need::Active && need != Need::Enforcing && need != Need::Reporting;
}

struct Command {
  std::string_view name;
  std::string_view coreName;
  Need need = Need::Always;
};

#define RECTIFY_COMMAND(name, when) Command{"vk" #name, "vk" #name, Need::when},
#define RECTIFY_ALIAS(name, coreName, version) Command{"vk" #name, "vk" #coreName},
constexpr std::array kCommands{RECTIFY_INSTANCE_COMMANDS(RECTIFY_COMMAND, RECTIFY_ALIAS)
                                   RECTIFY_DEVICE_COMMANDS(RECTIFY_COMMAND, RECTIFY_ALIAS)};
#undef RECTIFY_COMMAND
#undef RECTIFY_ALIAS

constexpr size_t positionOf(std::string_view name) {
  return static_cast<size_t>(std::ranges::find(kCommands, name, &Command::name) - kCommands.begin());
}

const Instance* ownerOf(VkInstance handle, const char* /*command*/) { return findOrAdopt(handle); }
const Instance* ownerOf(VkPhysicalDevice handle, const char* /*command*/) { return findOrAdopt(handle); }
const Device* ownerOf(VkDevice handle, const char* command) { return findOrAdopt(handle, command); }
const Device* ownerOf(VkCommandBuffer handle, const char* command) {
  const Recorder* recorder = findOrAdopt(handle, command);
  return recorder != nullptr ? &recorder->device() : nullptr;
}

// An alias has its own, since a foreign device may know the command by only that name.
template <size_t Position, auto OwnHook, auto Next, typename Function = decltype(OwnHook)>
struct Gate;

template <size_t Position, auto OwnHook, auto Next, typename Result, typename Handle, typename... Arguments>
struct Gate<Position, OwnHook, Next, Result(VKAPI_PTR*)(Handle, Arguments...)> {
  static VKAPI_ATTR Result VKAPI_CALL call(Handle handle, Arguments... arguments) {
    constexpr Need kNeed = kCommands[positionOf(kCommands[Position].coreName)].need;
    // Only the commands that destroy take none.
    if (handle == VK_NULL_HANDLE) return OwnHook(handle, arguments...);
    const auto* owner = ownerOf(handle, kCommands[Position].name.data());
    if (owner == nullptr)
      return reinterpret_cast<decltype(OwnHook)>(commandBehind(addressOf<call>()))(handle, arguments...);
    // An instance's hooks ask for themselves, since its mode can change.
    const bool isWanted = std::is_same_v<decltype(owner), const Instance*> || owner->meets(kNeed);
    return (isWanted ? OwnHook : owner->next.*Next)(handle, arguments...);
  }
};

// For a name in kCommands.
PFN_vkVoidFunction gateOf(std::string_view wanted) {
#define RECTIFY_GATE(table, name, coreName) addressOf<Gate<positionOf("vk" #name), coreName, &table::coreName>::call>,
#define RECTIFY_OF_INSTANCE(name, when) RECTIFY_GATE(InstanceDispatch, name, name)
#define RECTIFY_ALIAS_OF_INSTANCE(name, coreName, version) RECTIFY_GATE(InstanceDispatch, name, coreName)
#define RECTIFY_OF_DEVICE(name, when) RECTIFY_GATE(DeviceDispatch, name, name)
#define RECTIFY_ALIAS_OF_DEVICE(name, coreName, version) RECTIFY_GATE(DeviceDispatch, name, coreName)
  static constexpr std::array kGates{RECTIFY_INSTANCE_COMMANDS(RECTIFY_OF_INSTANCE, RECTIFY_ALIAS_OF_INSTANCE)
                                         RECTIFY_DEVICE_COMMANDS(RECTIFY_OF_DEVICE, RECTIFY_ALIAS_OF_DEVICE)};
  return kGates[positionOf(wanted)]();
}

PFN_vkVoidFunction findSharedCommand(const Instance& instance, std::string_view name, PFN_vkVoidFunction next) {
  const Hook* hook = findDeviceHook(name);
  // Even a program that asks the device for the rest takes these from here, since they belong to an instance extension.
  const bool isOfDebugUtils = name.find("DebugUtils") != std::string_view::npos;
  if (name.starts_with("vkCmd") && !isOfDebugUtils) instance.gaveSharedCommands = true;
  PFN_vkVoidFunction untaped = findUntapedCommand(instance, name, next);
  const bool isFast = hook != nullptr && hook->name == name && untaped == findShortcutHook(name);
  if (hook != nullptr && !isFast &&
      (dependsOnDevice(hook->need) ? instance.meets(Need::Active) : instance.meets(hook->need))) {
    untaped = gateOf(name);
  } else if (hook != nullptr && !isFast) {
    untaped = next;
  }
  if (!instance.meets(Need::Enforcing) || !isTaped(name)) return untaped;
  if (instance.mayReplay || instance.hasReplayingDevice || isLabelCommand(name)) {
    return withTaping(instance, name, untaped);
  }
  // A hook in case a later device wants replay would cost every draw of every other program.
  instance.gaveUntapedCommands = true;
  return untaped;
}

}  // namespace

PFN_vkVoidFunction handOut(PFN_vkVoidFunction chosen, PFN_vkVoidFunction next, bool isOfInstance) {
  if (chosen == next || next == nullptr) return chosen;
  return guarded([&] { rememberCommandBehind(chosen, next, isOfInstance); }) == VK_SUCCESS ? chosen : nullptr;
}

PFN_vkVoidFunction findGatedCommand(const Instance& instance, const char* name, PFN_vkVoidFunction next) {
  if (next == nullptr) return nullptr;
  const Hook* hook = findInstanceHook(name);
  if (hook == nullptr) return handOut(findSharedCommand(instance, name, next), next, true);
  return instance.meets(hook->need) ? handOut(gateOf(name), next, true) : next;
}

PFN_vkVoidFunction findGatedCommand(const Device& device, const char* name) {
  PFN_vkVoidFunction chosen = findDeviceCommand(device, name);
  const Hook* hook = findDeviceHook(name);
  if (hook != nullptr && chosen == hook->address()) chosen = gateOf(name);
  return handOut(chosen, device.next.GetDeviceProcAddr(device.handle, name), false);
}

}  // namespace rectify::hooks
