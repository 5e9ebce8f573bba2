#pragma once

#include "replay/kept_objects.h"
#include "replay/own_buffers.h"

namespace rectify {

// What a device has with secondaries = replay.
struct ReplayDevice final : Part {
  static ReplayDevice& of(const Device& device) { return static_cast<ReplayDevice&>(*device.replay); }

  KeptObjects objects;
  ObjectMap<PoolKind> poolKinds;
  SpareBuffers spareBuffers;
};

}  // namespace rectify
