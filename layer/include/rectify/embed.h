/* Rectify as a library: the rules, settings, messages and C API of the layer, with nothing to install.
 * C99 or C++. Link Rectify::embed, or pkg-config's rectify-embed. With volk, include volk.h first.
 * SPDX-License-Identifier: MIT */
#ifndef RECTIFY_EMBED_H
#define RECTIFY_EMBED_H

#include <vulkan/vulkan_core.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Gives the vkGetInstanceProcAddr to use in place of `next`, which is the loader's:
 *
 *   volkInitializeCustom(rectifyEmbed(vkGetInstanceProcAddr));
 *
 * Take every Vulkan command from it, or from the vkGetDeviceProcAddr that it gives. docs/embedding.md says what becomes
 * of those that go past it.
 * It is the same function each time, and new instances use the last `next`. Null gives null. */
VKAPI_ATTR PFN_vkGetInstanceProcAddr VKAPI_CALL rectifyEmbed(PFN_vkGetInstanceProcAddr next);

#ifdef __cplusplus
}
#endif

#endif
