set(system posix)
if(WIN32)
  set(system windows)
endif()

# Shared with the conformance suite, which also runs from any prefix.
add_library(rectify_prefix STATIC manifests.cpp prefix.cpp system/environment_${system}.cpp)
target_include_directories(rectify_prefix PUBLIC "${PROJECT_SOURCE_DIR}")
target_link_libraries(rectify_prefix PUBLIC rectify_core)
if(RECTIFY_LAYER_ONLY)
  return()
endif()

if(WIN32)
  add_executable(rectify-register register/register_windows.cpp system/run_windows.cpp)
  target_link_libraries(rectify-register PRIVATE rectify_prefix)
  target_link_options(rectify-register PRIVATE -static LINKER:--gc-sections)
  configure_file(register/register.cmd "${PROJECT_BINARY_DIR}/bin/rectify-register.cmd" @ONLY NEWLINE_STYLE CRLF)
endif()

find_path(RECTIFY_JSON_INCLUDE_DIR nlohmann/json.hpp)
rectify_can_build(hasLauncher launcher RECTIFY_JSON_INCLUDE_DIR nlohmann/json)
if(NOT hasLauncher)
  return()
endif()
file(READ page.css RECTIFY_PAGE_STYLE)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS page.css)
configure_file(page_style.h.in generated/launcher/page_style.h @ONLY)

set(systemSources system/files_${system}.cpp system/run_${system}.cpp system/symbolizer_${system}.cpp)
add_executable(rectify
  arguments.cpp check.cpp loader.cpp main.cpp paths.cpp source_root.cpp symbols/dwarf.cpp symbols/dwarf_lines.cpp
  symbols/dwarf_unit.cpp symbols/file_identity.cpp symbols/symbol_finder.cpp
  findings.cpp line_choice.cpp page.cpp pictures.cpp present.cpp report_shape.cpp sarif.cpp show.cpp summary.cpp
  supervise.cpp symbols/symbols.cpp
  ${systemSources})
# Most of the time of compiling goes into the JSON library, which the second batch shares.
set_target_properties(rectify PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 11)
target_include_directories(rectify PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/generated")
target_include_directories(rectify SYSTEM PRIVATE "${RECTIFY_JSON_INCLUDE_DIR}")
target_compile_options(rectify PRIVATE $<$<CONFIG:Release>:-O1>)
target_link_libraries(rectify PRIVATE rectify_prefix)
if(WIN32)
  target_link_libraries(rectify PRIVATE dbghelp)
  target_compile_options(rectify PRIVATE -Wa,-mbig-obj)
  target_link_options(rectify PRIVATE -static LINKER:--gc-sections)
elseif(NOT RECTIFY_SANITIZE)
  # Steam starts the launcher with its own runtime's libraries in the search path.
  target_link_options(rectify PRIVATE -static-libstdc++ -static-libgcc LINKER:--gc-sections)
endif()
configure_file(rectify.1.in "${PROJECT_BINARY_DIR}/share/man/man1/rectify.1" @ONLY)
