"""Runs the commands of docs/walkthroughs.md in order, and finds the output that it quotes."""

import os
import re
import subprocess
import unittest

from pages import blocks
from support import BUILD, ROOT, CliTest


class Walkthroughs(CliTest):
    def shell(self, script):
        script = script.replace("/usr/share/ttgap", f"'{ROOT / 'corpus'}'")
        env = os.environ | {"PATH": f"{BUILD}:{os.environ['PATH']}"}
        done = self.run_program("sh", "-ec", script, env=env, stderr=subprocess.STDOUT)
        return done.stdout

    def test_commands_succeed_and_print_what_the_page_quotes(self):
        output = ""
        for language, text in blocks("walkthroughs.md"):
            if language == "sh":
                output = self.shell(text)
                continue
            for line in text.splitlines():
                self.assertRegex(output, ".*".join(map(re.escape, line.split("..."))))
        for made in ("subsystem.html", "evidence/report.html", "cases/manifest.json"):
            self.assertTrue((self.folder / made).exists(), made)


if __name__ == "__main__":
    unittest.main()
