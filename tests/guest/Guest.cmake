rectify_can_build(canBuild guest nlohmann_json_FOUND nlohmann/json SPIRV_TOOLS_LIBRARY "SPIRV-Tools' library")
if(NOT canBuild)
  return()
endif()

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
# scripts/harden lets every allocation fail in turn.
set_tests_properties(guest PROPERTIES ENVIRONMENT RECTIFY_ALLOCATION_STEP=5)
