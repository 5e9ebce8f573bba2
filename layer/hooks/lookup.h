#pragma once

#include "hooks/hooks.h"

// The answers of vkGet*ProcAddr that the layer and the library share.
namespace rectify::hooks {

struct Hook {
  std::string_view name;
  // For an alias, the command that it stands for.
  std::string_view coreName;
  Need need;
  PFN_vkVoidFunction (*address)();
};

// An alias gives the hook of its command. Null if there is none.
const Hook* findInstanceHook(std::string_view name);
const Hook* findDeviceHook(std::string_view name);

// A command that the next link lacks stays absent, whatever its aliases do.
template <typename Owner>
PFN_vkVoidFunction hookOrNext(const Owner& owner, const Hook* hook, PFN_vkVoidFunction next) {
  return next != nullptr && hook != nullptr && owner.meets(hook->need) ? hook->address() : next;
}

// What the application would get for a device command if nothing were taped.
template <typename Owner>
PFN_vkVoidFunction findUntapedCommand(const Owner& owner, std::string_view name, PFN_vkVoidFunction next) {
  if (next != nullptr && owner.meets(Need::Reporting)) {
    if (const PFN_vkVoidFunction draw = findDrawHook(name)) return draw;
  }
  const Hook* hook = findDeviceHook(name);
  if (next != nullptr && hook != nullptr && owner.meets(Need::Enforcing)) {
    if (const PFN_vkVoidFunction fast = findShortcutHook(hook->name)) return fast;
  }
  return hookOrNext(owner, hook, next);
}

PFN_vkVoidFunction findDeviceCommand(const Device& device, const char* name);

}  // namespace rectify::hooks
