"""Writes the list of the structures that can stand in the pNext chains that the layer reads or edits.

Usage: structures.py VK_XML VULKAN_CORE_H OUTPUT
"""

import sys
from pathlib import Path

from registry import Registry, write_if_changed

HEADS = {
    "VkCommandBufferBeginInfo",
    "VkCommandBufferInheritanceInfo",
    "VkDeviceCreateInfo",
    "VkFramebufferCreateInfo",
    "VkGraphicsPipelineCreateInfo",
    "VkImageCreateInfo",
    "VkInstanceCreateInfo",
    "VkPhysicalDeviceProperties2",
    "VkPipelineRasterizationStateCreateInfo",
    "VkPipelineShaderStageCreateInfo",
    "VkPipelineViewportStateCreateInfo",
    "VkRenderPassBeginInfo",
    "VkRenderPassCreateInfo",
}


def main(registry_path: Path, header: Path, output: Path) -> None:
    structures = Registry(registry_path, header).structures.values()
    rows = [f"  X({each.name}, {each.tag}) \\" for each in structures if each.tag and HEADS.intersection(each.extends)]
    write_if_changed(output, ["#pragma once", "#define RECTIFY_REGISTERED_STRUCTURES(X) \\", *rows, ""])


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
