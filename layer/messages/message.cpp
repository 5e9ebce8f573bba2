#include "messages/message.h"

#include <algorithm>

#include "support/text.h"

namespace rectify {
namespace {

std::string wordsOf(const Place& place) {
  std::string words;
  for (const NamedObject& object : place.objects) {
    if (!object.name.empty()) appendItem(words, nameOf(object.type) + (' ' + quote(object.name)));
  }
  std::string labels;
  for (const std::string& label : place.labels) labels += (labels.empty() ? "label " : " > ") + quote(label);
  if (!labels.empty()) appendItem(words, labels);
  return words;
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

  words += std::string(kind.cause) + " (" + kind.rule + "): " + message.values + ".";
  if (const std::string place = wordsOf(message.place); !place.empty()) words += " In " + place + ".";
  return words + (enforced ? " Result: " : " If enforced: ") + kind.outcome + ". To mend: " + kind.mend + ".";
}

bool samePlace(const Message& a, const Message& b) {
  return a.id == b.id && std::string_view(a.command) == b.command && a.place.labels == b.place.labels &&
         std::ranges::equal(a.place.objects, b.place.objects, {}, &NamedObject::name, &NamedObject::name);
}

}  // namespace rectify
