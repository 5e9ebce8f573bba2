# The tests, fuzzers and benchmarks that need the build tree.

find_package(benchmark REQUIRED)
find_package(nlohmann_json REQUIRED)
find_library(SPIRV_TOOLS_LIBRARY SPIRV-Tools REQUIRED)
find_library(SPIRV_OPTIMIZER_LIBRARY SPIRV-Tools-opt REQUIRED)
find_library(VULKAN_LOADER_LIBRARY vulkan REQUIRED)

list(JOIN RECTIFY_FOLDERS " " folders)
add_executable(rectify-unit-tests
  unit/bounds_test.cpp unit/documents_test.cpp unit/layout_test.cpp unit/random_shader.cpp unit/settings_test.cpp
  unit/spirv_test.cpp unit/state_test.cpp unit/support_test.cpp)
target_link_libraries(rectify-unit-tests PRIVATE
  rectify_core Rectify::state rectify_shaders rectify_unoptimised GTest::gmock_main nlohmann_json::nlohmann_json
  "${SPIRV_OPTIMIZER_LIBRARY}" "${SPIRV_TOOLS_LIBRARY}")
target_compile_definitions(rectify-unit-tests PRIVATE
  RECTIFY_FOLDERS="${folders}"
  RECTIFY_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
  RECTIFY_MANIFEST_PATH="${PROJECT_BINARY_DIR}/share/vulkan/implicit_layer.d/VkLayer_rectify.${RECTIFY_BITS}.json")
add_test(NAME unit COMMAND rectify-unit-tests --gtest_brief=1)

add_library(rectify_random_calls STATIC mock/random_calls.cpp)
target_link_libraries(rectify_random_calls PUBLIC Rectify::state rectify_recording_driver rectify_shaders)

add_executable(rectify-mock-tests
  mock/clamp_range_test.cpp
  mock/extensions_test.cpp
  mock/hidden_code_test.cpp
  mock/hooks_test.cpp
  mock/random_calls_test.cpp
  mock/replay_test.cpp
  mock/shared_handles_test.cpp
  mock/shared_state_test.cpp
  mock/slot_count_test.cpp)
target_link_libraries(rectify-mock-tests PRIVATE rectify_testing rectify_random_calls GTest::gmock_main)
target_compile_definitions(rectify-mock-tests PRIVATE
  RECTIFY_LAYER_PATH="$<TARGET_FILE:VkLayer_rectify>"
  RECTIFY_TAPED_COMMANDS_HEADER="${PROJECT_BINARY_DIR}/layer/generated/replay/taped_commands.h"
  RECTIFY_VULKAN_HEADER="${RECTIFY_VULKAN_INCLUDE_DIR}/vulkan/vulkan_core.h"
  RECTIFY_VULKAN_REGISTRY="${RECTIFY_VULKAN_REGISTRY}")
add_test(NAME mock COMMAND rectify-mock-tests --gtest_brief=1)

# Each has a prefix of its own, so that only the tests that ask for it can load it.
set(spyPrefix "${CMAKE_CURRENT_BINARY_DIR}/spy")
add_library(rectify_spy MODULE guest/spy_layer.cpp)
target_link_libraries(rectify_spy PRIVATE rectify_shaders rectify_headers)
set_target_properties(rectify_spy PROPERTIES LIBRARY_OUTPUT_DIRECTORY "${spyPrefix}")
configure_file(guest/spy.json.in "${spyPrefix}/share/vulkan/explicit_layer.d/spy.json" COPYONLY)

set(probedPrefix "${CMAKE_CURRENT_BINARY_DIR}/probed")
rectify_add_module(rectify_probed rectify_layer_entry "${CMAKE_CURRENT_SOURCE_DIR}/guest/probe.map" guest/probe.cpp)
target_include_directories(rectify_probed PRIVATE "${CMAKE_CURRENT_SOURCE_DIR}")
# The C++ library must be inside even under a sanitizer, or its strings would use another operator new.
target_link_options(rectify_probed PRIVATE -static-libstdc++ LINKER:--wrap=pthread_mutex_lock)
set_target_properties(rectify_probed PROPERTIES LIBRARY_OUTPUT_DIRECTORY "${probedPrefix}")
rectify_write_manifests("${probedPrefix}" ../../../librectify_probed.so)

