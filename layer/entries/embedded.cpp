// A program's way in: <rectify/embed.h>.

#include <rectify/embed.h>

#include "entries/gates.h"
#include "entries/owners.h"
#include "hooks/foreign_objects.h"
#include "support/compiler.h"

#ifdef __ELF__
// Of embed.ld. The stand-in loader has none, since it is a module of its own.
extern "C" RECTIFY_WEAK_AND_HIDDEN const char rectifyCodeBegin[], rectifyCodeEnd[];
#endif

namespace rectify {

const bool kIsEmbedded = true;

namespace hooks {
namespace {

VKAPI_ATTR VkResult VKAPI_CALL CreateInstance(const VkInstanceCreateInfo* info, const VkAllocationCallbacks* allocator,
                                              VkInstance* handle) {
  const VkResult result = createInstance(nextGetInstanceProcAddr, info, allocator, handle);
  if (result != VK_SUCCESS) return result;
  const Instance& instance = instanceOf(*handle);
  noteUseOf(instance);
  // An older layer, or one outside Wine, has just written an empty report over this one.
  if (instance.reportFile != nullptr) guarded([&] { instance.reportFile->save(); });
  return result;
}

VKAPI_ATTR VkResult VKAPI_CALL CreateDevice(VkPhysicalDevice physicalDevice, const VkDeviceCreateInfo* info,
                                            const VkAllocationCallbacks* allocator, VkDevice* handle) {
  Instance* instance = findOrAdopt(physicalDevice);
  if (instance == nullptr) {
    reportForeignDevice("vkCreateDevice");
    return reinterpret_cast<PFN_vkCreateDevice>(commandBehind(addressOf<CreateDevice>()))(physicalDevice, info,
                                                                                          allocator, handle);
  }
  const PFN_vkGetInstanceProcAddr next = instance->next.GetInstanceProcAddr;
  const auto nextOfDevice = reinterpret_cast<PFN_vkGetDeviceProcAddr>(next(instance->handle, "vkGetDeviceProcAddr"));
  const VkResult result = createDevice(*instance, next, nextOfDevice, physicalDevice, info, allocator, handle);
  if (result == VK_SUCCESS && deviceOf(*handle).meets(Need::Active) &&
      nextOfDevice(*handle, "vkGetApiRECTIFY") != nullptr) {
    guarded([&] { instance->log.write({MessageId::AppliedTwice, "vkCreateDevice", "it is of release 0.1"}); });
  }
  return result;
}

VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL GetInstanceProcAddr(VkInstance handle, const char* name) {
  if (name == nullptr) return nullptr;
  const std::string_view wanted = name;
  if (wanted == "vkGetInstanceProcAddr") return addressOf<GetInstanceProcAddr>();
  const Instance* instance = handle != VK_NULL_HANDLE ? findOrAdopt(handle) : nullptr;
  const PFN_vkVoidFunction next =
      (instance != nullptr ? instance->next.GetInstanceProcAddr : nextGetInstanceProcAddr.load())(handle, name);
  // With an instance, the loader gives this only to programs for Vulkan 1.2 or less.
  if (wanted == "vkCreateInstance") return next != nullptr ? addressOf<CreateInstance>() : nullptr;
  if (instance == nullptr) return next;
  if (wanted == "vkCreateDevice") return handOut(addressOf<CreateDevice>(), next, true);
  if (wanted == "vkGetDeviceProcAddr") return handOut(addressOf<GetDeviceProcAddr>(), next, true);
  if (const PFN_vkVoidFunction api = findApiEntry(wanted)) return instance->meets(Need::Active) ? api : nullptr;
  return findGatedCommand(*instance, name, next);
}

}  // namespace

VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL GetDeviceProcAddr(VkDevice handle, const char* name) {
  if (handle == VK_NULL_HANDLE || name == nullptr) return nullptr;
  if (const Device* device = findOrAdopt(handle, "vkGetDeviceProcAddr")) return findGatedCommand(*device, name);
  return reinterpret_cast<PFN_vkGetDeviceProcAddr>(commandBehind(addressOf<GetDeviceProcAddr>()))(handle, name);
}

}  // namespace hooks
}  // namespace rectify

extern "C" RECTIFY_EXPORT VKAPI_ATTR PFN_vkGetInstanceProcAddr VKAPI_CALL rectifyEmbed(PFN_vkGetInstanceProcAddr next) {
  using namespace rectify;
  if (next == nullptr) return nullptr;
#ifdef __ELF__
  markOwnCode(reinterpret_cast<uintptr_t>(rectifyCodeBegin), reinterpret_cast<uintptr_t>(rectifyCodeEnd));
#endif
  if (next != hooks::GetInstanceProcAddr) hooks::nextGetInstanceProcAddr = next;
  return hooks::GetInstanceProcAddr;
}
