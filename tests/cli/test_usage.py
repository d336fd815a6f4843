"""Options, help, and where files come from and go to."""

import json
import os
import re
import stat
import subprocess
import unittest

from support import TTGAP, CliTest, small_problem, small_schedule


class UsageTest(CliTest):
    def test_version_and_help(self):
        self.assertRegex(self.ttgap("--version").stdout, r"^ttgap \d+\.\d+\.\d+\n$")
        self.assertIn("Usage:", self.ttgap(expect=2).stderr)
        commands = re.findall(r"^  (\w+)  ", self.ttgap("--help").stdout, re.MULTILINE)
        self.assertLessEqual({"solve", "verify"}, set(commands))
        for command in commands:
            text = self.ttgap(command, "--help").stdout
            self.assertIn(f"Usage: ttgap {command}", text)
            self.assertEqual(self.ttgap("help", command).stdout, text)

    def test_mistakes_name_the_remedy(self):
        self.write("p.json", small_problem())
        for line, remedy in {
            "slove p.json": 'did you mean "solve"',
            "solve": "needs PROBLEM",
            "solve p.json extra": '"extra" is one argument too many',
            "solve p.json --timelimit=3": "did you mean --time-limit",
            "solve p.json --time-limit": "needs a value",
            "solve p.json -o --quiet": "needs a value",
            "solve p.json --time-limit -1": "a number from 0",
            "solve p.json --time-limit nan": "a number from 0",
            "solve p.json --time-limit 1 --work-limit 1": "only one",
            "solve p.json --threads 1.5": "a whole number from 1",
            "solve p.json --scope fixed": "one of global|",
            "solve p.json --quiet=yes": "takes no value",
            "solve p.json --output=": "needs a path",
            "solve p.json -o ./p.json": "would overwrite",
            "solve p.json -o s.json --certificate s.json": "would overwrite",
            "solve p.json -o missing/s.json": "missing/s.json: cannot write",
            "solve p.json -o .": "directory",
            "solve missing.json": "missing.json: cannot read",
            "solve .": "directory",
            "verify p.json p.json": "order of the files",
        }.items():
            with self.subTest(line):
                done = self.ttgap(*line.split(), expect=2)
                self.assertIn(remedy, done.stderr)
                self.assertEqual(done.stdout, "")
        self.assertEqual(os.listdir(self.folder), ["p.json"])

    def test_spellings_of_options(self):
        self.write("-p.json", small_problem())
        self.ttgap("solve", "-os.json", "--scope=fixed_routes", "-q", "--", "-p.json")
        self.assertEqual(self.read("s.json")["makespan_ns"], 18720)


class InputTest(CliTest):
    def test_text_reads_alike_however_it_was_saved(self):
        name = "Höhe €"
        text = json.dumps(small_problem(), indent=1).replace("airspeed", name)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"):
            with self.subTest(encoding):
                self.write("p.json", text.replace("\n", "\r\n").encode(encoding))
                done = self.ttgap("solve", "p.json", "-o", "-")
                self.assertEqual(json.loads(done.stdout)["messages"][0]["name"], name)

    def test_standard_input(self):
        self.write("s.json", small_schedule())
        self.ttgap("verify", "-", "s.json", input=json.dumps(small_problem()) + " " * 200_000)

    def test_bad_input_leaves_the_output_alone(self):
        self.write("p.json", json.dumps(small_problem(), indent=1).replace('"A",', '"A"', 1))
        old = self.write("s.json", "precious")
        done = self.ttgap("solve", "p.json", "-o", "s.json", expect=2)
        self.assertRegex(done.stderr, r"p\.json: line 13, column \d+")
        self.assertEqual(old.read_text(), "precious")


class OutputTest(CliTest):
    def setUp(self):
        super().setUp()
        self.write("p.json", small_problem())

    def test_a_link_stays_a_link_and_a_file_keeps_its_mode(self):
        (self.folder / "kept").mkdir()
        (self.folder / "link.json").symlink_to("kept/s.json")
        self.ttgap("solve", "p.json", "-o", "link.json")
        target = self.folder / "kept/s.json"
        target.chmod(0o640)
        self.ttgap("solve", "p.json", "-o", "link.json")
        self.assertTrue((self.folder / "link.json").is_symlink())
        self.assertEqual(stat.S_IMODE(target.stat().st_mode), 0o640)
        self.assertEqual(os.listdir(target.parent), ["s.json"])

    def test_standard_output_holds_only_the_schedule(self):
        for name in ("-", "/dev/stdout"):
            done = self.ttgap("solve", "p.json", "-o", name)
            self.assertEqual(json.loads(done.stdout)["gap_ns"], 981280)
            self.assertIn("981.28 us", done.stderr)

    def test_a_fifo_is_written_to(self):
        os.mkfifo(self.folder / "fifo")
        command = [TTGAP, "solve", "p.json", "-q", "-o", "fifo"]
        with subprocess.Popen(command, cwd=self.folder, stdout=subprocess.DEVNULL) as process:
            self.assertEqual(self.read("fifo")["gap_ns"], 981280)
        self.assertEqual(process.returncode, 0)
        self.assertTrue((self.folder / "fifo").is_fifo())


if __name__ == "__main__":
    unittest.main()
