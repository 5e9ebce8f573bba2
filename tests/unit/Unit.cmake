rectify_can_build(canBuild unit nlohmann_json_FOUND nlohmann/json SPIRV_TOOLS_LIBRARY "SPIRV-Tools' library"
  SPIRV_OPTIMIZER_LIBRARY "SPIRV-Tools' optimizer library")
if(NOT canBuild)
  return()
endif()

# The value's tests run on the static library, on the single header as the shared library, and on its portable form.
add_library(rectify_state_cases OBJECT unit/state_calls_test.cpp unit/state_test.cpp)
target_include_directories(rectify_state_cases PRIVATE "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(rectify_state_cases PUBLIC rectify_core GTest::gmock_main PRIVATE rectify_unoptimised)
add_executable(rectify-state-tests $<TARGET_OBJECTS:rectify_state_cases>)
target_link_libraries(rectify-state-tests PRIVATE rectify_core GTest::gmock_main rectify_state_shared)
add_test(NAME single-header-cases COMMAND rectify-state-tests --gtest_brief=1)
add_executable(rectify-portable-state-tests "${RECTIFY_STATE_IMPLEMENTATION_FILE}")
target_link_libraries(rectify-portable-state-tests PRIVATE rectify_state_cases)
target_compile_definitions(rectify-portable-state-tests PRIVATE RECTIFY_PORTABLE)
target_compile_options(rectify-portable-state-tests PRIVATE -pedantic-errors)
set_target_properties(rectify-portable-state-tests PROPERTIES CXX_STANDARD 17)
add_test(NAME portable-single-header-cases COMMAND rectify-portable-state-tests --gtest_brief=1)

list(JOIN RECTIFY_FOLDERS " " folders)
add_executable(rectify-unit-tests
  unit/bounds_test.cpp unit/documents_test.cpp unit/layout_test.cpp unit/random_shader.cpp unit/rules_test.cpp
  unit/settings_test.cpp unit/spirv_test.cpp unit/support_test.cpp)
target_link_libraries(rectify-unit-tests PRIVATE
  rectify_core rectify_state_cases Rectify::state rectify_shaders rectify_unoptimised GTest::gmock_main nlohmann_json::nlohmann_json
  "${SPIRV_OPTIMIZER_LIBRARY}" "${SPIRV_TOOLS_LIBRARY}")
target_compile_definitions(rectify-unit-tests PRIVATE
  RECTIFY_FOLDERS="${folders}"
  RECTIFY_MAN_PAGE_PATH="${PROJECT_BINARY_DIR}/share/man/man1/rectify.1"
  RECTIFY_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
  RECTIFY_MANIFEST_PATH="${PROJECT_BINARY_DIR}/share/vulkan/implicit_layer.d/VkLayer_rectify.${RECTIFY_BITS}.json")
add_test(NAME unit COMMAND rectify-unit-tests --gtest_brief=1)
set_tests_properties(unit single-header-cases portable-single-header-cases PROPERTIES LABELS driverless)
