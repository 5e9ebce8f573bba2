// A program's way in: <rectify/embed.h>.

#include <rectify/embed.h>

#include "entries/gates.h"
#include "hooks/lookup.h"

#ifdef __ELF__
// Of embed.ld.
extern "C" const char rectifyCodeBegin[], rectifyCodeEnd[];
#endif

namespace rectify {

const bool kIsEmbedded = true;

namespace {

constinit std::atomic<PFN_vkGetInstanceProcAddr> nextGetInstanceProcAddr = nullptr;
constinit std::atomic<PFN_vkGetDeviceProcAddr> nextGetDeviceProcAddr = nullptr;

bool owns(const Instance& instance, VkPhysicalDevice physicalDevice) {
  std::array<VkPhysicalDevice, 256> owned{};
  auto count = static_cast<uint32_t>(owned.size());
  instance.next.EnumeratePhysicalDevices(instance.handle, &count, owned.data());
  return std::ranges::find(owned, physicalDevice) != owned.end();
}

// Wine's objects do not show which instance they belong to.
Instance& ownerOf(VkPhysicalDevice physicalDevice) {
  Instance* owner = nullptr;
  instances->forEach([&](uint64_t key, Instance* instance) {
    // That one is still being made.
    if (key == keyOf(instance)) return;
    // The first holds unless another owns it, so a program with one instance pays nothing.
    if (owner == nullptr || owns(*instance, physicalDevice)) owner = instance;
  });
  return *owner;
}

}  // namespace

Instance& instanceOf(VkPhysicalDevice handle) {
  Instance& instance = ownerOf(handle);
  if (instance.meets(Need::Active) && !instance.hasDismissedOthers) {
    uint32_t count = kDismissal;
    instance.next.GetPhysicalDeviceQueueFamilyProperties(handle, &count, nullptr);
    instance.hasDismissedOthers = true;
  }
  return instance;
}

namespace hooks {
namespace {

VKAPI_ATTR VkResult VKAPI_CALL CreateInstance(const VkInstanceCreateInfo* info, const VkAllocationCallbacks* allocator,
                                              VkInstance* handle) {
  const VkResult result = createInstance(nextGetInstanceProcAddr, info, allocator, handle);
  if (result != VK_SUCCESS) return result;
  const Instance& instance = instanceOf(*handle);
  nextGetDeviceProcAddr =
      reinterpret_cast<PFN_vkGetDeviceProcAddr>(instance.next.GetInstanceProcAddr(*handle, "vkGetDeviceProcAddr"));
  // The layer, if it is on too, has just written an empty report over this one.
  if (instance.reportFile != nullptr) guarded([&] { instance.reportFile->save(); });
  return result;
}

VKAPI_ATTR VkResult VKAPI_CALL CreateDevice(VkPhysicalDevice physicalDevice, const VkDeviceCreateInfo* info,
                                            const VkAllocationCallbacks* allocator, VkDevice* handle) {
  const Instance& instance = instanceOf(physicalDevice);
  const PFN_vkGetInstanceProcAddr next = instance.next.GetInstanceProcAddr;
  const auto nextOfDevice = reinterpret_cast<PFN_vkGetDeviceProcAddr>(next(instance.handle, "vkGetDeviceProcAddr"));
  const VkResult result = createDevice(instance, next, nextOfDevice, physicalDevice, info, allocator, handle);
  if (result == VK_SUCCESS && instance.meets(Need::Active) && nextOfDevice(*handle, "vkGetApiRECTIFY") != nullptr) {
    guarded([&] { instance.log.write({MessageId::AppliedTwice, "vkCreateDevice", "it is of release 0.1"}); });
  }
  return result;
}

VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL GetInstanceProcAddr(VkInstance handle, const char* name) {
  if (name == nullptr) return nullptr;
  const std::string_view wanted = name;
  if (wanted == "vkGetInstanceProcAddr") return addressOf<GetInstanceProcAddr>();
  if (wanted == "vkCreateInstance") return addressOf<CreateInstance>();

  const Instance* instance = instances->find(keyOf(handle));
  if (instance == nullptr) return nextGetInstanceProcAddr.load()(handle, name);
  if (wanted == "vkCreateDevice") return addressOf<CreateDevice>();
  if (wanted == "vkGetDeviceProcAddr") return addressOf<GetDeviceProcAddr>();
  if (const PFN_vkVoidFunction api = findApiEntry(wanted)) return instance->meets(Need::Active) ? api : nullptr;
  const PFN_vkVoidFunction next = instance->next.GetInstanceProcAddr(handle, name);
  if (const Hook* hook = findInstanceHook(wanted)) return hookOrNext(*instance, hook, next);
  return findSharedCommand(*instance, wanted, next);
}

}  // namespace

VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL GetDeviceProcAddr(VkDevice handle, const char* name) {
  if (handle == VK_NULL_HANDLE || name == nullptr) return nullptr;
  const Device* device = devices->find(keyOf(handle));
  return device != nullptr ? findDeviceCommand(*device, name) : nextGetDeviceProcAddr.load()(handle, name);
}

}  // namespace hooks
}  // namespace rectify

extern "C" [[gnu::visibility("default")]] VKAPI_ATTR PFN_vkGetInstanceProcAddr VKAPI_CALL
rectifyEmbed(PFN_vkGetInstanceProcAddr next) {
  using namespace rectify;
  if (next == nullptr) return nullptr;
#ifdef __ELF__
  markOwnCode(reinterpret_cast<uintptr_t>(rectifyCodeBegin), reinterpret_cast<uintptr_t>(rectifyCodeEnd));
#endif
  if (next != hooks::GetInstanceProcAddr) nextGetInstanceProcAddr = next;
  return hooks::GetInstanceProcAddr;
}