add_executable(rectify-guest-tests
  compatibility/compatibility_test.cpp
  guest/advice_test.cpp
  guest/blame_test.cpp
  guest/downstream_test.cpp
  guest/example_test.cpp
  guest/loading_test.cpp
  guest/main.cpp
  guest/messages_test.cpp
  guest/report_mode_test.cpp
  guest/resources_test.cpp
  guest/settings_test.cpp)
target_link_libraries(rectify-guest-tests PRIVATE rectify_testing nlohmann_json::nlohmann_json "${SPIRV_TOOLS_LIBRARY}")
target_compile_definitions(rectify-guest-tests PRIVATE
  RECTIFY_SPY_PREFIX="${spyPrefix}" RECTIFY_SPY_PATH="$<TARGET_FILE:rectify_spy>"
  RECTIFY_PROBED_PREFIX="${probedPrefix}" RECTIFY_PROBED_PATH="$<TARGET_FILE:rectify_probed>")
foreach(version 1 2 3)
  add_library(rectify_program${version} OBJECT compatibility/program.c)
  target_include_directories(rectify_program${version} SYSTEM PRIVATE compatibility/version${version} "${RECTIFY_VULKAN_INCLUDE_DIR}")
  target_compile_definitions(rectify_program${version} PRIVATE RECTIFY_PROGRAM=programOfVersion${version})
  target_link_libraries(rectify-guest-tests PRIVATE rectify_program${version})
endforeach()

find_library(IMGUI_LIBRARY imgui)
find_path(IMGUI_INCLUDE_DIR imgui.h PATH_SUFFIXES imgui)
find_file(IMGUI_BACK_END imgui_impl_vulkan.cpp PATHS /usr/share/doc/libimgui-dev/examples/backends)
if(IMGUI_LIBRARY AND IMGUI_INCLUDE_DIR AND IMGUI_BACK_END)
  find_library(STB_LIBRARY stb REQUIRED)
  add_library(imgui_back_end STATIC "${IMGUI_BACK_END}")
  target_compile_options(imgui_back_end PRIVATE -w -O0)
  target_compile_definitions(imgui_back_end PUBLIC IMGUI_IMPL_VULKAN_NO_PROTOTYPES RECTIFY_HAS_IMGUI)
  target_include_directories(imgui_back_end SYSTEM PUBLIC "${IMGUI_INCLUDE_DIR}" "${IMGUI_INCLUDE_DIR}/backends")
  target_link_libraries(imgui_back_end PUBLIC "${IMGUI_LIBRARY}" "${STB_LIBRARY}" rectify_headers)
  target_link_libraries(rectify-guest-tests PRIVATE imgui_back_end)
endif()
add_dependencies(rectify-guest-tests rectify_spy rectify_probed)
add_test(NAME guest COMMAND rectify-guest-tests --gtest_brief=1 --gtest_filter=-Soak.*)

add_executable(rectify-example "${PROJECT_SOURCE_DIR}/examples/direct3d9_state.c")
target_link_libraries(rectify-example PRIVATE rectify_headers "${VULKAN_LOADER_LIBRARY}")

# For the compiler's warnings and the linters. embed_test.sh links it as a user would.
add_executable(rectify-embed-example "${PROJECT_SOURCE_DIR}/examples/embedded.c")
target_link_libraries(rectify-embed-example PRIVATE Rectify::embed volk)

add_executable(rectify-state-example "${PROJECT_SOURCE_DIR}/examples/state_alone.c")
target_link_libraries(rectify-state-example PRIVATE Rectify::state)

add_executable(rectify-by-name programs/by_name.c)
target_link_libraries(rectify-by-name PRIVATE rectify_headers ${CMAKE_DL_LIBS})

add_executable(rectify-faulty programs/faulty.cpp)
target_link_libraries(rectify-faulty PRIVATE rectify_harness)
# Its debug information must lead to the real source file.
target_compile_options(rectify-faulty PRIVATE -g1 "-fdebug-prefix-map=${PROJECT_SOURCE_DIR}/=${PROJECT_SOURCE_DIR}/")

# For the compiler's warnings and the linters. The tests of lines build them in many ways.
add_library(rectify_lines OBJECT programs/lines/engine.c programs/lines/host.c programs/lines/plugin.c programs/lines/plugin_host.c)
target_link_libraries(rectify_lines PRIVATE rectify_headers)
set_target_properties(rectify_lines PROPERTIES UNITY_BUILD OFF)

