"""Runs the commands of the walk-throughs and the README, and finds the output that they quote."""

import os
import re
import subprocess
import sys
import unittest

from pages import blocks
from support import BUILD, CHECKER, ROOT, TTGAP, CliTest


class Walkthroughs(CliTest):
    def shell(self, script):
        script = script.replace("/usr/share/ttgap", f"'{ROOT / 'corpus'}'")
        env = os.environ | {"PATH": f"{BUILD}:{os.environ['PATH']}"}
        done = self.run_program("sh", "-ec", script, env=env, stderr=subprocess.STDOUT)
        return done.stdout

    def python(self, script):
        script = script.replace("/usr/share/ttgap", str(ROOT / "corpus"))
        self.assertLess(len(script.splitlines()), 20)
        env = os.environ | {"PYTHONPATH": str(BUILD / "python")}
        return self.run_program(sys.executable, "-B", "-c", script, env=env).stdout

    def test_commands_succeed_and_print_what_the_page_quotes(self):
        output = ""
        for language, text in blocks("walkthroughs.md"):
            if language == "sh":
                output = self.shell(text)
                continue
            if language == "python":
                output = self.python(text)
                continue
            for line in text.splitlines():
                self.assertRegex(output, ".*".join(map(re.escape, line.split("..."))))
        for made in ("subsystem.html", "evidence/report.html", "cases/manifest.json"):
            self.assertTrue((self.folder / made).exists(), made)
        for made in ("dual.html", "python.html", "simulation/network.ned", "python-gates"):
            self.assertTrue((self.folder / made).exists(), made)

    def test_the_readme_is_right(self):
        (self.folder / "corpus").symlink_to(ROOT / "corpus")
        (self.folder / "build").mkdir()
        for program in (TTGAP, CHECKER):
            (self.folder / "build" / program.name).symlink_to(program)
        _, (_, quoted), (_, commands), (_, dual), *_ = blocks("../README.md")
        self.assertIn("optimal", self.ttgap("solve", self.write("dual.json", dual)).stdout)
        summary = self.shell("ttgap solve corpus/examples/flight-control.json --work-limit 60")
        for line in quoted.splitlines():
            self.assertIn(line, summary)
        self.assertIn("It is optimal", self.shell(commands))


if __name__ == "__main__":
    unittest.main()
