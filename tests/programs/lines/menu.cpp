// A program that calls Vulkan through vulkan.hpp.

#include "host.h"
#define VULKAN_HPP_DISPATCH_LOADER_DYNAMIC 1
#include <vulkan/vulkan.hpp>

VULKAN_HPP_DEFAULT_DISPATCH_LOADER_DYNAMIC_STORAGE

namespace {

void drawMenu(Host& host) {
  vk::CommandBuffer(host.commands).setScissor(0, vk::ArrayProxy<const vk::Rect2D>());  // In the menu.
  host.calls = 1;
}

}  // namespace

int main() {
  Host host;
  openHost(&host);
  VULKAN_HPP_DEFAULT_DISPATCHER.vkCmdSetScissor = host.setScissor;
  drawMenu(host);
}