add_test(NAME registry COMMAND "${Python3_EXECUTABLE}" -B "${CMAKE_CURRENT_SOURCE_DIR}/programs/registry_test.py" "${CMAKE_CXX_COMPILER}"
  "${RECTIFY_VULKAN_REGISTRY}" "${RECTIFY_VULKAN_INCLUDE_DIR}" "${RECTIFY_SPIRV_INCLUDE_DIR}" "${PROJECT_BINARY_DIR}/layer/generated")
add_test(NAME show COMMAND "${Python3_EXECUTABLE}" "${CMAKE_CURRENT_SOURCE_DIR}/programs/show_test.py" $<TARGET_FILE:rectify>)

# A sanitizer's runtime changes what these measure.
if(NOT RECTIFY_SANITIZE)
  set(programs "${CMAKE_CURRENT_SOURCE_DIR}/programs")
  add_test(NAME launcher COMMAND "${programs}/launcher_test.sh" "${PROJECT_BINARY_DIR}")
  add_test(NAME suite COMMAND "${programs}/suite_test.sh" "${PROJECT_BINARY_DIR}")
  add_test(NAME privileged COMMAND "${programs}/privileged_test.sh" $<TARGET_FILE:rectify-drive> $<TARGET_FILE:VkLayer_rectify>)
  add_test(NAME embed COMMAND "${programs}/embed_test.sh" "${PROJECT_BINARY_DIR}")
  add_test(NAME state COMMAND "${programs}/state_test.sh" "${PROJECT_BINARY_DIR}")
  add_test(NAME stand-in COMMAND "${programs}/stand_in_test.sh" $<TARGET_FILE:rectify-loader> $<TARGET_FILE:rectify-by-name>)
  add_test(NAME valgrind COMMAND "${programs}/valgrind_test.sh" "${PROJECT_BINARY_DIR}")
  add_test(NAME report COMMAND "${programs}/report_test.sh" "${PROJECT_BINARY_DIR}")
  add_test(NAME lines COMMAND "${programs}/lines_test.sh" "${PROJECT_BINARY_DIR}")
  add_test(NAME page COMMAND "${programs}/page_test.sh" "${PROJECT_BINARY_DIR}")
  foreach(tool renderdoc configurator)
    add_test(NAME ${tool} COMMAND "${programs}/tools_test.sh" "${PROJECT_BINARY_DIR}" ${tool})
  endforeach()
  set_tests_properties(privileged page renderdoc configurator PROPERTIES SKIP_RETURN_CODE 77)
  if(CMAKE_BUILD_TYPE STREQUAL "Release")
    add_test(NAME library COMMAND "${programs}/library_test.sh" $<TARGET_FILE:VkLayer_rectify>)
  endif()
endif()

add_library(rectify_replay OBJECT fuzz/replay.cpp)
target_include_directories(rectify_replay PRIVATE "${CMAKE_CURRENT_SOURCE_DIR}")
foreach(fuzzer spirv settings calls)
  add_executable(fuzz-${fuzzer} fuzz/${fuzzer}_fuzzer.cpp)
  target_link_libraries(fuzz-${fuzzer} PRIVATE rectify_core rectify_shaders)
  if(RECTIFY_SANITIZE MATCHES "fuzzer")
    target_link_options(fuzz-${fuzzer} PRIVATE -fsanitize=fuzzer)
  else()
    target_link_libraries(fuzz-${fuzzer} PRIVATE rectify_replay)
  endif()
  file(GLOB inputs CONFIGURE_DEPENDS fuzz/inputs/${fuzzer}/*)
  if(fuzzer STREQUAL "spirv")
    list(APPEND inputs shaders/linked.spv)
  endif()
  add_test(NAME fuzz-${fuzzer}-inputs COMMAND fuzz-${fuzzer} ${inputs})
endforeach()
target_link_libraries(fuzz-spirv PRIVATE "${SPIRV_TOOLS_LIBRARY}")
target_link_libraries(fuzz-calls PRIVATE rectify_layer_entry rectify_hooks rectify_random_calls)

add_library(rectify_workloads STATIC bench/bundles.cpp bench/rewriting.cpp bench/stage.cpp bench/values.cpp bench/workloads.cpp)
target_link_libraries(rectify_workloads PUBLIC rectify_harness)
add_executable(rectify-count bench/count.cpp)
target_link_libraries(rectify-count PRIVATE rectify_workloads)
add_executable(rectify-time bench/time.cpp)
target_link_libraries(rectify-time PRIVATE rectify_workloads benchmark::benchmark)
add_executable(rectify-guard-cost bench/guard_cost.cpp)
target_link_libraries(rectify-guard-cost PRIVATE rectify_harness rectify_unoptimised)
