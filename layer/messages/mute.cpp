#include "messages/mute.h"

#include "messages/message_catalog.h"
#include "support/text.h"

namespace rectify {
namespace {

template <typename OnUnknown>
std::bitset<kMessageIdCount> parse(std::string_view list, OnUnknown onUnknown) {
  std::bitset<kMessageIdCount> ids;
  while (!list.empty()) {
    const std::string_view item = list.substr(0, list.find_first_of(", \t"));
    list.remove_prefix(std::min(item.size() + 1, list.size()));
    if (item.empty()) continue;
    std::string name = lowerCase(item);
    if (!name.starts_with("rectify-")) name.insert(0, "rectify-");
    size_t id = 0;
    while (id < kMessageIdCount && name != kindOf(static_cast<MessageId>(id)).name) ++id;
    if (id < kMessageIdCount) {
      ids[id] = true;
    } else {
      onUnknown(item);
    }
  }
  return ids;
}

}  // namespace

std::bitset<kMessageIdCount> mutedIds(const Settings& settings) {
  return parse(settings.value(Key::Mute), [](std::string_view /*name*/) {});
}

Settings withMuteChecked(Settings settings) {
  parse(settings.value(Key::Mute), [&](std::string_view name) {
    settings.addProblem(MessageId::SettingBadValue, settings.source(Key::Mute) + ": mute names " + excerpt(name) +
                                                        "; it takes the IDs in docs/messages.md, and skips others");
  });
  return settings;
}

}  // namespace rectify
