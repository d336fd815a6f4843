"""Every case of corpus/exact.jsonl gets the optimum that a separate integer model found."""

import json
import unittest

from support import ROOT, CliTest


class ExactTest(CliTest):
    def solve(self, case):
        inputs = [self.write("problem.json", case["problem"])]
        if case["original"]:
            inputs += ["--original", self.write("original.json", case["original"])]
        feasible = case["optimum_ns"] is not None
        outputs = ["-o", "out.json", "--certificate", "proof.msgpack"]
        self.ttgap("solve", *inputs, *outputs, "--work-limit", 60, expect=0 if feasible else 1)
        checked = json.loads(self.check(*inputs, "proof.msgpack", "--json").stdout)
        self.assertEqual((checked["feasible"], checked["proved"]), (feasible, "global"))
        if feasible:
            schedule = self.read("out.json")
            self.assertEqual(schedule["makespan_ns"], case["optimum_ns"])
            self.assertEqual(schedule["proved"], "global")
            self.ttgap("verify", *inputs, "out.json")

    def test_every_case(self):
        lines = (ROOT / "corpus/exact.jsonl").read_text().splitlines()
        self.assertEqual(len(lines), 120)
        for case in map(json.loads, lines):
            with self.subTest(case["name"]):
                self.solve(case)


if __name__ == "__main__":
    unittest.main()
