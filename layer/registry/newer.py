"""What a secondary can hold of Vulkan 1.4, shader objects and generated commands, for registries from before those.

A field is TYPE NAME, with * for a pointer and [LENGTH] for its length. An enumeration is an int32_t.
"""

import re

from registry import Command, Field, Registry, Structure

STRUCTURES = {
    "VkBindDescriptorSetsInfo": (
        1000545003,
        "VkShaderStageFlags stageFlags, VkPipelineLayout layout, uint32_t firstSet, uint32_t descriptorSetCount,"
        "VkDescriptorSet* pDescriptorSets[descriptorSetCount], uint32_t dynamicOffsetCount,"
        "uint32_t* pDynamicOffsets[dynamicOffsetCount]",
    ),
    "VkPushConstantsInfo": (
        1000545004,
        "VkPipelineLayout layout, VkShaderStageFlags stageFlags, uint32_t offset, uint32_t size, void* pValues[size]",
    ),
    "VkPushDescriptorSetInfo": (
        1000545005,
        "VkShaderStageFlags stageFlags, VkPipelineLayout layout, uint32_t set, uint32_t descriptorWriteCount,"
        "VkWriteDescriptorSet* pDescriptorWrites[descriptorWriteCount]",
    ),
    "VkPushDescriptorSetWithTemplateInfo": (
        1000545006,
        "VkDescriptorUpdateTemplate descriptorUpdateTemplate, VkPipelineLayout layout, uint32_t set, void* pData",
    ),
    "VkRenderingAttachmentLocationInfo": (
        1000232001,
        "uint32_t colorAttachmentCount, uint32_t* pColorAttachmentLocations[colorAttachmentCount]",
    ),
    "VkRenderingInputAttachmentIndexInfo": (
        1000232002,
        "uint32_t colorAttachmentCount, uint32_t* pColorAttachmentInputIndices[colorAttachmentCount],"
        "uint32_t* pDepthInputAttachmentIndex, uint32_t* pStencilInputAttachmentIndex",
    ),
    "VkDepthBiasInfoEXT": (
        1000283001,
        "float depthBiasConstantFactor, float depthBiasClamp, float depthBiasSlopeFactor",
    ),
    "VkDepthBiasRepresentationInfoEXT": (1000283002, "int32_t depthBiasRepresentation, VkBool32 depthBiasExact"),
    "VkGeneratedCommandsInfoEXT": (
        1000572004,
        "VkShaderStageFlags shaderStages, uint64_t indirectExecutionSet, uint64_t indirectCommandsLayout,"
        "VkDeviceAddress indirectAddress, VkDeviceSize indirectAddressSize, VkDeviceAddress preprocessAddress,"
        "VkDeviceSize preprocessSize, uint32_t maxSequenceCount, VkDeviceAddress sequenceCountAddress,"
        "uint32_t maxDrawCount",
    ),
    "VkGeneratedCommandsPipelineInfoEXT": (1000572013, "VkPipeline pipeline"),
    "VkGeneratedCommandsShaderInfoEXT": (1000572014, "uint32_t shaderCount, newer::Shader* pShaders[shaderCount]"),
    "VkDepthClampRangeEXT": (None, "float minDepthClamp, float maxDepthClamp"),
}

EXTENDS = {
    "VkRenderingAttachmentLocationInfo": "VkCommandBufferInheritanceInfo",
    "VkRenderingInputAttachmentIndexInfo": "VkCommandBufferInheritanceInfo",
    "VkDepthBiasRepresentationInfoEXT": "VkDepthBiasInfoEXT",
    "VkGeneratedCommandsPipelineInfoEXT": "VkGeneratedCommandsInfoEXT",
    "VkGeneratedCommandsShaderInfoEXT": "VkGeneratedCommandsInfoEXT",
}

