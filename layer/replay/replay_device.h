#pragma once

#include "replay/kept_objects.h"
#include "replay/own_buffers.h"

namespace rectify {

// What a device has with secondaries = replay.
struct ReplayDevice final : Part {
  // A command that the layer has no description of, and so no copy.
  struct UnknownCommand {
    std::string name;
    PFN_vkVoidFunction next = nullptr;
  };

  static ReplayDevice& of(const Device& device) { return static_cast<ReplayDevice&>(*device.replay); }

  KeptObjects objects;
  ObjectMap<PoolKind> poolKinds;
  SpareBuffers spareBuffers;

  std::mutex unknownCommandsMutex;
  std::array<UnknownCommand, 64> unknownCommands;
  // There were more than that, so some are not watched.
  std::atomic<bool> missesCommands = false;
};

}  // namespace rectify
