# Rectify::embed, the static library, and on Windows the DLL too.

add_library(rectify_embed_entry OBJECT entries/embedded.cpp entries/gates.cpp entries/owners.cpp)
target_compile_options(rectify_embed_entry PRIVATE $<$<CONFIG:Release>:-Os>)
set_target_properties(rectify_embed_entry PROPERTIES UNITY_BUILD ON)
target_link_libraries(rectify_embed_entry PUBLIC rectify_core)
set(embedObjects $<TARGET_OBJECTS:rectify_embed_entry> $<TARGET_OBJECTS:rectify_hooks> $<TARGET_OBJECTS:rectify_core>)

if(WIN32)
  # COFF cannot make its shared sections local. All of Rectify's own symbols are in its namespace.
  add_library(rectify_embed STATIC ${embedObjects})
  set(RECTIFY_EMBED_LIBRARIES stdc++ pthread)
  set_target_properties(rectify_embed PROPERTIES OUTPUT_NAME rectify-embed-static)

  add_library(rectify_embed_dll SHARED ${embedObjects} entries/embed.def)
  add_library(Rectify::embed_dll ALIAS rectify_embed_dll)
  target_link_libraries(rectify_embed_dll INTERFACE rectify_headers)
  target_link_options(rectify_embed_dll PRIVATE -static LINKER:--gc-sections)
  set_target_properties(rectify_embed_dll PROPERTIES OUTPUT_NAME rectify-embed PREFIX "" IMPORT_PREFIX "" IMPORT_SUFFIX .lib
    LINKER_LANGUAGE CXX ARCHIVE_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")
  if(CMAKE_SIZEOF_VOID_P EQUAL 4)
    # The linker's own import library has the plain name on both sides, but a program asks for the __stdcall one.
    file(CONFIGURE OUTPUT import.def CONTENT "LIBRARY rectify-embed.dll\nEXPORTS\nrectifyEmbed@4\n" @ONLY)
    add_custom_command(TARGET rectify_embed_dll POST_BUILD VERBATIM
      COMMAND "${CMAKE_DLLTOOL}" --kill-at --input-def import.def --output-lib $<TARGET_LINKER_FILE:rectify_embed_dll>)
  endif()
else()
  # One object with the C++ runtime inside, and one global symbol. A sanitizer needs the program's own runtime.
  separate_arguments(flags NATIVE_COMMAND "${CMAKE_CXX_FLAGS}")
  set(runtime -l:libstdc++.a)
  set(RECTIFY_EMBED_LIBRARIES m ${CMAKE_DL_LIBS} pthread)
  if(RECTIFY_SANITIZE)
    set(runtime "")
    list(PREPEND RECTIFY_EMBED_LIBRARIES stdc++)
  endif()
  list(FILTER flags INCLUDE REGEX "^(-m|-O|-flto|--target|--sysroot)")
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    # With -flto among a distribution's flags, the result must still be machine code.
    list(APPEND flags -flinker-output=nolto-rel)
    if(flags MATCHES -flto)
      # GCC 16 crashes when it splits such a link into partitions.
      list(APPEND flags -flto-partition=none)
    endif()
  endif()
  set(script "${CMAKE_CURRENT_SOURCE_DIR}/entries/embed.ld")
  add_custom_command(OUTPUT rectify.o VERBATIM COMMAND_EXPAND_LISTS
    DEPENDS ${embedObjects} rectify_embed_entry rectify_hooks rectify_core "${script}"
    COMMAND "${CMAKE_CXX_COMPILER}" ${flags} -r -nostdlib -fuse-ld=bfd -T "${script}" -o rectify.o
      -Wl,--force-group-allocation,--gc-sections,--undefined=rectifyEmbed "${embedObjects}" ${runtime}
    # GNU's unique symbols can be made local only by way of weak.
    COMMAND "${CMAKE_OBJCOPY}" --wildcard --weaken-symbol=_Z* rectify.o
    COMMAND "${CMAKE_OBJCOPY}" --keep-global-symbol=rectifyEmbed rectify.o)
  add_library(rectify_embed STATIC "${CMAKE_CURRENT_BINARY_DIR}/rectify.o")
  set_target_properties(rectify_embed PROPERTIES OUTPUT_NAME rectify-embed)
endif()

add_library(Rectify::embed ALIAS rectify_embed)
add_library(Rectify::rectify ALIAS rectify_headers)
target_link_libraries(rectify_embed INTERFACE rectify_headers ${RECTIFY_EMBED_LIBRARIES})
set_target_properties(rectify_embed PROPERTIES LINKER_LANGUAGE C ARCHIVE_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")
set(RECTIFY_EMBED_LIBRARIES ${RECTIFY_EMBED_LIBRARIES} PARENT_SCOPE)
