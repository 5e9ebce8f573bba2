// The C++ runtime inside the layer would bring a demangler, of some 45 KiB, only to name an uncaught exception. None is
// ever uncaught here, so this takes the place of the function that does so.

#include <cstdlib>
#include <exception>

#if defined(__GLIBCXX__) && !defined(RECTIFY_SANITIZED)
// NOLINTNEXTLINE(bugprone-reserved-identifier)
void __gnu_cxx::__verbose_terminate_handler() { std::abort(); }
#endif
