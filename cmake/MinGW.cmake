set(CMAKE_SYSTEM_NAME Windows)
set(CMAKE_SYSTEM_PROCESSOR AMD64)
# The POSIX threading model is the one with std::mutex.
set(CMAKE_C_COMPILER x86_64-w64-mingw32-gcc-posix)
set(CMAKE_CXX_COMPILER x86_64-w64-mingw32-g++-posix)

# Vulkan's and SPIR-V's headers serve any system, but /usr/include as a whole would bring in Linux's C library.
set(headers "${CMAKE_BINARY_DIR}/khronos-headers")
file(MAKE_DIRECTORY "${headers}")
foreach(folder vulkan vk_video spirv)
  file(CREATE_LINK /usr/include/${folder} "${headers}/${folder}" SYMBOLIC)
endforeach()
set(RECTIFY_VULKAN_INCLUDE_DIR "${headers}" CACHE PATH "")
set(RECTIFY_SPIRV_INCLUDE_DIR "${headers}" CACHE PATH "")
