// The side of a translator that records Vulkan's commands. It has its own copy of the game's state, and resolves that
// before a draw. No layer is needed.
#pragma once

#include <rectify/state_single.h>

#include <array>
#include <condition_variable>
#include <cstddef>
#include <functional>
#include <mutex>
#include <span>
#include <thread>
#include <utility>
#include <vector>

namespace direct3d11 {

// What the recording thread needs of the renderer around it.
struct Backend {
  RectifyLimits limits;
  // A real translator has one for each pass.
  RectifyTarget target;
  // vkCmdSetViewport and vkCmdSetScissor, from slot 0.
  std::function<void(std::span<const VkViewport>, std::span<const VkRect2D>)> setDynamicState;
  // Ends and submits the command buffer, and begins the next.
  std::function<void()> submit;
};

class Recorder {
 public:
  explicit Recorder(Backend backend) : backend_(std::move(backend)) {}

  void takeState(std::span<const std::byte> packed) {
    rectifyStateUnpack(&ofGame_, static_cast<uint32_t>(packed.size()), packed.data());
    forgetDynamicState();
  }

  // `slotCount` is the viewportCount of the pipeline: 1, unless its shaders write a viewport index.
  void prepareDraw(uint32_t slotCount) {
    if (std::exchange(slotsSent_, slotCount) != slotCount) send(ofGame_, slotCount);
  }

  // For the translator's own draws. Under Vulkan's rules nothing is flipped, and an unset scissor cuts nothing.
  void prepareBlit(const VkViewport& destination) {
    rectifyStateSetViewports(&ofBlit_, 0, 1, &destination);
    send(ofBlit_, 1);
    forgetDynamicState();
  }

  // After anything else has set Vulkan's viewports or scissors, such as an overlay, and at the start of a pass.
  void forgetDynamicState() { slotsSent_ = 0; }

  void submit() {
    backend_.submit();
    forgetDynamicState();
  }

 private:
  void send(const RectifyState& state, uint32_t slotCount) const {
    std::array<VkViewport, RECTIFY_SLOT_COUNT> viewports;
    std::array<VkRect2D, RECTIFY_SLOT_COUNT> scissors;
    const RectifyOutcome outcome =
        rectifyStateResolve(&state, &backend_.target, &backend_.limits, slotCount, viewports.data(), scissors.data());
    if (outcome.taken != VK_FALSE)
      backend_.setDynamicState({viewports.data(), slotCount}, {scissors.data(), slotCount});
  }

  Backend backend_;
  RectifyState ofGame_{};
  RectifyState ofBlit_ = rectifyMakeState(RECTIFY_PROFILE_VULKAN, RECTIFY_PRESET_NONE, 0);
  uint32_t slotsSent_ = 0;
};

using Command = std::function<void(Recorder&)>;
using CommandList = std::vector<Command>;

// Records and submits each list that it is given. It finishes them all before it is destroyed.
class RecordingThread {
 public:
  explicit RecordingThread(Backend backend) : recorder_(std::move(backend)) {}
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
        for (const Command& command : list) command(recorder_);
        recorder_.submit();
      }
    }
  }

  Recorder recorder_;
  std::mutex mutex_;
  std::condition_variable wakeUp_;
  std::vector<CommandList> waiting_;
  bool isEnding_ = false;
  std::thread thread_{[this] { run(); }};
};

}  // namespace direct3d11
