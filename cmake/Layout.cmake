# The build tree has the layout of an install prefix, so that programs and manifests find their files in both by the
# same relative paths.

math(EXPR RECTIFY_BITS "${CMAKE_SIZEOF_VOID_P} * 8")
if(NOT DEFINED CMAKE_INSTALL_LIBDIR)
  # GNUInstallDirs would choose by the prefix, and by the host's word size for a -m32 build.
  if(RECTIFY_BITS EQUAL 32)
    set(CMAKE_INSTALL_LIBDIR lib32 CACHE PATH "Where the layer's library goes, relative to the prefix")
  else()
    set(CMAKE_INSTALL_LIBDIR lib CACHE PATH "Where the layer's library goes, relative to the prefix")
  endif()
endif()
include(GNUInstallDirs)

file(RELATIVE_PATH RECTIFY_LAYER_DIR "${CMAKE_INSTALL_PREFIX}" "${CMAKE_INSTALL_FULL_LIBDIR}")
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
if(WIN32)
  set(RECTIFY_LAYER_DIR bin)
  if(RECTIFY_BITS EQUAL 32)
    set(RECTIFY_LAYER_DIR bin32)
  endif()
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/${RECTIFY_LAYER_DIR}")
endif()
