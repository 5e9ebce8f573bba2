set(CMAKE_SYSTEM_NAME Windows)
if(NOT RECTIFY_MINGW_PROCESSOR)
  set(RECTIFY_MINGW_PROCESSOR x86_64)
endif()
list(APPEND CMAKE_TRY_COMPILE_PLATFORM_VARIABLES RECTIFY_MINGW_PROCESSOR)
set(CMAKE_SYSTEM_PROCESSOR ${RECTIFY_MINGW_PROCESSOR})
# The POSIX threading model is the one with std::mutex.
set(CMAKE_C_COMPILER ${RECTIFY_MINGW_PROCESSOR}-w64-mingw32-gcc-posix)
set(CMAKE_CXX_COMPILER ${RECTIFY_MINGW_PROCESSOR}-w64-mingw32-g++-posix)

# These headers serve any system, but /usr/include as a whole would bring in Linux's C library.
set(headers "${CMAKE_BINARY_DIR}/khronos-headers")
file(MAKE_DIRECTORY "${headers}")
foreach(name vulkan vk_video spirv stb nlohmann volk.h volk.c)
  file(CREATE_LINK /usr/include/${name} "${headers}/${name}" SYMBOLIC)
endforeach()
foreach(library RECTIFY_VULKAN RECTIFY_SPIRV RECTIFY_JSON STB VOLK)
  set(${library}_INCLUDE_DIR "${headers}" CACHE PATH "")
endforeach()
