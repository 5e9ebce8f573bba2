#pragma once

#include "objects/attachments.h"
#include "semantics/declaration.h"
#include "semantics/rules.h"

// What the hooks tell a recorder.
namespace rectify {

template <typename T>
inline constexpr bool kIsViewport = std::is_same_v<T, VkViewport>;

// vkCmdSetViewport, vkCmdSetScissor or a WithCount form, unchecked.
template <typename T>
struct SetCall {
  SetterForm form;
  uint32_t first;
  uint32_t count;
  const T* values;

  const char* command() const {
    if (form == SetterForm::WithoutCount) return kIsViewport<T> ? "vkCmdSetViewport" : "vkCmdSetScissor";
    return kIsViewport<T> ? "vkCmdSetViewportWithCount" : "vkCmdSetScissorWithCount";
  }
};

// A Copy is a secondary of the layer's own.
enum class Level : uint8_t { Primary, Secondary, Copy };

// How far Rectify has followed a command buffer. Unseen is also one that was begun or ended past the library.
enum class Progress : uint8_t { Unseen, Recording, Ended };

inline constexpr uint32_t kAllDevices = UINT32_MAX;

// Of a device group: the devices that commands go to now, and those that they may go to at all.
struct DeviceMask {
  uint32_t current = kAllDevices;
  uint32_t limit = kAllDevices;
};

struct Pass {
  Target target;
  uint32_t deviceMask = kAllDevices;
  bool takesInlineCommands = false;
  bool takesSecondaries = false;
  // Vulkan drops all state at each subpass of a multiview render pass.
  bool hasMultiviewSubpasses = false;
  bool isMultiview = false;
  bool suspends = false;
  Attachments attachments{};
  // For the attachments of later subpasses.
  uint32_t subpass = 0;
  VkRenderPass renderPass = VK_NULL_HANDLE;
  VkFramebuffer framebuffer = VK_NULL_HANDLE;

  bool isActive() const { return takesInlineCommands || takesSecondaries; }
};

}  // namespace rectify
