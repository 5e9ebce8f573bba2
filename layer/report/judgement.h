#pragma once

#include <vector>

#include "semantics/declaration.h"
#include "semantics/derive.h"
#include "semantics/finding.h"

namespace rectify {

// Report mode's judgement: where does plain Vulkan differ from the profile?

// One array as a driver without the layer holds it.
template <typename T>
struct NativeArray {
  SlotArray<T> slots;
  uint32_t dynamicCount = 0;
  bool setPlain = false;
  bool setWithCount = false;
  bool setSinceBind = false;
  bool outlivedPass = false;

  void set(SetterForm form, uint32_t first, std::span<const T> values) {
    dropStatic();
    slots.overwrite(first, values);
    if (form == SetterForm::WithCount) dynamicCount = static_cast<uint32_t>(values.size());
    (form == SetterForm::WithCount ? setWithCount : setPlain) = true;
    setSinceBind = true;
    outlivedPass = false;
  }

  void bind(SetterForm form, const SlotArray<T>& staticValues) {
    dropStatic();
    if (form == SetterForm::Static) {
      *this = {};
      holdsStatic_ = true;
      slots = staticValues;
    }
    setSinceBind = false;
  }

 private:
  void dropStatic() {
    if (holdsStatic_) *this = {};
  }

  bool holdsStatic_ = false;
};

struct NativeState {
  NativeArray<VkViewport> viewports;
  NativeArray<VkRect2D> scissors;
};

struct Draw {
  const Rules& rules;
  DrawState state;
  const NativeState& native;
  const Declaration& declared;
  const Target& target;
  bool makesPointsOrLines;
  DepthStates depthStates;
};

std::vector<Finding> judgeDraw(const Draw& draw);
std::optional<MessageId> judgeClear(const VkClearRect& rect, const Box& bounds, const Target& target);

}  // namespace rectify
