"""Every case of corpus/exact*.jsonl gets the optimum that a separate integer model found."""

import json
import unittest

from support import ROOT, CliTest


def cases(name):
    return [json.loads(line) for line in (ROOT / "corpus" / name).read_text().splitlines()]


class ExactTest(CliTest):
    def solve(self, case, *options):
        """Returns what `proved_by` says, or None for an infeasible problem."""
        inputs = [self.write("problem.json", case["problem"])]
        if case["original"]:
            inputs += ["--original", self.write("original.json", case["original"])]
        feasible = case["optimum_ns"] is not None
        outputs = ["-o", "out.json", "--certificate", "proof.msgpack", "--work-limit", 60]
        self.ttgap("solve", *inputs, *outputs, *options, expect=0 if feasible else 1)
        claims = ["--schedule", "out.json"] if feasible else []
        checked = json.loads(self.check(*inputs, "proof.msgpack", *claims, "--json").stdout)
        self.assertEqual((checked["feasible"], checked["proved"]), (feasible, "global"))
        if not feasible:
            return None
        schedule = self.read("out.json")
        self.assertEqual(schedule["makespan_ns"], case["optimum_ns"])
        self.assertEqual(schedule["proved"], "global")
        self.ttgap("verify", *inputs, "out.json")
        return schedule["proved_by"]

    def provers(self, step, *options):
        """Of every so manyth case."""
        every = cases("exact.jsonl") + cases("exact-2.jsonl")
        self.assertEqual(len(every), 240)
        found = set()
        for case in every[::step]:
            with self.subTest(case["name"]):
                found.add(self.solve(case, *options))
        return found

    def test_every_case(self):
        self.assertLessEqual({None, "bound", "lcg"}, self.provers(1))

    def test_the_smt_pipeline_alone(self):
        self.assertEqual(self.provers(5, "--method", "smt", "--threads", 2), {None, "bound", "smt"})

    def test_both_provers_agree(self):
        self.assertEqual(self.provers(7, "--cross-check", "--threads", 1), {None, "lcg+smt"})

    def test_every_method_certifies_what_it_finds_infeasible(self):
        case = cases("exact.jsonl")[0] | {"original": None, "optimum_ns": None}
        case["problem"]["messages"][0] |= {"release_ns": 0, "deadline_ns": 1}
        for method in ("heuristic", "staged", "spt", "smt"):
            with self.subTest(method):
                self.solve(case, "--method", method)


if __name__ == "__main__":
    unittest.main()
