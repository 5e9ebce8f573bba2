#pragma once

#include "semantics/message_id.h"

namespace rectify {

// In the order of the log_level setting: a level shows the severities up to its own.
enum class Severity : uint8_t { Off, Error, Warning, Info };

// A Suspicion is a warning in report mode, and where the layer is sure that a pixel is wrong. Otherwise it is info.
enum class Weight : uint8_t { Error, Warning, Suspicion, Info };

struct MessageKind {
  Severity severity() const {
    if (weight == Weight::Error) return Severity::Error;
    return weight == Weight::Info ? Severity::Info : Severity::Warning;
  }

  MessageId id;
  Weight weight;
  // Users filter and search by this, so it never changes once released.
  const char* name;
  const char* rule;
  const char* cause;
  const char* outcome;
  const char* fix;
};

const MessageKind& kindOf(MessageId id);

}  // namespace rectify
