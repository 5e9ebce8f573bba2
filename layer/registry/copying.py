"""Writes the statements that make a copy of some arguments or members own all that they point to.

It knows values, strings, pointers to constant items with a simple length, structures of those, and pNext chains. Any
other shape raises Uncopyable, so a newer registry can only add commands that are not replayed.
"""

import re

from registry import Field, Registry

# It holds set layouts, which the application may destroy at once.
UNCOPYABLE = {"VkPipelineLayoutCreateInfo"}
# These drop the pointers that Vulkan ignores, which may hold anything.
NO_ATTACHMENTS = "if (copier.inheritsRenderPass) s.colorAttachmentCount = 0;"
SPECIAL_STRUCTURES = {
    "VkWriteDescriptorSet": "dropUnusedPointers(s);",
    "VkCommandBufferInheritanceInfo": "copier.inheritsRenderPass = s.renderPass != VK_NULL_HANDLE;",
    "VkCommandBufferInheritanceViewportScissorInfoNV": "if (!s.viewportScissor2D) s.pViewportDepths = nullptr;",
    "VkCommandBufferInheritanceRenderingInfo": NO_ATTACHMENTS,
    "VkAttachmentSampleCountInfoAMD": NO_ATTACHMENTS,
    "VkRenderingAttachmentLocationInfo": NO_ATTACHMENTS,
    "VkRenderingInputAttachmentIndexInfo": "if (copier.inheritsRenderPass) s = {s.sType, s.pNext};",
}
# The other pointers that the registry does not vouch for. Where a copy is made, each is null or has its length.
NULL_OR_VALID = {"pInheritanceInfo", "pVertexInfo", "pIndexInfo", "pSizes", "pCounterBuffers"}
# R8 ignores a call of these whose count is out of range, so their array may be shorter than that.
SETTERS = re.compile(r"vkCmdSet(Viewport|Scissor)(WithCount)?$")
# The application may destroy these as soon as it has recorded.
KEPT = {"VkDescriptorUpdateTemplate": "keepTemplate", "VkPipelineLayout": "keepLayout"}
# Another field, or the number of words that hold that many bits.
LENGTH = re.compile(r"(\w+)|\((\w+) \+ 31\) / 32")
COUNT_TYPES = {"uint32_t", "uint64_t", "size_t", "VkDeviceSize", "VkSampleCountFlagBits"}


class Uncopyable(Exception):
    """Its text is the reason."""


def require(condition: object, field: Field, otherwise: str) -> None:
    if not condition:
        raise Uncopyable(f"{field.name} {otherwise}")


class Generator:
    def __init__(self, registry: Registry) -> None:
        self.registry = registry
        # The statements of each structure's deepen(), which makes a shallow copy own what it points to.
        self.bodies: dict[str, list[str]] = {}
        # From the sType of each structure that can be copied in a chain to its name.
        self.chained: dict[str, str] = {}
        self.unfinished: set[str] = set()

    def needs_deepening(self, name: str) -> bool:
        name = self.registry.own_name(name)
        if name in self.registry.value_types:
            return False
        if name not in self.bodies:
            self.bodies[name] = self.body_of(name)
        return bool(self.bodies[name])

    def body_of(self, name: str) -> list[str]:
        structure = self.registry.structures.get(name)
        if structure is None or name in UNCOPYABLE:
            raise Uncopyable(f"{name} is no type that can be copied")
        if name in self.unfinished:
            raise Uncopyable(f"{name} points to itself")
        self.unfinished.add(name)
        try:
            body = self.statements(name, structure.members, "s.")
        finally:
            self.unfinished.remove(name)
        if structure.is_union and body:
            raise Uncopyable(f"{name} is a union with pointers")
        return ([SPECIAL_STRUCTURES[name]] if name in SPECIAL_STRUCTURES else []) + body

    def add_extensions_of(self, owner: str) -> None:
        for structure in self.registry.structures.values():
            if owner in map(self.registry.own_name, structure.extends) and structure.tag and not structure.is_output:
                try:
                    if self.needs_deepening(structure.name):
                        self.chained.setdefault(structure.tag, structure.name)
                except Uncopyable:
                    # A secondary whose chain has it gets the message.
                    pass

    def statements(self, owner: str, fields: tuple[Field, ...], prefix: str) -> list[str]:
        """`prefix` is empty for a command's parameters."""
        siblings = {field.name: field for field in fields}
        return [text for field in fields if (text := self.statement(owner, field, siblings, prefix))]

    def statement(self, owner: str, field: Field, siblings: dict[str, Field], prefix: str) -> str:
        require(field.has_known_syntax, field, "is a bit field, a pointer to a pointer, or the like")
        require(prefix or field.name not in ("copier", "item"), field, "is a name that the copying code uses")
        # As a parameter, an array is a pointer.
        if field.pointers or (field.extents and not prefix):
            return self.pointer_statement(owner, field, siblings, prefix)
        if field.type not in KEPT and not self.needs_deepening(field.type):
            return ""
        require(not field.extents, field, "is a fixed array of what needs more than a copy")
        own = prefix + field.name
        return f"copier.{KEPT[field.type]}({own});" if field.type in KEPT else f"deepen(copier, {own});"

    def pointer_statement(self, owner: str, field: Field, siblings: dict[str, Field], prefix: str) -> str:
        own = prefix + field.name
        require(field.pointers + len(field.extents) == 1, field, "has more than one dimension")
        if (field.name, field.type) == ("pNext", "void"):
            self.add_extensions_of(owner)
            return f"copyChain(copier, const_cast<const void*&>({own}));"
        require(field.is_const, field, "is an output")
        require(field.has_known_attributes or owner in self.registry.reviewed, field, "has an unknown attribute")
        if field.type == "void" and not field.length:
            # The driver only hands this one back.
            if field.name == "pCheckpointMarker":
                return ""
            require(field.name == "pData" and "descriptorUpdateTemplate" in siblings, field, "has no known size")
            return f"copier.templateData({own}, {prefix}descriptorUpdateTemplate);"
        if (field.type, field.length) == ("char", "null-terminated"):
            return f"copier.string({own});"
        is_valid = not field.may_be_invalid or field.name in NULL_OR_VALID or owner in SPECIAL_STRUCTURES
        require(is_valid, field, "may be invalid")
        require(field.type not in KEPT, field, "points to objects that would have to be kept")

        length = length_of(field, siblings, prefix)
        is_deep = field.type != "void" and self.needs_deepening(field.type)
        if SETTERS.match(owner):
            first = next((name for name in siblings if name.startswith("first")), "0")
            return f"copier.slots({own}, {first}, {length});"
        if field.stride:
            has_flat_items = field.type != "void" and not is_deep
            require(has_flat_items and is_count(siblings.get(field.stride)), field, "has an unknown kind of stride")
            return f"copier.strided({own}, {length}, {prefix}{field.stride});"
        if is_deep:
            return f"for (auto& item : copier.array({own}, {length})) deepen(copier, item);"
        return f"copier.{'bytes' if field.type == 'void' else 'array'}({own}, {length});"


def is_count(field: Field | None) -> bool:
    return field is not None and field.type in COUNT_TYPES and not field.pointers and not field.extents


def length_of(field: Field, siblings: dict[str, Field], prefix: str) -> str:
    if not field.length:
        return field.extents[0] if field.extents else "1"
    match = LENGTH.fullmatch(field.length)
    name = (match[1] or match[2]) if match else ""
    require(is_count(siblings.get(name)), field, "has a length that is an expression")
    return field.length.replace(name, prefix + name)
