#include "report/finding_words.h"

#include "messages/describe.h"

namespace rectify {
namespace {

template <typename T>
std::string describeCount(const DeclaredArray& declared, const NativeArray<T>& native) {
  if (declared.form == SetterForm::WithCount) return std::to_string(native.dynamicCount) + " (WithCount)";
  return std::to_string(declared.count) + (declared.form == SetterForm::Static ? " (static)" : " (dynamic)");
}

}  // namespace

std::string describeFinding(const Draw& draw, const Finding& finding) {
  const DerivedSlot derived = deriveSlot(draw.rules, draw.state, draw.target, finding.slot);
  std::string words = "Vulkan has viewport count " + describeCount(draw.declared.viewports, draw.native.viewports) +
                      ", scissor count " + describeCount(draw.declared.scissors, draw.native.scissors) +
                      ", and in slot " + std::to_string(finding.slot) + " viewport " +
                      describeSlot(draw.native.viewports.slots, finding.slot) + " with scissor " +
                      describeSlot(draw.native.scissors.slots, finding.slot) + "; " +
                      std::string(draw.rules.profile.name);
  if (derived.visible().empty()) return words + " draws nothing there";
  return words + " has viewport " + describe(derived.placement.viewport) + " with scissor " +
         describe(derived.visible());
}

}  // namespace rectify
