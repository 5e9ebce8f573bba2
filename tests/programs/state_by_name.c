/* Usage: rectify-state-by-name LIBRARY. Finds the value's functions at run time, as a binding does. */

#include <rectify/state.h>
#include <stdio.h>
#include <string.h>

#ifdef _WIN32
#include <windows.h>
#define openLibrary(path) LoadLibraryA(path)
#define findSymbol(library, name) GetProcAddress(library, name)
typedef FARPROC Symbol;
#else
#include <dlfcn.h>
#define openLibrary(path) dlopen(path, RTLD_NOW)
#define findSymbol(library, name) dlsym(library, name)
typedef void* Symbol;
#endif

/* C has no cast from the address of data to that of a function. */
static int find(void* library, const char* name, void* function) {
  Symbol symbol = findSymbol(library, name);
  memcpy(function, &symbol, sizeof symbol);
  return symbol != NULL;
}

int main(int argc, char** argv) {
  RectifyState(VKAPI_PTR * make)(RectifyProfile, RectifyPreset, RectifyStateFlags) = NULL;
  RectifyOutcome(VKAPI_PTR * set)(RectifyState*, uint32_t, uint32_t, const VkViewport*) = NULL;
  RectifyOutcome(VKAPI_PTR * resolve)(const RectifyState*, const RectifyTarget*, const RectifyLimits*, uint32_t,
                                      VkViewport*, VkRect2D*) = NULL;
  const RectifyLimits limits = {4096, 4096, -8192, 8191, VK_TRUE, VK_TRUE};
  const RectifyTarget target = {{640, 480}, {{0, 0}, {640, 480}}};
  const VkViewport upsideDown = {0, 480, 640, -480, 0, 1};
  VkViewport viewport = {320, 0, 320, 480, 0, 1};
  VkRect2D scissor;
  RectifyState state;
  void* library = argc == 2 ? openLibrary(argv[1]) : NULL;
  if (library == NULL || !find(library, "rectifyMakeState", &make) ||
      !find(library, "rectifyStateSetViewports", &set) || !find(library, "rectifyStateResolve", &resolve))
    return 2;

  state = make(RECTIFY_PROFILE_D3D11, RECTIFY_PRESET_TRANSLATOR, RECTIFY_STATE_DIRECT3D_CALLS_BIT);
  if (!set(&state, 0, 1, &viewport).changed) return 1;
  printf("Refused: %s\n", set(&state, 0, 1, &upsideDown).messageId);
  if (!resolve(&state, &target, &limits, 1, &viewport, &scissor).taken) return 1;
  printf("Viewport (%g, %g, %g, %g)\n", viewport.x, viewport.y, viewport.width, viewport.height);
  printf("Scissor (%d, %d, %u, %u)\n", scissor.offset.x, scissor.offset.y, scissor.extent.width, scissor.extent.height);
  return 0;
}
