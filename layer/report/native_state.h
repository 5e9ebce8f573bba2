#pragma once

#include <memory>
#include <span>
#include <string>

#include "semantics/declaration.h"
#include "semantics/rules.h"
#include "support/call_stack.h"

// What a driver without the layer holds, and which calls put it there.
namespace rectify {

struct Origin {
  // Null for no call.
  const char* command = nullptr;
  const CallStack* stack = nullptr;
  // Null for none.
  std::shared_ptr<const std::vector<std::string>> labels{};
  bool madePipeline = false;
};

// Why a slot holds another value under the profile than in the driver.
enum class Divergence : uint8_t { None, LaterCall, PassReset, SetAside, AlreadyReported };

template <typename T>
struct NativeArray {
  SlotArray<T> slots;
  std::array<Origin, kSlotCount> origins;
  std::array<Divergence, kSlotCount> divergences{};
  Origin lastCall;
  uint32_t dynamicCount = 0;
  // The slots set from the last call that began at slot 0 on. The others are leftovers.
  SlotMask meant = 0;
  bool setWithoutCount = false;
  bool setWithCount = false;
  bool setSinceBind = false;

  bool wasSet() const { return setWithoutCount || setWithCount; }

  void set(SetterForm form, uint32_t first, std::span<const T> values, const Origin& origin) {
    if (holdsStatic_) clear();
    if (first < kSlotCount) slots.overwrite(first, static_cast<uint32_t>(values.size()), values.data());
    if (first == 0) meant = 0;
    for (size_t slot = first; slot < kSlotCount && slot - first < values.size(); ++slot) {
      origins[slot] = origin;
      divergences[slot] = Divergence::None;
      meant |= SlotMask{1} << slot;
    }
    if (form == SetterForm::WithCount) dynamicCount = static_cast<uint32_t>(values.size());
    (form == SetterForm::WithCount ? setWithCount : setWithoutCount) = true;
    setSinceBind = true;
    lastCall = origin;
  }

  // Returns whether that drops what a call had set.
  bool bind(SetterForm form, const SlotArray<T>& staticValues, const Origin& creation) {
    const bool dropsCalls = form == SetterForm::Static && wasSet();
    if (holdsStatic_ || form == SetterForm::Static) clear();
    setSinceBind = false;
    if (form != SetterForm::Static) return false;
    holdsStatic_ = true;
    slots = staticValues;
    meant = slots.set;
    lastCall = creation;
    forEachSlot(slots.set, [&](uint32_t slot) { origins[slot] = creation; });
    return dropsCalls;
  }

  // After a change to the stored state. A slot keeps the first reason for which it diverged.
  template <typename Agrees>
  void noteDivergences(Divergence reason, Agrees agrees) {
    if (holdsStatic_) return;
    forEachSlot(slots.set, [&](uint32_t slot) {
      if (agrees(slot)) {
        divergences[slot] = Divergence::None;
      } else if (divergences[slot] == Divergence::None) {
        divergences[slot] = reason;
      }
    });
  }

  void clear() {
    slots.set = meant = 0;
    divergences = {};
    lastCall = {};
    dynamicCount = 0;
    setWithoutCount = setWithCount = setSinceBind = holdsStatic_ = false;
  }

 private:
  bool holdsStatic_ = false;
};

struct NativeState {
  NativeArray<VkViewport> viewports;
  NativeArray<VkRect2D> scissors;
  // The last call at which Vulkan dropped state, the last that began a pass, and the last that set state aside.
  Origin loss;
  Origin pass;
  Origin settingAside;
};

}  // namespace rectify
