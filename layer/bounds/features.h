#pragma once

#include "spirv/module.h"

namespace rectify::bounds {

// What RelaxedPrecision lets a driver compute with 16 bits.
enum class Relaxed : uint8_t { Nothing, OnlyFloats, Anything };

// What a module uses that decides how it can be analysed.
struct Features {
  // Every capability, execution mode, decoration and instruction set is one whose effect on the index is known, and
  // nothing is declared twice, which drivers would read in different ways.
  bool areUnderstood = true;
  Relaxed relaxed = Relaxed::Nothing;
  bool castsBits = false;
};

Features featuresOf(const spirv::Module& module, const spirv::EntryPoint& entry);

}  // namespace rectify::bounds
