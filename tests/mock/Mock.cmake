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
set_tests_properties(mock PROPERTIES LABELS driverless)
