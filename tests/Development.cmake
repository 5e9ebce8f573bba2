# The tests, fuzzers and benchmarks that need the build tree. Those with the label `driverless` need no Vulkan driver.

find_package(nlohmann_json QUIET)
find_library(SPIRV_TOOLS_LIBRARY SPIRV-Tools)
find_library(SPIRV_OPTIMIZER_LIBRARY SPIRV-Tools-opt)

include(unit/Unit.cmake)
include(mock/Mock.cmake)
include(guest/Guest.cmake)
include(programs/Programs.cmake)
include(fuzz/Fuzz.cmake)
include(bench/Bench.cmake)
