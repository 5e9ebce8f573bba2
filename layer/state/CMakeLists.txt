# Rectify::state: the value of <rectify/state.h>, with the rules' own sources and nothing else.

rectify_sources_of(stateSources . ../semantics)
add_library(rectify_state STATIC ${stateSources})
add_library(Rectify::state ALIAS rectify_state)
target_include_directories(rectify_state PRIVATE ..)
target_link_libraries(rectify_state PUBLIC rectify_headers)
# Under a namespace of its own, these sources can be in one program with the static library's copy of them.
target_compile_definitions(rectify_state PRIVATE VK_NO_PROTOTYPES rectify=rectify_state)
target_compile_options(rectify_state PRIVATE -fno-exceptions -fno-rtti)
# An archive of one compiler's intermediate code would serve no other.
target_compile_options(rectify_state PRIVATE -fno-lto)
if(NOT RECTIFY_SANITIZE)
  # In any kind of build, it must refer to nothing in the C++ runtime.
  target_compile_options(rectify_state PRIVATE -O2 -U_GLIBCXX_ASSERTIONS -D_GLIBCXX_NO_ASSERTIONS)
endif()
# As one unit, in which the rules can be inlined.
set_target_properties(rectify_state PROPERTIES CXX_STANDARD 17 UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0 OUTPUT_NAME rectify-state
  ARCHIVE_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")
