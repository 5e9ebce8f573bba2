/* Microsoft's C runtime is not here. This has the little of it that Vulkan's and Rectify's headers and LLVM's C++
 * library need in a program for Microsoft's ABI. linking_test.sh gives it the names of the C headers. */
#pragma once

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif
void* memcpy(void* to, const void* from, size_t size);
void* memset(void* to, int byte, size_t size);
int memcmp(const void* a, const void* b, size_t size);
int remove(const char* path);
#ifdef __cplusplus
}

#define EOF (-1)
#define INFINITY __builtin_inff()
struct div_t;
struct ldiv_t;
struct lldiv_t;
struct mbstate_t {};
inline bool isnan(double a) { return __builtin_isnan(a); }
inline bool isinf(double a) { return __builtin_isinf(a); }
inline bool isfinite(double a) { return __builtin_isfinite(a); }
inline bool signbit(double a) { return __builtin_signbit(a); }
inline bool isunordered(double a, double b) { return __builtin_isunordered(a, b); }
#endif
