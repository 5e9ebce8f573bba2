/* A split screen, drawn as a Direct3D renderer would, into 16x2 pixels that are printed as letters. It is valid Vulkan,
 * but needs Rectify to give Direct3D's picture. Define LINK_RECTIFY to link Rectify in.
 *
 * It loads vert.spv and frag.spv from the working directory. docs/embedding.md has the commands that build it. */
#define VOLK_IMPLEMENTATION
#include "offscreen.h"

#ifdef LINK_RECTIFY
#include <rectify/embed.h>
#endif

static void drawScene(VkCommandBuffer commands) {
  const VkViewport halves[2] = {{0, 0, 8, 2, 0, 1}, {8, 0, 8, 2, 0, 1}};
  const VkRect2D scissors[2] = {{{0, 0}, {16, 2}}, {{0, 0}, {16, 2}}};

  vkCmdSetViewport(commands, 0, 2, halves);
  vkCmdSetScissor(commands, 0, 2, scissors);
  vkCmdDraw(commands, 3, 2, 0, 0); /* A, in both viewports */

  /* In Direct3D, this also disables the second viewport. In Vulkan, that one stays as it was. */
  vkCmdSetViewport(commands, 0, 1, halves);
  vkCmdDraw(commands, 3, 2, 0, 2); /* B, in both viewports */
}

int main(void) {
  check(volkInitialize(), "loading Vulkan");
#ifdef LINK_RECTIFY
  volkInitializeCustom(rectifyEmbed(vkGetInstanceProcAddr));
#endif
  printDrawing(drawScene);
  return 0;
}
