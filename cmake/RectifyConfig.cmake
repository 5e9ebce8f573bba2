# Defines Rectify::rectify: the folder of <rectify/rectify.h>. There is nothing to link, and Vulkan's headers are yours.
if(NOT TARGET Rectify::rectify)
  get_filename_component(_rectify_include "${CMAKE_CURRENT_LIST_DIR}/../../../include" ABSOLUTE)
  add_library(Rectify::rectify INTERFACE IMPORTED)
  set_target_properties(Rectify::rectify PROPERTIES INTERFACE_INCLUDE_DIRECTORIES "${_rectify_include}")
  unset(_rectify_include)
endif()
