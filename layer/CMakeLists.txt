file(STRINGS "${RECTIFY_VULKAN_INCLUDE_DIR}/vulkan/vulkan_core.h" drawTypes REGEX "PFN_vkCmdDraw")
list(TRANSFORM drawTypes REPLACE ".*PFN_(vkCmdDraw[A-Za-z0-9]*).*" "DRAW(\\1)")
list(JOIN drawTypes " " RECTIFY_DRAW_COMMANDS)
configure_file(dispatch/draw_commands.h.in generated/dispatch/draw_commands.h @ONLY)

add_library(rectify_headers INTERFACE)
target_include_directories(rectify_headers INTERFACE include)
target_include_directories(rectify_headers SYSTEM INTERFACE "${RECTIFY_VULKAN_INCLUDE_DIR}")

# All that knows nothing of dispatch. The launcher and the unit tests link it too.
add_library(rectify_core STATIC
  report/judgement.cpp
  semantics/check.cpp
  semantics/viewport.cpp
  spirv/editor.cpp
  spirv/guard.cpp
  spirv/index_pointers.cpp
  spirv/interface.cpp
  spirv/module.cpp
  spirv/rewrite.cpp
  spirv/scan.cpp
  vk/chain.cpp
  messages/log.cpp
  messages/message.cpp
  messages/message_catalog.cpp
  support/platform_$<IF:$<BOOL:${WIN32}>,windows,posix>.cpp
  messages/report_file.cpp
  messages/reporter.cpp
  settings/settings.cpp
  settings/settings_file.cpp
  settings/settings_sources.cpp
  support/text.cpp
  vk/vulkan_newer_check.cpp)
target_include_directories(rectify_core PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}" "${CMAKE_CURRENT_BINARY_DIR}/generated")
target_include_directories(rectify_core SYSTEM PUBLIC "${RECTIFY_SPIRV_INCLUDE_DIR}")
target_link_libraries(rectify_core PUBLIC rectify_headers)
target_compile_definitions(rectify_core PUBLIC
  VK_NO_PROTOTYPES
  RECTIFY_DESCRIPTION="${PROJECT_DESCRIPTION}"
  RECTIFY_VERSION_STRING="${PROJECT_VERSION}"
  RECTIFY_VERSION_MAJOR=${PROJECT_VERSION_MAJOR}
  RECTIFY_VERSION_MINOR=${PROJECT_VERSION_MINOR}
  RECTIFY_VERSION_PATCH=${PROJECT_VERSION_PATCH})

add_library(rectify_hooks OBJECT
  hooks/api.cpp
  hooks/cache_keys.cpp
  hooks/command_buffers.cpp
  hooks/debugging.cpp
  hooks/draws.cpp
  hooks/entry.cpp
  hooks/lifetime.cpp
  hooks/passes.cpp
  hooks/per_slot_state.cpp
  hooks/pipelines.cpp
  hooks/shader_objects.cpp
  hooks/state.cpp
  hooks/targets.cpp
  report/auditor.cpp
  objects/command_pools.cpp
  messages/describe.cpp
  objects/device.cpp
  objects/device_traits.cpp
  dispatch/dispatch.cpp
  objects/instance.cpp
  pipelines/patched_pipeline.cpp
  pipelines/patched_shaders.cpp
  pipelines/pipeline_description.cpp
  objects/pipeline_facts.cpp
  recording/recorder_actions.cpp
  recording/recorder_lanes.cpp
  recording/recorder_passes.cpp
  recording/recorder_state.cpp
  recording/recorder_sync.cpp
  objects/shader_source.cpp
  pipelines/stage_plan.cpp
  objects/target_sizes.cpp)
target_link_libraries(rectify_hooks PUBLIC rectify_core)
# Moving a rect's four integers into a vector register costs more than the one vector operation saves.
set_source_files_properties(hooks/state.cpp PROPERTIES COMPILE_OPTIONS -fno-tree-slp-vectorize)

# These run once, or put messages into words, and inlining their strings would add a fifth to the library.
set_source_files_properties(
  hooks/lifetime.cpp messages/log.cpp messages/message.cpp messages/report_file.cpp messages/reporter.cpp
  settings/settings.cpp settings/settings_file.cpp settings/settings_sources.cpp support/text.cpp report/auditor.cpp
  messages/describe.cpp objects/instance.cpp
  PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-Os>)

# Links the layer's objects, and any further sources, into a library that the loader can load.
function(rectify_add_layer_library target versionScript)
  add_library(${target} MODULE ${ARGN})
  target_link_libraries(${target} PRIVATE rectify_hooks rectify_core)
  target_link_options(${target} PRIVATE LINKER:--gc-sections)
  if(WIN32)
    target_sources(${target} PRIVATE "${PROJECT_SOURCE_DIR}/layer/exports.def")
    set_target_properties(${target} PROPERTIES PREFIX "")
    target_link_options(${target} PRIVATE -static)
    return()
  endif()
  target_link_options(${target} PRIVATE "LINKER:--version-script=${versionScript}" LINKER:-z,nodelete)
  if(NOT RECTIFY_SANITIZE)
    # Games ship their own, often older, C++ runtime.
    target_link_options(${target} PRIVATE -static-libstdc++ -static-libgcc LINKER:--no-undefined)
  endif()
endfunction()

rectify_add_layer_library(VkLayer_rectify "${CMAKE_CURRENT_SOURCE_DIR}/exports.map")
set_target_properties(VkLayer_rectify PROPERTIES LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/${RECTIFY_LAYER_DIR}")
