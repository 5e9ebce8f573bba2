#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace rectify::test {

using Spirv = std::vector<uint32_t>;

// By the names in this folder's CMakeLists.txt.
const std::map<std::string, Spirv>& allShaders();

inline const Spirv& shader(const std::string& name) { return allShaders().at(name); }

// One of the ways of bounded.glsl.
struct BoundedForm {
  const char* name;
  uint32_t slots;
  // What it gives for the slot 11 in its push constants.
  uint32_t indexOfEleven;
  bool needsGuard = false;
};

inline constexpr std::array<BoundedForm, 13> kBoundedForms{{{"mask", 2, 1},
                                                            {"remainder", 6, 5},
                                                            {"min", 5, 4},
                                                            {"clamp", 7, 6},
                                                            {"sum of products", 8, 5},
                                                            {"specialization constant", 4, 3},
                                                            {"table", 4, 1},
                                                            {"out parameter", 5, 4},
                                                            {"private variable", 5, 4},
                                                            {"loop", 6, 5},
                                                            {"comparison", 3, 0},
                                                            {"signed remainder", 4, 3, true},
                                                            {"wide mask", 16, 11, true}}};

}  // namespace rectify::test
