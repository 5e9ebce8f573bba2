/* Rectify's rules without interception: one context's viewports, scissors and scissor test, in a plain struct.
 * C99 or C++. Link Rectify::state or pkg-config's rectify-state, or use <rectify/state_single.h>. No function here
 * allocates, locks, logs or calls Vulkan, so any thread may use a state that no other is changing.
 * A slot is one of the 16 pairs of a viewport and a scissor. docs/state.md is the manual.
 * SPDX-License-Identifier: MIT */
#ifndef RECTIFY_STATE_H
#define RECTIFY_STATE_H

#include <rectify/rectify.h>

#ifdef __cplusplus
extern "C" {
#endif

#define RECTIFY_SLOT_COUNT 16

/* The library keeps other types in a RectifyState's words, which a compiler must allow for when it copies them. And C99
 * has no anonymous unions, though every compiler takes them. */
#ifdef __GNUC__
#define RECTIFY_MAY_ALIAS __attribute__((__may_alias__))
#define RECTIFY_EXTENSION __extension__
#else
#define RECTIFY_MAY_ALIAS
#define RECTIFY_EXTENSION
#endif

/* Copy it with =. Equal states may differ in their bytes, so compare them with rectifyStateEqual. */
struct RECTIFY_MAY_ALIAS RectifyState {
  uint32_t opaque[192];
};

/* These three have the choices of the settings preset, scissor_test and partial_updates. */
typedef enum RectifyPreset {
  RECTIFY_PRESET_NONE = 0,
  RECTIFY_PRESET_PORT = 1,
  RECTIFY_PRESET_TRANSLATOR = 2,
  RECTIFY_PRESET_MAX_ENUM = 0x7FFFFFFF
} RectifyPreset;

typedef enum RectifyScissorTest {
  RECTIFY_SCISSOR_TEST_AUTO = 0,
  RECTIFY_SCISSOR_TEST_ON = 1,
  RECTIFY_SCISSOR_TEST_OFF = 2,
  RECTIFY_SCISSOR_TEST_MAX_ENUM = 0x7FFFFFFF
} RectifyScissorTest;

typedef enum RectifyPartialUpdates {
  RECTIFY_PARTIAL_UPDATES_REPLACE = 0,
  RECTIFY_PARTIAL_UPDATES_MERGE = 1,
  RECTIFY_PARTIAL_UPDATES_KEEP = 2,
  RECTIFY_PARTIAL_UPDATES_MAX_ENUM = 0x7FFFFFFF
} RectifyPartialUpdates;

/* All zeros are the defaults of the settings. */
typedef struct RectifyStateInfo {
  RectifyProfile profile;
  RectifyScissorTest scissorTest;
  RectifyPartialUpdates partialUpdates;
  VkBool32 flipY;
  VkBool32 halfPixel;
  VkBool32 unrestrictedDepth; /* the device will have VK_EXT_depth_range_unrestricted */
} RectifyStateInfo;

typedef enum RectifyStateFlagBits {
  /* For a program that forwards a game's calls: accepts and rejects them as Direct3D does, where the rules otherwise
   * follow Vulkan or are stricter. docs/rules.md has the table. */
  RECTIFY_STATE_DIRECT3D_CALLS_BIT = 1,
  RECTIFY_STATE_FLAG_BITS_MAX_ENUM = 0x7FFFFFFF
} RectifyStateFlagBits;
typedef uint32_t RectifyStateFlags;

typedef enum RectifyResetFlagBits {
  RECTIFY_RESET_KEEP_DEPTHS_BIT = 1, /* as Direct3D 9Ex's Reset keeps those of the viewport */
  RECTIFY_RESET_FLAG_BITS_MAX_ENUM = 0x7FFFFFFF
} RectifyResetFlagBits;
typedef uint32_t RectifyResetFlags;

typedef enum RectifyStatePartBits {
  RECTIFY_STATE_VIEWPORTS_BIT = 1,
  RECTIFY_STATE_SCISSORS_BIT = 2,
  RECTIFY_STATE_SCISSOR_TEST_BIT = 4,
  RECTIFY_STATE_PART_BITS_MAX_ENUM = 0x7FFFFFFF
} RectifyStatePartBits;
typedef uint32_t RectifyStateParts;

/* A call that is rejected (`taken` is false) changes and writes nothing, and always has an ID. That is
 * "rectify-api-misuse" for a null pointer, a bad enumerator, or a state that was never initialised. */
typedef struct RectifyOutcome {
  VkBool32 taken;
  RECTIFY_EXTENSION union {
    VkBool32 changed;  /* the call changed the state */
    uint32_t reserved; /* its name in release 0.3 */
  };
  /* Static text as in docs/messages.md, such as "rectify-viewport-out-of-range". Null if there is no message. */
  const char* messageId;
} RectifyOutcome;

/* What a pass draws into. */
typedef struct RectifyTarget {
  VkExtent2D size;
  VkRect2D renderArea;
} RectifyTarget;

/* The viewports that a device supports. */
typedef struct RectifyLimits {
  float maxWidth;
  float maxHeight;
  float lowestEdge;
  float highestEdge;
  VkBool32 negativeHeight;
  VkBool32 fractions;
} RectifyLimits;

/* What the settings profile and preset would give. For a bad argument, one that rectifyStateInit refuses. */
VKAPI_ATTR RectifyStateInfo VKAPI_CALL rectifyPresetInfo(RectifyProfile profile, RectifyPreset preset);

/* Both arrays start unset. With RECTIFY_PROFILE_VULKAN, all other members but unrestrictedDepth are ignored. */
VKAPI_ATTR RectifyOutcome VKAPI_CALL rectifyStateInit(RectifyState* state, const RectifyStateInfo* info);
VKAPI_ATTR RectifyOutcome VKAPI_CALL rectifyStateInit2(RectifyState* state, const RectifyStateInfo* info,
                                                       RectifyStateFlags flags);
VKAPI_ATTR RectifyOutcome VKAPI_CALL rectifyStateGetInfo(const RectifyState* state, RectifyStateInfo* info);
VKAPI_ATTR RectifyOutcome VKAPI_CALL rectifyStateGetFlags(const RectifyState* state, RectifyStateFlags* flags);

/* rectifyPresetInfo and rectifyStateInit2 in one, for a member's declaration. For a bad argument it gives zeros, which
 * every call refuses. */
VKAPI_ATTR RectifyState VKAPI_CALL rectifyMakeState(RectifyProfile profile, RectifyPreset preset,
                                                    RectifyStateFlags flags);

/* What vkCmdSetViewport and vkCmdSetScissor mean under the rules, and the equivalents of RectifyApi's
 * cmdSetScissorRects, cmdSetScissorTestEnable, cmdResetToTarget and cmdClearState. A state does not track passes; only
 * these reset it. */
VKAPI_ATTR RectifyOutcome VKAPI_CALL rectifyStateSetViewports(RectifyState* state, uint32_t first, uint32_t count,
                                                              const VkViewport* viewports);
VKAPI_ATTR RectifyOutcome VKAPI_CALL rectifyStateSetScissors(RectifyState* state, uint32_t first, uint32_t count,
                                                             const VkRect2D* scissors);
VKAPI_ATTR RectifyOutcome VKAPI_CALL rectifyStateSetScissorRects(RectifyState* state, uint32_t count,
                                                                 const RectifyRect* rects);
VKAPI_ATTR RectifyOutcome VKAPI_CALL rectifyStateSetScissorTestEnable(RectifyState* state, VkBool32 enable);
VKAPI_ATTR RectifyOutcome VKAPI_CALL rectifyStateResetToTarget(RectifyState* state, VkExtent2D size);
VKAPI_ATTR RectifyOutcome VKAPI_CALL rectifyStateClear(RectifyState* state);

/* As rectifyStateResetToTarget, but a size of 0 by 0 stands for no target, after which nothing is drawn. */
VKAPI_ATTR RectifyOutcome VKAPI_CALL rectifyStateResetToTarget2(RectifyState* state, VkExtent2D size,
                                                                RectifyResetFlags flags);

/* Whether both have the same profile, options and scissor test, and the same bits in the same slots. False unless both
 * were initialised. */
VKAPI_ATTR VkBool32 VKAPI_CALL rectifyStateEqual(const RectifyState* a, const RectifyState* b);

/* A state in as few bytes as its slots need, to send to another thread and not to store in a file. The bytes need no
 * alignment. *size is the room that they have, and then the number used; with null bytes, only the size is set.
 * rectifyStateUnpack replaces all of `state`, which may also be zeros, and always counts as a change. */
#define RECTIFY_PACKED_STATE_SIZE(viewports, scissors) (16 + 24 * (viewports) + 16 * (scissors))
#define RECTIFY_MAX_PACKED_STATE_SIZE RECTIFY_PACKED_STATE_SIZE(RECTIFY_SLOT_COUNT, RECTIFY_SLOT_COUNT)
VKAPI_ATTR RectifyOutcome VKAPI_CALL rectifyStatePack(const RectifyState* state, uint32_t* size, void* bytes);
VKAPI_ATTR RectifyOutcome VKAPI_CALL rectifyStateUnpack(RectifyState* state, uint32_t size, const void* bytes);

/* Capture and Apply of a state block that holds only those parts. Both states must have one profile and the same flags,
 * and `from` may have unrestricted depths only if `to` has. */
VKAPI_ATTR RectifyOutcome VKAPI_CALL rectifyStateCopyParts(RectifyState* to, const RectifyState* from,
                                                           RectifyStateParts parts);

/* RSGetViewports and RSGetScissorRects: an array gets all of its *count entries, with zeros where no slot is set. Then
 * *count is the number of slots up to the last set one, which may be more than were written, except for viewports with
 * RECTIFY_STATE_DIRECT3D_CALLS_BIT. A null array asks for just that number. Direct3D 9 reads a maxDepth that is not
 * above minDepth back as minDepth + 0.001. */
VKAPI_ATTR RectifyOutcome VKAPI_CALL rectifyStateGetViewports(const RectifyState* state, uint32_t* count,
                                                              VkViewport* viewports);
VKAPI_ATTR RectifyOutcome VKAPI_CALL rectifyStateGetScissorRects(const RectifyState* state, uint32_t* count,
                                                                 RectifyRect* rects);
VKAPI_ATTR RectifyOutcome VKAPI_CALL rectifyStateGetScissorTestEnable(const RectifyState* state, VkBool32* enabled);

/* A device supports negative heights from Vulkan 1.1 on, or with VK_KHR_maintenance1. Null gives limits that are
 * refused.
 */
VKAPI_ATTR RectifyLimits VKAPI_CALL rectifyLimitsOf(const VkPhysicalDeviceProperties* properties,
                                                    VkBool32 negativeHeight);

/* The arrays that Vulkan must get for a pipeline with `slotCount` slots, 1 to 16. They are valid whatever was set. The
 * ID says what the device cannot do as asked, or what Metal would reject. */
VKAPI_ATTR RectifyOutcome VKAPI_CALL rectifyStateResolve(const RectifyState* state, const RectifyTarget* target,
                                                         const RectifyLimits* limits, uint32_t slotCount,
                                                         VkViewport* viewports, VkRect2D* scissors);

/* The smallest rectangle around all that a draw with such a pipeline can touch. All zeros if that is nothing, which is
 * no valid render area. */
VKAPI_ATTR RectifyOutcome VKAPI_CALL rectifyStateGetDrawBox(const RectifyState* state, const RectifyTarget* target,
                                                            uint32_t slotCount, VkRect2D* box);

/* What a clear of `asked`, or with null of everything, touches. All zeros if that is nothing, and then Vulkan must not
 * get it. If it is the render area, the clear can be a load op. Give the size of the view that is cleared: if the
 * render area leaves out pixels of it, the outcome is "rectify-clear-loses-pixels", and the clear needs a pass of its
 * own. */
VKAPI_ATTR RectifyOutcome VKAPI_CALL rectifyStateGetClearRect(const RectifyState* state, const RectifyTarget* target,
                                                              const RectifyRect* asked, VkRect2D* rect);

#ifdef __cplusplus
}
#endif

#endif
