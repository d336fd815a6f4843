"""The rules on includes, and the links of the manual."""

import graphlib
import re
import unittest
from pathlib import Path

from pages import dead_links
from support import ROOT

LIBRARY = [ROOT / folder for folder in ("src", "heuristics", "encodings")]


def includes():
    """Each pair of a source file and a header of the project that it includes."""
    for file in (path for folder in LIBRARY for path in folder.rglob("*.[ch]")):
        for name in re.findall(r'^\s*#\s*include\s*["<](.*?)[">]', file.read_text(), re.MULTILINE):
            places = (folder / name for folder in (file.parent, ROOT / "src", ROOT))
            if header := next((place for place in places if place.is_file()), None):
                yield file.relative_to(ROOT), header.resolve().relative_to(ROOT)


def circle(pairs):
    """The names round one circle of the pairs, or None."""
    sorter = graphlib.TopologicalSorter()
    for user, used in pairs:
        if user != used:
            sorter.add(str(used), str(user))
    try:
        return sorter.prepare()
    except graphlib.CycleError as error:
        return " includes ".join(error.args[1])


def part_of(file):
    """A folder of src, or heuristics or encodings, with all below it."""
    return Path(*file.parts[: 2 if file.parts[0] == "src" else 1]).with_suffix("")


class Includes(unittest.TestCase):
    def test_a_circle_is_seen(self):
        self.assertRegex(
            circle(["ab", "bc", "ca", "cd"]), r"^(\w) includes \w includes \w includes \1$"
        )
        self.assertEqual(dict(includes())[Path("src/checker/pack.c")], Path("src/checker/input.h"))

    def test_no_files_include_each_other(self):
        self.assertIsNone(circle(includes()))

    def test_no_folders_include_each_other(self):
        self.assertIsNone(circle((part_of(file), part_of(header)) for file, header in includes()))

    def test_the_command_line_uses_only_the_public_header(self):
        private = [
            f"{file}: {header}"
            for file, header in includes()
            if file.is_relative_to("src/cli")
            and not (header.is_relative_to("src/cli") or header == Path("src/ttgap.h"))
        ]
        self.assertEqual(private, [])


class Links(unittest.TestCase):
    def test_every_link_leads_somewhere(self):
        self.assertEqual(dead_links(ROOT), [])


if __name__ == "__main__":
    unittest.main()
