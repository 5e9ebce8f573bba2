/* Direct3D 9's rules with no layer, no hooks and no Vulkan call: what to draw and clear with, from a RectifyState.
 *
 *   cc state_alone.c $(pkg-config --cflags --libs rectify-state) */

#include <rectify/state.h>
#include <stdio.h>

static void printRect(const char* name, VkRect2D rect) {
  printf("%s (%d, %d, %u, %u)\n", name, rect.offset.x, rect.offset.y, rect.extent.width, rect.extent.height);
}

int main(void) {
  /* A real program takes these from rectifyLimitsOf. */
  const RectifyLimits limits = {4096, 4096, -8192, 8191, VK_TRUE, VK_TRUE};
  const RectifyTarget target = {{640, 480}, {{0, 0}, {640, 480}}};
  const VkViewport half = {320, 0, 320, 480, 0, 1};
  const VkViewport backwards = {640, 0, -640, 480, 0, 1};
  RectifyState state =
      rectifyMakeState(RECTIFY_PROFILE_D3D9, RECTIFY_PRESET_TRANSLATOR, RECTIFY_STATE_DIRECT3D_CALLS_BIT);
  RectifyState saved;
  RectifyOutcome outcome;
  VkViewport viewport;
  VkRect2D rect;

  rectifyStateResetToTarget(&state, target.size);
  saved = state;

  rectifyStateSetViewports(&state, 0, 1, &half);
  outcome = rectifyStateSetViewports(&state, 0, 1, &backwards);
  if (!outcome.taken) printf("Refused: %s\n", outcome.messageId);

  /* These two go to vkCmdSetViewport and vkCmdSetScissor. */
  if (!rectifyStateResolve(&state, &target, &limits, 1, &viewport, &rect).taken) return 1;
  printf("Viewport (%g, %g, %g, %g)\n", viewport.x, viewport.y, viewport.width, viewport.height);
  printRect("Scissor", rect);

  /* A clear that covers the render area can be a load op. */
  state = saved;
  rectifyStateGetClearRect(&state, &target, NULL, &rect);
  printRect("Clear", rect);
  return 0;
}
