"""Reads the parts of Vulkan's registry, vk.xml, that the generators need."""

import re
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree


# A value, an array of values, or one pointer. Bit fields and pointers to pointers do not match.
DECLARATION = re.compile(r"(const )?(struct )?\w+(\s*\*\s*|\s+)\w+(\[\w+\])*")
# The attributes of a field whose meaning is known. Another might say how much a pointer points to, or when it is valid.
KNOWN_ATTRIBUTES = {
    "alias", "altlen", "api", "deprecated", "externsync", "featurelink", "flagsextend", "flagsextendmember", "len",
    "limittype", "noautovalidity", "objecttype", "optional", "selection", "selector", "stride", "validstructs",
    "values",
}
# The types that point to nothing, besides enumerations, bit masks and handles.
NUMBER_TYPES = {
    "char", "double", "float", "int", "size_t",
    *(f"{sign}int{bits}_t" for sign in ("", "u") for bits in (8, 16, 32, 64)),
    "VkBool32", "VkDeviceAddress", "VkDeviceSize", "VkFlags", "VkFlags64", "VkSampleMask",
}
# The meaning of a released command is fixed. So these, which the layer is tested with, stay understood whatever
# attributes a later registry gives their fields.
REVIEWED = re.compile(
    r"VK_(\w+_)?VERSION_1_[0-4]"
    r"|VK_KHR_(dynamic_rendering|dynamic_rendering_local_read|fragment_shading_rate|maintenance[56]|push_descriptor)"
    r"|VK_EXT_(color_write_enable|conditional_rendering|debug_utils|depth_clamp_control|device_generated_commands"
    r"|extended_dynamic_state3|multi_draw|shader_object|transform_feedback|vertex_input_dynamic_state)"
    r"|VK_NV_(clip_space_w_scaling|device_generated_commands|inherited_viewport_scissor|scissor_exclusive"
    r"|shading_rate_image)|VK_AMD_mixed_attachment_samples"
)


@dataclass(frozen=True)
class Field:
    """A structure's member or a command's parameter."""

    name: str
    type: str
    pointers: int = 0
    # The declared sizes of an array that is not behind a pointer.
    extents: tuple[str, ...] = ()
    # The C expression of a pointer's length, in terms of the other fields.
    length: str | None = None
    stride: str | None = None
    is_const: bool = True
    # The registry leaves it to prose when this must be valid.
    may_be_invalid: bool = False
    has_known_syntax: bool = True
    has_known_attributes: bool = True

    @staticmethod
    def of(element: ElementTree.Element) -> "Field":
        for comment in element.findall("comment"):
            comment.text = ""
        text = "".join(element.itertext()).strip()
        return Field(
            name=element.findtext("name", ""),
            type=element.findtext("type", ""),
            pointers=text.count("*"),
            extents=tuple(re.findall(r"\[(\w+)\]", text)),
            length=element.get("altlen", element.get("len")),
            stride=element.get("stride"),
            is_const=text.startswith("const "),
            may_be_invalid=element.get("noautovalidity") == "true",
            has_known_syntax=DECLARATION.fullmatch(text) is not None,
            has_known_attributes=KNOWN_ATTRIBUTES.issuperset(element.attrib),
        )


@dataclass(frozen=True)
class Structure:
    name: str
    tag: str | None
    extends: tuple[str, ...]
    is_union: bool
    members: tuple[Field, ...]
    is_output: bool = False


@dataclass(frozen=True)
class Command:
    name: str
    # "inside", "outside" or "both", for a command that is recorded.
    render_pass: str | None
    parameters: tuple[Field, ...]
    result: str = "void"


def for_vulkan(elements: list[ElementTree.Element]) -> list[ElementTree.Element]:
    """Leaves out what only Vulkan SC has."""
    return [element for element in elements if "vulkan" in element.get("api", "vulkan").split(",")]


class Registry:
    """What vk.xml says of the names that vulkan_core.h declares. The header decides, so the two may differ in age."""

    def __init__(self, registry: Path, header: Path) -> None:
        self.structures: dict[str, Structure] = {}
        self.commands: dict[str, Command] = {}
        # From another name of a structure or a command to its own.
        self.aliases: dict[str, str] = {}
        # The types that can be copied as they are.
        self.value_types = set(NUMBER_TYPES)
        # The commands and structures of REVIEWED.
        self.reviewed: set[str] = set()
        text = re.sub(r"#ifdef VK_ENABLE_BETA_EXTENSIONS.*?#endif", "", header.read_text(encoding="utf-8"), flags=re.S)
        self.declared = set(re.findall(r"\w+", re.sub(r"//[^\n]*|/\*.*?\*/", "", text, flags=re.S)))
        self.read(registry)

    def read(self, path: Path) -> None:
        root = ElementTree.parse(path).getroot()
        for element in for_vulkan(root.findall("types/type") + root.findall("commands/command")):
            name = str(element.get("name") or element.findtext("proto/name") or element.findtext("name", ""))
            if name not in self.declared:
                continue
            if alias := element.get("alias"):
                self.aliases[name] = alias
            elif element.tag == "command":
                parameters = tuple(map(Field.of, for_vulkan(element.findall("param"))))
                result = element.findtext("proto/type", "")
                self.commands[name] = Command(name, element.get("renderpass"), parameters, result)
            elif element.get("category") in ("enum", "bitmask", "handle"):
                self.value_types.add(name)
            elif element.get("category") in ("struct", "union"):
                members = for_vulkan(element.findall("member"))
                extends = tuple(filter(None, element.get("structextends", "").split(",")))
                is_union = element.get("category") == "union"
                is_output = element.get("returnedonly") == "true"
                tag = members[0].get("values") if members else None
                if tag and tag not in self.declared:
                    continue
                fields = tuple(map(Field.of, members))
                self.structures[name] = Structure(name, tag, extends, is_union, fields, is_output)
        for part in root.findall("feature") + root.findall("extensions/extension"):
            if REVIEWED.fullmatch(part.get("name", "")):
                self.reviewed |= {self.own_name(each.get("name", "")) for each in part.findall("require/*")}

    def own_name(self, name: str) -> str:
        """Follows aliases, also those of aliases."""
        seen = set()
        while name in self.aliases and name not in seen:
            seen.add(name)
            name = self.aliases[name]
        return name


def write_if_changed(path: Path, lines: list[str]) -> None:
    text = "\n".join(["// Generated from vk.xml. Do not edit.", *lines, ""])
    if not path.exists() or path.read_text(encoding="utf-8") != text:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
