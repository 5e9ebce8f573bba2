// Runs the contexts of examples/translator, with Dear ImGui's own Vulkan back end over them.

#include "harness/testing.h"
// After volk, which the harness brings.
#include "examples/translator/direct3d11_context.h"

#ifdef RECTIFY_HAS_IMGUI
#include <imgui.h>
#include <imgui_impl_vulkan.h>
#endif

namespace rectify::test {
namespace {

class Direct3D11Context : public testing::Test {
 protected:
  static DrawSpec shape(std::array<float, 4> corners = {-1, -1, 1, 1}) {
    return {.shape = corners, .pipeline = [](PipelineSpec& p) { p.shaders.back().name = "unorm.frag"; }};
  }

  static DrawSpec toSlotOne() {
    return {.slot = 1, .pipeline = [](PipelineSpec& p) {
              shape().pipeline(p);
              p.declaredCount = RECTIFY_SLOT_COUNT;
            }};
  }

  // From here on only the recording thread uses the scene, until the picture is taken.
  std::function<void()> drawing(char ink, const DrawSpec& spec = shape()) {
    return [this, ink, spec, game = std::this_thread::get_id()] {
      EXPECT_NE(std::this_thread::get_id(), game);
      scene_.draw(ink, spec);
    };
  }

  direct3d11::Backend backend() {
    return {rectifyLimitsOf(&rig_.gpu.properties, VK_TRUE),
            {{64, 64}, kAll},
            [this](auto viewports, auto scissors) {
              scene_.viewports({viewports.begin(), viewports.end()}).scissors({scissors.begin(), scissors.end()});
              ++timesSet_;
            },
            [this] { scene_.recordAgain(); }};
  }

  Picture picture() {
    context_->Flush();
    context_.reset();
    return scene_.render();
  }

  static uint32_t viewportCountOf(const direct3d11::Context& context) {
    uint32_t count = 0;
    context.RSGetViewports(&count, nullptr);
    return count;
  }

