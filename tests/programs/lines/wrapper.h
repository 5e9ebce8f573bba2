#include "host.h"

static inline __attribute__((always_inline)) void engineClip(struct Host* host) {
  host->setScissor(host->commands, 0, 0, NULL); /* In the wrapper. */
  ++host->calls;
}
