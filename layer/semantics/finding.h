#pragma once

#include <cstdint>

#include "semantics/message_id.h"

namespace rectify {

// What a rule has to say, before anyone puts it into words.
struct Finding {
  MessageId id;
  uint32_t slot = 0;
};

}  // namespace rectify
