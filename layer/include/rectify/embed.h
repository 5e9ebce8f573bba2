/* Rectify as a library: the rules, settings, messages and C API of the layer, with nothing to install.
 * C99 or C++. Link Rectify::embed, or pkg-config's rectify-embed. With volk, include volk.h first.
 * SPDX-License-Identifier: MIT */
#ifndef RECTIFY_EMBED_H
#define RECTIFY_EMBED_H

#include <vulkan/vulkan_core.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Returns the vkGetInstanceProcAddr to use in place of `next`, which is the loader's:
 *
 *   volkInitializeCustom(rectifyEmbed(vkGetInstanceProcAddr));
 *
 * Load every Vulkan command from it, or from the vkGetDeviceProcAddr that it returns. docs/embedding.md describes what
 * happens to calls that bypass Rectify.
 * It is the same function each time, and new instances use the last `next`. For null, it returns null. */
VKAPI_ATTR PFN_vkGetInstanceProcAddr VKAPI_CALL rectifyEmbed(PFN_vkGetInstanceProcAddr next);

#ifdef __cplusplus
}
#endif

#endif
