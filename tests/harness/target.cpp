#include "harness/target.h"

#include <cstring>

namespace rectify::test {
namespace {

constexpr VkImageLayout kLayout = VK_IMAGE_LAYOUT_GENERAL;
constexpr VkAccessFlags kAnyAccess = VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT;

VkAttachmentDescription keptAttachment(VkFormat format) {
  return {0,
          format,
          VK_SAMPLE_COUNT_1_BIT,
          VK_ATTACHMENT_LOAD_OP_LOAD,
          VK_ATTACHMENT_STORE_OP_STORE,
          VK_ATTACHMENT_LOAD_OP_LOAD,
          VK_ATTACHMENT_STORE_OP_STORE,
          kLayout,
          kLayout};
}

Picture pictureOf(const Buffer& copy, VkExtent2D size, uint32_t layer) {
  Picture picture(size);
  const size_t bytes = size_t{size.width} * size.height;
  std::memcpy(&picture.at(0, 0), static_cast<const char*>(copy.data) + layer * bytes, bytes);
  return picture;
}

}  // namespace

VkRenderPass createRenderPass(const Gpu& gpu, Cleanup& cleanup, const PassLayout& layout) {
  std::vector<VkAttachmentDescription> attachments;
  if (layout.color) attachments.push_back(keptAttachment(layout.format));
  if (layout.depth) attachments.push_back(keptAttachment(kDepthFormat));
  const VkAttachmentReference color{0, kLayout};
  const VkAttachmentReference depth{countOf(attachments) - 1, kLayout};
  const std::vector subpasses(layout.subpasses,
                              VkSubpassDescription{.colorAttachmentCount = layout.color ? 1U : 0U,
                                                   .pColorAttachments = &color,
                                                   .pDepthStencilAttachment = layout.depth ? &depth : nullptr});
  std::vector<VkSubpassDependency> dependencies;
  for (uint32_t next = 1; next < layout.subpasses; ++next) {
    dependencies.push_back({next - 1, next, VK_PIPELINE_STAGE_ALL_GRAPHICS_BIT, VK_PIPELINE_STAGE_ALL_GRAPHICS_BIT,
                            kAnyAccess, kAnyAccess, 0});
  }
  if (layout.waitsForItself) {
    const VkPipelineStageFlags output = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT;
    const VkAccessFlags write = VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT;
    dependencies.push_back({0, 0, output, output, write, write, VK_DEPENDENCY_BY_REGION_BIT});
  }
  const std::vector viewMasks(layout.subpasses, layout.viewMask);
  const VkRenderPassMultiviewCreateInfo views{VK_STRUCTURE_TYPE_RENDER_PASS_MULTIVIEW_CREATE_INFO, nullptr,
                                              layout.subpasses, viewMasks.data()};
  if (layout.viewMask != 0) gpu.need("VK_KHR_multiview");
  return cleanup.create(
      gpu.device, gpu.vk.vkCreateRenderPass, gpu.vk.vkDestroyRenderPass,
      {VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO, layout.viewMask != 0 ? &views : nullptr, 0, countOf(attachments),
       attachments.data(), countOf(subpasses), subpasses.data(), countOf(dependencies), dependencies.data()});
}

void recordFirstUse(const Gpu& gpu, VkCommandBuffer commands, VkImage image, const VkImageSubresourceRange& range) {
  const VkImageMemoryBarrier barrier{.sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
                                     .dstAccessMask = kAnyAccess,
                                     .newLayout = kLayout,
                                     .image = image,
                                     .subresourceRange = range};
  gpu.vk.vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, 0,
                              nullptr, 0, nullptr, 1, &barrier);
}

void recordFullBarrier(const Gpu& gpu, VkCommandBuffer commands) {
  const VkMemoryBarrier barrier{VK_STRUCTURE_TYPE_MEMORY_BARRIER, nullptr, kAnyAccess, kAnyAccess};
  gpu.vk.vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                              VK_PIPELINE_STAGE_ALL_COMMANDS_BIT | VK_PIPELINE_STAGE_HOST_BIT, 0, 1, &barrier, 0,
                              nullptr, 0, nullptr);
}

