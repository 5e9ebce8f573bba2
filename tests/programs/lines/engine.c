/* A program that wraps Vulkan, as most engines do. */
#include "wrapper.h"

static inline __attribute__((always_inline)) void drawMenu(struct Host* host) {
  engineClip(host); /* In the menu. */
  ++host->calls;
}

static __attribute__((noinline)) void drawMap(struct Host* host) {
  ++host->calls;
  engineClip(host); /* In the map. */
}

int main(void) {
  struct Host host;
  openHost(&host);
  drawMenu(&host);
  drawMap(&host);
  return 0;
}