  // Clip-space Y points up, so this is the upper half.
  const DrawSpec upperHalf_ = shape({-1, 0, 1, 1});
  const TargetSpec target_{.layout = {.format = VK_FORMAT_R8_UNORM}};
  // Without Rectify's layer.
  Rig rig_{specFor(routeNamed("Value"))};
  Scene scene_{rig_, {}, target_};
  int timesSet_ = 0;
  std::unique_ptr<direct3d11::ImmediateContext> context_ =
      std::make_unique<direct3d11::ImmediateContext>(RECTIFY_PROFILE_D3D11, backend());
};

TEST_F(Direct3D11Context, TheSameStateAgainIsNotSent) {
  direct3d11::DeferredContext deferred(RECTIFY_PROFILE_D3D11);
  for (const char ink : {'a', 'b', 'c'}) {
    deferred.RSSetViewports(std::array{kLeft});
    deferred.RSSetScissorRects(std::array{RectifyRect{0, 0, 16, 64}});
    deferred.Draw(drawing(ink));
  }
  const direct3d11::CommandList list = deferred.FinishCommandList(false);
  EXPECT_EQ(list.size(), 1 + 3);
  context_->ExecuteCommandList(list, true);
  EXPECT_THAT(picture(), Shows("c."));
  EXPECT_EQ(timesSet_, 1);
}

TEST_F(Direct3D11Context, StateHoldsAcrossFlushesAndABlitUntilItIsCleared) {
  context_->RSSetViewports(std::array{kLeft});
  context_->RSSetScissorRects(std::array{RectifyRect{0, 0, 16, 64}});
  context_->Flush();
  context_->Draw(drawing('a', upperHalf_));
  context_->RSSetState(true);
  context_->blit(kRight, drawing('v', upperHalf_));
  context_->Flush();
  context_->Draw(drawing('b', upperHalf_));
  EXPECT_EQ(viewportCountOf(*context_), 1);
  context_->ClearState();
  context_->Flush();
  context_->Draw(drawing('x'));
  EXPECT_THAT(picture(), Shows("ba..", "..vv"));
}

TEST_F(Direct3D11Context, TheGetterAndTheDrawAgreeAfterABadCall) {
  context_->RSSetViewports(std::array{kRight});
  context_->RSSetViewports(std::array{viewport(0, 0, 40000, 64)});
  context_->Draw(drawing('a'));
  VkViewport got{};
  uint32_t count = 1;
  context_->RSGetViewports(&count, &got);
  EXPECT_EQ(got.x, kRight.x);
  EXPECT_THAT(picture(), Shows(".a"));
}

TEST_F(Direct3D11Context, ListsFromOtherThreadsNeitherInheritNorLeak) {
  std::array<direct3d11::CommandList, 2> lists;
  std::vector<std::jthread> threads;
  threads.reserve(lists.size());
  for (uint32_t i = 0; i < lists.size(); ++i) {
    threads.emplace_back([&, i] {
      direct3d11::DeferredContext deferred(RECTIFY_PROFILE_D3D11);
      deferred.Draw([&] { scene_.draw('x', shape()); });
      deferred.RSSetViewports(std::array{viewport(48, 32 * static_cast<float>(i), 16, 32)});
      deferred.Draw([&, i] { scene_.draw(static_cast<char>('d' + i), shape()); });
      lists[i] = deferred.FinishCommandList(i == 0);
      EXPECT_EQ(viewportCountOf(deferred), i == 0 ? 1 : 0);
    });
  }
  context_->RSSetViewports(std::array{kLeft});
  threads.clear();
  context_->ExecuteCommandList(lists[0], true);
  context_->Draw(drawing('i', upperHalf_));
  context_->ExecuteCommandList(lists[1], false);
  context_->Draw(drawing('y'));
  EXPECT_THAT(picture(), Shows("ii.d", "...e"));
}

TEST_F(Direct3D11Context, ASwappedStateHasItsOwnFeatureLevel) {
  RectifyState other = direct3d11::CreateDeviceContextState(RECTIFY_PROFILE_D3D11_FL9);
  context_->RSSetViewports(std::array{kLeft, kRight});
  context_->SwapDeviceContextState(other);
  context_->RSSetViewports(std::array{kLeft, kRight});
  EXPECT_EQ(viewportCountOf(*context_), 1);
  context_->Flush();
  context_->Draw(drawing('a', toSlotOne()), RECTIFY_SLOT_COUNT);
  context_->SwapDeviceContextState(other);
  context_->Draw(drawing('b', toSlotOne()), RECTIFY_SLOT_COUNT);
  EXPECT_THAT(picture(), Shows("ab"));
}

#ifdef RECTIFY_HAS_IMGUI

// The back end's interface changes between releases, so this asks the compiler which one it has.
template <typename Info, typename Load, typename Commands>
void startBackEnd(Info& info, Load load, VkRenderPass pass, Commands outsideAPass) {
  if constexpr (requires { info.ApiVersion; }) {
    ImGui_ImplVulkan_LoadFunctions(info.ApiVersion = VK_API_VERSION_1_0, load, info.Instance);
  } else {
    ImGui_ImplVulkan_LoadFunctions(load, info.Instance);
  }
  if constexpr (requires { ImGui_ImplVulkan_Init(&info, pass); }) {
    ImGui_ImplVulkan_Init(&info, pass);
  } else if constexpr (requires { info.PipelineInfoMain; }) {
    info.PipelineInfoMain.RenderPass = pass;
    ImGui_ImplVulkan_Init(&info);
  } else {
    info.RenderPass = pass;
    ImGui_ImplVulkan_Init(&info);
  }
  if constexpr (requires { ImGui_ImplVulkan_CreateFontsTexture(outsideAPass); })
    ImGui_ImplVulkan_CreateFontsTexture(outsideAPass);
}

class Overlay {
 public:
  Overlay(Scene& scene, VkCommandBuffer outsideAPass) {
    const Gpu& gpu = scene.gpu();
    ImGui::CreateContext();
    ImGui::GetIO().IniFilename = nullptr;
    ImGui::GetIO().DisplaySize = {64, 64};
    const auto load = [](const char* name, void* instance) {
      // It insists on the commands of its window helpers too, which nothing here calls.
      const PFN_vkVoidFunction function = vkGetInstanceProcAddr(static_cast<VkInstance>(instance), name);
      return function != nullptr ? function : std::terminate;
    };
    constexpr uint32_t kSets = 16;
    const std::array<VkDescriptorPoolSize, 3> sizes{{{VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, kSets},
                                                     {VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE, kSets},
                                                     {VK_DESCRIPTOR_TYPE_SAMPLER, kSets}}};
    ImGui_ImplVulkan_InitInfo info{};
    info.Instance = gpu.instance.handle();
    info.PhysicalDevice = gpu.physicalDevice;
    info.Device = gpu.device;
    info.Queue = gpu.queue();
    info.DescriptorPool = scene.cleanup().create(
        gpu.device, gpu.vk.vkCreateDescriptorPool, gpu.vk.vkDestroyDescriptorPool,
        {VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO, nullptr, VK_DESCRIPTOR_POOL_CREATE_FREE_DESCRIPTOR_SET_BIT,
         kSets, countOf(sizes), sizes.data()});
    info.MinImageCount = info.ImageCount = 2;
    startBackEnd(info, load, scene.target().renderPass, outsideAPass);
  }
  Overlay(const Overlay&) = delete;
  Overlay& operator=(const Overlay&) = delete;

