#include "entries/owners.h"

#include "hooks/foreign_objects.h"

namespace rectify {
namespace hooks {
namespace {

Immortal<std::mutex> instanceAdoptionMutex;

Instance* findInstance(VkInstance handle) {
  Instance* instance = instances->find(keyOf(handle));
  return instance != nullptr && instance->dispatchWord == dispatchWordOf(handle) ? instance : nullptr;
}

void adoptInstance(VkInstance handle) {
  const PFN_vkGetInstanceProcAddr next = nextGetInstanceProcAddr;
  const VkInstanceCreateInfo unknown{VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO};
  auto instance = std::make_unique<Instance>(unknown);
  instance->isForeign = true;
  instance->handle = handle;
  instance->dispatchWord = dispatchWordOf(handle);
  instance->next = InstanceDispatch(next, handle, instance->apiVersion);
  // The loader answers for an extension's command only if that is enabled.
  instance->hasProperties2Extension = next(handle, "vkGetPhysicalDeviceProperties2KHR") != nullptr;
  instance->announce(unknown);
  recorders->reserve();
  forgetReplacedBy(handle);
  instances->insert(keyOf(handle), std::move(instance));
}

bool owns(const Instance& instance, VkPhysicalDevice physicalDevice) {
  std::array<VkPhysicalDevice, 256> owned{};
  auto count = static_cast<uint32_t>(owned.size());
  instance.next.EnumeratePhysicalDevices(instance.handle, &count, owned.data());
  return std::ranges::find(owned, physicalDevice) != owned.end();
}

}  // namespace

Instance* findOrAdopt(VkInstance handle) noexcept {
  if (findInstance(handle) == nullptr) {
    const std::scoped_lock lock(instanceAdoptionMutex.value);
    if (findInstance(handle) == nullptr) guarded([&] { adoptInstance(handle); });
  }
  Instance* instance = findInstance(handle);
  if (instance != nullptr) noteUseOf(*instance);
  return instance;
}

Instance* findOrAdopt(VkPhysicalDevice handle) noexcept {
  if (Instance* known = physicalDevices->find(keyOf(handle))) return known;
  const uint64_t word = dispatchWordOf(handle);
  Instance* owner = nullptr;
  instances->forEach([&](uint64_t key, Instance* instance) {
    // The first is true of one that is still being made.
    if (key == keyOf(instance) || instance->dispatchWord != word) return;
    if (identifiesOwner(word) || (owner == nullptr && owns(*instance, handle))) owner = instance;
  });
  if (owner != nullptr && !identifiesOwner(word)) guarded([&] { physicalDevices->insert(keyOf(handle), owner); });
  return owner;
}

}  // namespace hooks

// Behind a gate, which has found that there is one.
Instance& instanceOf(VkPhysicalDevice handle) {
  Instance& instance = *hooks::findOrAdopt(handle);
  if (instance.meets(Need::Active) && !instance.hasDismissedOthers) instance.disableOtherCopies(handle);
  return instance;
}

}  // namespace rectify
