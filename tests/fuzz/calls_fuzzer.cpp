// Whatever calls and values go in, only valid values reach the driver.

#include <rectify/rectify.h>

#include <algorithm>
#include <cstring>
#include <span>

#include "fuzz/fuzz.h"
#include "mock/recording_driver.h"
#include "semantics/profile.h"
#include "shaders/shaders.h"

namespace rectify::test {
namespace {

// Zeros once it is used up.
class Input {
 public:
  explicit Input(std::span<const uint8_t> bytes) : bytes_(bytes) {}

  bool empty() const { return bytes_.empty(); }

  template <typename T>
  T take() {
    T value{};
    const size_t size = std::min(sizeof value, bytes_.size());
    std::copy_n(bytes_.begin(), size, reinterpret_cast<uint8_t*>(&value));
    bytes_ = bytes_.subspan(size);
    return value;
  }

  uint32_t below(uint32_t bound) { return take<uint8_t>() % bound; }
  bool flag() { return below(2) != 0; }

  // Random bits are nearly always a bad call, so most values are small ones.
  float number() {
    return below(4) == 3 ? take<float>() : static_cast<float>(take<int16_t>()) / (flag() ? 4.0F : 1.0F);
  }
  VkViewport viewport() {
    return flag() ? take<VkViewport>() : VkViewport{number(), number(), number(), number(), 0, 1};
  }
  VkRect2D rect() {
    return flag() ? take<VkRect2D>() : VkRect2D{{take<int8_t>(), take<int8_t>()}, {below(256), below(256)}};
  }

  template <typename T>
  std::vector<T> array(T (Input::*item)()) {
    std::vector<T> items(flag() ? below(18) : 1);
    for (T& each : items) each = (this->*item)();
    return items;
  }

 private:
  std::span<const uint8_t> bytes_;
};

RecordingDriver::Spec specFrom(Input& input) {
  const auto word = [&](const char* no, const char* yes) { return std::string(input.flag() ? yes : no); };
  return {.settings = {{"profile", std::string(kProfiles[input.below(kProfiles.size())].name)},
                       {"scissor_test", word("auto", "on")},
                       {"partial_updates", word("replace", "merge")},
                       {"flip_y", word("off", "on")},
                       {"half_pixel", word("off", "on")},
                       {"mode", input.below(8) == 7 ? "report" : "enforce"}},
          .apiVersion = input.flag() ? VK_API_VERSION_1_0 : VK_API_VERSION_1_3,
          .multiViewport = !input.flag()};
}

class Caller {
 public:
  Caller(Input& input, RecordingDriver& driver) : input_(input), driver_(driver), vk_(driver.vk()) {
    insist(rectifyLoadApi(vk_.GetDeviceProcAddr, driver.device, &api_) == VK_SUCCESS, "no C API");
  }

  void call() {
    switch (input_.below(10)) {
      case 0:
      case 1: return set(input_.array(&Input::viewport), vk_.CmdSetViewport, vk_.CmdSetViewportWithCount);
      case 2:
      case 3: return set(input_.array(&Input::rect), vk_.CmdSetScissor, vk_.CmdSetScissorWithCount);
      case 4: return bindNewPipeline();
      case 5: return togglePass();
      case 6: return clear();
      case 7: return callApi();
      case 8: return vk_.CmdExecuteCommands(commands_, 0, nullptr);
      default:
        return reinterpret_cast<PFN_vkCmdDraw>(vk_.GetDeviceProcAddr(driver_.device, "vkCmdDraw"))(commands_, 3, 1, 0,
                                                                                                   0);
    }
  }

 private:
  template <typename T, typename Plain, typename WithCount>
  void set(const std::vector<T>& values, Plain plain, WithCount withCount) {
    const auto count = static_cast<uint32_t>(values.size());
    const T* items = input_.below(16) == 15 ? nullptr : values.data();
    if (input_.flag()) return withCount(commands_, count, items);
    plain(commands_, input_.flag() ? input_.take<uint32_t>() >> input_.below(32) : 0, count, items);
  }

