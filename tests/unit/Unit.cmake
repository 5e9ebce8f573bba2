rectify_can_build(canBuild unit nlohmann_json_FOUND nlohmann/json SPIRV_TOOLS_LIBRARY "SPIRV-Tools' library"
  SPIRV_OPTIMIZER_LIBRARY "SPIRV-Tools' optimizer library")
if(NOT canBuild)
  return()
endif()

list(JOIN RECTIFY_FOLDERS " " folders)
add_executable(rectify-unit-tests
  unit/bounds_test.cpp unit/documents_test.cpp unit/layout_test.cpp unit/random_shader.cpp unit/rules_test.cpp
  unit/settings_test.cpp
  unit/spirv_test.cpp unit/state_test.cpp unit/support_test.cpp)
target_link_libraries(rectify-unit-tests PRIVATE
  rectify_core Rectify::state rectify_shaders rectify_unoptimised GTest::gmock_main nlohmann_json::nlohmann_json
  "${SPIRV_OPTIMIZER_LIBRARY}" "${SPIRV_TOOLS_LIBRARY}")
target_compile_definitions(rectify-unit-tests PRIVATE
  RECTIFY_FOLDERS="${folders}"
  RECTIFY_MAN_PAGE_PATH="${PROJECT_BINARY_DIR}/share/man/man1/rectify.1"
  RECTIFY_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
  RECTIFY_MANIFEST_PATH="${PROJECT_BINARY_DIR}/share/vulkan/implicit_layer.d/VkLayer_rectify.${RECTIFY_BITS}.json")
add_test(NAME unit COMMAND rectify-unit-tests --gtest_brief=1)
set_tests_properties(unit PROPERTIES LABELS driverless)
