add_test(NAME registry COMMAND "${Python3_EXECUTABLE}" -B "${CMAKE_CURRENT_SOURCE_DIR}/programs/registry_test.py" "${CMAKE_CXX_COMPILER}"
  "${RECTIFY_VULKAN_REGISTRY}" "${RECTIFY_VULKAN_INCLUDE_DIR}" "${RECTIFY_SPIRV_INCLUDE_DIR}" "${PROJECT_BINARY_DIR}/layer/generated")
set_tests_properties(registry PROPERTIES LABELS driverless)

if(TARGET rectify)
  set(hasLauncher ON)
endif()
find_library(VULKAN_LOADER_LIBRARY vulkan)
rectify_can_build(canBuild programs hasLauncher "the launcher" VULKAN_LOADER_LIBRARY "Vulkan's loader")
if(NOT canBuild)
  return()
endif()

add_executable(rectify-example "${PROJECT_SOURCE_DIR}/examples/direct3d9_state.c")
target_link_libraries(rectify-example PRIVATE rectify_headers "${VULKAN_LOADER_LIBRARY}")

# For the compiler's warnings and the linters. embed_test.sh and first_steps_test.sh link them as a user would.
add_library(rectify_linking_programs OBJECT programs/linked.c "${PROJECT_SOURCE_DIR}/examples/split_screen/main.c")
target_compile_definitions(rectify_linking_programs PRIVATE LINK_RECTIFY)
target_link_libraries(rectify_linking_programs PRIVATE volk)
set_target_properties(rectify_linking_programs PROPERTIES UNITY_BUILD OFF)

add_executable(rectify-state-example "${PROJECT_SOURCE_DIR}/examples/state_alone.c")
target_link_libraries(rectify-state-example PRIVATE Rectify::state)

# For the compiler's warnings and the linters. translator_test.sh builds it as a user would.
add_library(rectify_translator_example OBJECT "${PROJECT_SOURCE_DIR}/examples/translator/main.cpp")
target_link_libraries(rectify_translator_example PRIVATE rectify_headers rectify_unoptimised)

add_executable(rectify-state-by-name programs/state_by_name.c)
target_link_libraries(rectify-state-by-name PRIVATE rectify_headers ${CMAKE_DL_LIBS})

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

add_test(NAME show COMMAND "${Python3_EXECUTABLE}" "${CMAKE_CURRENT_SOURCE_DIR}/programs/show_test.py" $<TARGET_FILE:rectify>)

# A sanitizer's runtime changes what these measure.
if(NOT RECTIFY_SANITIZE)
  set(programs "${CMAKE_CURRENT_SOURCE_DIR}/programs")
  add_test(NAME launcher COMMAND "${programs}/launcher_test.sh" "${PROJECT_BINARY_DIR}")
  add_test(NAME suite COMMAND "${programs}/suite_test.sh" "${PROJECT_BINARY_DIR}")
  add_test(NAME privileged COMMAND "${programs}/privileged_test.sh" $<TARGET_FILE:rectify-drive> $<TARGET_FILE:VkLayer_rectify>)
  add_test(NAME embed COMMAND "${programs}/embed_test.sh" "${PROJECT_BINARY_DIR}" "${VOLK_INCLUDE_DIR}")
  add_test(NAME state COMMAND "${programs}/state_test.sh" "${PROJECT_BINARY_DIR}")
  add_test(NAME single-header COMMAND "${programs}/single_header_test.sh" "${PROJECT_BINARY_DIR}" "${RECTIFY_VULKAN_INCLUDE_DIR}")
  foreach(language c mono)
    add_test(NAME binding-${language}
      COMMAND "${programs}/bindings_test.sh" "${PROJECT_BINARY_DIR}" $<TARGET_FILE:rectify_state_shared> ${language})
  endforeach()
  foreach(page install embedding report-mode)
    add_test(NAME first-steps-${page} COMMAND "${programs}/first_steps_test.sh" ${page} "${PROJECT_BINARY_DIR}")
  endforeach()
  add_test(NAME translator COMMAND "${programs}/translator_test.sh")
  add_test(NAME stand-in COMMAND "${programs}/stand_in_test.sh" $<TARGET_FILE:rectify-loader> $<TARGET_FILE:rectify-by-name>)
  add_test(NAME report COMMAND "${programs}/report_test.sh" "${PROJECT_BINARY_DIR}")
  add_test(NAME lines COMMAND "${programs}/lines_test.sh" "${PROJECT_BINARY_DIR}")
  add_test(NAME page COMMAND "${programs}/page_test.sh" "${PROJECT_BINARY_DIR}")
  foreach(tool renderdoc configurator overlay)
    add_test(NAME ${tool} COMMAND "${programs}/tools_test.sh" "${PROJECT_BINARY_DIR}" ${tool})
  endforeach()
  set_tests_properties(privileged lines page renderdoc configurator overlay binding-mono PROPERTIES SKIP_RETURN_CODE 77)
  set_tests_properties(show privileged state single-header binding-c binding-mono PROPERTIES LABELS driverless)
  if(CMAKE_BUILD_TYPE STREQUAL "Release")
    add_test(NAME library COMMAND "${programs}/library_test.sh" $<TARGET_FILE:VkLayer_rectify>)
  endif()
endif()