  ~Overlay() {
    ImGui_ImplVulkan_Shutdown();
    ImGui::DestroyContext();
  }

  // A window of one ink in the top right quarter, whose clip rect cuts off a larger shape.
  static void draw(VkCommandBuffer commands) {
    ImGui_ImplVulkan_NewFrame();
    ImGui::NewFrame();
    ImGui::SetNextWindowPos({32, 0});
    ImGui::SetNextWindowSize({32, 32});
    ImGui::Begin("window", nullptr, ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoBackground);
    ImDrawList& list = *ImGui::GetWindowDrawList();
    list.PushClipRect({32, 0}, {64, 32});
    list.AddRectFilled({0, 0}, {64, 16}, IM_COL32('i', 0, 0, 255));
    list.PopClipRect();
    ImGui::End();
    ImGui::Render();
    ImGui_ImplVulkan_RenderDrawData(ImGui::GetDrawData(), commands);
  }
};

TEST_F(Direct3D11Context, DearImGuiStandsUprightOverAFlippedScene) {
  const Overlay overlay(scene_, scene_.endPass().commands());
  context_->RSSetViewports(std::array{kWhole});
  context_->Draw(drawing('a', upperHalf_));
  context_->drawOverlay([&] { Overlay::draw(scene_.commands()); });
  context_->Draw(drawing('b', shape({-1, -1, 0, -0.5F})));
  EXPECT_THAT(picture(), Shows("ai", "aa", "..", "b."));
}

TEST_F(Direct3D11Context, WithTheLayerDearImGuiStandsUprightInPlainVulkan) {
  constexpr std::array<RectifySetting, 2> kSettings{{{"profile", "d3d11"}, {"preset", "translator"}}};
  RectifySettings chain;
  check(rectifyChainSettings(&chain, countOf(kSettings), kSettings.data(), nullptr), "chaining");
  Rig rig({.chain = &chain});
  Scene scene(rig, {}, target_);
  const RectifyApi api = rig.gpu.api();
  const Overlay overlay(scene, scene.endPass().commands());
  RectifyState state = direct3d11::CreateDeviceContextState(RECTIFY_PROFILE_D3D11);
  rectifyStateSetViewports(&state, 0, 1, &kWhole);
  api.cmdSetState(scene.commands(), &state, 0);
  api.cmdBeginPlainVulkan(scene.draw('a', upperHalf_).commands());
  Overlay::draw(scene.commands());
  api.cmdEndPlainVulkan(scene.commands());
  EXPECT_THAT(scene.draw('b', shape({-1, -1, 0, -0.5F})).render(), Shows("ai", "aa", "..", "b."));
  expectHeard(rig.gpu, {});
}

#else

TEST_F(Direct3D11Context, DearImGuiStandsUprightOverAFlippedScene) {
  GTEST_SKIP()
      << "needs Dear ImGui with the source of its Vulkan back end (Debian's libimgui-dev, with its documentation)";
}

#endif

}  // namespace
}  // namespace rectify::test
