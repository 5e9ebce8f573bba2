#include "report/finding_words.h"

#include "messages/describe.h"

namespace rectify {
namespace {

template <typename T>
std::string describeCount(const DeclaredArray& declared, const NativeArray<T>& native) {
  if (declared.form == SetterForm::WithCount) return std::to_string(native.dynamicCount) + " (WithCount)";
  return std::to_string(declared.count) + (declared.form == SetterForm::Static ? " (static)" : " (dynamic)");
}

std::string describeProfile(const Draw& draw, uint32_t slot) {
  // Whoever copies this viewport must not get it moved a second time.
  const DerivedSlot derived = deriveSlot(draw.rulesWithoutMoves, draw.state, draw.target, slot);
  if (derived.visible().empty()) return " draws nothing there";
  return " has viewport " + describe(derived.placement.viewport) + " with scissor " + describe(derived.visible());
}

std::string describeSettings(const Options& options) {
  const char* names = "flip_y and half_pixel turn";
  if (!options.flipY || !options.halfPixel) names = options.flipY ? "flip_y turns" : "half_pixel turns";
  const std::string shift = options.halfPixel ? " + 0.5" : "";
  return names + (" every viewport (x, y, width, height) into (x" + shift) + (options.flipY ? ", y + height" : ", y") +
         shift + (options.flipY ? ", width, -height)" : ", width, height)");
}

std::string describeSecondary(const Draw& draw) {
  const bool lacksViewport = draw.native.viewports.slots.set == 0;
  const char* lack = lacksViewport && draw.native.scissors.slots.set == 0 ? "viewport or scissor"
                                                                          : (lacksViewport ? "viewport" : "scissor");
  const bool inherits = draw.rules.profile.inheritance != Inheritance::None;
  const bool isInline = draw.rules.options.secondaries == Secondaries::Inline;
  return std::string("the secondary sets no ") + lack + ", so in Vulkan it has none; " +
         std::string(isInline ? "secondaries = inline" : draw.rules.profile.name) +
         (inherits ? " starts it with the primary's state, and" : " starts it with nothing too, and") +
         describeProfile(draw, 0);
}

}  // namespace

std::string describeVerdict(const Draw& draw, const Verdict& verdict) {
  if (verdict.isOfSettings) return describeSettings(draw.rules.options);
  if (verdict.id == MessageId::SecondaryStateUnset) return describeSecondary(draw);
  return "Vulkan has viewport count " + describeCount(draw.declared.viewports, draw.native.viewports) +
         ", scissor count " + describeCount(draw.declared.scissors, draw.native.scissors) + ", and in slot " +
         std::to_string(verdict.slot) + " viewport " + describeSlot(draw.native.viewports.slots, verdict.slot) +
         " with scissor " + describeSlot(draw.native.scissors.slots, verdict.slot) + "; " +
         std::string(draw.rules.profile.name) + describeProfile(draw, verdict.slot);
}

const char* fixOf(const Draw& draw, const Verdict& verdict) {
  // In Metal such a pass has a size of its own.
  if (verdict.id == MessageId::ScissorOutsideArea && !draw.rasterization.hasAttachments &&
      !draw.rules.profile.defaultsToWholeTarget) {
    return "enlarge the render area, and any framebuffer, to hold the viewport's part of the scissor: without "
           "attachments, nothing else limits a draw in Direct3D";
  }
  if (verdict.id != MessageId::ViewportAdjusted) return nullptr;
  return verdict.isOfSettings ? "make that change wherever a viewport is set, and then turn the setting off"
                              : "set the viewport that the message gives for the profile";
}

Geometry geometryOf(const Rules& rules, const DrawState& state, const NativeState& native, const Target& target,
                    uint32_t slot) {
  Geometry geometry{slot, target.size, target.area};
  if (native.viewports.slots.has(slot)) geometry.vulkan.viewport = native.viewports.slots.items[slot];
  if (native.scissors.slots.has(slot)) geometry.vulkan.scissor = boxOf(native.scissors.slots.items[slot]);
  geometry.vulkan.pixels = nativePixels(rules, native, slot);
  const DerivedSlot derived = deriveSlot(rules, state, target, slot);
  if (!derived.placement.box().empty()) geometry.profile.viewport = derived.placement.viewport;
  if (!derived.scissor.empty()) geometry.profile.scissor = intersect(derived.scissor, target.area);
  geometry.profile.pixels = derived.visible().empty() ? Box{} : derived.visible();
  return geometry;
}

}  // namespace rectify
