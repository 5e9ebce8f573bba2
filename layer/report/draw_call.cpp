#include "report/draw_call.h"

#include "report/finding_words.h"

namespace rectify {

Place placeOf(const Device& device, VkCommandBuffer buffer, VkPipeline pipeline, const Origin& origin) {
  Place place{.stack = origin.stack,
              .owner = origin.madePipeline ? Place::Owner::Pipeline : Place::Owner::CommandBuffer};
  place.objects.reserve(2);
  place.objects.push_back(device.names.find(VK_OBJECT_TYPE_COMMAND_BUFFER, keyOf(buffer)));
  if (pipeline != VK_NULL_HANDLE) place.objects.push_back(device.names.find(VK_OBJECT_TYPE_PIPELINE, keyOf(pipeline)));
  if (origin.labels) place.labels = *origin.labels;
  return place;
}

void reportVerdict(Device& device, const DrawCall& call, const Draw& draw, const Verdict& verdict) {
  const Origin& culprit = verdict.culprit != nullptr ? *verdict.culprit : call.origin;
  const auto locate = [&] {
    Place found = placeOf(device, call.buffer, call.pipeline, culprit);
    if (verdict.isOfSettings) found.owner = Place::Owner::Nowhere;
    if (verdict.culprit != nullptr) {
      found.draw = {call.origin.command, call.origin.labels ? *call.origin.labels : std::vector<std::string>(),
                    call.origin.stack};
    }
    found.geometry = geometryOf(draw.rules, draw.state, draw.native, draw.target, verdict.slot);
    found.fix = fixOf(draw, verdict);
    return found;
  };
  device.reporter.report(
      verdict.id, culprit.command, [&] { return describeVerdict(draw, verdict); }, locate, call.times);
}

}  // namespace rectify
