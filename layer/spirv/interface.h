#pragma once

#include "spirv/module.h"

namespace rectify::spirv {

// What the inputs or outputs of an entry point take up. It errs towards more.
struct InterfaceUse {
  // Bit i stands for location i.
  uint64_t locations = 0;
  uint64_t components = 0;
};

InterfaceUse interfaceUseOf(const Module& module, const EntryPoint& entry, spv::StorageClass storage);

}  // namespace rectify::spirv
