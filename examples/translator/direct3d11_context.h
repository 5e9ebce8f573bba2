// Direct3D 11's contexts over Vulkan, as a translator has them. The game's threads call the contexts, and one other
// thread records. Each context keeps one RectifyState, and no array or check of its own.
#pragma once

#include "recording_thread.h"

namespace direct3d11 {

// ID3DDeviceContextState, which has a feature level of its own.
inline RectifyState CreateDeviceContextState(RectifyProfile featureLevel) {
  return rectifyMakeState(featureLevel, RECTIFY_PRESET_TRANSLATOR, RECTIFY_STATE_DIRECT3D_CALLS_BIT);
}

// What both kinds of context have. The value answers the game at once. If it has changed, it goes with the next draw.
class Context {
 public:
  explicit Context(RectifyProfile featureLevel) : state_(CreateDeviceContextState(featureLevel)) {}

  // D3D11_VIEWPORT is laid out like VkViewport, and D3D11_RECT like RectifyRect.
  void RSSetViewports(std::span<const VkViewport> viewports) {
    follow(rectifyStateSetViewports(&state_, 0, static_cast<uint32_t>(viewports.size()), viewports.data()));
  }

  void RSSetScissorRects(std::span<const RectifyRect> rects) {
    follow(rectifyStateSetScissorRects(&state_, static_cast<uint32_t>(rects.size()), rects.data()));
  }

  void RSSetState(bool scissorEnable) {
    follow(rectifyStateSetScissorTestEnable(&state_, scissorEnable ? VK_TRUE : VK_FALSE));
  }

  void RSGetViewports(uint32_t* count, VkViewport* viewports) const {
    rectifyStateGetViewports(&state_, count, viewports);
  }
  void RSGetScissorRects(uint32_t* count, RectifyRect* rects) const {
    rectifyStateGetScissorRects(&state_, count, rects);
  }

  void ClearState() { follow(rectifyStateClear(&state_)); }

  // `record` binds a pipeline with `slotCount` viewports, and draws.
  void Draw(std::function<void()> record, uint32_t slotCount = 1) {
    if (std::exchange(mustSendState_, false)) sendState();
    commands_.emplace_back([slotCount, record = std::move(record)](Recorder& recorder) {
      recorder.prepareDraw(slotCount);
      record();
    });
  }

  void ExecuteCommandList(const CommandList& list, bool restoreContextState) {
    commands_.insert(commands_.end(), list.begin(), list.end());
    mustSendState_ = true;
    if (!restoreContextState) ClearState();
  }

  // A draw of the translator's own, such as the copy to the swapchain.
  void blit(const VkViewport& destination, std::function<void()> record) {
    commands_.emplace_back([destination, record = std::move(record)](Recorder& recorder) {
      recorder.prepareBlit(destination);
      record();
    });
  }

  // For code that sets Vulkan's state itself.
  void drawOverlay(std::function<void()> record) {
    commands_.emplace_back([record = std::move(record)](Recorder& recorder) {
      record();
      recorder.forgetDynamicState();
    });
  }

 protected:
  // Like Direct3D, it drops a bad call. A debug layer would show outcome.messageId.
  void follow(RectifyOutcome outcome) { mustSendState_ |= outcome.changed != VK_FALSE; }

  // A translator with a stream of commands would pack it straight into that.
  void sendState() {
    std::array<std::byte, RECTIFY_MAX_PACKED_STATE_SIZE> bytes;
    uint32_t size = RECTIFY_MAX_PACKED_STATE_SIZE;
    if (rectifyStatePack(&state_, &size, bytes.data()).taken == VK_FALSE) return;
    commands_.emplace_back([packed = std::vector(bytes.begin(), bytes.begin() + size)](Recorder& recorder) {
      recorder.takeState(packed);
    });
  }

  RectifyState state_;
  bool mustSendState_ = true;
  CommandList commands_;
};

// Any thread may have one. Each list starts from its own state, whatever ran before it.
class DeferredContext : public Context {
 public:
  using Context::Context;

  CommandList FinishCommandList(bool restoreDeferredContextState) {
    mustSendState_ = true;
    if (!restoreDeferredContextState) ClearState();
    return std::exchange(commands_, {});
  }
};

class ImmediateContext : public Context {
 public:
  ImmediateContext(RectifyProfile featureLevel, Backend backend) : Context(featureLevel), thread_(std::move(backend)) {}

  void SwapDeviceContextState(RectifyState& other) {
    mustSendState_ |= rectifyStateEqual(&state_, &other) == VK_FALSE;
    std::swap(state_, other);
  }

  void Flush() { thread_.submit(std::exchange(commands_, {})); }

 private:
  RecordingThread thread_;
};

}  // namespace direct3d11
