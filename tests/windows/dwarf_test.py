"""Usage: dwarf_test.py LAUNCHER MODULE... Holds the launcher's DWARF reader to llvm-symbolizer, and gives it damage."""

import json
import os
import random
import subprocess
import sys
from pathlib import Path
from typing import Any

LAUNCHER = sys.argv[1]
SAVED = Path(__file__).resolve().parent.parent / "compatibility" / "reports" / "0.1.0.json"
OFFSETS = range(0x1000, 0x9000, 3)


def stacks_in(module: str, offsets: range) -> dict[int, Any]:
    report = json.loads(SAVED.read_text())
    report["findings"] = [{**report["findings"][0], "stack": [{"module": module, "offset": at}]} for at in offsets]
    Path("offsets.json").write_text(json.dumps(report))
    subprocess.run([LAUNCHER, "--show", "--set", "report_file=lines.json", "offsets.json"], check=True, timeout=60,
                   stdout=subprocess.DEVNULL)
    findings = json.loads(Path("lines.json").read_text())["findings"]
    return {each["stack"][0]["offset"]: each["stack"] for each in findings}


def compare(module: str) -> None:
    ours = stacks_in(module, OFFSETS)
    output = subprocess.check_output(
        ["llvm-symbolizer-19", "--output-style=JSON", "--relative-address", "--obj", module, *map(hex, OFFSETS)])
    lines = inlined = 0
    for answer in json.loads(output):
        wanted = [(os.path.normpath(call["FileName"]), call["Line"]) for call in answer["Symbol"] if call["Line"]]
        found = [(os.path.normpath(call["file"]), call["line"]) for call in ours[int(answer["Address"], 16)]
                 if "line" in call]
        assert found == wanted, (module, answer["Address"], found, wanted)
        lines += bool(found)
        inlined += len(found) > 1
    assert lines > 300 and inlined > 50, (lines, inlined)
    print(f"{module}: {lines} addresses agree, {inlined} of them in inlined calls")


def damage(module: str) -> None:
    generator = random.Random(1)
    whole = Path(module).read_bytes()
    for _ in range(100):
        damaged = bytearray(whole)
        for _ in range(generator.choice((10, 1000))):
            damaged[generator.randrange(generator.choice((2000, len(whole), len(whole))))] = generator.randrange(256)
        Path("damaged.dll").write_bytes(damaged)
        assert len(stacks_in("damaged.dll", OFFSETS[::100])) == len(OFFSETS[::100])


for path in sys.argv[2:]:
    compare(path)
damage(sys.argv[-1])
