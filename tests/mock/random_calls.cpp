#include "mock/random_calls.h"

#include <rectify/state.h>

#include <rectify/rectify.h>

#include "semantics/viewport.h"
#include "shaders/shaders.h"

namespace rectify::test {
namespace {

struct Features {
  explicit Features(bool inherits) {
    inheritance.inheritedViewportScissor2D = inherits ? VK_TRUE : VK_FALSE;
    shaderObjects = {.pNext = &inheritance, .first = VK_TRUE};
  }

  VkPhysicalDeviceInheritedViewportScissorFeaturesNV inheritance{
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_INHERITED_VIEWPORT_SCISSOR_FEATURES_NV};
  newer::ShaderObjectFeatures shaderObjects;
  VkPhysicalDeviceMultiviewFeatures multiview{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MULTIVIEW_FEATURES, &shaderObjects,
                                              VK_TRUE};
};

RecordingDriver::Spec specFrom(Input& input, const Features& features) {
  const auto word = [&](std::initializer_list<const char*> words) {
    return std::string(std::data(words)[input.below(static_cast<uint32_t>(words.size()))]);
  };
  return {.settings = {{"profile", std::string(kProfiles[input.below(kProfiles.size())].name)},
                       {"scissor_test", word({"auto", "on"})},
                       {"partial_updates", word({"replace", "merge", "keep"})},
                       {"secondaries", word({"direct", "direct", "replay"})},
                       {"state_scope", word({"command_buffer", "device"})},
                       {"target_reset", word({"every_pass", "new_target", "api_only"})},
                       {"flip_y", word({"off", "on"})},
                       {"half_pixel", word({"off", "off", "off", "on"})},
                       {"max_viewports", word({"16", "16", "1", "3"})},
                       {"log_level", word({"warning", "info"})},
                       {"mode", input.below(8) == 7 ? "report" : "enforce"}},
          .apiVersion = input.below(4) == 0 ? VK_API_VERSION_1_0 : VK_API_VERSION_1_3,
          .multiViewport = input.below(4) != 0,
          .deviceChain = &features.multiview};
}

// A pipeline or a shader object.
struct Program {
  VkPipeline pipeline = VK_NULL_HANDLE;
  newer::Shader shader = VK_NULL_HANDLE;
  bool makesPoints = false;
  bool writesIndex = false;
};

struct Level {
  VkCommandBuffer commands;
  bool inherits = false;
  int plainStretches = 0;
  std::optional<Program> bound{};
  // Ended, and waiting to be executed in one call.
  std::vector<VkCommandBuffer> finished{};
};

class Caller {
 public:
  Caller(Input& input, RecordingDriver& driver, bool canInherit)
      : input_(input), driver_(driver), vk_(driver.vk()), canInherit_(canInherit) {
    rectifyLoadApi(vk_.GetDeviceProcAddr, driver.device, &api_);
  }

  void call() {
    const uint32_t choice = input_.below(20);
    if (choice < 2) return input_.flag() ? togglePass() : nextSubpass();
    if (choice < 4 || (levels_.size() == 1 && pass_ && pass_->contents == Contents::Secondaries))
      return runSecondaries();
    if (choice < 7) return set(input_.array(&Input::viewport), vk_.CmdSetViewport, vk_.CmdSetViewportWithCount);
    if (choice < 10) return set(input_.array(&Input::rect), vk_.CmdSetScissor, vk_.CmdSetScissorWithCount);
    if (choice < 13) return bind();
    if (choice < 14) return clear();
    if (choice < 15) return callApi();
    draw();
  }

 private:
  enum class Contents : uint8_t { Inline, Secondaries, Both };

  struct Pass {
    VkRect2D area;
    // Null for dynamic rendering.
    VkRenderPass renderPass;
    Contents contents;
  };

  VkCommandBuffer commands() const { return levels_.back().commands; }

  template <typename T, typename Plain, typename WithCount>
  void set(const std::vector<T>& values, Plain plain, WithCount withCount) {
    const auto count = static_cast<uint32_t>(values.size());
    const T* items = input_.below(32) == 31 ? nullptr : values.data();
    if (input_.flag()) return withCount(commands(), count, items);
    plain(commands(), input_.below(8) == 7 ? input_.take<uint32_t>() >> input_.below(32) : 0, count, items);
  }

  void bind() {
    if (programs_.empty() || input_.below(3) == 0) programs_.push_back(createProgram());
    levels_.back().bound = programs_[input_.below(static_cast<uint32_t>(programs_.size()))];
    bind(commands(), *levels_.back().bound);
  }

