cmake_minimum_required(VERSION 3.25)
project(Rectify
  VERSION 0.4.0
  DESCRIPTION "Direct3D's and Metal's viewport and scissor rules for Vulkan programs"
  LANGUAGES C CXX)

option(RECTIFY_WARNINGS_AS_ERRORS "Fail the build on a warning" OFF)
set(RECTIFY_SANITIZE "" CACHE STRING "The compiler's -fsanitize list, such as address,undefined")
if(PROJECT_IS_TOP_LEVEL)
  option(BUILD_TESTING "Build the conformance suite, the demo and the tests" ON)
  option(RECTIFY_LAYER_ONLY "Install only the libraries and the manifests, as for a second architecture" OFF)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
  endif()
  include(cmake/Layout.cmake)
endif()
include(cmake/Compiler.cmake)

find_path(RECTIFY_VULKAN_INCLUDE_DIR vulkan/vk_layer.h HINTS "$ENV{VULKAN_SDK}/include" REQUIRED)
find_path(RECTIFY_SPIRV_INCLUDE_DIR spirv/unified1/spirv.hpp HINTS "$ENV{VULKAN_SDK}/include" REQUIRED)

find_file(RECTIFY_VULKAN_REGISTRY vk.xml NO_CMAKE_FIND_ROOT_PATH REQUIRED
  HINTS "${RECTIFY_VULKAN_INCLUDE_DIR}/../share/vulkan/registry" PATHS /usr/share/vulkan/registry)
find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)

add_subdirectory(layer)
# Inside another project, the targets Rectify::* are all that is built, and nothing is installed.
if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()

include(cmake/OptionalParts.cmake)
include(cmake/Profiles.cmake)
enable_testing()
add_subdirectory(json)
add_subdirectory(launcher)
if(BUILD_TESTING)
  add_subdirectory(tests)
endif()

include(cmake/Packages.cmake)
