"""`ttgap mutate`, and the conformance set that it wrote."""

import json
import unittest

from support import BUILD, ROOT, CliTest, small_problem, small_schedule

RULES = {
    *("completeness", "route", "precedence", "compactness", "tick", "release"),
    *("deadline", "latency", "contention", "compatibility", "claim"),
}
NEW_RULES = {"redundancy", "skew", "together", "order"}
CONFORMANCE = ROOT / "corpus" / "conformance"
FILES = ("problem", "schedule", "original")


def cases(folder):
    return json.loads((folder / "manifest.json").read_bytes())


def paths(folder, case):
    return [folder / case[key] for key in FILES if key in case]


class MutateTest(CliTest):
    def setUp(self):
        super().setUp()
        self.write("problem.json", small_problem())
        self.write("schedule.json", small_schedule())

    def mutate(self, output, *options, expect=0):
        arguments = ("problem.json", "schedule.json", "-o", output, *options)
        return self.ttgap("mutate", *arguments, expect=expect)

    def contents(self, name):
        return {path.name: path.read_bytes() for path in (self.folder / name).iterdir()}

    def assert_labels_hold(self, folder, rules=RULES):
        for case in cases(folder):
            files, code = paths(folder, case), 0 if case["valid"] else 1
            pins = ["--original", files[2]] if "original" in case else []
            verdict = self.ttgap("verify", *files[:2], *pins, "--json", expect=code)
            broken = {violation["rule"] for violation in json.loads(verdict.stdout)["violations"]}
            self.assertEqual(broken, set(case["rules"]), case["name"])
            self.run_program(BUILD / "tests" / "validator", "NO_FAULT", *files, expect=code)
        alone = {case["rules"][0] for case in cases(folder) if len(case["rules"]) == 1}
        self.assertEqual(alone, rules)
        named = {path for case in cases(folder) for path in paths(folder, case)}
        self.assertEqual(named | {folder / "manifest.json"}, set(folder.glob("*.json")))

    def test_a_short_series_breaks_every_rule(self):
        self.mutate("new/cases", "--count", 23)
        self.assertEqual(len(cases(self.folder / "new/cases")), 23)
        self.assert_labels_hold(self.folder / "new/cases")

    def test_the_conformance_set_is_labelled_truly(self):
        self.assert_labels_hold(CONFORMANCE)
        self.assert_labels_hold(CONFORMANCE / "version-2", RULES - {"completeness"} | NEW_RULES)

    def test_the_released_cases_keep_their_bytes(self):
        files = paths(CONFORMANCE, cases(CONFORMANCE)[0])
        self.ttgap("mutate", *files, "-o", "again", "--count", 200)
        stored = {path.name: path.read_bytes() for path in CONFORMANCE.glob("*.json")}
        self.assertTrue(self.contents("again") == stored)

    def test_version_2_comes_from_the_flag_or_the_problem(self):
        self.mutate("asked", "--count", 31, "--version-2")
        self.assert_labels_hold(self.folder / "asked", RULES | NEW_RULES)
        problem = small_problem() | {"version": 2}
        problem["messages"][0]["vl_id"] = 7
        self.write("problem.json", problem)
        self.mutate("implied", "--count", 31)
        names = [[case["name"] for case in cases(self.folder / f)] for f in ("asked", "implied")]
        self.assertEqual(*names)

    def test_the_seed_decides_the_cases(self):
        for folder, seed in (("a", 1), ("b", 1), ("c", 2)):
            self.mutate(folder, "--count", 40, "--seed", seed)
        self.assertEqual(self.contents("a"), self.contents("b"))
        self.assertNotEqual(self.contents("a"), self.contents("c"))

    def test_an_invalid_schedule_is_bad_input(self):
        schedule = small_schedule()
        schedule["messages"][0]["hops"][1]["offset_ns"] -= 1
        self.write("schedule.json", schedule)
        self.assertRegex(self.mutate("cases", expect=2).stderr, "schedule.json: .*precedence")
        self.assertFalse((self.folder / "cases").exists())

    def test_the_output_must_be_a_folder(self):
        for output in (self.write("notes.txt", "").name, "-"):
            self.assertIn("folder", self.mutate(output, expect=2).stderr)
        self.assertIn("overwrite", self.mutate("problem.json", expect=2).stderr)
        self.assertEqual(self.read("problem.json"), small_problem())


if __name__ == "__main__":
    unittest.main()