  void bind(VkCommandBuffer commands, const Program& program) const {
    const VkShaderStageFlagBits stage = VK_SHADER_STAGE_VERTEX_BIT;
    if (program.pipeline != VK_NULL_HANDLE) {
      return vk_.CmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, program.pipeline);
    }
    vk_.CmdBindShadersEXT(commands, 1, &stage, &program.shader);
    vk_.CmdSetPrimitiveTopology(commands, topologyOf(program));
  }

  static VkPrimitiveTopology topologyOf(const Program& program) {
    return program.makesPoints ? VK_PRIMITIVE_TOPOLOGY_POINT_LIST : VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST;
  }

  Program createProgram() {
    Program program{.makesPoints = input_.below(4) == 0, .writesIndex = input_.flag()};
    const char* writer = input_.flag() ? "slot1.vert" : "index.vert";
    const Spirv code = shader(program.writesIndex ? writer : "plain.vert");
    if (input_.below(3) != 0) {
      program.pipeline = createPipeline(program, code);
      return program;
    }
    const newer::ShaderCreateInfo info{.stage = VK_SHADER_STAGE_VERTEX_BIT,
                                       .codeType = newer::ShaderCodeType::Spirv,
                                       .codeSize = code.size() * 4,
                                       .pCode = code.data(),
                                       .pName = "main"};
    vk_.CreateShadersEXT(driver_.device, 1, &info, nullptr, &program.shader);
    return program;
  }

  VkPipeline createPipeline(const Program& program, const Spirv& code) {
    const VkShaderModuleCreateInfo module{VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, nullptr, 0, code.size() * 4,
                                          code.data()};
    const VkPipelineShaderStageCreateInfo stage{.pNext = &module, .stage = VK_SHADER_STAGE_VERTEX_BIT, .pName = "main"};
    const auto viewports = input_.array(&Input::viewport);
    const auto scissors = input_.array(&Input::rect);
    const VkPipelineViewportStateCreateInfo state{.viewportCount = static_cast<uint32_t>(viewports.size()),
                                                  .pViewports = viewports.data(),
                                                  .scissorCount = static_cast<uint32_t>(scissors.size()),
                                                  .pScissors = scissors.data()};
    const bool withCount = input_.flag();
    const std::array states{withCount ? VK_DYNAMIC_STATE_SCISSOR_WITH_COUNT : VK_DYNAMIC_STATE_SCISSOR,
                            withCount ? VK_DYNAMIC_STATE_VIEWPORT_WITH_COUNT : VK_DYNAMIC_STATE_VIEWPORT};
    const VkPipelineDynamicStateCreateInfo dynamic{.dynamicStateCount = 2 - input_.below(6) / 4 * input_.below(3),
                                                   .pDynamicStates = states.data()};
    const VkPipelineInputAssemblyStateCreateInfo assembly{.topology = topologyOf(program)};
    const VkPipelineRasterizationStateCreateInfo rasterization{};
    VkGraphicsPipelineCreateInfo info{.stageCount = 1,
                                      .pStages = &stage,
                                      .pInputAssemblyState = &assembly,
                                      .pViewportState = &state,
                                      .pRasterizationState = &rasterization,
                                      .pDynamicState = &dynamic};
    const auto create = [&](const VkGraphicsPipelineCreateInfo& described) {
      VkPipeline pipeline = VK_NULL_HANDLE;
      vk_.CreateGraphicsPipelines(driver_.device, VK_NULL_HANDLE, 1, &described, nullptr, &pipeline);
      return pipeline;
    };
    if (input_.flag()) return create(info);

    const VkGraphicsPipelineLibraryCreateInfoEXT parts{
        VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_LIBRARY_CREATE_INFO_EXT, nullptr,
        VK_GRAPHICS_PIPELINE_LIBRARY_VERTEX_INPUT_INTERFACE_BIT_EXT |
            VK_GRAPHICS_PIPELINE_LIBRARY_PRE_RASTERIZATION_SHADERS_BIT_EXT};
    info.pNext = &parts;
    info.flags = VK_PIPELINE_CREATE_LIBRARY_BIT_KHR;
    VkPipeline library = create(info);
    const VkPipelineLibraryCreateInfoKHR link{VK_STRUCTURE_TYPE_PIPELINE_LIBRARY_CREATE_INFO_KHR, nullptr, 1, &library};
    return create({.pNext = &link});
  }

