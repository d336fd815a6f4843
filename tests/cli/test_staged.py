"""The methods staged and spt."""

import unittest

from support import CliTest, small_problem


def detour_problem(messages, **keys):
    """From A to B through S1, or a little more slowly through S2. A frame takes 10 us a link."""
    links = [("A", "S1"), ("S1", "B"), ("A", "S2"), ("S2", "B")]
    message = {"source": "A", "destinations": ["B"], "period_ms": 1, "wire_bytes": 125} | keys
    return small_problem() | {
        "nodes": [
            {"name": "A", "type": "endpoint"},
            {"name": "B", "type": "endpoint"},
            {"name": "S1", "type": "switch", "delay_ns": 0},
            {"name": "S2", "type": "switch", "delay_ns": 1000},
        ],
        "links": [{"from": a, "to": b, "speed_mbps": 100} for a, b in links],
        "messages": [message | {"name": f"m{i}"} for i in range(messages)],
    }


class StagedTest(CliTest):
    def solve(self, method, work=2):
        """The notes, and the schedule, which is valid."""
        options = ["--method", method, "--work-limit", work, "--threads", 1]
        done = self.ttgap("solve", "p.json", "-o", "s.json", *options)
        self.ttgap("verify", "p.json", "s.json")
        notes = [line for line in done.stdout.splitlines() if line.startswith("note:")]
        return "\n".join(notes), self.read("s.json")

    def test_the_routing_milp_balances_where_shortest_paths_do_not(self):
        self.write("p.json", detour_problem(4))
        for method, makespan in (("staged", 31_000), ("spt", 50_000)):
            notes, schedule = self.solve(method)
            self.assertEqual((notes, schedule["makespan_ns"]), ("", makespan))
            self.assertLessEqual(schedule["lower_bound_ns"]["global"], 31_000)
            self.assertEqual(schedule["lower_bound_ns"]["fixed_routes_and_cycles"], makespan)

    def test_the_assignment_milp_spreads_the_cycles(self):
        self.write("p.json", detour_problem(6, period_ms=3))
        notes, schedule = self.solve("spt")
        cycles = sorted(message["cycle"] for message in schedule["messages"])
        self.assertEqual((notes, cycles), ("", [0, 0, 1, 1, 2, 2]))

    def test_a_failed_stage_is_no_refutation(self):
        self.write("p.json", detour_problem(2, deadline_us=21))
        notes, schedule = self.solve("spt")
        self.assertIn("the routes were chosen again", notes)
        self.assertEqual(schedule["makespan_ns"], 21_000)

    def test_a_milp_that_is_too_large_gives_way_to_its_greedy_twin(self):
        self.write("p.json", detour_problem(400, period_ms=8))
        notes, _ = self.solve("staged", 0.3)
        for stage, choice in (("routing", "routes"), ("assignment", "cycles")):
            self.assertIn(f"{stage} MILP is too large for lp_solve; {choice} were chosen", notes)

    def test_the_milps_leave_a_short_run_time_for_a_schedule(self):
        self.ttgap("generate", "--redundant-links", 7, "--seed", 100, "-o", "p.json")
        _, schedule = self.solve("staged", 0.2)
        self.assertEqual(len(schedule["messages"]), 200)


if __name__ == "__main__":
    unittest.main()
