"""The local search and the polish, on problems too large for exhaustive search."""

import re

from support import CliTest, small_problem


class HeuristicsTest(CliTest):
    def solve(self, work, *options):
        limits = ["--threads", 1, "--work-limit", work]
        self.ttgap("solve", "problem.json", "-o", "schedule.json", *limits, *options)
        return self.read("schedule.json")

    def search(self, work):
        return self.solve(work, "--method", "heuristic")["makespan_ns"]

    def generate(self, *options):
        done = self.ttgap("generate", *options, "-o", "problem.json")
        return done.stdout + done.stderr

    def test_cycles_of_few_or_many_frames_are_packed_to_the_planted_optimum(self):
        for messages, cycles in (36, 12), (165, 64), (200, 10):
            with self.subTest(messages=messages):
                said = self.generate(
                    "--shape", "packing", "--messages", messages, "--periods", cycles
                )
                optimum = int(re.search(r"least makespan is (\d+)", said)[1])
                self.assertEqual(self.search(3), optimum)

    def test_a_rule_of_the_switches_costs_little(self):
        network = ["--messages", 100, "--redundant-links", 2]
        self.generate(*network)
        plain = self.search(0.1)
        for rule in "--send-together", "--in-order":
            with self.subTest(rule=rule):
                self.generate(*network, rule)
                self.assertLess(self.search(0.1), 1.15 * plain)

    def test_copies_get_separate_routes_and_arrive_together(self):
        for network in ["--shape", "ring"], ["--planes", 2, "--unlike-planes"]:
            with self.subTest(network=network):
                self.generate(*network, "--messages", 100, "--max-skew-ns", 500, "--in-order")
                self.search(0.1)
                self.ttgap("verify", "problem.json", "schedule.json")

    def test_a_vast_network_gets_a_schedule_from_its_first_slice(self):
        network = ["--switches", 500, "--endpoints", 1000, "--redundant-links", 50]
        self.generate(*network, "--messages", 3300, "--broadcast", 0)
        self.assertEqual(len(self.solve(0.01, "--method", "heuristic")["messages"]), 3300)

    def test_frames_with_time_to_spare_take_no_detour_and_never_wait(self):
        """One long frame sets the makespan. The short ones share a ring of three switches."""
        problem = small_problem() | {"switch_delay_ns": 0}
        names = {"switch": ["S1", "S2", "S3"], "endpoint": ["A", "B", "C", "X", "Y"]}
        problem["nodes"] = [{"name": n, "type": kind} for kind in names for n in names[kind]]
        cables = ["S1 S2", "S2 S3", "S3 S1", "A S1", "B S1", "C S2", "X S3", "Y S3"]
        problem["links"] = [
            {"from": a, "to": b, "speed_mbps": 100} for a, b in map(str.split, cables)
        ]
        frames = [("X", "Y", 1500)] + [(source, "C", 100 + i) for i, source in enumerate("ABABAB")]
        problem["messages"] = [
            {"name": f"m{i}", "source": a, "destinations": [b], "period_ms": 1, "wire_bytes": size}
            for i, (a, b, size) in enumerate(frames)
        ]
        self.write("problem.json", problem)
        for seed in range(4):
            schedule = self.solve(1, "--seed", seed)
            self.assertEqual(schedule["makespan_ns"], 240_000)
            for message in schedule["messages"][1:]:
                hops = message["hops"]
                self.assertEqual([hop["to"] for hop in hops], ["S1", "S2", "C"])
                self.assertEqual(
                    hops[2]["offset_ns"] - hops[0]["offset_ns"], 2 * hops[0]["duration_ns"]
                )
