add_library(rectify_layer_entry OBJECT entries/layer.cpp entries/terminate.cpp)
target_link_libraries(rectify_layer_entry PUBLIC rectify_core)

# Links the layer's objects, and any further sources, into a library that the loader can load.
function(rectify_add_layer_library target versionScript)
  add_library(${target} MODULE ${ARGN})
  target_link_libraries(${target} PRIVATE rectify_layer_entry rectify_hooks rectify_core)
  target_link_options(${target} PRIVATE LINKER:--gc-sections)
  if(WIN32)
    target_sources(${target} PRIVATE "${PROJECT_SOURCE_DIR}/layer/entries/layer.def")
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

rectify_add_layer_library(VkLayer_rectify "${CMAKE_CURRENT_SOURCE_DIR}/entries/layer.map")
set_target_properties(VkLayer_rectify PROPERTIES LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/${RECTIFY_LAYER_DIR}")
