/* For x86_64-pc-windows-msvc. Microsoft's headers and C runtime are not here, so it uses neither. */
#include <rectify/embed.h>
#include <rectify/state.h>

__declspec(dllimport) void* __stdcall LoadLibraryA(const char* name);
__declspec(dllimport) PFN_vkVoidFunction __stdcall GetProcAddress(void* module, const char* name);
__declspec(dllimport) void __stdcall ExitProcess(unsigned status);

int _fltused;

static int keepsAValue(void) {
  const RectifyStateInfo info = rectifyPresetInfo(RECTIFY_PROFILE_D3D11, RECTIFY_PRESET_NONE);
  const VkViewport good = {1, 2, 30, 40, 0, 1};
  const VkViewport bad = {0, 0, -1, 1, 0, 1};
  const VkExtent2D size = {64, 32};
  RectifyState state;
  VkViewport back;
  uint32_t count = 1;
  return rectifyStateInit(&state, &info).taken && rectifyStateResetToTarget(&state, size).taken &&
         rectifyStateSetViewports(&state, 0, 1, &good).taken &&
         rectifyStateSetViewports(&state, 0, 1, &bad).messageId[0] == 'r' &&
         rectifyStateGetViewports(&state, &count, &back).taken && count == 1 && back.width == 30;
}

static int makesAnInstance(void) {
  static const VkInstanceCreateInfo info = {VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO};
  const PFN_vkGetInstanceProcAddr loader =
      (PFN_vkGetInstanceProcAddr)GetProcAddress(LoadLibraryA("vulkan-1.dll"), "vkGetInstanceProcAddr");
  const PFN_vkGetInstanceProcAddr get = rectifyEmbed(loader);
  VkInstance instance = VK_NULL_HANDLE;
  return get != loader && ((PFN_vkCreateInstance)get(NULL, "vkCreateInstance"))(&info, NULL, &instance) == VK_SUCCESS;
}

void start(void) { ExitProcess(!keepsAValue() ? 1 : (!makesAnInstance() ? 2 : 42)); }
