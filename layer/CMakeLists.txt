file(STRINGS "${RECTIFY_VULKAN_INCLUDE_DIR}/vulkan/vulkan_core.h" drawTypes REGEX "PFN_vkCmdDraw")
list(TRANSFORM drawTypes REPLACE ".*PFN_(vkCmdDraw[A-Za-z0-9]*).*" "DRAW(\\1)")
list(JOIN drawTypes " " RECTIFY_DRAW_COMMANDS)
configure_file(dispatch/draw_commands.h.in generated/dispatch/draw_commands.h @ONLY)

# Runs a script of the folder `registry` while configuring, so that the linters find its output too.
function(rectify_generate script output)
  set(inputs "${RECTIFY_VULKAN_REGISTRY}" "${RECTIFY_VULKAN_INCLUDE_DIR}/vulkan/vulkan_core.h")
  file(GLOB scripts registry/*.*)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${inputs} ${scripts})
  execute_process(COMMAND_ERROR_IS_FATAL ANY COMMAND "${Python3_EXECUTABLE}" -B
    "${CMAKE_CURRENT_SOURCE_DIR}/registry/${script}" ${inputs} "${CMAKE_CURRENT_BINARY_DIR}/generated/${output}")
endfunction()
rectify_generate(structures.py vk/registered_structures.h)
rectify_generate(taping.py replay/taped_commands.h)

add_library(rectify_headers INTERFACE)
target_include_directories(rectify_headers INTERFACE include)
target_include_directories(rectify_headers SYSTEM INTERFACE "${RECTIFY_VULKAN_INCLUDE_DIR}")

# The folders in the order in which they may include each other: each only those after it. `entries` and `state` come first.
set(dispatchingFolders hooks report replay recording pipelines objects dispatch)
set(coreFolders messages settings bounds spirv semantics vk support)

function(rectify_sources_of result)
  list(TRANSFORM ARGN APPEND /*.cpp)
  file(GLOB sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" ${ARGN})
  set(${result} ${sources} PARENT_SCOPE)
endfunction()
rectify_sources_of(dispatchingSources ${dispatchingFolders})
rectify_sources_of(coreSources ${coreFolders})
if(WIN32)
  list(FILTER coreSources EXCLUDE REGEX _posix)
else()
  list(FILTER coreSources EXCLUDE REGEX _windows)
endif()
set(RECTIFY_FOLDERS entries state ${dispatchingFolders} ${coreFolders} PARENT_SCOPE)

# All that knows nothing of dispatch. The launcher and the unit tests link it too.
add_library(rectify_core STATIC ${coreSources})
target_include_directories(rectify_core PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}" "${CMAKE_CURRENT_BINARY_DIR}/generated")
target_include_directories(rectify_core SYSTEM PUBLIC "${RECTIFY_SPIRV_INCLUDE_DIR}")
target_link_libraries(rectify_core PUBLIC rectify_headers ${CMAKE_DL_LIBS})
target_compile_definitions(rectify_core PUBLIC
  VK_NO_PROTOTYPES
  RECTIFY_DESCRIPTION="${PROJECT_DESCRIPTION}"
  RECTIFY_VERSION_STRING="${PROJECT_VERSION}"
  RECTIFY_VERSION_MAJOR=${PROJECT_VERSION_MAJOR}
  RECTIFY_VERSION_MINOR=${PROJECT_VERSION_MINOR}
  RECTIFY_VERSION_PATCH=${PROJECT_VERSION_PATCH})

add_library(rectify_hooks OBJECT ${dispatchingSources})
target_link_libraries(rectify_hooks PUBLIC rectify_core)

# Only what runs for each recorded command, or for each word of a shader, is worth the size that -O2 takes. The rest is
# compiled in batches, which halves the time of a build.
rectify_sources_of(fastSources recording semantics spirv)
list(APPEND fastSources hooks/api_state.cpp hooks/draws.cpp hooks/shortcuts.cpp hooks/state.cpp report/auditor.cpp report/judgement.cpp
  support/call_stack.cpp hooks/taping.cpp replay/tape.cpp)
list(REMOVE_ITEM fastSources recording/foreign_pipeline.cpp recording/sharing_enforcer.cpp recording/slot_messages.cpp)
# Options of their own keep sources out of the batches, and scripts/lint wants all in them.
if(NOT CMAKE_UNITY_BUILD)
  foreach(target rectify_core rectify_hooks)
    target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-Os>)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON)
  endforeach()
  set_source_files_properties(${fastSources} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O2>)
endif()

if(CMAKE_CXX_FLAGS MATCHES -flto)
  # With the whole program in view, GCC would inline all that a flattened function can reach, for minutes and gigabytes.
  set_property(SOURCE ${fastSources} APPEND PROPERTY COMPILE_OPTIONS -fno-lto)
endif()

include(entries/Embed.cmake)
add_subdirectory(state)
if(PROJECT_IS_TOP_LEVEL)
  include(entries/Layer.cmake)
endif()
