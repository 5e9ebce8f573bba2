#pragma once

#include "semantics/message_id.h"

namespace rectify {

// In the order of the log_level setting: a level shows the severities up to its own.
enum class Severity : uint8_t { Off, Error, Warning, Info };

struct MessageKind {
  MessageId id;
  Severity severity;
  // Users filter and search by this, so it never changes once released.
  const char* name;
  const char* rule;
  const char* cause;
  const char* outcome;
  const char* mend;
};

const MessageKind& kindOf(MessageId id);

}  // namespace rectify
