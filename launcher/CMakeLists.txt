# Shared with the conformance suite, which also runs from any prefix.
add_library(rectify_prefix STATIC prefix.cpp)
target_include_directories(rectify_prefix PUBLIC "${PROJECT_SOURCE_DIR}")
target_link_libraries(rectify_prefix PUBLIC rectify_core)

add_executable(rectify arguments.cpp check.cpp loader.cpp main.cpp run.cpp)
target_link_libraries(rectify PRIVATE rectify_prefix ${CMAKE_DL_LIBS})
if(NOT RECTIFY_SANITIZE)
  # Steam starts the launcher with its own runtime's libraries in the search path.
  target_link_options(rectify PRIVATE -static-libstdc++ -static-libgcc LINKER:--gc-sections)
endif()
configure_file(rectify.1.in "${PROJECT_BINARY_DIR}/share/man/man1/rectify.1" @ONLY)
