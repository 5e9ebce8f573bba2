#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace rectify::test {

using Spirv = std::vector<uint32_t>;

// By the names in this folder's CMakeLists.txt.
const std::map<std::string, Spirv>& allShaders();

inline const Spirv& shader(const std::string& name) { return allShaders().at(name); }

}  // namespace rectify::test
