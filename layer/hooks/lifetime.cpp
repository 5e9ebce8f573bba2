// Instances and devices: joining the chain, and leaving it.

#include "hooks/foreign_objects.h"
#include "replay/replay_device.h"
#include "settings/settings_sources.h"
#include "support/identity.h"
#include "support/text.h"
#include "support/unchecked.h"

namespace rectify::hooks {
namespace {

// Everything that can fail is done before the next link is asked, so that its object never has to be undone: loader
// 1.3.239 frees an instance twice if a layer destroys it during vkCreateInstance. Until the handle is known, the
// record waits in the table under its own address.
template <typename Record, typename Handle, typename Dispatch, typename Create>
VkResult join(ObjectMap<Record>& table, std::unique_ptr<Record> record, const Handle* handle, Dispatch dispatch,
              Create create) {
  const uint64_t waitingKey = keyOf(record.get());
  Record& joined = table.insert(waitingKey, std::move(record));
  const VkResult result = create();
  if (result != VK_SUCCESS) {
    table.erase(waitingKey);
    return result;
  }
  forgetReplacedBy(*handle);
  joined.handle = *handle;
  joined.dispatchWord = dispatchWordOf(*handle);
  joined.next = dispatch();
  table.changeKey(waitingKey, dispatchKeyOf(*handle));
  return result;
}

Message activeMessage(const Settings& chosen, const DeviceTraits& traits) {
  std::string settings;
  for (size_t key = 0; key < kKeyCount; ++key) appendItem(settings, chosen.describe(static_cast<Key>(key)));
  return {MessageId::Active, "vkCreateDevice",
          std::string("Rectify ") + kVersion + " on " + quote(traits.name) + " with " + settings};
}

// A device that locks its settings has the mode that the program chose, whatever its instance was told from outside.
Mode modeOfDevice(const Instance& instance, Settings& settings) {
  const Mode own = modeOf(settings);
  if (!settings.isLocked() || instance.isDismissed || own == instance.mode) return instance.mode;
  if (instance.gaveSharedCommands) {
    instance.log.write(
        {MessageId::SettingBadValue, "vkCreateDevice",
         "locked cannot change the mode or turn Rectify on: device commands were already loaded from the "
         "instance, so the instance must have this setting too"});
    return instance.mode;
  }
  if (instance.mode == Mode::Disabled)
    settings.addProblem(MessageId::SettingLocked, std::string(kDisableVariable) + " is set");
  return own;
}

// The device exists by now, so this must not fail its creation.
void noteDevice(const Instance& instance, Mode mode, const Settings& settings) noexcept {
  const VkResult result = guarded([&] {
    if (mode == Mode::Disabled) return instance.outputs().noteDevice("off", std::string(kDisableVariable) + " is set");
    // A device's lock that comes too late leaves the instance's mode on.
    instance.outputs().noteDevice(mode == Mode::Report ? "report" : "enforce",
                                  (mode == modeOf(settings) ? settings : instance.settings).whyNotAsAsked());
  });
  if (result != VK_SUCCESS) instance.channel.sayFindingWasLost();
}

}  // namespace

VkResult createInstance(PFN_vkGetInstanceProcAddr getNext, const VkInstanceCreateInfo* info,
                        const VkAllocationCallbacks* allocator, VkInstance* handle) {
  const auto create = reinterpret_cast<PFN_vkCreateInstance>(getNext(VK_NULL_HANDLE, "vkCreateInstance"));
  if (create == nullptr) return VK_ERROR_INITIALIZATION_FAILED;

  return guarded([&] {
    auto instance = std::make_unique<Instance>(*info);
    instance->announce(*info);
    recorders->reserve();
    VkInstanceCreateInfo extended = *info;
    const auto given = spanOf(info->ppEnabledExtensionNames, info->enabledExtensionCount);
    std::vector<const char*> extensions(given.begin(), given.end());
    // Under Vulkan 1.0, VK_EXT_depth_clip_enable depends on it. The loader provides it where a driver does not.
    if (instance->meets(Need::Enforcing) && instance->mayClampDepth && instance->apiVersion < VK_API_VERSION_1_1 &&
        !std::exchange(instance->hasProperties2Extension, true)) {
      extensions.push_back(VK_KHR_GET_PHYSICAL_DEVICE_PROPERTIES_2_EXTENSION_NAME);
      extended.enabledExtensionCount = static_cast<uint32_t>(extensions.size());
      extended.ppEnabledExtensionNames = extensions.data();
    }
    const uint32_t apiVersion = instance->apiVersion;
    return join(
        instances.value, std::move(instance), handle, [&] { return InstanceDispatch(getNext, *handle, apiVersion); },
        [&] { return create(&extended, allocator, handle); });
  });
}

VKAPI_ATTR void VKAPI_CALL DestroyInstance(VkInstance handle, const VkAllocationCallbacks* allocator) {
  if (handle == VK_NULL_HANDLE) return;
  const std::unique_ptr<Instance> instance = instances->erase(dispatchKeyOf(handle));
  if (!instance) return;
  forgetChildrenOf(*instance);
  instance->next.DestroyInstance(handle, allocator);
}

// A count that is given with no array means nothing, so it can carry a word through every layer, and through Wine.
VKAPI_ATTR void VKAPI_CALL GetPhysicalDeviceQueueFamilyProperties(VkPhysicalDevice physicalDevice, uint32_t* count,
                                                                  VkQueueFamilyProperties* families) {
  Instance& instance = instanceOf(physicalDevice);
  if (families == nullptr && unchecked(*count) == kDisableSignal) {
    instance.mode = Mode::Disabled;
    instance.isDismissed = true;
  }
  instance.next.GetPhysicalDeviceQueueFamilyProperties(physicalDevice, count, families);
}

VkResult createDevice(const Instance& instance, PFN_vkGetInstanceProcAddr getNextOfInstance,
                      PFN_vkGetDeviceProcAddr getNext, VkPhysicalDevice physicalDevice, const VkDeviceCreateInfo* info,
                      const VkAllocationCallbacks* allocator, VkDevice* handle) {
  const auto create = reinterpret_cast<PFN_vkCreateDevice>(getNextOfInstance(instance.handle, "vkCreateDevice"));
  if (create == nullptr) return VK_ERROR_INITIALIZATION_FAILED;

  return guarded([&] {
    DeviceRequest request(instance, physicalDevice, *info);
    Settings settings = loadDeviceSettings(instance.settings, instance.isDismissed ? nullptr : info->pNext);
    auto subscription = std::make_unique<Log::Subscription>(instance.log, settings.callback);
    const Mode mode = modeOfDevice(instance, settings);
    const bool isActive = mode != Mode::Disabled;
    // For each device, since the record of a host's instance may have served an earlier one at that address.
    if (kIsEmbedded && isActive) instance.disableOtherCopies(physicalDevice);
    if (instance.gaveUntapedCommands && settings.options().replaysSecondaries()) {
      settings.refuse(
          Key::Secondaries,
          "device commands were already loaded from the instance, so the instance must have this setting too");
    }
    if (!isActive) settings.forgetOutputs();
    for (const auto& [id, detail] : settings.problems()) instance.log.write({id, "vkCreateDevice", detail});
    const DeviceTraits traits(request, mode == Mode::Enforce, settings.options());
    if (isActive) request.removeLayerSettings();
    auto device = std::make_unique<Device>(instance, mode, settings, traits);
    device->subscription = std::move(subscription);
    if (isActive && instance.log.shows(Severity::Info)) instance.log.write(activeMessage(settings, traits));
    device->announce();
    if (device->meets(Need::Replay)) {
      device->replay = std::make_unique<ReplayDevice>();
      instance.hasReplayingDevice = true;
    }
    device->afterTaping.resize(tapedCommandCount());
    Device& made = *device;
    const VkResult result = join(
        devices.value, std::move(device), handle, [&] { return DeviceDispatch(getNext, *handle, traits.apiVersion); },
        [&] { return create(physicalDevice, &request.info(), allocator, handle); });
    if (result != VK_SUCCESS) return result;
    loadTapedCommands(made);
    if (!instance.isDismissed) noteDevice(instance, mode, settings);
    return result;
  });
}

VKAPI_ATTR void VKAPI_CALL DestroyDevice(VkDevice handle, const VkAllocationCallbacks* allocator) {
  std::unique_ptr<Device> device = handle != VK_NULL_HANDLE ? devices->erase(dispatchKeyOf(handle)) : nullptr;
  if (!device) return;
  guarded([&] { device->slotUse.summarize(device->instance.log); });
  device->reporter.summarize();
  if (kIsEmbedded && device->replay) ReplayDevice::of(*device).objects.disown(false);
  const PFN_vkDestroyDevice destroy = device->next.DestroyDevice;
  // First, because another thread's device may get these command buffers' addresses as soon as the driver frees them.
  device.reset();
  destroy(handle, allocator);
}

}  // namespace rectify::hooks
