# Most of a test's compile time goes into GoogleTest's headers and templates.
set(CMAKE_UNITY_BUILD ON)

add_library(rectify_recording_driver STATIC mock/recording_driver.cpp mock/state_model.cpp
  "${PROJECT_SOURCE_DIR}/layer/dispatch/dispatch.cpp")
# The fuzzer of calls has its own copy, and must be able to leave this one out.
set_source_files_properties("${PROJECT_SOURCE_DIR}/layer/dispatch/dispatch.cpp" PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_include_directories(rectify_recording_driver PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(rectify_recording_driver PUBLIC rectify_core ${CMAKE_DL_LIBS})
add_executable(rectify-drive mock/drive.cpp)
target_link_libraries(rectify-drive PRIVATE rectify_recording_driver)

if(CMAKE_CROSSCOMPILING)
  # Debian has no GoogleTest for Windows, but it has the sources.
  find_path(GOOGLETEST_SOURCE_DIR googlemock/src/gmock-all.cc PATHS /usr/src/googletest REQUIRED)
  add_library(gmock STATIC
    "${GOOGLETEST_SOURCE_DIR}/googletest/src/gtest-all.cc" "${GOOGLETEST_SOURCE_DIR}/googlemock/src/gmock-all.cc")
  add_library(GTest::gmock ALIAS gmock)
  set_target_properties(gmock PROPERTIES UNITY_BUILD OFF)
  target_compile_options(gmock PRIVATE -w -O0)
  foreach(part googletest googlemock)
    target_include_directories(gmock SYSTEM PUBLIC "${GOOGLETEST_SOURCE_DIR}/${part}/include" PRIVATE "${GOOGLETEST_SOURCE_DIR}/${part}")
  endforeach()
else()
  find_package(GTest QUIET CONFIG)
endif()
find_path(VOLK_INCLUDE_DIR volk.c HINTS "$ENV{VULKAN_SDK}/include" PATH_SUFFIXES volk)
find_path(STB_INCLUDE_DIR stb/stb_easy_font.h)
find_program(GLSLANG NAMES glslang glslangValidator)
find_program(SPIRV_AS spirv-as)
find_program(SPIRV_OPT spirv-opt)
find_program(SPIRV_LINK spirv-link)
rectify_can_build(hasHarness demo-and-tests VOLK_INCLUDE_DIR "volk with its source" STB_INCLUDE_DIR "stb's headers" GLSLANG glslang
  SPIRV_AS spirv-as SPIRV_OPT spirv-opt SPIRV_LINK spirv-link)
if(NOT hasHarness)
  return()
endif()

add_subdirectory(shaders)

add_library(volk STATIC "${VOLK_INCLUDE_DIR}/volk.c")
target_compile_options(volk PRIVATE -w)
target_compile_definitions(volk PUBLIC VK_NO_PROTOTYPES)
target_include_directories(volk SYSTEM PUBLIC "${VOLK_INCLUDE_DIR}")
target_link_libraries(volk PUBLIC rectify_headers ${CMAKE_DL_LIBS})

file(CONFIGURE OUTPUT stb_image_write.c CONTENT "#define STB_IMAGE_WRITE_IMPLEMENTATION\n#include <stb/stb_image_write.h>\n")
add_library(stb_image_write STATIC "${CMAKE_CURRENT_BINARY_DIR}/stb_image_write.c")
target_compile_options(stb_image_write PRIVATE -w -O0)
target_include_directories(stb_image_write SYSTEM PUBLIC "${STB_INCLUDE_DIR}")

# Test code is slow to optimise and gains nothing by it.
add_library(rectify_unoptimised INTERFACE)
target_compile_options(rectify_unoptimised INTERFACE -O0)
if(RECTIFY_SANITIZE MATCHES "undefined")
  # It is there for Rectify's own code, and is much of the time that the tests take to compile.
  target_compile_options(rectify_unoptimised INTERFACE -fno-sanitize=undefined,float-cast-overflow)
endif()

# These two work on each pixel, and have no GoogleTest in them.
set_source_files_properties(conformance/model.cpp harness/picture.cpp PROPERTIES COMPILE_OPTIONS "-O2;-ffp-contract=off")

add_library(rectify_harness STATIC
  harness/gpu.cpp
  harness/instance.cpp
  harness/picture.cpp
  harness/pipeline_info.cpp
  harness/pipelines.cpp
  harness/route.cpp
  harness/run.cpp
  harness/scene.cpp
  harness/scene_passes.cpp
  harness/shader_objects.cpp
  harness/swapchain.cpp
  harness/target.cpp
  harness/value_context.cpp)
target_link_libraries(rectify_harness PUBLIC rectify_shaders rectify_prefix Rectify::state volk PRIVATE stb_image_write rectify_unoptimised)
if(WIN32)
  target_link_libraries(rectify_harness PUBLIC Rectify::embed_dll)
  target_compile_options(rectify_unoptimised INTERFACE -Wa,-mbig-obj)
  target_link_options(rectify_harness INTERFACE -static)
  target_link_options(rectify-drive PRIVATE -static)
else()
  target_link_libraries(rectify_harness PUBLIC Rectify::embed)
endif()
add_dependencies(rectify_harness VkLayer_rectify)

# A second architecture is built only to run the conformance suite.
if(NOT RECTIFY_LAYER_ONLY AND NOT CMAKE_CROSSCOMPILING)
  set(isForDevelopment ON)
  add_executable(rectify-demo demo/demo.cpp)
  target_link_libraries(rectify-demo PRIVATE rectify_harness rectify_unoptimised)
endif()

if(TARGET GTest::gmock)
  set(hasGoogleTest ON)
endif()
rectify_can_build(hasTests all-tests hasGoogleTest "GoogleTest and GoogleMock")
if(NOT hasTests)
  return()
endif()

add_library(rectify_testing STATIC harness/testing.cpp)
target_link_libraries(rectify_testing PUBLIC rectify_harness rectify_unoptimised GTest::gmock)

add_executable(rectify-conformance
  conformance/api_test.cpp
  conformance/bad_calls_test.cpp
  conformance/bundles_test.cpp
  conformance/clears_test.cpp conformance/depth_clamp_test.cpp
  conformance/embedded_test.cpp
  conformance/fewer_slots_test.cpp
  conformance/generated_commands_test.cpp
  conformance/lifetime_test.cpp
  conformance/locked_test.cpp
  conformance/main.cpp
  conformance/model.cpp
  conformance/options_test.cpp
  conformance/passed_by_test.cpp
  conformance/pipelines_test.cpp
  conformance/plain_vulkan_test.cpp
  conformance/presets_test.cpp
  conformance/profiles_test.cpp
  conformance/property_test.cpp
  conformance/rects_test.cpp
  conformance/replayed_commands_test.cpp
  conformance/scope_test.cpp
  conformance/slots_test.cpp
  conformance/stored_shaders_test.cpp
  conformance/value_test.cpp
  conformance/whole_target_test.cpp
  $<$<NOT:$<PLATFORM_ID:Windows>>:conformance/without_layer.cpp>)
target_link_libraries(rectify-conformance PRIVATE rectify_testing)
add_test(NAME conformance COMMAND rectify-conformance --gtest_brief=1)
# The library has no part in the value's route, and one route of the property test shows its part in the rest.
# scripts/matrix runs every case.
add_test(NAME conformance-embedded COMMAND rectify-conformance --gtest_brief=1 --embedded
  --gtest_filter=-RandomCalls.*Replay:RandomCalls.*WithCount:*Value)
add_test(NAME conformance-embedded-instance
  COMMAND rectify-conformance --gtest_brief=1 --embedded=instance --gtest_filter=*/DynamicWithCount:*/Replay:Embedded.*:Bundles.*:PassedBy.*)

if(isForDevelopment)
  include(Development.cmake)
endif()
