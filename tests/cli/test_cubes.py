"""split, prove and join: one certificate from many parts, and none from a bad set of results."""

import json
import os
import shutil
import unittest

from support import BUILD, ROOT, CliTest, small_problem

SHAPE = ["--switches", 4, "--endpoints", 8, "--redundant-links", 1]
QUICK = ["--threads", 1, "--work-limit", 60]


class CubesTest(CliTest):
    def split(self, folder, *shape, seed=3, parts=6):
        """With so little work that the proof is left to the parts."""
        self.ttgap("generate", *SHAPE, "--messages", 24, *shape, "--seed", seed, "-o", "p.json")
        limit = ["--threads", 1, "--work-limit", 0.005]
        self.ttgap("split", "p.json", "-o", folder, "--parts", parts, *limit)
        self.assertIn(len(self.parts(folder)), range(2, parts + 1))
        return self.parts(folder)

    def parts(self, folder):
        return sorted((self.folder / folder).glob("part-*"))

    def prove(self, parts):
        for part in parts:
            self.ttgap("prove", part, *QUICK)
        return [part.with_name(part.name.replace("part-", "result-")) for part in parts]

    def join(self, expect):
        """The checker holds the schedule to every claim, whether or not the proof is finished."""
        done = self.ttgap("join", "f", "-o", "s.json", "--certificate", "c", expect=expect)
        checked = json.loads(self.check("p.json", "c", "--schedule", "s.json", "--json").stdout)
        self.assertEqual(checked["proved"] == "global", expect == 0)
        return done.stdout

    def optimum(self):
        return json.loads(self.ttgap("solve", "p.json", "-o", "-", *QUICK).stdout)["makespan_ns"]

    def test_the_parts_prove_the_optimum(self):
        for shape in ([], ["--planes", 2], ["--planes", 2, "--unlike-planes", "--messages", 16]):
            with self.subTest(shape):
                shutil.rmtree(self.folder / "f", ignore_errors=True)
                self.prove(self.split("f", *shape))
                self.join(0)
                self.assertEqual(self.read("s.json")["makespan_ns"], self.optimum())

    def test_a_bad_result_leaves_its_part_open(self):
        foreign = self.prove(self.split("other", seed=4)[:1])[0].read_bytes()
        parts = self.split("f")
        first, second, *_ = self.prove(parts)
        good = first.read_bytes()
        flipped = bytes([*good[:-100], good[-100] ^ 1, *good[-99:]])
        for content in (None, b"", good[:-1], flipped, foreign, second.read_bytes()):
            first.unlink(missing_ok=True)
            if content is not None:
                first.write_bytes(content)
            lines = [line for line in self.join(3).splitlines() if line.startswith("open part")]
            self.assertEqual([line.split()[-1] for line in lines], [f"f/{parts[0].name}"])
        parts[0].unlink()
        self.assertIn("missing", self.ttgap("join", "f", "-o", "s.json", expect=3).stderr)
        for name in ("result-a", "result-b"):
            self.write(f"f/{name}", good)
        self.join(0)

    def test_an_open_part_can_be_split_again(self):
        hard, *rest = self.split("f", parts=2)
        self.prove(rest)
        self.ttgap("prove", hard, "--work-limit", 0, expect=3)
        self.ttgap("split", hard, "-o", "f", "--parts", 3, "--work-limit", 0.005)
        children = [part for part in self.parts("f") if part.name.startswith(f"{hard.name}-")]
        self.assertEqual(self.join(3).count("open part"), len(children))
        results = self.prove(children)
        kept = results[0].read_bytes()
        self.ttgap("prove", children[0], "--work-limit", 0)
        self.assertEqual(results[0].read_bytes(), kept)
        self.join(0)

    def test_a_finished_proof_needs_no_parts(self):
        self.write("p.json", small_problem())
        self.ttgap("split", "p.json", "-o", "f", "--parts", 4)
        self.assertEqual(self.parts("f"), [])
        self.join(0)
        again = self.ttgap("split", "p.json", "-o", "f", "--parts", 4, expect=2)
        self.assertIn("holds another split", again.stderr)

    def test_an_infeasible_problem_gets_its_certificate(self):
        problem = small_problem()
        problem["messages"][0]["deadline_ns"] = 1000
        self.ttgap("split", self.write("p.json", problem), "-o", "f", "--parts", 4)
        self.ttgap("join", "f", "-o", "s.json", "--certificate", "c", expect=1)
        self.assertIn("infeasible", self.check("p.json", "c").stdout)

    def test_the_slurm_script_proves_the_part_of_its_task(self):
        parts = self.split("f")
        for task in range(len(parts) + 1):
            env = {"SLURM_ARRAY_TASK_ID": str(task + 1), "PATH": f"{BUILD}:{os.environ['PATH']}"}
            self.run_program("sh", ROOT / "corpus/examples/prove-parts.sh", "f", env=env)
        self.join(0)


if __name__ == "__main__":
    unittest.main()
