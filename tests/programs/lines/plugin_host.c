/* Does what its arguments say, in turn: open FILE, draw, close, enter FOLDER, or replace FILE NEWER. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "host.h"

#ifdef _WIN32
#include <windows.h>
#define dlopen(name, flags) LoadLibraryA(name)
#define dlsym(library, name) (void*)GetProcAddress(library, name)
#define dlclose(library) !FreeLibrary(library)
#else
#include <dlfcn.h>
#endif

int main(int argc, char** argv) {
  struct Host host;
  void* plugin = NULL;
  void (*draw)(struct Host*) = NULL;
  int failed = 0;
  openHost(&host);
  for (int i = 1; i < argc && !failed; ++i) {
    const char* step = argv[i];
    if (strcmp(step, "open") == 0) {
      plugin = dlopen(argv[++i], RTLD_NOW);
      failed = plugin == NULL;
    } else if (strcmp(step, "draw") == 0) {
      *(void**)&draw = dlsym(plugin, "drawPlugin");
      beginCommands(&host);
      draw(&host);
    } else if (strcmp(step, "close") == 0) {
      failed = dlclose(plugin);
    } else if (strcmp(step, "enter") == 0) {
      failed = chdir(argv[++i]);
    } else {
      failed = rename(argv[i + 2], argv[i + 1]);
      i += 2;
    }
  }
  return failed != 0;
}
