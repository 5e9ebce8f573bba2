# The layer and the stand-in loader: the modules that a process loads by name.

add_library(rectify_layer_entry OBJECT entries/layer.cpp)
target_link_libraries(rectify_layer_entry PUBLIC rectify_core)

# `exports` is a version script, or on Windows a .def file. Further arguments are sources.
function(rectify_add_module target entry exports)
  add_library(${target} MODULE ${ARGN})
  target_link_libraries(${target} PRIVATE ${entry} rectify_hooks rectify_core)
  target_link_options(${target} PRIVATE LINKER:--gc-sections)
  if(WIN32)
    target_sources(${target} PRIVATE "${exports}")
    set_target_properties(${target} PROPERTIES PREFIX "")
    target_link_options(${target} PRIVATE -static)
    return()
  endif()
  target_link_options(${target} PRIVATE "LINKER:--version-script=${exports}" LINKER:-z,nodelete LINKER:-Bsymbolic)
  if(NOT RECTIFY_SANITIZE)
    # Games ship their own, often older, C++ runtime.
    target_link_options(${target} PRIVATE -static-libstdc++ -static-libgcc LINKER:--no-undefined)
  endif()
endfunction()

set(kind map)
if(WIN32)
  set(kind def)
endif()
rectify_add_module(VkLayer_rectify rectify_layer_entry "${CMAKE_CURRENT_SOURCE_DIR}/entries/layer.${kind}")
rectify_add_module(rectify-loader rectify_embed_entry "${CMAKE_CURRENT_SOURCE_DIR}/entries/stand_in.${kind}"
  entries/stand_in.cpp)
set_target_properties(VkLayer_rectify rectify-loader PROPERTIES
  LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/${RECTIFY_LAYER_DIR}")
