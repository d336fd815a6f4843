"""The man pages and the bash completion keep up with the programs."""

import re
import unittest

from support import CHECKER, ROOT, TTGAP, CliTest

COMPLETE = """
source "$1"; shift
COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
_ttgap "$1" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
echo "${COMPREPLY[*]}"
"""


def man_page(name):
    return (ROOT / "docs" / "man" / f"{name}.scd").read_text("utf-8")


def options_in(text):
    return set(re.findall(r"--[a-z][a-z0-9-]*", text))


class Manual(CliTest):
    def commands(self):
        return sorted(path.stem for path in (ROOT / "src/cli/commands").glob("*.c"))

    def options(self, *program):
        """Those that --help lists, leaving out any that its sentences and examples mention."""
        text = self.run_program(*program, "--help").stdout.split("Examples:")[0]
        return options_in(" ".join(re.findall(r"^ {2,6}(-.*?)(?:  |$)", text, re.MULTILINE)))

    def complete(self, *words):
        script = ROOT / "cmake" / "completion.bash"
        return self.run_program("bash", "-c", COMPLETE, "bash", script, *words).stdout.split()

    def test_each_command_has_a_man_page_with_exactly_its_options(self):
        for command in self.commands():
            entries = "\n".join(re.findall(r"\n\n(\*-.*)\n\t", man_page(f"ttgap-{command}.1")))
            self.assertEqual(options_in(entries), self.options(TTGAP, command) - {"--help"})

    def test_the_man_page_of_the_formats_has_every_key(self):
        rows = re.findall(r"^\| (`.*?) \|", (ROOT / "docs/formats.md").read_text("utf-8"), re.M)
        keys = set(re.findall(r"`(\w+)`", " ".join(rows)))
        self.assertIn("max_latency_ns", keys)
        self.assertEqual(keys - set(re.findall(r"\w+", man_page("ttgap-formats.5"))), set())

    def test_the_checkers_man_page_has_exactly_its_options(self):
        section = man_page("ttgap-check.1").split("# OPTIONS")[1]
        self.assertEqual(options_in(section), self.options(CHECKER))

    def test_the_examples_of_the_formats_are_valid(self):
        problem, schedule = man_page("ttgap-formats.5").split("```")[1::2]
        self.ttgap("verify", self.write("p.json", problem), self.write("s.json", schedule))

    def test_completion_offers_every_command_and_option(self):
        self.assertCountEqual(self.complete(TTGAP, ""), [*self.commands(), "--help", "--version"])
        for program in [(CHECKER,), *((TTGAP, command) for command in self.commands())]:
            self.assertEqual(set(self.complete(*program, "-")), self.options(*program))

    def test_completion_offers_choices_and_leaves_files_to_bash(self):
        self.assertEqual(self.complete(TTGAP, "solve", "--method", "s"), ["staged", "spt", "smt"])
        self.assertEqual(self.complete(TTGAP, "export", "--to", "=", "c"), ["csv", "core4inet"])
        self.assertEqual(self.complete(TTGAP, "solve", "--original", ""), [])
        self.assertEqual(self.complete(CHECKER, ""), [])


if __name__ == "__main__":
    unittest.main()
