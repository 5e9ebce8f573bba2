// Direct3D 11's contexts over Vulkan, as a translator has them. The game's threads call the contexts, and one other
// thread records. Each context keeps one RectifyState, and no array, check or dirty flag of its own.
//
// Create the device with kSettings, by rectifyChainSettings.
#pragma once

#include <rectify/state.h>

#include <array>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <span>
#include <stdexcept>
#include <thread>
#include <utility>
#include <vector>

namespace direct3d11 {

inline constexpr std::array<RectifySetting, 2> kSettings{{{"profile", "d3d11"}, {"preset", "translator"}}};

using Command = std::function<void(VkCommandBuffer)>;
using CommandList = std::vector<Command>;

// What the recording thread needs of the renderer around it.
struct Backend {
  // The command buffer being recorded.
  std::function<VkCommandBuffer()> commands;
  // Ends and submits it, and begins the next.
  std::function<void()> submit;
};

// Records and submits each list that it is given. It finishes them all before it is destroyed.
class RecordingThread {
 public:
  explicit RecordingThread(Backend backend) : backend_(std::move(backend)) {}
  RecordingThread(const RecordingThread&) = delete;
  RecordingThread& operator=(const RecordingThread&) = delete;

  void submit(CommandList list) {
    const std::scoped_lock lock(mutex_);
    waiting_.push_back(std::move(list));
    wakeUp_.notify_one();
  }

  ~RecordingThread() {
    std::unique_lock lock(mutex_);
    isEnding_ = true;
    wakeUp_.notify_one();
    lock.unlock();
    thread_.join();
  }

 private:
  std::vector<CommandList> take() {
    std::unique_lock lock(mutex_);
    wakeUp_.wait(lock, [this] { return isEnding_ || !waiting_.empty(); });
    return std::exchange(waiting_, {});
  }

  void run() {
    for (auto lists = take(); !lists.empty(); lists = take()) {
      for (const CommandList& list : lists) {
        for (const Command& command : list) command(backend_.commands());
        backend_.submit();
      }
    }
  }

  Backend backend_;
  std::mutex mutex_;
  std::condition_variable wakeUp_;
  std::vector<CommandList> waiting_;
  bool isEnding_ = false;
  std::thread thread_{[this] { run(); }};
};

// ID3DDeviceContextState, which has a feature level of its own.
inline RectifyState CreateDeviceContextState(RectifyProfile featureLevel) {
  const RectifyStateInfo info = rectifyPresetInfo(featureLevel, RECTIFY_PRESET_TRANSLATOR);
  RectifyState state;
  if (rectifyStateInit(&state, &info).taken == VK_FALSE) throw std::invalid_argument("no such feature level");
  return state;
}

// What both kinds of context have. The value answers the game at once, and a copy of it goes with the commands.
class Context {
 public:
  Context(const RectifyApi& rectify, RectifyProfile featureLevel)
      : rectify_(rectify), state_(CreateDeviceContextState(featureLevel)) {
    sendState();
  }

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

  // `record` binds and draws.
  void Draw(Command record) { commands_.push_back(std::move(record)); }

  void ExecuteCommandList(const CommandList& list, bool restoreContextState) {
    commands_.insert(commands_.end(), list.begin(), list.end());
    restoreContextState ? sendState() : ClearState();
  }

  // For all that is not the game's: the translator's blits and resolves, and overlays that speak Vulkan.
  void inPlainVulkan(Command record) {
    commands_.emplace_back([&rectify = rectify_, record = std::move(record)](VkCommandBuffer commands) {
      if (rectify.cmdBeginPlainVulkan(commands) != VK_SUCCESS) return;
      record(commands);
      rectify.cmdEndPlainVulkan(commands);
    });
  }

 protected:
  void sendState() {
    commands_.emplace_back(
        [put = rectify_.cmdSetState, copy = state_](VkCommandBuffer commands) { put(commands, &copy, 0); });
  }

  // Like Direct3D, it drops a bad call. A debug layer would show outcome.messageId.
  void follow(RectifyOutcome outcome) {
    if (outcome.taken != VK_FALSE) sendState();
  }

  const RectifyApi& rectify_;
  RectifyState state_;
  CommandList commands_;
};

// Any thread may have one. Each list starts from its own state, whatever ran before it.
class DeferredContext : public Context {
 public:
  using Context::Context;

  CommandList FinishCommandList(bool restoreDeferredContextState) {
    CommandList list = std::exchange(commands_, {});
    restoreDeferredContextState ? sendState() : ClearState();
    return list;
  }
};

class ImmediateContext : public Context {
 public:
  ImmediateContext(const RectifyApi& rectify, RectifyProfile featureLevel, Backend backend)
      : Context(rectify, featureLevel), recorder_(std::move(backend)) {}

  void SwapDeviceContextState(RectifyState& other) {
    std::swap(state_, other);
    sendState();
  }

  // The preset carries the state on into the next command buffer.
  void Flush() { recorder_.submit(std::exchange(commands_, {})); }

 private:
  RecordingThread recorder_;
};

}  // namespace direct3d11