Target::Target(const Gpu& gpu, const TargetSpec& targetSpec, VkCommandBuffer setUp) : spec(targetSpec), gpu_(gpu) {
  const auto copyOf = [&](VkExtent2D size, VkDeviceSize pixelBytes) {
    return gpu.createBuffer(cleanup_, pixelBytes * size.width * size.height * spec.layers,
                            VK_BUFFER_USAGE_TRANSFER_DST_BIT);
  };
  std::vector<VkImageView> views;
  if (spec.layout.color) {
    color_ = createImage(setUp, spec.layout.format, colorSize(), colorView);
    colorCopy_ = copyOf(colorSize(), 1);
    views.push_back(colorView);
  }
  if (spec.sharedDepth != VK_NULL_HANDLE) {
    views.push_back(depthView = spec.sharedDepth);
  } else if (spec.layout.depth) {
    depth_ = createImage(setUp, kDepthFormat, spec.size, depthView);
    depthCopy_ = copyOf(spec.size, sizeof(float));
    stencilCopy_ = copyOf(spec.size, 1);
    views.push_back(depthView);
  }
  renderPass = createRenderPass(gpu, cleanup_, spec.layout);
  framebuffer =
      cleanup_.create(gpu.device, gpu.vk.vkCreateFramebuffer, gpu.vk.vkDestroyFramebuffer,
                      {VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO, nullptr, 0, renderPass, countOf(views), views.data(),
                       spec.size.width, spec.size.height, spec.layout.viewMask != 0 ? 1 : spec.layers});
}

VkImage Target::createImage(VkCommandBuffer setUp, VkFormat format, VkExtent2D size, VkImageView& view) {
  const VolkDeviceTable& vk = gpu_.vk;
  const bool isColor = format != kDepthFormat;
  VkFormatProperties support{};
  vkGetPhysicalDeviceFormatProperties(gpu_.physicalDevice, format, &support);
  require(isColor || (support.optimalTilingFeatures & VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT) != 0,
          "VK_FORMAT_D32_SFLOAT_S8_UINT");

  const VkImageUsageFlags use =
      isColor ? VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT : VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT;
  VkImage image = cleanup_.create(gpu_.device, vk.vkCreateImage, vk.vkDestroyImage,
                                  {.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                                   .imageType = VK_IMAGE_TYPE_2D,
                                   .format = format,
                                   .extent = {size.width << spec.mipLevel, size.height << spec.mipLevel, 1},
                                   .mipLevels = spec.mipLevel + 1,
                                   .arrayLayers = spec.layers,
                                   .samples = VK_SAMPLE_COUNT_1_BIT,
                                   .usage = use | VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT});
  VkMemoryRequirements needs{};
  vk.vkGetImageMemoryRequirements(gpu_.device, image, &needs);
  check(vk.vkBindImageMemory(gpu_.device, image, gpu_.allocate(cleanup_, needs, 0), 0), "vkBindImageMemory");

  const VkImageAspectFlags depthAndStencil = VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT;
  const VkImageSubresourceRange range{isColor ? VkImageAspectFlags{VK_IMAGE_ASPECT_COLOR_BIT} : depthAndStencil,
                                      spec.mipLevel, 1, 0, spec.layers};
  view = cleanup_.create(
      gpu_.device, vk.vkCreateImageView, vk.vkDestroyImageView,
      {VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO, nullptr, 0, image, VK_IMAGE_VIEW_TYPE_2D_ARRAY, format, {}, range});

  recordFirstUse(gpu_, setUp, image, range);
  const VkClearColorValue blank =
      format == kColorFormat ? VkClearColorValue{.uint32 = {kBlank}} : VkClearColorValue{.float32 = {kBlank / 255.0F}};
  const VkClearDepthStencilValue far{1, kBlank};
  if (isColor) {
    vk.vkCmdClearColorImage(setUp, image, kLayout, &blank, 1, &range);
  } else {
    vk.vkCmdClearDepthStencilImage(setUp, image, kLayout, &far, 1, &range);
  }
  return image;
}

void Target::recordReadBack(VkCommandBuffer commands) const {
  const auto copy = [&](VkImage image, VkImageAspectFlags aspect, VkExtent2D size, const Buffer& buffer) {
    if (image == VK_NULL_HANDLE) return;
    const VkBufferImageCopy region{.imageSubresource = {aspect, spec.mipLevel, 0, spec.layers},
                                   .imageExtent = {size.width, size.height, 1}};
    gpu_.vk.vkCmdCopyImageToBuffer(commands, image, kLayout, buffer.handle, 1, &region);
  };
  copy(color_, VK_IMAGE_ASPECT_COLOR_BIT, colorSize(), colorCopy_);
  copy(depth_, VK_IMAGE_ASPECT_DEPTH_BIT, spec.size, depthCopy_);
  copy(depth_, VK_IMAGE_ASPECT_STENCIL_BIT, spec.size, stencilCopy_);
}

Picture Target::color(uint32_t layer) const {
  return spec.layout.color ? pictureOf(colorCopy_, colorSize(), layer) : Picture(spec.size);
}

Picture Target::stencil() const { return pictureOf(stencilCopy_, spec.size, 0); }

float Target::depth(uint32_t x, uint32_t y) const {
  return static_cast<const float*>(depthCopy_.data)[size_t{y} * spec.size.width + x];
}

}  // namespace rectify::test
