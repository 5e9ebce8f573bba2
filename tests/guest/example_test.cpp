// Runs examples/direct3d11_context.h, with Dear ImGui's own Vulkan back end over it.

#include "harness/testing.h"
// After volk, which the harness brings.
#include "examples/direct3d11_context.h"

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

  void TearDown() override { expectHeard(rig_.gpu, {}); }

  // Clip-space Y points up, so this is the upper half.
  const DrawSpec upperHalf_ = shape({-1, 0, 1, 1});
  Rig rig_{{.deviceSettings = {direct3d11::Context::kSettings.begin(), direct3d11::Context::kSettings.end()}}};
  Scene scene_{rig_, {}, {.layout = {.format = VK_FORMAT_R8_UNORM}}};
  direct3d11::Context context_{
      {rig_.gpu.device, vkGetDeviceProcAddr, [this] { return scene_.commands(); }, [this] { scene_.recordAgain(); }}};
};

TEST_F(Direct3D11Context, StateHoldsAcrossFlushesAndABlitUntilItIsCleared) {
  context_.RSSetViewports(std::array{kLeft});
  context_.RSSetScissorRects(std::array{RectifyRect{0, 0, 16, 64}});
  context_.Flush();
  scene_.draw('a', upperHalf_);
  context_.RSSetState(true);
  context_.inPlainVulkan([&](VkCommandBuffer) {
    scene_.viewports({kRight}).scissors({kAll}).draw('v', shape({-1, 0, 1, 1}));
  });
  context_.Flush();
  scene_.draw('b', upperHalf_);

  uint32_t count = 0;
  context_.RSGetViewports(&count, nullptr);
  EXPECT_EQ(count, 1);
  context_.ClearState();
  context_.Flush();
  EXPECT_THAT(scene_.draw('x', shape()).render(), Shows("ba..", "..vv"));
}

#ifdef RECTIFY_HAS_IMGUI

class Overlay {
 public:
  Overlay(Scene& scene, VkCommandBuffer outsideAPass) {
    const Gpu& gpu = scene.gpu();
    ImGui::CreateContext();
    ImGui::GetIO().IniFilename = nullptr;
    ImGui::GetIO().DisplaySize = {64, 64};
    ImGui_ImplVulkan_LoadFunctions(
        [](const char* name, void* instance) {
          // It insists on the commands of its window helpers too, which nothing here calls.
          const PFN_vkVoidFunction function = vkGetInstanceProcAddr(static_cast<VkInstance>(instance), name);
          return function != nullptr ? function : std::terminate;
        },
        gpu.instance.handle());
    const VkDescriptorPoolSize size{VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, 1};
    ImGui_ImplVulkan_InitInfo info{.Instance = gpu.instance.handle(),
                                   .PhysicalDevice = gpu.physicalDevice,
                                   .Device = gpu.device,
                                   .Queue = gpu.queue(),
                                   .DescriptorPool = scene.cleanup().create(
                                       gpu.device, gpu.vk.vkCreateDescriptorPool, gpu.vk.vkDestroyDescriptorPool,
                                       {VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO, nullptr,
                                        VK_DESCRIPTOR_POOL_CREATE_FREE_DESCRIPTOR_SET_BIT, 1, 1, &size}),
                                   .MinImageCount = 2,
                                   .ImageCount = 2};
    ImGui_ImplVulkan_Init(&info, scene.target().renderPass);
#if IMGUI_VERSION_NUM < 19000
    ImGui_ImplVulkan_CreateFontsTexture(outsideAPass);
#else
    static_cast<void>(outsideAPass);
#endif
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
  context_.RSSetViewports(std::array{kWhole});
  scene_.draw('a', upperHalf_);
  context_.inPlainVulkan(Overlay::draw);
  EXPECT_THAT(scene_.draw('b', shape({-1, -1, 0, -0.5F})).render(), Shows("ai", "aa", "..", "b."));
}

#else

TEST_F(Direct3D11Context, DearImGuiStandsUprightOverAFlippedScene) {
  GTEST_SKIP()
      << "needs Dear ImGui with the source of its Vulkan back end (Debian's libimgui-dev, with its documentation)";
}

#endif

}  // namespace
}  // namespace rectify::test
