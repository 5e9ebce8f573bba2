"""Reads the parts of Vulkan's registry, vk.xml, that the generators need."""

import re
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree


@dataclass(frozen=True)
class Field:
    """A structure's member or a command's parameter."""

    name: str
    type: str
    pointers: int
    # The declared size of an array that is not behind a pointer.
    extent: str | None
    # The C expression of a pointer's length, in terms of the other fields.
    length: str | None
    stride: str | None
    # The registry leaves it to prose when this must be valid.
    may_be_invalid: bool = False

    @staticmethod
    def of(element: ElementTree.Element) -> "Field":
        for comment in element.findall("comment"):
            element.remove(comment)
        text = "".join(element.itertext())
        extent = re.search(r"\[(\w+)\]", text)
        return Field(
            element.findtext("name", ""),
            element.findtext("type", ""),
            text.count("*"),
            extent[1] if extent else None,
            element.get("altlen", element.get("len")),
            element.get("stride"),
            element.get("noautovalidity") == "true",
        )


@dataclass(frozen=True)
class Structure:
    name: str
    tag: str | None
    extends: tuple[str, ...]
    is_union: bool
    members: tuple[Field, ...]


@dataclass(frozen=True)
class Command:
    name: str
    # "inside", "outside" or "both", for a command that is recorded.
    render_pass: str | None
    parameters: tuple[Field, ...]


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
        text = re.sub(r"#ifdef VK_ENABLE_BETA_EXTENSIONS.*?#endif", "", header.read_text(encoding="utf-8"), flags=re.S)
        self.declared = set(re.findall(r"\w+", text))
        self.read(registry)

    def read(self, path: Path) -> None:
        root = ElementTree.parse(path).getroot()
        for element in for_vulkan(root.findall("types/type") + root.findall("commands/command")):
            name: str = element.get("name") or element.findtext("proto/name") or ""
            if name not in self.declared:
                continue
            if alias := element.get("alias"):
                self.aliases[name] = alias
            elif element.tag == "command":
                parameters = tuple(map(Field.of, for_vulkan(element.findall("param"))))
                self.commands[name] = Command(name, element.get("renderpass"), parameters)
            elif element.get("category") in ("struct", "union"):
                members = for_vulkan(element.findall("member"))
                extends = tuple(filter(None, element.get("structextends", "").split(",")))
                is_union = element.get("category") == "union"
                tag = members[0].get("values")
                if tag and tag not in self.declared:
                    continue
                self.structures[name] = Structure(name, tag, extends, is_union, tuple(map(Field.of, members)))


def write_if_changed(path: Path, lines: list[str]) -> None:
    text = "\n".join(["// Generated from vk.xml. Do not edit.", *lines, ""])
    if not path.exists() or path.read_text(encoding="utf-8") != text:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
