"""Writes the code that copies the arguments of every command that a secondary can hold inside a pass.

Usage: taping.py VK_XML VULKAN_CORE_H OUTPUT
"""

import re
import sys
from pathlib import Path

import newer
from registry import Command, Field, Registry, write_if_changed

# A command that one of these reaches has no copy. The first two hold pointers to data of unknown size, and the third
# holds set layouts, which the application may destroy at once.
UNCOPYABLE = {"VkCuLaunchInfoNVX", "VkCudaLaunchInfoNV", "VkPipelineLayoutCreateInfo"}
# What the registry cannot say of a pointer.
SPECIAL = {
    "pCheckpointMarker": "",
    "pData": "copier.templateData({s}pData, {s}descriptorUpdateTemplate);",
}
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
# The other pointers that the registry does not vouch for. Where a copy is made, each is null or has its length. One
# that is in neither list is not followed, and its command gets a message.
NULL_OR_VALID = {"pInheritanceInfo", "pVertexInfo", "pIndexInfo", "pSizes", "pCounterBuffers"}
# R8 ignores a call of these whose count is out of range, so their array may be shorter than that.
SETTERS = re.compile(r"vkCmdSet(Viewport|Scissor)(WithCount)?$")
# The application may destroy these as soon as it has recorded.
KEPT = {"VkDescriptorUpdateTemplate": "keepTemplate", "VkPipelineLayout": "keepLayout"}

DRAWS = re.compile(r"vkCmd(Draw|ExecuteGeneratedCommands)")
STATE = re.compile(r"vkCmd(Bind(Pipeline|Shaders)|Set(Viewport|Scissor|PrimitiveTopology|PolygonMode|Conservative))")
# The layer tapes it by hand.
EXECUTE = "vkCmdExecuteCommands"


class Uncopyable(Exception):
    pass


class Generator:
    def __init__(self, registry: Registry) -> None:
        self.registry = registry
        # The statements of each structure's deepen(), which makes a shallow copy own what it points to.
        self.bodies: dict[str, list[str]] = {}
        self.chained: list[str] = []

    def needs_deepening(self, name: str) -> bool:
        name = self.registry.aliases.get(name, name)
        if name in UNCOPYABLE:
            raise Uncopyable
        structure = self.registry.structures.get(name)
        if structure and name not in self.bodies:
            body = self.statements(name, structure.members, "s.")
            if structure.is_union and body:
                raise Uncopyable
            self.bodies[name] = ([SPECIAL_STRUCTURES[name]] if name in SPECIAL_STRUCTURES else []) + body
        return bool(self.bodies.get(name))

    def add_extensions_of(self, owner: str) -> None:
        for structure in self.registry.structures.values():
            extends = {self.registry.aliases.get(name, name) for name in structure.extends}
            if owner in extends and structure.name not in self.chained:
                try:
                    self.needs_deepening(structure.name)
                    self.chained.append(structure.name)
                except Uncopyable:
                    pass

    def statements(self, owner: str, fields: tuple[Field, ...], prefix: str) -> list[str]:
        names = {field.name for field in fields}
        return [text for field in fields if (text := self.statement(owner, field, names, prefix))]

    def statement(self, owner: str, field: Field, names: set[str], prefix: str) -> str:
        own = prefix + field.name
        if field.name == "pNext":
            self.add_extensions_of(owner)
            return f"copyChain(copier, const_cast<const void*&>({own}));"
        if field.name in SPECIAL and not field.length:
            return SPECIAL[field.name].format(s=prefix)
        # As a parameter, an array is a pointer.
        if not field.pointers and not (field.extent and not prefix):
            if field.type in KEPT:
                return f"copier.{KEPT[field.type]}({own});"
            if not self.needs_deepening(field.type):
                return ""
            if field.extent:
                raise Uncopyable
            return f"deepen(copier, {own});"
        if field.length == "null-terminated":
            return f"copier.string({own});"
        if field.pointers > 1 or (field.type == "void" and not field.length) or field.type in KEPT:
            raise Uncopyable
        if field.may_be_invalid and field.name not in NULL_OR_VALID and owner not in SPECIAL_STRUCTURES:
            raise Uncopyable

        length = field.length or field.extent or "1"
        length = re.sub(r"\w+", lambda word: prefix + word[0] if word[0] in names else word[0], length)
        if SETTERS.match(owner):
            first = next((name for name in names if name.startswith("first")), "0")
            return f"copier.slots({own}, {first}, {length});"
        if field.stride:
            return f"copier.strided({own}, {length}, {prefix}{field.stride});"
        if self.needs_deepening(field.type):
            return f"for (auto& item : copier.array({own}, {length})) deepen(copier, item);"
        return f"copier.{'bytes' if field.type == 'void' else 'array'}({own}, {length});"


