"""ttgap solve --smt2, confirmed by cvc5."""

import json
import unittest

from support import ROOT, CliTest, small_problem, small_schedule

AWKWARD = ['x"\n(assert false)', "a|b\\", "; é 飛行\r(check-sat)", "a|b/", "y" * 200]


class Smt2Test(CliTest):
    def confirm(self, problem, *options, expect=0):
        """cvc5's whole output for the run's script."""
        path = self.write("p.json", problem)
        self.ttgap("solve", path, "--smt2", "q.smt2", *options, expect=expect)
        return self.run_program("cvc5", "--strict-parsing", "--bitblast=eager", "q.smt2").stdout

    def test_no_schedule_is_shorter_than_the_optimum(self):
        lines = (ROOT / "corpus/exact.jsonl").read_text().splitlines()
        for case in map(json.loads, lines[::30]):
            with self.subTest(case["name"]):
                original = case["original"] and self.write("o.json", case["original"])
                pins = ["--original", original] if original else []
                expect = int(case["optimum_ns"] is None)
                self.assertEqual(self.confirm(case["problem"], *pins, expect=expect), "unsat\n")

    def test_awkward_names_stay_text(self):
        problem = json.loads(json.dumps(small_problem()).replace('"SW1"', json.dumps(AWKWARD[0])))
        problem["messages"] = [problem["messages"][0] | {"name": name} for name in AWKWARD]
        self.assertEqual(self.confirm(problem), "unsat\n")
        # With no time there is no schedule yet, so the script asks for any.
        self.assertEqual(self.confirm(problem, "--time-limit", 0, expect=3), "sat\n")
        script = (self.folder / "q.smt2").read_bytes()
        self.assertTrue(script.isascii())
        self.assertIn(b'; m0 is "x\\x22\\x0a(assert false)"\n', script)
        self.assertIn(b":named contention.m1_a_b_.m3_a_b_.l", script)

    def test_a_pin_that_cannot_hold(self):
        gone, late = small_schedule(), small_schedule()
        gone["messages"][0]["hops"].append({"from": "B2", "to": "SW1", "offset_ns": 0})
        late["messages"][0]["cycle"] = 2
        for original in (gone, late):
            pins = ["--original", self.write("o.json", original)]
            self.assertEqual(self.confirm(small_problem(), *pins, expect=1), "unsat\n")

    def test_no_messages(self):
        self.assertEqual(self.confirm(small_problem() | {"messages": []}), "unsat\n")

    def test_a_problem_that_is_too_large_keeps_its_schedule(self):
        self.ttgap("generate", "--messages", 2001, "-o", "p.json")
        options = ["--method", "heuristic", "--work-limit", 0.2, "--threads", 1]
        done = self.ttgap("solve", "p.json", "-o", "s.json", "--smt2", "q", *options, expect=2)
        self.assertIn("too large for SMT-LIB", done.stderr)
        self.assertFalse((self.folder / "q").exists())
        self.ttgap("verify", "p.json", "s.json")


if __name__ == "__main__":
    unittest.main()