# Each of these also has a name that ends in KHR.
CORE_COMMANDS = {
    "vkCmdBindDescriptorSets2": "VkBindDescriptorSetsInfo* pBindDescriptorSetsInfo",
    "vkCmdBindIndexBuffer2": "VkBuffer buffer, VkDeviceSize offset, VkDeviceSize size, VkIndexType indexType",
    "vkCmdPushConstants2": "VkPushConstantsInfo* pPushConstantsInfo",
    "vkCmdPushDescriptorSet2": "VkPushDescriptorSetInfo* pPushDescriptorSetInfo",
    "vkCmdPushDescriptorSetWithTemplate2": "VkPushDescriptorSetWithTemplateInfo* pPushDescriptorSetWithTemplateInfo",
    "vkCmdSetRenderingAttachmentLocations": "VkRenderingAttachmentLocationInfo* pLocationInfo",
    "vkCmdSetRenderingInputAttachmentIndices": "VkRenderingInputAttachmentIndexInfo* pInputAttachmentIndexInfo",
}

COMMANDS = {
    **CORE_COMMANDS,
    "vkCmdBindShadersEXT": (
        "uint32_t stageCount, VkShaderStageFlagBits* pStages[stageCount], newer::Shader* pShaders[stageCount]"
    ),
    "vkCmdExecuteGeneratedCommandsEXT": "VkBool32 isPreprocessed, VkGeneratedCommandsInfoEXT* pGeneratedCommandsInfo",
    "vkCmdSetAttachmentFeedbackLoopEnableEXT": "VkImageAspectFlags aspectMask",
    "vkCmdSetDepthBias2EXT": "VkDepthBiasInfoEXT* pDepthBiasInfo",
    "vkCmdSetDepthClampRangeEXT": "int32_t depthClampMode, VkDepthClampRangeEXT* pDepthClampRange",
    "vkCmdSetDiscardRectangleEnableEXT": "VkBool32 discardRectangleEnable",
    "vkCmdSetDiscardRectangleModeEXT": "VkDiscardRectangleModeEXT discardRectangleMode",
    "vkCmdSetExclusiveScissorEnableNV": (
        "uint32_t firstExclusiveScissor, uint32_t exclusiveScissorCount,"
        "VkBool32* pExclusiveScissorEnables[exclusiveScissorCount]"
    ),
}

ALIASES = {
    **{f"{name}KHR": name for name in CORE_COMMANDS},
    "vkCmdPushDescriptorSet": "vkCmdPushDescriptorSetKHR",
    "vkCmdPushDescriptorSetWithTemplate": "vkCmdPushDescriptorSetWithTemplateKHR",
    "vkCmdSetLineStipple": "vkCmdSetLineStippleEXT",
    "vkCmdSetLineStippleKHR": "vkCmdSetLineStippleEXT",
}


# The layer hooks these, and no secondary that continues a pass can hold them.
NEVER_TAPED = ("vkCmdEndRendering2EXT", "vkCmdEndRendering2KHR", "vkCmdPreprocessGeneratedCommandsEXT")


def fields_of(text: str) -> tuple[Field, ...]:
    matches = re.findall(r"([\w:]+)(\*?) (\w+)(?:\[(\w+)\])?", text)
    return tuple(Field(name, kind, len(star), length=length or None) for kind, star, name, length in matches)


def members_of(name: str) -> tuple[Field, ...]:
    tag, text = STRUCTURES[name]
    return fields_of(f"VkStructureType sType, void* pNext, {text}" if tag else text)


def parameters_of(name: str) -> tuple[Field, ...]:
    return fields_of(f"VkCommandBuffer commandBuffer, {COMMANDS[name]}")


def add_to(registry: Registry) -> list[Structure]:
    """Adds what the registry lacks. Gives the structures that need a declaration."""
    registry.value_types.add("newer::Shader")
    added = []
    for name, (tag, _) in STRUCTURES.items():
        if registry.own_name(name) not in registry.structures:
            extends = (EXTENDS[name],) if name in EXTENDS else ()
            registry.structures[name] = Structure(name, str(tag) if tag else None, extends, False, members_of(name))
            added.append(registry.structures[name])

    for name in COMMANDS:
        if registry.own_name(name) not in registry.commands:
            registry.commands[name] = Command(name, "both", parameters_of(name))

    for alias, name in ALIASES.items():
        if alias not in registry.commands:
            registry.aliases.setdefault(alias, name)
    return added