  static VkSubpassContents subpassContents(Contents contents) {
    if (contents == Contents::Both) return static_cast<VkSubpassContents>(newer::kSubpassContentsInlineAndSecondary);
    return contents == Contents::Inline ? VK_SUBPASS_CONTENTS_INLINE : VK_SUBPASS_CONTENTS_SECONDARY_COMMAND_BUFFERS;
  }

  void beginPass(VkCommandBuffer commands, const Pass& pass) const {
    if (pass.renderPass != VK_NULL_HANDLE) {
      const VkRenderPassBeginInfo info{
          .renderPass = pass.renderPass, .framebuffer = framebuffer_, .renderArea = pass.area};
      return vk_.CmdBeginRenderPass(commands, &info, subpassContents(pass.contents));
    }
    driver_.beginRendering(
        commands, pass.area,
        (pass.contents != Contents::Inline ? VK_RENDERING_CONTENTS_SECONDARY_COMMAND_BUFFERS_BIT : 0) |
            (pass.contents == Contents::Both ? newer::kRenderingContentsInline : 0));
  }

  Contents randomContents() { return input_.flag() ? Contents::Inline : static_cast<Contents>(input_.below(3)); }

  void startSubpass() {
    if (pass_->renderPass == driver_.multiviewPass()) levels_[0].bound.reset();
  }

  void togglePass() {
    if (levels_.size() > 1) return;
    levels_[0].finished.clear();
    if (pass_) {
      (pass_->renderPass != VK_NULL_HANDLE ? vk_.CmdEndRenderPass : vk_.CmdEndRendering)(commands());
      return pass_.reset();
    }
    const VkRect2D odd{{input_.take<uint8_t>(), input_.take<uint8_t>()},
                       {1 + input_.below(256) * 20, 1 + input_.below(256)}};
    const std::array<VkRenderPass, 3> kinds{VK_NULL_HANDLE, renderPass_, driver_.multiviewPass()};
    pass_ = {input_.below(4) == 0 ? odd : VkRect2D{{0, 0}, {64, 64}}, kinds[input_.below(3)], randomContents()};
    beginPass(commands(), *pass_);
    startSubpass();
  }

  void nextSubpass() {
    if (levels_.size() > 1 || !pass_ || pass_->renderPass == VK_NULL_HANDLE) return;
    levels_[0].finished.clear();
    pass_->contents = randomContents();
    vk_.CmdNextSubpass(commands(), subpassContents(pass_->contents));
    startSubpass();
  }

  // Begins a secondary, ends one, or executes those that have ended.
  void runSecondaries() {
    if (!pass_ || pass_->contents == Contents::Inline) return;
    Level& level = levels_.back();
    const uint32_t choice = input_.below(4);
    if (choice < 2 && !level.finished.empty()) {
      vk_.CmdExecuteCommands(commands(), static_cast<uint32_t>(level.finished.size()), level.finished.data());
      level.finished.clear();
      level.bound.reset();
    } else if (choice < 3 && levels_.size() > 1) {
      VkCommandBuffer ended = commands();
      vk_.EndCommandBuffer(ended);
      levels_.pop_back();
      levels_.back().finished.push_back(ended);
    } else if (levels_.size() < 3 && !level.inherits) {
      const VkViewport depths{0, 0, 0, 0, 0, 1};
      const VkCommandBufferInheritanceViewportScissorInfoNV inherited{
          VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_VIEWPORT_SCISSOR_INFO_NV, nullptr, VK_TRUE, 1, &depths};
      // Only the first of a call, since what an earlier one leaves may be static, or have lost its count.
      const bool inherits = canInherit_ && level.finished.empty() && pass_->contents == Contents::Both && input_.flag();
      levels_.push_back({driver_.beginSecondary(inherits ? &inherited : nullptr), inherits});
    }
  }

  void clear() {
    const VkClearAttachment attachment{};
    const VkClearRect rect{input_.rect(), 0, input_.below(3)};
    // A secondary cannot know the area that its clears must keep to.
    if (pass_ && levels_.size() == 1) vk_.CmdClearAttachments(commands(), 1 - input_.below(2), &attachment, 1, &rect);
  }

