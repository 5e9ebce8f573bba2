"""The generator under a registry that is newer than it: odd commands are left out, and what it writes compiles.

Usage: registry_test.py COMPILER VK_XML VULKAN_INCLUDE_DIR SPIRV_INCLUDE_DIR GENERATED_DIR
"""

import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

LAYER = Path(__file__).resolve().parents[2] / "layer"
sys.path.insert(0, str(LAYER / "registry"))
import newer  # noqa: E402
from registry import Field, Registry  # noqa: E402

COMPILER = sys.argv[1]
VK_XML, VULKAN_INCLUDE, SPIRV_INCLUDE, GENERATED = map(Path, sys.argv[2:])
HEADER = VULKAN_INCLUDE / "vulkan/vulkan_core.h"
NEWEST_REVIEWED_HEADER = 363

# A field is its C declaration, and then its attributes in the registry.
STRUCTURES = {
    "struct VkFlatTEST": ["uint32_t a", "float b[3][4]"],
    "struct VkDeepTEST": ["uint32_t count", "const VkFlatTEST* pItems len=count"],
    "union VkValuesTEST": ["uint32_t a", "float b"],
    "union VkPointersTEST": ["uint32_t a", "const VkFlatTEST* pFlat"],
    "struct VkBitsTEST": ["uint32_t a:24", "uint32_t b:8"],
    "struct VkOutputTEST": ["uint32_t* pResult"],
    "struct VkListTEST": ["const struct VkListTEST* pRest"],
    "struct VkDataTEST": ["const void* pData"],
    "struct VkPointerArrayTEST": ["const uint32_t* pItems[2]"],
}
REPLAYED: dict[str, list[str]] = {
    "Nothing": [],
    "Deep": ["uint32_t count", "const VkDeepTEST* pItems len=count"],
    "Union": ["VkValuesTEST value", "const VkValuesTEST* pValue"],
    "AttributeOfValue": ["uint32_t value novel=true"],
}
NOT_REPLAYED: dict[str, list[str]] = {
    "Output": ["uint32_t* pResult"],
    "OutputArray": ["float results[4]"],
    "OutputInside": ["const VkOutputTEST* pInfo"],
    "PointerToPointer": ["uint32_t count", "const VkFlatTEST* const* ppItems len=count"],
    "Strings": ["uint32_t count", "const char* const* ppNames len=count,null-terminated"],
    "PointerArray": ["const VkPointerArrayTEST* pInfo"],
    "UnionOfPointers": ["const VkPointersTEST* pValue"],
    "BitFields": ["const VkBitsTEST* pBits"],
    "Expression": ["uint32_t count", "const uint32_t* pItems len=latexmath:[count^2]"],
    "LengthInside": ["const VkDeepTEST* pInfo", "const uint32_t* pItems len=pInfo->count"],
    "LengthBehindPointer": ["const uint32_t* pCount", "const uint32_t* pItems len=pCount"],
    "AttributeOfPointer": ["const uint32_t* pItems novel=true"],
    "Matrix": ["const float matrix[3][4]"],
    "List": ["const VkListTEST* pList"],
    "Data": ["const VkDataTEST* pInfo"],
    "Callback": ["PFN_vkVoidFunction callback"],
    "DeepStride": ["uint32_t count", "const VkDeepTEST* pItems len=count stride=stride", "uint32_t stride"],
}


def declaration_of(field: str) -> str:
    return " ".join(word for word in field.split() if "=" not in word)


def element_of(tag: str, field: str) -> ElementTree.Element:
    marked = re.sub(r"^((?:const |struct )*)(\w+)(.*?)(\w+)([\[:].*)?$", r"\1<type>\2</type>\3<name>\4</name>\5",
                    declaration_of(field))
    element = ElementTree.fromstring(f"<{tag}>{marked}</{tag}>")
    element.attrib.update(re.findall(r"(\w+)=(\S+)", field))
    return element


