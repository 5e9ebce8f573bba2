#pragma once

#include <span>

#include "support/handle_map.h"
#include "vk/vulkan_newer.h"

namespace rectify {

// An object that the application may destroy once it has recorded with it, while a tape still needs it. The driver's
// goes with the last owner. That can be in any later call, so it is made without the application's allocator.
struct KeptObject {
  // For a descriptor update template.
  std::vector<VkDescriptorUpdateTemplateEntry> entries;
  // The layouts that it was made from. Validation, and some drivers, look at those again when it is used.
  std::vector<std::shared_ptr<const KeptObject>> sources;
  // Destroys the driver's.
  std::shared_ptr<void> owner;
};

// The application's share of each object of one type.
class KeptObjectMap {
 public:
  // Finishes the creation of one. If it cannot be remembered, it is destroyed and the call fails.
  // `describe` fills in its KeptObject.
  template <typename Handle, typename Destroy, typename Describe = void (*)(KeptObject&)>
  VkResult keep(
      VkResult created, VkDevice device, Handle* made, Destroy destroy,
      Describe describe = [](KeptObject& /*object*/) {}) noexcept {
    if (created != VK_SUCCESS) return created;
    try {
      // A shared_ptr calls its deleter even if it fails to be made.
      const std::shared_ptr<void> owner(nullptr,
                                        [=, handle = *made](void* /*nothing*/) { destroy(device, handle, nullptr); });
      const auto object = std::make_shared<KeptObject>(KeptObject{.owner = owner});
      describe(*object);
      shares_.share(keyOf(*made), std::make_unique<Share>(object));
      return VK_SUCCESS;
    } catch (const std::bad_alloc&) {
      *made = VK_NULL_HANDLE;
      return VK_ERROR_OUT_OF_HOST_MEMORY;
    }
  }

  void release(uint64_t key) noexcept { shares_.erase(key); }
  const std::shared_ptr<const KeptObject>* find(uint64_t key) const noexcept { return shares_.find(key); }

  void addAsSource(uint64_t key, KeptObject& user) const {
    if (const Share* source = find(key)) user.sources.push_back(*source);
  }

 private:
  using Share = std::shared_ptr<const KeptObject>;

  ObjectMap<Share> shares_;
};

struct KeptObjects {
  KeptObjectMap setLayouts;
  KeptObjectMap layouts;
  KeptObjectMap templates;
  KeptObjectMap renderPasses;
};

}  // namespace rectify
