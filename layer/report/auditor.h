#pragma once

#include "recording/recorder.h"
#include "report/late_draws.h"
#include "support/compiler.h"

namespace rectify {

// Report mode's recorder. It passes every call on as it is, follows what a driver without the layer then holds, and at
// each draw compares that with the stored state.
class Auditor final : public Recorder {
 public:
  using Recorder::Recorder;
  RECTIFY_COLD ~Auditor() override;

  void judgeDraw(const char* command) noexcept;

  void set(const SetCall<VkViewport>& call) override;
  void set(const SetCall<VkRect2D>& call) override;
  void clearAttachments(uint32_t attachmentCount, const VkClearAttachment* attachments, uint32_t rectCount,
                        const VkClearRect* rects) override;
  void setDepthClamp(bool enable) override;
  void setDepthClip(bool enable) override;
  void setDepthState(DepthStates state, bool holds);
  void setSamples(VkSampleCountFlagBits samples);
  RECTIFY_COLD void begin(const Continuation& continuation) override;
  RECTIFY_COLD void beginSubpass(const char* command, const Pass& pass) override;
  void endPass(const char* command) override;
  RECTIFY_COLD void executeSecondaries(std::span<const VkCommandBuffer> secondaries) override;
  RECTIFY_COLD void beginLabel(const char* name) override;
  void endLabel() override;
  void bindPipeline(const PipelineFacts* facts, VkPipeline pipeline) override;

 private:
  RECTIFY_COLD void loseDriverState() override;
  RECTIFY_COLD void followApiCall(const char* command, const Change& change) override;
  void followShaders(const char* command) override;
  void followRasterState(const char* /*command*/) override { isKnownToBeRight_ = false; }
  RECTIFY_COLD Place place() const override;

  Origin originOf(const char* command) noexcept;
  template <typename T>
  void store(const SetCall<T>& call);
  void forward(const SetCall<VkViewport>& call, const Origin& origin);
  void forward(const SetCall<VkRect2D>& call, const Origin& origin);
  void noteDivergences(Divergence reason);
  void followBinding();
  Rasterization rasterization() const;
  DepthStates depthStates() const;
  StateBlock ownState() const;
  RECTIFY_COLD void takeOverFrom(const Auditor& secondary);

  NativeState native_;
  // The last draw had no finding, and nothing has changed since.
  bool isKnownToBeRight_ = false;
  DepthStates dynamicDepthStates_ = 0;
  uint8_t dynamicSamples_ = 1;
  VkPipeline pipeline_ = VK_NULL_HANDLE;
  std::vector<std::string> labels_;
  // A copy of them for origins to share, made when the first needs it.
  std::shared_ptr<const std::vector<std::string>> sharedLabels_;
  LateDraws lateDraws_;
};

}  // namespace rectify
