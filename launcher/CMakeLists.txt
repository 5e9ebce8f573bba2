# Shared with the conformance suite, which also runs from any prefix.
add_library(rectify_prefix STATIC prefix.cpp)
target_include_directories(rectify_prefix PUBLIC "${PROJECT_SOURCE_DIR}")
target_link_libraries(rectify_prefix PUBLIC rectify_core)

find_package(nlohmann_json REQUIRED)
file(READ page.css RECTIFY_PAGE_STYLE)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS page.css)
configure_file(page_style.h.in generated/launcher/page_style.h @ONLY)

add_executable(rectify
  arguments.cpp check.cpp findings.cpp loader.cpp main.cpp page.cpp pictures.cpp system/run_posix.cpp summary.cpp supervise.cpp symbols/symbols.cpp)
target_include_directories(rectify PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/generated")
target_compile_options(rectify PRIVATE $<$<CONFIG:Release>:-O1>)
target_link_libraries(rectify PRIVATE rectify_prefix nlohmann_json::nlohmann_json)
if(NOT RECTIFY_SANITIZE)
  # Steam starts the launcher with its own runtime's libraries in the search path.
  target_link_options(rectify PRIVATE -static-libstdc++ -static-libgcc LINKER:--gc-sections)
endif()
configure_file(rectify.1.in "${PROJECT_BINARY_DIR}/share/man/man1/rectify.1" @ONLY)
