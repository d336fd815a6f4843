"""What the tests of ttgap convert share."""

import json

from support import ROOT, CliTest

SAMPLES = ROOT / "corpus/formats/import"
TEMPLATES = ROOT / "corpus/templates"


def directed_links(problem):
    """{(from, to): (speed, delay)}"""
    links = {}
    for link in problem["links"]:
        figures = (link["speed_mbps"], link.get("delay_ns", 0))
        links[link["from"], link["to"]] = figures
        if link.get("bidirectional", True):
            links[link["to"], link["from"]] = figures
    return links


def switches(problem):
    """{name: delay}"""
    usual = problem.get("switch_delay_ns", 0)
    nodes = [node for node in problem["nodes"] if node["type"] == "switch"]
    return {node["name"]: node.get("delay_ns", usual) for node in nodes}


class ConvertTest(CliTest):
    def convert(self, *arguments):
        """Returns the problem, and keeps the notes in self.notes."""
        done = self.ttgap("convert", *arguments, "-o", "-")
        self.notes = done.stderr
        return json.loads(done.stdout)

    def refuse(self, arguments, *parts):
        """The error has every part, and nothing is written."""
        done = self.ttgap("convert", *arguments, "-o", "refused.json", expect=2)
        for part in parts:
            self.assertIn(part, done.stderr.splitlines()[-1])
        self.assertFalse((self.folder / "refused.json").exists())

    def faults(self, *arguments):
        """The lines of the error, without the notes."""
        done = self.ttgap("convert", *arguments, "-o", "refused.json", expect=2)
        return [line for line in done.stderr.splitlines() if line.startswith("ttgap: ")]
