/* Built once with the header of each released version of the C API, which the folders beside this file keep unchanged.
 */

#include <rectify/rectify.h>
#if RECTIFY_API_VERSION >= 3
#include <rectify/state.h>
#endif

#define CHECK(condition) \
  if (!(condition)) return #condition

/* Gives what failed, or null. For the profile d3d9, with a command buffer that is recording. */
const char* RECTIFY_PROGRAM(PFN_vkGetDeviceProcAddr getDeviceProcAddr, VkDevice device, VkCommandBuffer commands) {
  struct {
    RectifyApi api;
    const char* after;
  } guarded;
  const char* const canary = "untouched";
  const RectifyApi* const api = &guarded.api;
  const RectifyRect rect = {1, 2, 3, 4};
  RectifyRect got = {0, 0, 0, 0};
  RectifyCapabilities capabilities;
  RectifyStateBlock block = 0;
  VkBool32 enabled = VK_TRUE;
  uint32_t count = 1;

  guarded.after = canary;
  CHECK(rectifyLoadApi(getDeviceProcAddr, device, &guarded.api) == VK_SUCCESS);
  CHECK(guarded.after == canary);
  CHECK(api->getCapabilities(device, &capabilities) == VK_SUCCESS);
  CHECK(capabilities.apiVersion >= RECTIFY_API_VERSION && capabilities.profile == RECTIFY_PROFILE_D3D9);

  CHECK(api->cmdSetScissorRects(commands, 1, &rect) == VK_SUCCESS);
  CHECK(api->cmdSetScissorTestEnable(commands, VK_FALSE) == VK_SUCCESS);
  CHECK(api->createStateBlock(commands, RECTIFY_STATE_BLOCK_ALL, &block) == VK_SUCCESS);
  CHECK(api->cmdClearState(commands) == VK_SUCCESS);
  CHECK(api->cmdApplyStateBlock(commands, block) == VK_SUCCESS);
  CHECK(api->getScissorRects(commands, &count, &got) == VK_SUCCESS && got.right == 3);
  CHECK(api->getScissorTestEnable(commands, &enabled) == VK_SUCCESS && !enabled);
  CHECK(api->destroyStateBlock(device, block) == VK_SUCCESS);

#if RECTIFY_API_VERSION >= 2
  {
    const VkExtent2D size = {8, 4};
    CHECK(api->cmdResetToTarget(commands, size) == VK_SUCCESS);
    CHECK(api->cmdBeginPlainVulkan(commands) == VK_SUCCESS);
    CHECK(api->cmdSetScissorRects(commands, 1, &rect) == VK_SUCCESS);
    CHECK(api->cmdEndPlainVulkan(commands) == VK_SUCCESS);
    CHECK(api->getScissorRects(commands, &count, &got) == VK_SUCCESS && got.right == 8);
  }
#endif
#if RECTIFY_API_VERSION >= 3
  {
    /* Word for word as the library of release 0.3.0 writes it: d3d9 with flip_y, the scissor (1, 2, 2, 2), and the
     * switch on. */
    RectifyState value = {{0x31435452, [99] = 1, 2, 2, 2, [163] = 1, [165] = 0x00000301, 0x00000001}};
    RectifyState out;
    CHECK(api->cmdSetState(commands, &value, RECTIFY_SET_STATE_DEFERRED_BIT) == VK_SUCCESS);
    CHECK(api->getScissorRects(commands, &count, &got) == VK_SUCCESS && got.right == 3);
    CHECK(api->getScissorTestEnable(commands, &enabled) == VK_SUCCESS && enabled);
    CHECK(api->getState(commands, &out) == VK_SUCCESS);
    out.opaque[166] &= 0xFFFF; /* padding */
    CHECK(memcmp(&out, &value, sizeof out) == 0);
  }
#endif
  return NULL;
}
