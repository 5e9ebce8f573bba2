#pragma once

#include "spirv/module.h"
#include "spirv/rewrite.h"

namespace rectify::spirv {

// What the inputs or outputs of an entry point take up. It errs towards more.
struct InterfaceUse {
  // Bit i stands for location i.
  uint64_t locations = 0;
  uint64_t components = 0;
};

InterfaceUse interfaceUseOf(const Module& module, const EntryPoint& entry, spv::StorageClass storage);

// Whether a mesh shader stays within its memory with one more location for each primitive.
bool hasRoomForPrimitiveOutput(const Module& module, const EntryPoint& entry, const MeshLimits& limits);

}  // namespace rectify::spirv
