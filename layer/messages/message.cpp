#include "messages/message.h"

#include "support/text.h"

namespace rectify {
namespace {

std::string sentencesOf(const Place& place) {
  std::string names;
  for (const NamedObject& object : place.objects) {
    if (!object.name.empty()) appendItem(names, nameOf(object.type) + (' ' + quote(object.name)));
  }
  if (!place.labels.empty()) appendItem(names, quoteLabels(place.labels));
  std::string sentences = names.empty() ? "" : " In " + names + ".";
  if (const auto frames = framesOfProgram(place.stack); !frames.empty()) {
    sentences += " Called from " + quote(frames[0].path()) + "+" + hexNumber(frames[0].offset) + ".";
  }
  if (place.draw) {
    sentences += std::string(" First affects ") + place.draw->command +
                 (place.draw->labels.empty() ? "" : " under " + quoteLabels(place.draw->labels)) + ".";
  }
  return sentences;
}

std::string_view nameOfOwner(const Place& place) {
  const auto index = static_cast<size_t>(place.owner);
  return index < place.objects.size() ? place.objects[index].name : std::string_view();
}

}  // namespace

const char* nameOf(Severity severity) {
  return severity == Severity::Error ? "error" : (severity == Severity::Warning ? "warning" : "info");
}

const char* nameOf(VkObjectType type) { return type == VK_OBJECT_TYPE_PIPELINE ? "pipeline" : "command buffer"; }

std::string wordsOf(const Message& message, bool enforced) {
  const MessageKind& kind = kindOf(message.id);
  std::string words = std::string("[") + kind.name + "] " + message.command + ": ";
  if (*kind.rule == '\0') return words + message.values;

  words += std::string(kind.cause) + " (" + kind.rule + "): " + message.values + "." + sentencesOf(message.place);
  return words + (enforced ? " Result: " : " If enforced: ") + kind.outcome + ". Fix: " + message.fix() + ".";
}

bool samePlace(const Message& a, const Message& b) {
  if (a.id != b.id || a.place.owner != b.place.owner) return false;
  return a.place.owner == Place::Owner::Nowhere ||
         (a.place.stack == b.place.stack && std::string_view(a.command) == b.command &&
          a.place.labels == b.place.labels && nameOfOwner(a.place) == nameOfOwner(b.place));
}

}  // namespace rectify
