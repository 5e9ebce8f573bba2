# The value of <rectify/state.h>, with the rules' own sources and nothing else: as a static library, as one header, and
# from that header as a shared library.

function(rectify_set_state_options target)
  target_compile_definitions(${target} PRIVATE VK_NO_PROTOTYPES)
  # An archive of one compiler's intermediate code would serve no other.
  target_compile_options(${target} PRIVATE -fno-exceptions -fno-rtti -fno-lto)
  if(NOT RECTIFY_SANITIZE)
    # In any kind of build, it must refer to nothing in the C++ runtime.
    target_compile_options(${target} PRIVATE -O2 -U_GLIBCXX_ASSERTIONS -D_GLIBCXX_NO_ASSERTIONS)
  endif()
  set_target_properties(${target} PROPERTIES CXX_STANDARD 17 ARCHIVE_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")
endfunction()

rectify_sources_of(stateSources . ../semantics)
add_library(rectify_state STATIC ${stateSources})
add_library(Rectify::state ALIAS rectify_state)
rectify_set_state_options(rectify_state)
target_include_directories(rectify_state PRIVATE ..)
target_link_libraries(rectify_state PUBLIC rectify_headers)
# Under a namespace of its own, these sources can be in one program with the static library's copy of them.
target_compile_definitions(rectify_state PRIVATE rectify=rectify_state)
# As one unit, in which the rules can be inlined.
set_target_properties(rectify_state PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0 OUTPUT_NAME rectify-state)

# While configuring, so that the linters find it too.
cmake_path(GET CMAKE_CURRENT_SOURCE_DIR PARENT_PATH layer)
file(GLOB inputs "${layer}/state/*" "${layer}/semantics/*" "${layer}/include/rectify/*" "${layer}/support/compiler.h")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${inputs})
execute_process(COMMAND_ERROR_IS_FATAL ANY COMMAND "${Python3_EXECUTABLE}" -B "${CMAKE_CURRENT_SOURCE_DIR}/single_header.py"
  "${PROJECT_BINARY_DIR}/include/rectify/state_single.h")
target_include_directories(rectify_headers INTERFACE "${PROJECT_BINARY_DIR}/include")
if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()

set(RECTIFY_STATE_IMPLEMENTATION_FILE "${CMAKE_CURRENT_BINARY_DIR}/state_single.cpp" CACHE INTERNAL "")
file(CONFIGURE OUTPUT "${RECTIFY_STATE_IMPLEMENTATION_FILE}" CONTENT "#define RECTIFY_STATE_IMPLEMENTATION\n#include <rectify/state_single.h>\n")
# For bindings. With the static library's name, a linker would prefer it for -lrectify-state.
add_library(rectify_state_shared SHARED "${RECTIFY_STATE_IMPLEMENTATION_FILE}")
rectify_set_state_options(rectify_state_shared)
target_link_libraries(rectify_state_shared PUBLIC rectify_headers)
set_target_properties(rectify_state_shared PROPERTIES OUTPUT_NAME rectify-state-shared CXX_VISIBILITY_PRESET default
  LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/${RECTIFY_LAYER_DIR}")
target_link_options(rectify_state_shared PRIVATE "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/shared.map")
if(WIN32)
  target_link_options(rectify_state_shared PRIVATE -static)
  set_target_properties(rectify_state_shared PROPERTIES PREFIX "")
else()
  target_link_options(rectify_state_shared PRIVATE LINKER:--as-needed LINKER:-Bsymbolic)
endif()
