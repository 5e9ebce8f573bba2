#pragma once

#if __has_include(<valgrind/memcheck.h>) && !defined(_WIN32)
#include <valgrind/memcheck.h>
#endif

namespace rectify {

// For a value that the program may never have set, where any value will do. Valgrind is told so, by a few instructions
// that do nothing without it. The program's own memory stays as Valgrind knew it.
template <typename T>
T unchecked(T value) {
#ifdef VALGRIND_MAKE_MEM_DEFINED
  VALGRIND_MAKE_MEM_DEFINED(&value, sizeof value);
#endif
  return value;
}

}  // namespace rectify