def type_of(field: Field) -> str:
    return f"const {field.type}*" if field.pointers or field.extent else field.type


def copy_function(command: Command, body: list[str]) -> list[str]:
    parameters = ", ".join(f"[[maybe_unused]] {type_of(each)}& {each.name}" for each in command.parameters[1:])
    return [f"inline void copy_{command.name}(Copier& copier, {parameters}) {{", *body, "}"]


def command_lines(registry: Registry, generator: Generator) -> tuple[list[str], list[str]]:
    """Gives the copy functions, and the lists of commands."""
    functions, rows, outside = [], [], []
    for command in registry.commands.values():
        if not command.name.startswith("vkCmd") or command.name in (EXECUTE, *newer.NEVER_TAPED):
            continue
        names = [command.name] + [alias for alias, name in registry.aliases.items() if name == command.name]
        if command.render_pass == "outside":
            outside += names
            continue
        try:
            body = generator.statements(command.name, command.parameters[1:], "")
        except Uncopyable:
            continue
        functions += copy_function(command, body) if body else []
        signature = f"Signature_{command.name}"
        own = f"void(VKAPI_PTR*)({', '.join(map(type_of, command.parameters))})"
        function_type = f"::PFN_{command.name}" if command.name in registry.declared else own
        functions.append(f"using {signature} = {function_type};")
        kind = "Draw" if DRAWS.match(command.name) else "State" if STATE.match(command.name) else "Other"
        copy = f"copy_{command.name}" if body else "nullptr"
        rows += [(name, signature, kind, copy) for name in names]

    lists = ["#define RECTIFY_TAPED_COMMANDS(X) \\"]
    lists += [f"  X({index}, {', '.join(row)}) \\" for index, row in enumerate(rows)]
    lists += ["", f'#define RECTIFY_UNTAPED_COMMANDS " {" ".join([EXECUTE, *newer.NEVER_TAPED, *outside])} "']
    return functions, lists


def main(registry_path: Path, header: Path, output: Path) -> None:
    registry = Registry(registry_path, header)
    added = newer.add_to(registry)
    generator = Generator(registry)
    generator.needs_deepening("VkCommandBufferBeginInfo")
    functions, lists = command_lines(registry, generator)
    bodies = {name: body for name, body in generator.bodies.items() if body}

    lines = ["#pragma once", '#include "replay/copier.h"', "namespace rectify::taping {"]
    for structure in added:
        lines += [f"struct {structure.name} {{", *(f"{type_of(each)} {each.name};" for each in structure.members), "};"]
    lines.append("inline void copyChain(Copier& copier, const void*& chain);")
    lines += [f"inline void deepen(Copier& copier, {name}& s);" for name in bodies]
    for name, body in bodies.items():
        lines += [f"inline void deepen(Copier& copier, {name}& s) {{", *body, "}"]
    lines += ["inline void copyChain(Copier& copier, const void*& chain) {", "if (chain == nullptr) return;"]
    lines.append("switch (static_cast<int32_t>(static_cast<const VkBaseInStructure*>(chain)->sType)) {")
    for name in generator.chained:
        case = f"case {registry.structures[name].tag}:"
        lines.append(f"{case} if (auto* s = copier.link<{name}>(chain)) deepen(copier, *s); break;")
    lines += ["default: copier.refuseLink(chain);", "}", "}", *functions, "}", *lists]
    write_if_changed(output, lines)


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
