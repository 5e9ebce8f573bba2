#include "messages/message_rows.h"

namespace rectify {

const MessageKind& kindOf(MessageId id) { return message_rows::kCatalog[static_cast<size_t>(id)]; }

}  // namespace rectify