  void bindNewPipeline() {
    const Spirv& code = shader(input_.flag() ? "slot1.vert" : "plain.vert");
    const VkShaderModuleCreateInfo module{VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, nullptr, 0, code.size() * 4,
                                          code.data()};
    const VkPipelineShaderStageCreateInfo stage{.pNext = &module, .stage = VK_SHADER_STAGE_VERTEX_BIT, .pName = "main"};
    const auto viewports = input_.array(&Input::viewport);
    const auto scissors = input_.array(&Input::rect);
    const VkPipelineViewportStateCreateInfo state{.viewportCount = static_cast<uint32_t>(viewports.size()),
                                                  .pViewports = viewports.data(),
                                                  .scissorCount = static_cast<uint32_t>(scissors.size()),
                                                  .pScissors = scissors.data()};
    const std::array states{VK_DYNAMIC_STATE_SCISSOR, VK_DYNAMIC_STATE_VIEWPORT};
    const VkPipelineDynamicStateCreateInfo dynamic{.dynamicStateCount = 2 - input_.below(3),
                                                   .pDynamicStates = states.data()};
    const VkPipelineInputAssemblyStateCreateInfo assembly{
        .topology = input_.flag() ? VK_PRIMITIVE_TOPOLOGY_POINT_LIST : VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST};
    const VkPipelineRasterizationStateCreateInfo rasterization{};
    const VkGraphicsPipelineCreateInfo info{.stageCount = 1,
                                            .pStages = &stage,
                                            .pInputAssemblyState = &assembly,
                                            .pViewportState = &state,
                                            .pRasterizationState = &rasterization,
                                            .pDynamicState = &dynamic};
    VkPipeline pipeline = VK_NULL_HANDLE;
    vk_.CreateGraphicsPipelines(driver_.device, VK_NULL_HANDLE, 1, &info, nullptr, &pipeline);
    vk_.CmdBindPipeline(commands_, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
  }

  void togglePass() {
    inPass_ = !inPass_;
    if (!inPass_) return vk_.CmdEndRendering(commands_);
    driver_.beginRendering(commands_, {{input_.take<uint8_t>(), input_.take<uint8_t>()},
                                       {1 + input_.below(256) * 20, 1 + input_.below(256)}});
  }

  void clear() {
    const VkClearAttachment attachment{};
    const VkClearRect rect{input_.rect(), 0, input_.below(3)};
    if (inPass_) vk_.CmdClearAttachments(commands_, 1 - input_.below(2), &attachment, 1, &rect);
  }

  void callApi() {
    auto edges = input_.take<RectifyRect>();
    uint32_t count = 1;
    VkRect2D rect{};
    switch (input_.below(10)) {
      case 0: api_.cmdSetScissorRects(commands_, 1, &edges); break;
      case 1: api_.cmdSetScissorTestEnable(commands_, input_.below(2)); break;
      case 2: api_.cmdClearState(commands_); break;
      case 3: api_.createStateBlock(commands_, static_cast<RectifyStateBlockType>(input_.below(5)), &block_); break;
      case 4: api_.beginStateBlock(commands_); break;
      case 5: api_.endStateBlock(commands_, &block_); break;
      case 6: api_.captureStateBlock(commands_, block_); break;
      case 7: api_.cmdApplyStateBlock(commands_, block_); break;
      case 8: api_.destroyStateBlock(driver_.device, block_); break;
      default: api_.getScissors(commands_, &count, &rect); break;
    }
  }

  Input& input_;
  RecordingDriver& driver_;
  const DeviceDispatch& vk_;
  RectifyApi api_{};
  VkCommandBuffer commands_ = driver_.beginPrimary();
  RectifyStateBlock block_ = 0;
  bool inPass_ = false;
};

}  // namespace
}  // namespace rectify::test

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace rectify::test;
  Input input({data, size});
  const RecordingDriver::Spec spec = specFrom(input);
  RecordingDriver driver(vkNegotiateLoaderLayerInterfaceVersion, spec);
  for (Caller caller(input, driver); !input.empty();) caller.call();
  // Report mode forwards what it gets, so there it is enough to survive.
  if (spec.settings.at("mode") == "report") return 0;
  for (const std::string& invalid : driver.invalidValues)
    insist(false, "the driver got " + invalid + " that is invalid");
  return 0;
}