def write_newer_vulkan(folder: Path) -> None:
    tree = ElementTree.parse(VK_XML)
    root = tree.getroot()
    # As when Khronos describes something more of every old command.
    for element in root.findall("commands/command") + root.findall(".//param") + root.findall(".//member"):
        element.set("novel", "true")
    declarations = []
    for head, members in STRUCTURES.items():
        category, name = head.split()
        structure = ElementTree.SubElement(root.findall("types")[0], "type", category=category, name=name)
        structure.extend(element_of("member", member) for member in members)
        declarations.append(f"{head} {{{''.join(declaration_of(member) + ';' for member in members)}}};")
    for stem, fields in {**REPLAYED, **NOT_REPLAYED}.items():
        name, parameters = f"vkCmd{stem}TEST", ["VkCommandBuffer commandBuffer", *fields]
        command = ElementTree.SubElement(root.findall("commands")[0], "command", renderpass="both")
        command.extend([element_of("proto", f"void {name}"), *(element_of("param", each) for each in parameters)])
        signature = ", ".join(map(declaration_of, parameters))
        declarations.append(f"typedef void (VKAPI_PTR *PFN_{name})({signature}); void {name}({signature});")
    tree.write(folder / "vk.xml")
    shutil.copytree(HEADER.parent, folder / "vulkan")
    start, _, end = HEADER.read_text(encoding="utf-8").rpartition("#endif")
    (folder / "vulkan" / HEADER.name).write_text("\n".join([start, *declarations, "#endif", end]), encoding="utf-8")


def taped_in(generated: Path) -> set[str]:
    return set(re.findall(r"X\(\d+, (\w+),", (generated / "replay/taped_commands.h").read_text(encoding="utf-8")))


class Generator(unittest.TestCase):
    def test_odd_commands_are_left_out_and_the_rest_compiles(self) -> None:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            write_newer_vulkan(folder)
            for script, output in (("taping", "replay/taped_commands"), ("structures", "vk/registered_structures")):
                subprocess.run([sys.executable, "-B", LAYER / f"registry/{script}.py", folder / "vk.xml",
                                folder / "vulkan" / HEADER.name, folder / f"{output}.h"], check=True)
            taped = taped_in(folder)
            self.assertEqual({each for each in taped if each.endswith("TEST")}, {f"vkCmd{x}TEST" for x in REPLAYED})
            self.assertLessEqual(taped_in(GENERATED) & Registry(VK_XML, HEADER).reviewed, taped)
            # A command in neither list gets the message of an unknown one.
            text = (folder / "replay/taped_commands.h").read_text(encoding="utf-8")
            self.assertNotIn("TEST", text.partition("RECTIFY_UNTAPED_COMMANDS")[2])
            includes = [f"-I{each}" for each in (folder, GENERATED, LAYER, LAYER / "include")]
            includes += [f"-idirafter{each}" for each in (VULKAN_INCLUDE, SPIRV_INCLUDE)]
            version = ['-DRECTIFY_DESCRIPTION=""', '-DRECTIFY_VERSION_STRING=""']
            subprocess.run([COMPILER, "-std=c++20", "-fsyntax-only", "-DVK_NO_PROTOTYPES", *version, *includes,
                            LAYER / "hooks/taping.cpp"], check=True)

    def test_every_reviewed_command_of_a_pass_is_replayed(self) -> None:
        registry = Registry(VK_XML, HEADER)
        wanted = {name for name, command in registry.commands.items()
                  if name in registry.reviewed and command.render_pass in ("inside", "both")}
        self.assertGreater(len(wanted), 80)
        self.assertEqual(wanted - taped_in(GENERATED) - set(newer.NEVER_TAPED), {"vkCmdExecuteCommands"})

    def test_declarations_for_older_headers_agree_with_the_registry(self) -> None:
        version = re.findall(r"#define VK_HEADER_VERSION (\d+)", HEADER.read_text(encoding="utf-8"))[0]
        if int(version) > NEWEST_REVIEWED_HEADER:
            self.skipTest("a later registry may give its fields other names")
        registry = Registry(VK_XML, HEADER)
        pairs: list[tuple[tuple[Field, ...], tuple[Field, ...]]] = []
        for name in map(str, [*newer.STRUCTURES, *newer.COMMANDS]):
            if structure := registry.structures.get(registry.own_name(name)):
                pairs.append((newer.members_of(name), structure.members))
            elif name in registry.commands:
                pairs.append((newer.parameters_of(name), registry.commands[name].parameters))
        if not pairs:
            self.skipTest("these headers have none of them")
        for ours, real in pairs:
            self.assertEqual(*([(each.name, each.pointers, each.length) for each in side] for side in (ours, real)))
            for own, other in zip(ours, real):
                is_stand_in = own.type in ("int32_t", "uint64_t", "newer::Shader") and other.type.startswith("Vk")
                self.assertTrue(own.type == other.type or is_stand_in, own.name)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1], verbosity=2)
