"""Usage: show_test.py LAUNCHER... Tests --show and --sarif. The launcher may be one that runs under Wine."""

import copy
import json
import os
import random
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from typing import Any, Iterator

LAUNCHER = sys.argv[1:]
IS_WINE = LAUNCHER[-1].endswith(".exe")
SAVED = Path(__file__).resolve().parent.parent / "compatibility" / "reports"
FINDING = json.loads((SAVED / "0.2.0-launcher.json").read_text())["findings"][0]


def finding_at(file: str, line: int = 2, **members: Any) -> Any:
    frame = {"module": "/games/game", "offset": line, "function": "drawMenu()", "file": file, "line": line}
    return {**copy.deepcopy(FINDING), "stack": [frame], **members}


def places_in(value: Any) -> Iterator[tuple[Any, Any]]:
    for key in range(len(value)) if isinstance(value, list) else value if isinstance(value, dict) else ():
        yield value, key
        yield from places_in(value[key])


class Show(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.outside = Path(folder.name).resolve()
        self.root = self.outside / "my game"
        (self.root / "src").mkdir(parents=True)
        (self.root / "src/меню #1.cpp").write_text("one\nquoted <line>\nthree\n")
        (self.outside / "secret.txt").write_text("secret\n" * 3)
        os.chdir(self.root)

    def save(self, *findings: Any, name: str = "report.json") -> str:
        Path(name).write_text(json.dumps({"version": 1, "findings": findings}))
        return name

    def launch(self, *arguments: object) -> tuple[int, str]:
        done = subprocess.run([*LAUNCHER, "--show", *map(str, arguments)], stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT, timeout=120)
        return done.returncode, done.stdout.decode()

    def show(self, *arguments: object, status: int = 0) -> str:
        actual, output = self.launch(*arguments)
        self.assertEqual(actual, status, output)
        return output

    def present(self, *arguments: object) -> tuple[str, str, Any]:
        summary = self.show(*arguments, "--html", "page.html", "--sarif", "out.sarif")
        log = json.loads(Path("out.sarif").read_text())
        self.assertEqual(log["version"], "2.1.0")
        self.check_for_code_scanning(log["runs"][0])
        return summary, Path("page.html").read_text(), log["runs"][0]

    def check_for_code_scanning(self, run: Any) -> None:
        for rule in run["tool"]["driver"]["rules"]:
            for member in "shortDescription", "fullDescription", "help":
                self.assertTrue(rule[member]["text"])
        for result in run["results"]:
            for location in result["locations"][0], *result.get("relatedLocations", ()):
                self.assertTrue(location["physicalLocation"]["artifactLocation"]["uri"])
                self.assertGreaterEqual(location["physicalLocation"]["region"]["startLine"], 1)
            for related in result.get("relatedLocations", ()):
                self.assertRegex(result["message"]["text"], rf"First affects \[.*\]\({related['id']}\)")
        for owner, key in places_in(run):
            if key == "relativeAddress":
                self.assertEqual(run["addresses"][owner["parentIndex"]]["kind"], "module")

    def test_reports_of_every_release_open_whole(self) -> None:
        reports = sorted(SAVED.glob("*.json"))
        self.assertEqual(len(reports), 5)
        for report in reports:
            findings = json.loads(report.read_text())["findings"]
            summary, page, run = self.present(report, "--set", "report_file=again.json")
            self.assertEqual(sum(each["occurrenceCount"] for each in run["results"]), sum(f["count"] for f in findings))
            self.assertEqual(page.count('<details class="finding"'), len(findings))
            again = json.loads(Path("again.json").read_text())["findings"]
            for finding in findings:
                self.assertIn(f"[{finding['id']}]", summary)
                kept = {key: value for key, value in finding.items() if key not in ("stack", "first_draw", "writer")}
                self.assertTrue(any(kept.items() <= other.items() for other in again), finding)

    def test_reports_are_merged_and_gate(self) -> None:
        first = self.save(finding_at("/a.cpp", count=2), name="первый.json")
        second = self.save(finding_at("/a.cpp", count=3), finding_at("/b.cpp", 7, count=9), name="-second.json")
        summary = self.show(first, "--fail-on-findings", "--", second, status=3)
        self.assertRegex(summary, r"(?s)2 lines to fix.*/b.cpp:7: .*9 times.*/a.cpp:2: .*; 5 times\n")
        self.assertIn("nothing to fix", self.show("--fail-on-findings", "--set", "mute=" + FINDING["id"], first))
        self.assertIn("nothing to fix", self.show("--fail-on-findings", self.save()))
        most = self.save(finding_at("/a.cpp", count=2**64 - 1))
        self.assertIn(f"{2**64 - 1} times", self.show(most, most))

    def test_bindings_and_packages_are_passed_over_and_engines_are_not(self) -> None:
        for file, is_own in [("/game/extern/vulkan/vulkan_raii.hpp", False), ("/game/extern/volk/volk.h", False),
                             (r"C:\VulkanSDK\1.4\Include\vulkan\vulkan.hpp", False),
                             ("/b/_deps/imgui-src/x.cpp", False),
                             (r"C:\Users\a\.cargo\registry\src\wgpu-hal\x.rs", False),
                             ("/game/src/vulkan/vulkan_device.cpp", True), ("/game/crash/src/x.cpp", True)]:
            finding = finding_at("/game/caller.cpp")
            finding["stack"].insert(0, {**finding["stack"][0], "file": file, "function": "vk::setScissor()"})
            self.assertIn(f"\n{file if is_own else '/game/caller.cpp'}:2: ", self.show(self.save(finding)))

    def test_a_frame_without_its_inlined_calls_can_be_skipped(self) -> None:
        finding = finding_at("/game/caller.cpp")
        finding["stack"].insert(0, {**finding["stack"][0], "file": "/sdk/vulkan/vulkan.hpp", "function": "clip()"})
        self.assertIn("vulkan.hpp:2: ", self.show(self.save(finding)))
        self.assertIn("/game/caller.cpp:2: ", self.show(self.save(finding), "--skip", "clip"))

    def test_a_caller_without_a_line_is_not_taken_for_the_static_library(self) -> None:
        finding = finding_at("/game/caller.cpp")
        finding["stack"][0]["module"] = r"C:\none\game.exe"
        finding["stack"].insert(0, {"module": r"C:\none\game.exe", "offset": 16})
        self.assertIn("/game/caller.cpp:2: ", self.show(self.save(finding)))
        finding["stack"][0]["calls_vulkan"] = True
        self.assertIn("game.exe+0x10: ", self.show(self.save(finding)))

    def test_wildcards_are_expanded_where_no_shell_does_it(self) -> None:
        for name in "src/первый.json", "src/b.json":
            self.save(finding_at("/a.cpp", count=2), name=name)
        if IS_WINE:
            self.assertIn("; 4 times", self.show(r"src\*.json"))
        self.assertIn("no such file", self.show("none*.json" if IS_WINE else "src/*.json", status=125))

    def test_encodings_of_windows_open(self) -> None:
        text = json.dumps({"version": 1, "findings": [finding_at("/меню.cpp")]}, indent=2, ensure_ascii=False)
        for encoding in "utf-8-sig", "utf-16":
            Path("report.json").write_bytes(text.replace("\n", "\r\n").encode(encoding))
            self.assertIn("/меню.cpp:2: ", self.show("report.json"))

    def test_bad_usage_is_refused(self) -> None:
        report = self.save()
        for words, *arguments in [("needs a report",), ("runs nothing", "--report", report),
                                  ("runs nothing", "--profile", "metal", report), ("--skip needs", "--skip=", report),
                                  ("takes a folder", "--symbols", report, report),
                                  ("takes a folder", "--source-root", "none", report)]:
            self.assertIn(words, self.show(*arguments, status=2))

    def test_sarif_has_paths_from_the_root(self) -> None:
        for file in (self.root / "src/меню #1.cpp", r"C:\ci\game\src\меню #1.cpp", "/ci/game/lib/../src/меню #1.cpp",
                     "./src/меню #1.cpp"):
            _, page, run = self.present(self.save(finding_at(str(file), count=4)), "--source-root", "../my game")
            self.assertIn("<mark>2  quoted &#60;line&#62;</mark>", page)
            self.assertTrue(run["originalUriBaseIds"]["SRCROOT"]["uri"].endswith("/my%20game/"))
            result = run["results"][0]
            self.assertEqual(result["locations"][0]["physicalLocation"], {
                "artifactLocation": {"uri": "src/%D0%BC%D0%B5%D0%BD%D1%8E%20%231.cpp", "uriBaseId": "SRCROOT"},
                "region": {"startLine": 2}})
            self.assertEqual(run["tool"]["driver"]["rules"][result["ruleIndex"]]["id"], FINDING["id"])
            self.assertEqual((result["level"], result["occurrenceCount"]), (FINDING["severity"], 4))
            self.assertIn("First affects vkCmdDraw", result["relatedLocations"][0]["message"]["text"])

    def test_the_root_may_be_that_of_another_machine(self) -> None:
        report = self.save(finding_at(r"c:\CI\game\src\ui.cpp"), finding_at(r"D:\lib\x.cpp", 3))
        results = self.present(report, "--source-root", r"C:\ci\game")[2]["results"]
        self.assertEqual([each["locations"][0]["physicalLocation"]["artifactLocation"]["uri"] for each in results],
                         ["src/ui.cpp", "file:///D:/lib/x.cpp"])

    def test_the_page_quotes_nothing_from_outside(self) -> None:
        (self.outside / "my game too").mkdir()
        (self.outside / "my game too/other.txt").write_text("secret\n" * 3)
        files = [f"{self.outside}/secret.txt", "../secret.txt", r"src\..\..\secret.txt", f"{self.root}/../secret.txt",
                 f"Z:{self.outside}/secret.txt", f"{self.root} too/other.txt", "../secret.txt\0/x", "/dev/zero"]
        # Wine shows a link of Linux as a plain file.
        if not IS_WINE:
            Path("link.txt").symlink_to("../secret.txt")
            Path("up").symlink_to("..")
            os.mkfifo("pipe")
            files += ["link.txt", f"{self.root}/link.txt", "up/secret.txt", "/elsewhere/link.txt", "pipe"]
        report = self.save(*(finding_at(file, labels=[file]) for file in files))
        for root in (), ("--source-root", "."):
            page = self.present(report, *root)[1]
            self.assertEqual(page.count('<details class="finding"'), len(files))
            self.assertNotIn("<pre>", page)
        self.assertIn("2  secret", self.present(report, "--source-root", "..")[1])

    def test_text_stays_text(self) -> None:
        text = "\x1b[2J\x9b\n\r<img src=x>\"'[link](1){0}"
        finding = finding_at("/a.cpp")
        for owner, key in places_in(finding):
            if isinstance(owner[key], str) and key != "severity":
                owner[key] = text
        summary, page, run = self.present(self.save(finding))
        self.assertNotRegex(summary, "[\x1b\x9b\r]|\n<")
        self.assertIn(r"\x1b[2J\x9b\x0a", summary)
        self.assertNotIn("<img", page)
        self.assertNotIn("\"'", page)
        message = run["results"][0]["message"]["text"]
        self.assertIn(r"\[link\](1){{0}}", message)
        self.assertNotRegex(message.replace("First affects [", ""), r"\x1b|[^\\]\[")

    def test_a_damaged_report_is_refused_and_nothing_is_written(self) -> None:
        whole = json.dumps({"version": 1, "findings": [FINDING]})
        Path("page.html").write_text("kept")
        for words, text in [
            ("is empty", ""), ("cut off, at byte 101", whole[:100]), ("not JSON", "\x1b[2J"),
            ("not a Rectify report", "[1]"), ("not a Rectify report", '{"version": "1", "findings": []}'),
            ("version 2", '{"version": 2, "findings": []}'),
            ("nested over 32 deep", "[" * 1_000_000),
            ("over 256 members", json.dumps({str(key): 0 for key in range(500_000)})),
            ('finding 1, "count" is not a whole number', whole.replace('"count": ', '"count": -')),
            ('finding 1, "mend" is missing', whole.replace('"mend"', '"bend"')),
        ]:
            Path("bad.json").write_text(text)
            output = self.show(self.save(FINDING), "bad.json", "--html", "page.html", status=125)
            self.assertRegex(output, f'^rectify: cannot show "bad.json": [^\x1b\n]*{words}.*\n$')
        os.truncate("bad.json", (128 << 20) + 1)
        self.assertIn("over 128 MiB", self.show("bad.json", status=125))
        self.assertIn("no such file", self.show("none.json", status=125))
        self.assertIn("not a regular file", self.show("src", status=125))
        self.assertEqual(Path("page.html").read_text(), "kept")

    def test_any_value_in_any_place_is_shown_or_refused(self) -> None:
        generator = random.Random(1)
        values: list[Any] = [None, True, False, -1, 0, 2**64 - 1, 1e308, "", "x", [], [None] * 4, [[]], {}, [{}]]
        statuses = set()
        for _ in range(20 if IS_WINE else 400):
            finding = copy.deepcopy(FINDING)
            owner, key = generator.choice(list(places_in(finding)))
            owner[key] = generator.choice(values)
            if generator.random() < 0.2:
                del owner[key]
            status, output = self.launch(self.save(finding), "--html", "page.html", "--sarif", "out.sarif")
            self.assertRegex(f"{status} {output}", '^(0 (.*\n)*rectify: 1 line|125 rectify: cannot show ".*finding 1)')
            statuses.add(status)
        self.assertEqual(statuses, {0, 125})


unittest.main(argv=sys.argv[:1])
