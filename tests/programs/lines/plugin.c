/* Each FIRST_LINE gives another build with the same code. */
#include "host.h"

#ifndef FIRST_LINE
#define FIRST_LINE 100
#endif

__attribute__((visibility("default"))) void drawPlugin(struct Host* host) {
#line FIRST_LINE
  host->setScissor(host->commands, 0, 0, NULL);
  ++host->calls;
}
