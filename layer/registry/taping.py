"""Writes the code that copies the arguments of every command that a secondary can hold inside a pass.

Usage: taping.py VK_XML VULKAN_CORE_H OUTPUT
"""

import re
import sys
from pathlib import Path

import newer
from copying import Generator, Uncopyable
from registry import Command, Field, Registry, write_if_changed

DRAWS = re.compile(r"vkCmd(Draw|ExecuteGeneratedCommands)")
STATE = re.compile(r"vkCmd(Bind(Pipeline|Shaders)|Set(Viewport|Scissor|PrimitiveTopology|PolygonMode|Conservative))")
# The layer tapes it by hand.
EXECUTE = "vkCmdExecuteCommands"


def type_of(field: Field) -> str:
    return f"const {field.type}*" if field.pointers or field.extents else field.type


def copy_function(command: Command, body: list[str]) -> list[str]:
    parameters = ", ".join(f"[[maybe_unused]] {type_of(each)}& {each.name}" for each in command.parameters[1:])
    return [f"inline void copy_{command.name}(Copier& copier, {parameters}) {{", *body, "}"]


def body_of(command: Command, generator: Generator) -> list[str]:
    first = command.parameters[:1]
    if [(each.type, each.pointers) for each in first] != [("VkCommandBuffer", 0)]:
        raise Uncopyable("it takes no command buffer")
    if command.result not in ("void", "VkResult"):
        raise Uncopyable("it has a result that a copy would lose")
    return generator.statements(command.name, command.parameters[1:], "")


def command_lines(registry: Registry, generator: Generator) -> tuple[list[str], list[str]]:
    """Gives the copy functions, and the lists of commands."""
    functions, rows, outside = [], [], []
    for command in registry.commands.values():
        if not command.name.startswith("vkCmd") or command.name in (EXECUTE, *newer.NEVER_TAPED):
            continue
        names = [command.name] + [alias for alias in registry.aliases if registry.own_name(alias) == command.name]
        if command.render_pass == "outside":
            outside += names
            continue
        try:
            body = body_of(command, generator)
        except Uncopyable as reason:
            functions.append(f"// Not replayed: {command.name}, since {reason}.")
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

    lines = ["#pragma once", '#include "replay/copier.h"', '#include "vk/chain.h"', "namespace rectify::taping {"]
    for structure in added:
        lines += [f"struct {structure.name} {{", *(f"{type_of(each)} {each.name};" for each in structure.members), "};"]
    lines.append("inline void copyChain(Copier& copier, const void*& chain);")
    lines += [f"inline void deepen(Copier& copier, {name}& s);" for name in bodies]
    for name, body in bodies.items():
        lines += [f"inline void deepen(Copier& copier, {name}& s) {{", *body, "}"]
    lines += ["inline void copyChain(Copier& copier, const void*& chain) {", "if (chain == nullptr) return;"]
    lines.append("switch (static_cast<int32_t>(headerOf(chain).sType)) {")
    for tag, name in generator.chained.items():
        lines.append(f"case {tag}: if (auto* s = copier.link<{name}>(chain)) deepen(copier, *s); break;")
    lines += ["default: copier.refuseLink(chain);", "}", "}", *functions, "}", *lists]
    write_if_changed(output, lines)


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
