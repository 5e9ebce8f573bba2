#pragma once

#include <functional>
#include <span>
#include <utility>

#include "dispatch/dispatch.h"
#include "support/handle_map.h"
#include "vk/vulkan_newer.h"

namespace rectify {

// An object that the application may destroy once it has recorded with it, while a tape still needs it. The driver's
// goes with the last owner. That can be in any later call, so it is made without the application's allocator.
struct KeptObject {
  KeptObject() = default;
  KeptObject(const KeptObject&) = delete;
  KeptObject& operator=(const KeptObject&) = delete;
  ~KeptObject() {
    if (destroy) destroy();
  }

  // For a descriptor update template.
  std::vector<VkDescriptorUpdateTemplateEntry> entries;
  // The layouts that it was made from. Validation, and some drivers, look at those again when it is used.
  std::vector<std::shared_ptr<const KeptObject>> sources;
  // Empty once the driver's may be gone.
  mutable std::function<void()> destroy;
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
    // What has this handle already was destroyed past the library.
    if (const auto stale = kIsEmbedded ? shares_.erase(keyOf(*made)) : nullptr) (*stale)->destroy = nullptr;
    try {
      const auto object = std::make_shared<KeptObject>();
      std::function<void()> destroyIt = [this, device, destroy, handle = *made] {
        if (!deviceIsGone_) destroy(device, handle, nullptr);
      };
      describe(*object);
      shares_.share(keyOf(*made), std::make_unique<Share>(object));
      object->destroy = std::move(destroyIt);
      return VK_SUCCESS;
    } catch (const std::bad_alloc&) {
      destroy(device, std::exchange(*made, VK_NULL_HANDLE), nullptr);
      return VK_ERROR_OUT_OF_HOST_MEMORY;
    }
  }

  // False for one that was created outside the library, which the caller must destroy.
  bool release(uint64_t key) noexcept {
    const bool isKnown = find(key) != nullptr;
    shares_.erase(key);
    return isKnown;
  }

  // Before the device goes. What the application has not released by now, it has leaked or destroyed past the library.
  void disown(bool deviceIsGone) noexcept {
    deviceIsGone_ = deviceIsGone;
    shares_.forEach([](uint64_t /*key*/, const Share* share) { (*share)->destroy = nullptr; });
  }

  const std::shared_ptr<const KeptObject>* find(uint64_t key) const noexcept { return shares_.find(key); }

  void addAsSource(uint64_t key, KeptObject& user) const {
    if (const Share* source = find(key)) user.sources.push_back(*source);
  }

 private:
  using Share = std::shared_ptr<const KeptObject>;

  bool deviceIsGone_ = false;
  ObjectMap<Share> shares_;
};

struct KeptObjects {
  void disown(bool deviceIsGone) noexcept {
    for (KeptObjectMap* map : {&setLayouts, &layouts, &templates, &renderPasses}) map->disown(deviceIsGone);
  }

  KeptObjectMap setLayouts;
  KeptObjectMap layouts;
  KeptObjectMap templates;
  KeptObjectMap renderPasses;
};

}  // namespace rectify
