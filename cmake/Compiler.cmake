if(MSVC)
  message(FATAL_ERROR "Rectify builds with GCC or Clang; for Windows, use MinGW-w64 (see docs/install.md).")
endif()

set(CMAKE_C_STANDARD 99)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ${PROJECT_IS_TOP_LEVEL})
# The static library is made from real object code.
set(CMAKE_INTERPROCEDURAL_OPTIMIZATION OFF)
set(CMAKE_COMPILE_WARNING_AS_ERROR ${RECTIFY_WARNINGS_AS_ERRORS})
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")

add_compile_options(
  -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wundef -Wformat=2 -Wimplicit-fallthrough
  "$<$<COMPILE_LANGUAGE:CXX>:-Wold-style-cast;-Wnon-virtual-dtor>"
  # Vulkan structures are meant to be zero where not named.
  -Wno-missing-field-initializers
  # R8 must see a NaN, whatever flags a host project has.
  -fno-fast-math
  -ffunction-sections -fdata-sections "-ffile-prefix-map=${PROJECT_SOURCE_DIR}/=")

# Not by NDEBUG, which distributions leave undefined: a layer that they ship must never abort.
add_compile_definitions($<$<CONFIG:Debug>:RECTIFY_CHECKS_SHORTCUTS>)

if(CMAKE_SIZEOF_VOID_P EQUAL 4 AND CMAKE_SYSTEM_PROCESSOR MATCHES "86|AMD64")
  # The x87 unit rounds x + width differently, which moves the edge of a viewport's box (R5).
  add_compile_options(-msse2 -mfpmath=sse)
  add_compile_definitions(_FILE_OFFSET_BITS=64)
  if(WIN32)
    # Callers align the stack to only 4 bytes, and call stacks go by frame pointers.
    add_compile_options(-mstackrealign -fno-omit-frame-pointer)
    # Vulkan is __stdcall there, and its names have no @ and size.
    add_link_options(LINKER:--kill-at,--enable-stdcall-fixup)
  endif()
endif()

if(RECTIFY_SANITIZE)
  add_compile_options(-fsanitize=${RECTIFY_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${RECTIFY_SANITIZE})
  add_compile_definitions(_GLIBCXX_ASSERTIONS RECTIFY_SANITIZED)
  if(RECTIFY_SANITIZE MATCHES "undefined")
    # Vulkan's enumerations are open: drivers and applications pass values that these headers do not list.
    add_compile_options(-fsanitize=float-cast-overflow -fno-sanitize=enum)
  endif()
endif()
