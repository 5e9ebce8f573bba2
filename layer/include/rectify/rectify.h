/* Rectify's C API: the parts of Direct3D's viewport and scissor state that Vulkan has no commands for.
 * A slot is one of the 16 pairs of a viewport and a scissor. docs/c-api.md is the manual.
 * C99 or C++, nothing to link. With volk, include volk.h first. SPDX-License-Identifier: MIT */
#ifndef RECTIFY_RECTIFY_H
#define RECTIFY_RECTIFY_H

#include <string.h>
#include <vulkan/vulkan_core.h>

#ifdef __cplusplus
extern "C" {
#endif

#define RECTIFY_LAYER_NAME "VK_LAYER_RECTIFY_viewport_scissor"

/* Later versions only add members at the end of RectifyApi, and a layer supports every version up to its own. */
#define RECTIFY_API_VERSION 3

/* <rectify/state_single.h> has this block too. */
#ifndef RECTIFY_SHARED_TYPES
#define RECTIFY_SHARED_TYPES

typedef enum RectifyProfile {
  RECTIFY_PROFILE_D3D12 = 0,
  RECTIFY_PROFILE_D3D11 = 1,
  RECTIFY_PROFILE_D3D11_FL9 = 2,
  RECTIFY_PROFILE_D3D9 = 3,
  RECTIFY_PROFILE_METAL = 4,
  RECTIFY_PROFILE_D3D11_FL10 = 5,
  RECTIFY_PROFILE_VULKAN = 63, /* only for a RectifyState: Vulkan's own rules, as for a translator's blit */
  RECTIFY_PROFILE_MAX_ENUM = 0x7FFFFFFF
} RectifyProfile;

/* Laid out like RECT and D3D12_RECT. Right and bottom are exclusive; a rect with its edges out of order is empty. */
typedef struct RectifyRect {
  int32_t left;
  int32_t top;
  int32_t right;
  int32_t bottom;
} RectifyRect;

/* Defined in <rectify/state.h>. */
typedef struct RectifyState RectifyState;

#endif /* RECTIFY_SHARED_TYPES */

/* The values of D3DSTATEBLOCKTYPE. */
typedef enum RectifyStateBlockType {
  RECTIFY_STATE_BLOCK_ALL = 1,          /* viewports, scissors and scissor test */
  RECTIFY_STATE_BLOCK_PIXEL_STATE = 2,  /* the scissor test */
  RECTIFY_STATE_BLOCK_VERTEX_STATE = 3, /* none of them */
  RECTIFY_STATE_BLOCK_MAX_ENUM = 0x7FFFFFFF
} RectifyStateBlockType;

/* Belongs to a device, and is destroyed with it at the latest. 0 is no block. */
typedef uint64_t RectifyStateBlock;

typedef enum RectifySetStateFlagBits {
  /* The command buffer records a deferred context: with state_scope = device, the next primary does not inherit its
     state. */
  RECTIFY_SET_STATE_DEFERRED_BIT = 1,
  RECTIFY_SET_STATE_FLAG_BITS_MAX_ENUM = 0x7FFFFFFF
} RectifySetStateFlagBits;
typedef uint32_t RectifySetStateFlags;

typedef struct RectifyCapabilities {
  uint32_t apiVersion;   /* the highest RECTIFY_API_VERSION that the layer supports */
  uint32_t layerVersion; /* as VK_MAKE_API_VERSION makes it */
  RectifyProfile profile;
  uint32_t slotCount;     /* the smaller of the profile's and the device's */
  VkBool32 scissorTest;   /* D3DPRASTERCAPS_SCISSORTEST */
  VkBool32 scissorSwitch; /* cmdSetScissorTestEnable works */
  VkBool32 stateBlocks;   /* the state block functions work */
  VkBool32 enforcing;     /* false with mode=report */
} RectifyCapabilities;

/* A function that fails changes nothing, and the layer says why in a message:
 *   VK_ERROR_VALIDATION_FAILED_EXT  misuse: a null pointer, a bad handle or value, a call out of order
 *   VK_ERROR_FEATURE_NOT_PRESENT    the profile does not have that feature
 * A command buffer must be recording, and is used by one thread at a time, as in Vulkan. Any number of threads may
 * apply one block at once, but none while it is captured again or destroyed. */
typedef struct RectifyApi {
  VkResult(VKAPI_PTR* getCapabilities)(VkDevice device, RectifyCapabilities* capabilities);

  /* ScissorEnable and D3DRS_SCISSORTESTENABLE. The getter works in every profile. */
  VkResult(VKAPI_PTR* cmdSetScissorTestEnable)(VkCommandBuffer commandBuffer, VkBool32 enable);
  VkResult(VKAPI_PTR* getScissorTestEnable)(VkCommandBuffer commandBuffer, VkBool32* enabled);

  /* RSSetScissorRects and SetScissorRect. */
  VkResult(VKAPI_PTR* cmdSetScissorRects)(VkCommandBuffer commandBuffer, uint32_t count, const RectifyRect* rects);

  /* What was stored, up to the last set slot, with zeros for unset slots. Counts work as in Vulkan's enumerations: a
   * null array asks for the count, and a short one gives VK_INCOMPLETE. Where the profile's default is the whole
   * target and no pass has one, the count is 0 and the result VK_NOT_READY. */
  VkResult(VKAPI_PTR* getViewports)(VkCommandBuffer commandBuffer, uint32_t* count, VkViewport* viewports);
  VkResult(VKAPI_PTR* getScissors)(VkCommandBuffer commandBuffer, uint32_t* count, VkRect2D* scissors);
  VkResult(VKAPI_PTR* getScissorRects)(VkCommandBuffer commandBuffer, uint32_t* count, RectifyRect* rects);

  /* ClearState: unsets both arrays, and returns the scissor test to its initial state. */
  VkResult(VKAPI_PTR* cmdClearState)(VkCommandBuffer commandBuffer);

  /* Direct3D 9's state blocks, in every profile. Between begin and end, set calls go into the block, and it is misuse
   * to clear the state or to create, begin, capture or apply a block in that command buffer. Creating, beginning and
   * ending can give VK_ERROR_OUT_OF_HOST_MEMORY. */
  VkResult(VKAPI_PTR* createStateBlock)(VkCommandBuffer commandBuffer, RectifyStateBlockType type,
                                        RectifyStateBlock* block);
  VkResult(VKAPI_PTR* beginStateBlock)(VkCommandBuffer commandBuffer);
  VkResult(VKAPI_PTR* endStateBlock)(VkCommandBuffer commandBuffer, RectifyStateBlock* block);
  VkResult(VKAPI_PTR* captureStateBlock)(VkCommandBuffer commandBuffer, RectifyStateBlock block);
  VkResult(VKAPI_PTR* cmdApplyStateBlock)(VkCommandBuffer commandBuffer, RectifyStateBlock block);
  VkResult(VKAPI_PTR* destroyStateBlock)(VkDevice device, RectifyStateBlock block);

  /* From version 2 on. */

  /* For middleware and a translator's own passes. Between these two, calls follow Vulkan's rules, and nothing is
   * reported. The section starts from a copy of the arrays, may span passes and may nest; its end restores the state.
   * It must end in the command buffer that it began in. Inside, it is misuse to set the scissor test or to begin or end
   * a state block. Beginning can give VK_ERROR_OUT_OF_HOST_MEMORY. */
  VkResult(VKAPI_PTR* cmdBeginPlainVulkan)(VkCommandBuffer commandBuffer);
  VkResult(VKAPI_PTR* cmdEndPlainVulkan)(VkCommandBuffer commandBuffer);

  /* SetRenderTarget: each array becomes one slot of the whole size, also while a state block is being recorded. The
   * size must be one that a viewport of the profile can have, and not empty. */
  VkResult(VKAPI_PTR* cmdResetToTarget)(VkCommandBuffer commandBuffer, VkExtent2D size);

  /* From version 3 on. */

  /* Replaces the arrays, the scissor test, the feature level and the options with those of `state`, or copies them to
   * it. Its profile must be of the device's API, or the result is VK_ERROR_FEATURE_NOT_PRESENT. Both are misuse in a
   * plain Vulkan section, and setting also while a state block is being recorded. The first time that a device gets a
   * feature level or options other than its own, setting can give VK_ERROR_OUT_OF_HOST_MEMORY. */
  VkResult(VKAPI_PTR* cmdSetState)(VkCommandBuffer commandBuffer, const RectifyState* state,
                                   RectifySetStateFlags flags);
  VkResult(VKAPI_PTR* getState)(VkCommandBuffer commandBuffer, RectifyState* state);
} RectifyApi;

typedef VkResult(VKAPI_PTR* PFN_vkGetApiRECTIFY)(uint32_t apiVersion, RectifyApi* api);

/* Fills `api`, or else zeroes it and gives
 *   VK_ERROR_LAYER_NOT_PRESENT    the layer is absent or off
 *   VK_ERROR_INCOMPATIBLE_DRIVER  the layer is older than this header */
static inline VkResult rectifyLoadApi(PFN_vkGetDeviceProcAddr getDeviceProcAddr, VkDevice device, RectifyApi* api) {
  PFN_vkVoidFunction address;
  PFN_vkGetApiRECTIFY getApi;
  if (!api) return VK_ERROR_VALIDATION_FAILED_EXT;
  memset(api, 0, sizeof *api);
  if (!getDeviceProcAddr || !device) return VK_ERROR_VALIDATION_FAILED_EXT;
  address = getDeviceProcAddr(device, "vkGetApiRECTIFY");
  if (!address) return VK_ERROR_LAYER_NOT_PRESENT;
  /* Any cast would trip a warning in one of the two languages. */
  memcpy(&getApi, &address, sizeof getApi);
  return getApi(RECTIFY_API_VERSION, api);
}

typedef struct RectifySetting {
  const char* key;
  const char* value;
} RectifySetting;

#define RECTIFY_MAX_SETTINGS 32

/* A VkLayerSettingsCreateInfoEXT and its entries, spelled out so that it needs no header that has them. It points into
 * itself, so it must not be copied or moved once it is filled. */
typedef struct RectifySettings {
  int32_t sType;
  const void* pNext;
  uint32_t settingCount;
  const void* pSettings;
  struct {
    const char* pLayerName;
    const char* pSettingName;
    int32_t type;
    uint32_t valueCount;
    const void* pValues;
  } entries[RECTIFY_MAX_SETTINGS + 1];
  const char* values[RECTIFY_MAX_SETTINGS];
  uint64_t callback[2];
} RectifySettings;

/* Fills `chain`, whose address is then the pNext of a VkInstanceCreateInfo or a VkDeviceCreateInfo, with `next` after
 * it. The strings must last until that is created. With a null pointer or more than RECTIFY_MAX_SETTINGS, the result is
 * VK_ERROR_VALIDATION_FAILED_EXT, and `chain` holds no setting. */
static inline VkResult rectifyChainSettings(RectifySettings* chain, uint32_t count, const RectifySetting* settings,
                                            const void* next) {
  uint32_t i;
  if (!chain) return VK_ERROR_VALIDATION_FAILED_EXT;
  memset(chain, 0, sizeof *chain);
  chain->sType = 1000496000; /* VK_STRUCTURE_TYPE_LAYER_SETTINGS_CREATE_INFO_EXT */
  chain->pNext = next;
  chain->pSettings = chain->entries;
  if (count > RECTIFY_MAX_SETTINGS || (count != 0 && !settings)) return VK_ERROR_VALIDATION_FAILED_EXT;
  for (i = 0; i < count; ++i) {
    if (!settings[i].key || !settings[i].value) return VK_ERROR_VALIDATION_FAILED_EXT;
    chain->values[i] = settings[i].value;
    chain->entries[i].pLayerName = RECTIFY_LAYER_NAME;
    chain->entries[i].pSettingName = settings[i].key;
    chain->entries[i].type = 7; /* VK_LAYER_SETTING_TYPE_STRING_EXT */
    chain->entries[i].valueCount = 1;
    chain->entries[i].pValues = &chain->values[i];
  }
  chain->settingCount = count;
  return VK_SUCCESS;
}

/* After rectifyChainSettings, adds a function that gets the messages as a debug messenger would, but needs no
 * VK_EXT_debug_utils. It receives all messages of the instance, on any thread and one at a time, until the instance or
 * the device that was created with it is destroyed. It must not call Vulkan. A second call replaces the first. */
static inline VkResult rectifyChainCallback(RectifySettings* chain, PFN_vkDebugUtilsMessengerCallbackEXT callback,
                                            void* userData) {
  uintptr_t address;
  if (!chain || !callback || chain->pSettings != chain->entries) return VK_ERROR_VALIDATION_FAILED_EXT;
  if (chain->callback[0] == 0) {
    chain->entries[chain->settingCount].pLayerName = RECTIFY_LAYER_NAME;
    chain->entries[chain->settingCount].pSettingName = "message_callback";
    chain->entries[chain->settingCount].type = 4; /* VK_LAYER_SETTING_TYPE_UINT64_EXT */
    chain->entries[chain->settingCount].valueCount = 2;
    chain->entries[chain->settingCount++].pValues = chain->callback;
  }
  memcpy(&address, &callback, sizeof address);
  chain->callback[0] = address;
  memcpy(&address, &userData, sizeof address);
  chain->callback[1] = address;
  return VK_SUCCESS;
}

#ifdef __cplusplus
}
#endif

#endif
