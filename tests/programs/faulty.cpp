// A program with porting slips, for the tests of report mode. It is optimised, and has debug information.
// Usage: rectify-faulty [PLACES [LABEL [embedded [middleware]]]]
// With FAULTY_LOCKS=instance or device, that one has locked = on. With FAULTY_WAITS=FILE, it makes that file before it
// ends, and waits for it to be removed.

#include <fcntl.h>
#include <unistd.h>

#include "harness/scene.h"

// The launcher passes over the functions of Rectify's namespace.
using namespace rectify::test;

namespace {

void beginLabel(VkCommandBuffer commands, const std::string& name) {
  const VkDebugUtilsLabelEXT label{VK_STRUCTURE_TYPE_DEBUG_UTILS_LABEL_EXT, nullptr, name.c_str()};
  vkCmdBeginDebugUtilsLabelEXT(commands, &label);
}

[[gnu::always_inline]] inline void clipTo(const VolkDeviceTable& vk, VkCommandBuffer commands, int32_t left) {
  const VkRect2D scissor{{left, 8}, {40, 32}};
  vk.vkCmdSetScissor(commands, 0, 1, &scissor);  // The line to fix.
}

// Each depth is another call stack.
[[gnu::noinline]] void drawMenu(Scene& scene, const std::string& label, int depth) {  // NOLINT(misc-no-recursion)
  if (depth != 0) {
    drawMenu(scene, label, depth - 1);
  } else {
    beginLabel(scene.commands(), label);
    clipTo(scene.gpu().vk, scene.commands(), -10);  // Its caller.
    vkCmdEndDebugUtilsLabelEXT(scene.commands());
  }
  scene.commands();
}

void drawWorld(Scene& scene) {
  for (const char* part : {"sky", "terrain", "water"}) {
    beginLabel(scene.commands(), part);
    scene.gpu().vk.vkCmdDraw(scene.commands(), 3, 1, 0, 0);
    vkCmdEndDebugUtilsLabelEXT(scene.commands());
  }
}

void makeOtherSlips(Scene& scene) {
  const VolkDeviceTable& vk = scene.gpu().vk;
  const VkRect2D all = rect(0, 0, 64, 64);
  scene.beginPass({.area = rect(16, 16, 40, 32)}).bind();
  vk.vkCmdSetScissor(scene.commands(), 0, 1, &all);
  drawWorld(scene);
  const VkViewport mirrored = viewport(64, 0, -64, 64);
  vk.vkCmdSetViewport(scene.commands(), 0, 1, &mirrored);
}

}  // namespace

int main(int argc, char** argv) try {
  const int places = argc > 1 ? std::stoi(argv[1]) : 1;
  const std::string label = argc > 2 ? argv[2] : "menu";
  thisRun().isEmbedded = argc > 3;
  // Its messenger takes every message. The launcher turns the layer on.
  GpuSpec spec{.instance = {.layers = std::vector<std::string>()}};
  const RectifySetting locked{"locked", "on"};
  RectifySettings lock{};
  check(rectifyChainSettings(&lock, 1, &locked, nullptr), "rectifyChainSettings");
  if (const char* locks = std::getenv("FAULTY_LOCKS"))
    (std::string_view(locks) == "device" ? spec.chain : spec.instance.chain) = &lock;
  Rig rig(spec);
  Scene scene(rig, {});
  scene.viewports({viewport(0, 0, 64, 64)}).bind();
  for (int place = 0; place < places; ++place) {
    drawMenu(scene, place == 0 ? label : label + std::to_string(place), place % 20);
    drawWorld(scene);
  }
  if (places > 1) makeOtherSlips(scene);
  // Its instance meets the layer alone.
  const VkInstanceCreateInfo info{VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO};
  VkInstance ofMiddleware = VK_NULL_HANDLE;
  const auto create = reinterpret_cast<PFN_vkCreateInstance>(loaderEntry()(VK_NULL_HANDLE, "vkCreateInstance"));
  if (argc > 4) check(create(&info, nullptr, &ofMiddleware), "vkCreateInstance");
  if (const char* file = std::getenv("FAULTY_WAITS")) {
    close(creat(file, 0600));
    while (access(file, F_OK) == 0) usleep(50'000);
  }
  // As many games do, it destroys nothing.
  _exit(0);
} catch (const std::exception&) {
  return 1;
}
