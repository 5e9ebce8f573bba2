# The only tests that also build for Windows.
add_library(rectify_recording_driver STATIC mock/recording_driver.cpp mock/state_model.cpp
  "${PROJECT_SOURCE_DIR}/layer/dispatch/dispatch.cpp")
target_include_directories(rectify_recording_driver PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(rectify_recording_driver PUBLIC rectify_core ${CMAKE_DL_LIBS})
add_executable(rectify-drive mock/drive.cpp)
target_link_libraries(rectify-drive PRIVATE rectify_recording_driver)
if(WIN32)
  target_link_options(rectify-drive PRIVATE -static)
  return()
endif()

find_package(GTest REQUIRED CONFIG)
find_package(PNG REQUIRED)
find_path(VOLK_INCLUDE_DIR volk.c REQUIRED)
find_path(STB_INCLUDE_DIR stb/stb_easy_font.h REQUIRED)

add_subdirectory(shaders)

add_library(volk STATIC "${VOLK_INCLUDE_DIR}/volk.c")
target_compile_options(volk PRIVATE -w)
target_compile_definitions(volk PUBLIC VK_NO_PROTOTYPES)
target_include_directories(volk SYSTEM PUBLIC "${VOLK_INCLUDE_DIR}")
target_link_libraries(volk PUBLIC rectify_headers ${CMAKE_DL_LIBS})

# Test code is slow to optimise and gains nothing by it.
add_library(rectify_unoptimised INTERFACE)
target_compile_options(rectify_unoptimised INTERFACE -O0)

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
  harness/target.cpp)
target_include_directories(rectify_harness SYSTEM PRIVATE "${STB_INCLUDE_DIR}")
target_link_libraries(rectify_harness PUBLIC rectify_shaders rectify_prefix volk PRIVATE PNG::PNG rectify_unoptimised)
add_dependencies(rectify_harness VkLayer_rectify)

add_library(rectify_testing STATIC harness/testing.cpp)
target_link_libraries(rectify_testing PUBLIC rectify_harness rectify_unoptimised GTest::gmock)

add_executable(rectify-conformance
  conformance/api_test.cpp
  conformance/bad_calls_test.cpp
  conformance/bundles_test.cpp
  conformance/depth_clamp_test.cpp
  conformance/generated_commands_test.cpp
  conformance/lifetime_test.cpp
  conformance/main.cpp
  conformance/model.cpp
  conformance/options_test.cpp
  conformance/pipelines_test.cpp
  conformance/plain_vulkan_test.cpp
  conformance/profiles_test.cpp
  conformance/property_test.cpp
  conformance/rects_test.cpp
  conformance/replayed_commands_test.cpp
  conformance/scope_test.cpp
  conformance/slots_test.cpp
  conformance/whole_target_test.cpp
  conformance/without_layer.cpp)
target_link_libraries(rectify-conformance PRIVATE rectify_testing)
add_test(NAME conformance COMMAND rectify-conformance --gtest_brief=1)

add_executable(rectify-demo demo/demo.cpp)
target_link_libraries(rectify-demo PRIVATE rectify_harness rectify_unoptimised)

# A second architecture is built only to run the conformance suite.
if(NOT RECTIFY_LAYER_ONLY)
  include(Development.cmake)
endif()
