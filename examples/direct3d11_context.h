// A Direct3D 11 style immediate context over Vulkan. It stores no viewport and no scissor, and has no dirty flag for
// them: that state lives in Rectify, across command buffers and around the context's own draws.
//
// Create the device with Context::kSettings in the chain of VkDeviceCreateInfo.
#pragma once

#include <rectify/rectify.h>

#include <array>
#include <functional>
#include <span>
#include <stdexcept>
#include <utility>

namespace direct3d11 {

// What the context needs of the renderer around it.
struct Backend {
  VkDevice device;
  PFN_vkGetDeviceProcAddr getDeviceProcAddr;
  // The command buffer being recorded.
  std::function<VkCommandBuffer()> commands;
  // Ends and submits it, and begins the next.
  std::function<void()> submit;
};

class Context {
 public:
  // As keys and values for VkLayerSettingEXT.
  static constexpr std::array<std::pair<const char*, const char*>, 5> kSettings{{{"profile", "d3d11"},
                                                                                 {"state_scope", "device"},
                                                                                 {"scissor_test", "off"},
                                                                                 {"flip_y", "on"},
                                                                                 {"depth_clamp", "on"}}};

  explicit Context(Backend backend) : backend_(std::move(backend)) {
    check(rectifyLoadApi(backend_.getDeviceProcAddr, backend_.device, &rectify_));
  }

  // D3D11_VIEWPORT is laid out like VkViewport, and D3D11_RECT like RectifyRect.
  void RSSetViewports(std::span<const VkViewport> viewports) {
    setViewport_(backend_.commands(), 0, static_cast<uint32_t>(viewports.size()), viewports.data());
  }

  void RSSetScissorRects(std::span<const RectifyRect> rects) {
    // Like Direct3D's, a bad call is dropped with a message.
    rectify_.cmdSetScissorRects(backend_.commands(), static_cast<uint32_t>(rects.size()), rects.data());
  }

  void RSSetState(bool scissorEnable) {
    check(rectify_.cmdSetScissorTestEnable(backend_.commands(), scissorEnable ? VK_TRUE : VK_FALSE));
  }

  void RSGetViewports(uint32_t* count, VkViewport* viewports) {
    rectify_.getViewports(backend_.commands(), count, viewports);
  }

  void ClearState() { check(rectify_.cmdClearState(backend_.commands())); }

  void Flush() const { backend_.submit(); }

  // For all that is not the game's: the context's blits and resolves, and overlays that speak Vulkan.
  void inPlainVulkan(const std::function<void(VkCommandBuffer)>& record) {
    check(rectify_.cmdBeginPlainVulkan(backend_.commands()));
    record(backend_.commands());
    check(rectify_.cmdEndPlainVulkan(backend_.commands()));
  }

 private:
  static void check(VkResult result) {
    if (result != VK_SUCCESS) throw std::runtime_error("Rectify is not active, or refused a call");
  }

  Backend backend_;
  RectifyApi rectify_{};
  PFN_vkCmdSetViewport setViewport_ =
      reinterpret_cast<PFN_vkCmdSetViewport>(backend_.getDeviceProcAddr(backend_.device, "vkCmdSetViewport"));
};

}  // namespace direct3d11
