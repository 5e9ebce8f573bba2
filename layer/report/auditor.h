#pragma once

#include "recording/recorder.h"
#include "report/judgement.h"

namespace rectify {

// Report mode's recorder. It passes every call on as it is, follows what a driver without the layer then holds, and at
// each draw compares that with the stored state.
class Auditor final : public Recorder {
 public:
  using Recorder::Recorder;
  ~Auditor() override;

  void judgeDraw(const char* command) noexcept;

  void set(const SetCall<VkViewport>& call) override;
  void set(const SetCall<VkRect2D>& call) override;
  void clearAttachments(uint32_t attachmentCount, const VkClearAttachment* attachments, uint32_t rectCount,
                        const VkClearRect* rects) override;
  void setDepthClamp(bool enable) override;
  void setDepthClip(bool enable) override;
  void setDepthState(DepthStates state, bool holds);
  void begin(const Continuation& continuation) override;
  void beginSubpass(const char* command, const Pass& pass) override;
  void endPass(const char* command) override;
  void prepareGeneratedCommands(const char* command, bool needSnapshot) override;
  void beginLabel(const char* name) override;
  void endLabel() override;
  void bindPipeline(const PipelineFacts* facts, VkPipeline pipeline) override;

 private:
  void loseDriverState() override;
  void followApiCall(const char* command, const Change& change) override;
  void followShaders(const char* command) override;
  Place place() const override;

  template <typename T>
  void store(const SetCall<T>& call);
  void forward(const SetCall<VkViewport>& call);
  void forward(const SetCall<VkRect2D>& call);
  void followBinding();
  DepthStates depthStates() const;

  NativeState native_;
  DepthStates dynamicDepthStates_ = 0;
  VkPipeline pipeline_ = VK_NULL_HANDLE;
  std::vector<std::string> labels_;
};

}  // namespace rectify
