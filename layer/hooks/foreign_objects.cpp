#include "hooks/foreign_objects.h"

#include "recording/sharing_enforcer.h"
#include "replay/replayer.h"
#include "report/auditor.h"

namespace rectify::hooks {
namespace {

Immortal<HandleMap<PFN_vkVoidFunction>> commandsBehindHooks;
constinit std::atomic<const Instance*> lastUsedInstance = nullptr;
// Several threads may execute one secondary at once.
Immortal<std::mutex> adoptionMutex;

// Null unless just one fits, of the library's devices and the foreign ones that it has seen.
Device* deviceWith(uint64_t dispatchWord) {
  Device* found = nullptr;
  size_t count = 0;
  devices->forEach([&](uint64_t key, Device* device) {
    // A device that is still being made has its own address as its key.
    if (key == keyOf(device) || device->dispatchWord != dispatchWord) return;
    found = device;
    ++count;
  });
  return count == 1 && (identifiesOwner(dispatchWord) || !found->instance.reportedForeignDevice) ? found : nullptr;
}

// The driver's objects went with the device, so nothing may reach it.
void dropDestroyedDevice(std::unique_ptr<Device> device) {
  struct DestroyedDevice {
    static VKAPI_ATTR void VKAPI_CALL destroyPool(VkDevice /*device*/, VkCommandPool /*pool*/,
                                                  const VkAllocationCallbacks* /*allocator*/) {}
    static VKAPI_ATTR VkResult VKAPI_CALL resetPool(VkDevice /*device*/, VkCommandPool /*pool*/,
                                                    VkCommandPoolResetFlags /*flags*/) {
      return VK_ERROR_DEVICE_LOST;
    }
  };
  device->next.DestroyCommandPool = DestroyedDevice::destroyPool;
  device->next.ResetCommandPool = DestroyedDevice::resetPool;
  if (device->replay) ReplayDevice::of(*device).objects.disown(true);
}

template <typename Handle>
auto isReplacedBy(Handle handle) {
  return [handle, word = dispatchWordOf(handle)](uint64_t key, const auto& record) {
    return key != keyOf(&record) && (record.handle == handle || (identifiesOwner(word) && record.dispatchWord == word));
  };
}

}  // namespace

std::unique_ptr<Recorder> makeRecorder(Device& device, VkCommandBuffer handle, Level level, VkCommandPool pool) {
  if (!device.enforces()) return std::make_unique<Auditor>(device, handle, level);
  std::unique_ptr<Enforcer> enforcer = makeEnforcer(device, handle, level);
  if (device.replay) {
    std::optional<PoolKind> kind;
    if (device.traits.queueFamily || !kIsEmbedded) kind = PoolKind{device.traits.queueFamily.value_or(0)};
    if (const PoolKind* known = ReplayDevice::of(device).poolKinds.find(keyOf(pool))) kind = *known;
    enforcer->replayer = std::make_unique<Replayer>(*enforcer, kind);
  }
  return enforcer;
}

void noteUseOf(const Instance& instance) { lastUsedInstance.store(&instance, std::memory_order_relaxed); }

void reportForeignDevice(const char* command, bool isInDoubt) noexcept {
  instances->forEach([&](uint64_t key, Instance* instance) {
    const Instance* last = lastUsedInstance.load(std::memory_order_relaxed);
    if (key == keyOf(instance) || (last != nullptr && last != instance)) return;
    if (!instance->meets(Need::Active) || instance->reportedForeignDevice.exchange(true)) return;
    // As a finding, so that a report and the launcher show that a device went without the rules.
    Reporter(instance->outputs(), instance->settings.profile().name, instance->meets(Need::Enforcing))
        .report(MessageId::ForeignDevice, command, [&] {
          return std::string(isInDoubt
                                 ? "or it is one of several, and under Wine a host's command buffer does not show which"
                                 : "its vkCreateDevice bypassed the library");
        });
  });
}

Device* findOrAdopt(VkDevice handle, const char* command) noexcept {
  Device* device = devices->find(keyOf(handle));
  if (device != nullptr && device->dispatchWord == dispatchWordOf(handle)) return device;
  reportForeignDevice(command);
  return nullptr;
}

Recorder* findOrAdopt(VkCommandBuffer handle, Device& device) noexcept {
  const auto known = [&] {
    Recorder* recorder = recorders->find(keyOf(handle));
    return recorder != nullptr && &recorder->device() == &device ? recorder : nullptr;
  };
  if (Recorder* recorder = known()) return recorder;
  const std::scoped_lock lock(adoptionMutex.value);
  if (known() == nullptr) {
    guarded([&] {
      device.foreignRecorders.insert(keyOf(handle), makeRecorder(device, handle, Level::Primary, VK_NULL_HANDLE));
    });
  }
  return known();
}

Recorder* findOrAdopt(VkCommandBuffer handle, const char* command) noexcept {
  const uint64_t word = dispatchWordOf(handle);
  if (Recorder* recorder = recorders->find(keyOf(handle))) {
    if (recorder->device().dispatchWord == word) return recorder;
    recorders->erase(keyOf(handle));
  }
  Device* device = deviceWith(word);
  if (device == nullptr) reportForeignDevice(command, !identifiesOwner(word));
  return device != nullptr && device->meets(Need::Active) ? findOrAdopt(handle, *device) : nullptr;
}

void rememberCommandBehind(PFN_vkVoidFunction hook, PFN_vkVoidFunction next, bool isOfInstance) {
  // A device's own serves no other, but under Wine it does, and only there can a device's hook meet another's buffer.
  if (isOfInstance || commandBehind(hook) == nullptr) commandsBehindHooks->insert(keyOf(hook), next);
}

PFN_vkVoidFunction commandBehind(PFN_vkVoidFunction hook) noexcept { return commandsBehindHooks->find(keyOf(hook)); }

PFN_vkVoidFunction adoptAndChooseCommand(VkCommandBuffer handle, PFN_vkVoidFunction hook) noexcept {
  return findOrAdopt(handle, "a command") != nullptr ? hook : commandBehind(hook);
}

void forgetChildrenOf(const Instance& instance) noexcept {
  const Instance* last = &instance;
  lastUsedInstance.compare_exchange_strong(last, nullptr);
  const auto isOfIt = [&](uint64_t /*key*/, const Device& device) { return &device.instance == &instance; };
  while (std::unique_ptr<Device> device = devices->take(isOfIt)) dropDestroyedDevice(std::move(device));
  for (uint64_t found = 1; found != 0; physicalDevices->erase(found)) {
    found = 0;
    physicalDevices->forEach([&](uint64_t key, const Instance* owner) { found = owner == &instance ? key : found; });
  }
}

void forgetReplacedBy(VkInstance handle) noexcept {
  while (const std::unique_ptr<Instance> instance = instances->take(isReplacedBy(handle))) forgetChildrenOf(*instance);
}

void forgetReplacedBy(VkDevice handle) noexcept {
  while (std::unique_ptr<Device> device = devices->take(isReplacedBy(handle))) dropDestroyedDevice(std::move(device));
}

}  // namespace rectify::hooks