  void callApi() {
    auto edges = input_.take<RectifyRect>();
    uint32_t count = 1;
    VkRect2D rect{};
    switch (input_.below(16)) {
      case 0: api_.cmdSetScissorRects(commands(), 1, &edges); break;
      case 1: api_.cmdSetScissorTestEnable(commands(), input_.below(2)); break;
      case 2: api_.cmdClearState(commands()); break;
      case 3: api_.createStateBlock(commands(), static_cast<RectifyStateBlockType>(input_.below(5)), &block_); break;
      case 4: api_.beginStateBlock(commands()); break;
      case 5: api_.captureStateBlock(commands(), block_); break;
      case 6: api_.cmdApplyStateBlock(commands(), block_); break;
      case 7: api_.destroyStateBlock(driver_.device, block_); break;
      case 8: api_.getScissors(commands(), &count, &rect); break;
      case 9: api_.cmdResetToTarget(commands(), input_.rect().extent); break;
      case 10: levels_.back().plainStretches += api_.cmdBeginPlainVulkan(commands()) == VK_SUCCESS ? 1 : 0; break;
      case 11:
      case 12: levels_.back().plainStretches -= api_.cmdEndPlainVulkan(commands()) == VK_SUCCESS ? 1 : 0; break;
      case 13: exchangeValue(); break;
      default: api_.endStateBlock(commands(), &block_); break;
    }
  }

  // The value may be of another feature level or API, or have one of its words damaged.
  void exchangeValue() {
    RectifyState value{};
    api_.getState(commands(), &value);
    if (input_.flag()) {
      const RectifyStateInfo info{.profile = static_cast<RectifyProfile>(input_.below(6)),
                                  .flipY = input_.below(2),
                                  .unrestrictedDepth = VK_TRUE};
      const std::array viewports{input_.viewport(), input_.viewport()};
      rectifyStateInit(&value, &info);
      rectifyStateSetViewports(&value, 0, input_.below(3), viewports.data());
    }
    if (input_.below(4) == 0) value.opaque[input_.below(170)] = input_.take<uint32_t>();
    api_.cmdSetState(commands(), &value, 0);
  }

  void draw() {
    const Level& level = levels_.back();
    if (!pass_ || !level.bound) return;
    driver_.draw(commands());
    // Plain Vulkan has no value, and no dialect either.
    RectifyState value{};
    RectifyStateBlock state = 0;
    if (level.inherits || api_.createStateBlock(commands(), RECTIFY_STATE_BLOCK_ALL, &state) != VK_SUCCESS) return;

    VkCommandBuffer fresh = levels_.size() == 1 ? driver_.beginPrimary() : driver_.beginSecondary();
    if (levels_.size() == 1) beginPass(fresh, {pass_->area, pass_->renderPass, Contents::Inline});
    if (level.plainStretches != 0) api_.cmdBeginPlainVulkan(fresh);
    if (api_.getState(commands(), &value) == VK_SUCCESS) api_.cmdSetState(fresh, &value, 0);
    api_.cmdApplyStateBlock(fresh, state);
    api_.destroyStateBlock(driver_.device, state);
    bind(fresh, *level.bound);
    compare(driver_.model[commands()], driver_.model[fresh]);
  }

  void compare(const StateModel::Buffer& got, const StateModel::Buffer& wanted) {
    for (const auto& [slot, viewport] : wanted.viewports.values) {
      if (!wanted.scissors.values.contains(slot) || !got.viewports.values.contains(slot) ||
          !sameBits(got.viewports.values.at(slot), viewport) || !got.scissors.values.contains(slot) ||
          !sameBits(got.scissors.values.at(slot), wanted.scissors.values.at(slot))) {
        driver_.invalidValues.push_back("stale state in slot " + std::to_string(slot));
      }
    }
  }

  Input& input_;
  RecordingDriver& driver_;
  const DeviceDispatch& vk_;
  bool canInherit_;
  RectifyApi api_{};
  VkRenderPass renderPass_ = driver_.newHandle<VkRenderPass>();
  VkFramebuffer framebuffer_ = driver_.createFramebuffer({8000, 512});
  std::vector<Level> levels_{{driver_.beginPrimary()}};
  std::optional<Pass> pass_;
  std::vector<Program> programs_;
  RectifyStateBlock block_ = 0;
};

}  // namespace

std::vector<std::string> playRandomCalls(PFN_vkNegotiateLoaderLayerInterfaceVersion layer,
                                         std::span<const uint8_t> bytes) {
  Input input(bytes);
  const bool canInherit = input.below(4) == 0;
  const Features features(canInherit);
  const RecordingDriver::Spec spec = specFrom(input, features);
  RecordingDriver driver(layer, spec);
  for (Caller caller(input, driver, canInherit); !input.empty();) caller.call();
  // Report mode forwards what it gets, so there it is enough to survive.
  return spec.settings.at("mode") == "report" ? std::vector<std::string>() : driver.invalidValues;
}

}  // namespace rectify::test
