"""ttgap solve."""

import json
import os
import signal
import subprocess
import unittest

from support import (
    HANG_SECONDS,
    ROOT,
    TTGAP,
    CliTest,
    hard_problem,
    is_sanitized,
    small_problem,
    small_schedule,
)

EXAMPLE = ROOT / "corpus/examples/flight-control.json"
SCOPES = ["global", "fixed_routes", "fixed_routes_and_cycles"]


class SolveTest(CliTest):
    def solve(self, problem, *options, expect=0):
        self.write("p.json", problem)
        return self.ttgap("solve", "p.json", "-o", "s.json", *options, expect=expect)

    def test_the_schedule_has_every_key(self):
        done = self.solve(small_problem(), "--require-proof", "--threads", 1, "--work-limit", 60)
        schedule = self.read("s.json")
        self.assertIn(schedule["messages"][0].pop("cycle"), (0, 1))
        hops = [
            {"from": "A", "to": "SW1", "offset_ns": 0, "duration_ns": 8160},
            {"from": "SW1", "to": "B", "offset_ns": 10560, "duration_ns": 8160},
        ]
        expected = {
            "format": "ttgap-schedule",
            "version": 1,
            "integration_cycle_ns": 1_000_000,
            "makespan_ns": 18720,
            "gap_ns": 981280,
            "proved": "global",
            "proved_by": "bound",
            "lower_bound_ns": dict.fromkeys(SCOPES, 18720),
            "messages": [{"name": "airspeed", "period_ns": 2_000_000, "hops": hops}],
        }
        self.assertEqual(schedule, expected)
        for part in ("981.28 us", "optimal", "A -> SW1"):
            self.assertIn(part, done.stdout)
        self.assertIn("makespan 18.72 us", done.stderr)
        self.assertEqual(self.solve(small_problem(), "--quiet").stderr, "")

    def test_no_messages(self):
        self.solve(small_problem() | {"messages": []}, "--certificate", "c", "--explain")
        schedule = self.read("s.json")
        self.assertEqual((schedule["gap_ns"], schedule["proved"]), (1_000_000, "global"))
        self.check("p.json", "c")

    def test_the_time_limit_covers_reading(self):
        os.mkfifo(self.folder / "never.json")
        done = self.ttgap("solve", "never.json", "--time-limit", 0.01, expect=3)
        self.assertIn("while the files were being read", done.stderr)

    def test_a_cross_check_that_is_cut_short_is_no_answer(self):
        done = self.solve(hard_problem(), "--cross-check", "--work-limit", 0.05, expect=3)
        self.assertIn("cross-check is unfinished", done.stderr)
        self.assertEqual(self.read("s.json")["proved_by"], "none")

    def test_a_cross_check_vouches_only_for_the_scope_that_both_proved(self):
        """Z3 is asked about fixed cycles. Only a bound says that some cycle has three frames."""
        message = small_problem()["messages"][0] | {"period_ns": 16_000_000}
        problem = small_problem() | {"messages": [message | {"name": f"m{i}"} for i in range(33)]}
        self.solve(problem, "--cross-check", "--scope", "fixed-routes-and-cycles")
        schedule = self.read("s.json")
        self.assertEqual(schedule["proved"], "global")
        self.assertNotEqual(schedule["proved_by"], "lcg+smt")

    def test_messagepack_by_extension(self):
        self.ttgap("solve", EXAMPLE, "-o", "s.msgpack")
        self.assertEqual((self.folder / "s.msgpack").read_bytes()[0], 0x89)
        self.ttgap("verify", EXAMPLE, "s.msgpack")

    def test_explanation_and_smt2(self):
        plain = self.solve(small_problem()).stdout
        explained = self.solve(small_problem(), "--explain", "--smt2", "q.smt2").stdout
        self.assertNotIn("airspeed", plain)
        self.assertIn("airspeed", explained)
        self.assertIn("(check-sat)", (self.folder / "q.smt2").read_text())

    def test_an_infeasible_problem_gets_its_reason(self):
        message = small_problem()["messages"][0]
        many = [message | {"name": f"m{i}"} for i in range(250)]
        for change, reason in (
            ({"messages": many}, "A -> SW1 is overloaded"),
            ({"messages": [message | {"deadline_ns": 18719}]}, '"airspeed" does not fit'),
            ({"links": small_problem()["links"][:1]}, "from A to its destination B"),
        ):
            done = self.solve(small_problem() | change, "--work-limit", 0.3, expect=1)
            self.assertIn(reason, done.stdout)
            self.assertFalse((self.folder / "s.json").exists())

    def test_no_answer_within_the_limit(self):
        done = self.solve(hard_problem(), "--time-limit", 0, expect=3)
        self.assertIn("unknown", done.stdout)
        self.assertFalse((self.folder / "s.json").exists())
        done = self.solve(hard_problem(), "--work-limit", 0.05, "--require-proof", expect=3)
        self.assertNotIn("optimal", done.stdout)
        self.ttgap("verify", "p.json", "s.json")

    def test_every_method_and_scope(self):
        problem = json.loads(EXAMPLE.read_text())
        for method in ("auto", "heuristic", "staged", "spt"):
            for scope in SCOPES:
                with self.subTest(method=method, scope=scope):
                    self.solve(problem, "--method", method, "--scope", scope, "--work-limit", 0.5)
                    self.ttgap("verify", "p.json", "s.json")

    def test_a_work_limit_gives_the_same_bytes(self):
        self.write("p.json", hard_problem())
        command = [TTGAP, "solve", "p.json", "-o-", "--work-limit=0.4", "--threads=3", "--seed=7"]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
        runs = [subprocess.Popen(command, cwd=self.folder, **pipes) for _ in range(3)]
        outputs = {run.communicate(timeout=HANG_SECONDS)[0] for run in runs}
        self.assertEqual([run.returncode for run in runs], [0, 0, 0])
        self.assertEqual(len(outputs), 1)

    def test_a_signal_keeps_the_best_schedule(self):
        self.write("p.json", hard_problem())
        command = [TTGAP, "solve", "p.json", "-o", "s.json", "--time-limit", "100000"]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        for number in (signal.SIGINT, signal.SIGTERM):
            with subprocess.Popen(command, cwd=self.folder, **pipes) as process:
                while "none yet" in process.stderr.readline():
                    pass
                process.send_signal(number)
                summary = process.communicate(timeout=HANG_SECONDS)[0]
            self.assertEqual(process.returncode, 0)
            self.assertIn("interrupted", summary)
            self.ttgap("verify", "p.json", "s.json")
            (self.folder / "s.json").unlink()

    def test_any_number_of_threads_is_repeatable(self):
        """The same bytes on one core as on all, where the threads take turns very differently."""

        def one_core():
            os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})

        self.write("p.json", hard_problem())
        for threads in (1, 2, 4):
            command = ("solve", "p.json", "-o-", "--work-limit=0.05", "--threads", threads)
            alone = self.ttgap(*command, preexec_fn=one_core)
            self.assertEqual(self.ttgap(*command).stdout, alone.stdout)

    def test_the_cluster_cycle_is_not_unrolled(self):
        """It has over 10^20 integration cycles, and its coprime periods all meet in one."""
        problem = small_problem()
        message = problem["messages"][0]
        periods = (100_003, 100_019, 100_043, 100_049)
        problem["messages"] = [message | {"name": str(p), "period_ns": p * 10**6} for p in periods]
        self.solve(problem, "--require-proof", "--explain", "--certificate", "c")
        self.assertEqual(self.read("s.json")["makespan_ns"], 18720 + 3 * 8160)
        self.check("p.json", "c")

    def test_times_at_the_limits(self):
        """Frames of a fifth of the longest cycle, at the end of the longest period."""
        cycle, period, frame = 4 * 10**12, 10**15, 8 * 10**11
        problem = small_problem() | {"integration_cycle_ns": cycle, "switch_delay_ns": frame}
        problem["max_wire_bytes"] = 10**8
        for link in problem["links"]:
            link["speed_mbps"] = 1
        message = {"source": "A", "destinations": ["B"], "wire_bytes": 10**8}
        message |= {"period_ns": period, "release_ns": period - cycle}
        problem["messages"] = [message | {"name": name} for name in "abc"]
        for method in ("staged", "spt", "heuristic", "auto"):
            self.solve(problem, "--method", method, "--work-limit", 1, "--explain")
            self.assertEqual(self.read("s.json")["gap_ns"], 0)
        self.solve(problem | {"precision_ns": 1}, "--certificate", "c", expect=1)
        self.check("p.json", "c")

    def test_partial_pins_are_completed(self):
        def pins(*hops):
            entry = {"name": "airspeed", "cycle": 1, "hops": list(hops)}
            return self.write("o.json", small_schedule() | {"messages": [entry]})

        first = {"from": "A", "to": "SW1", "offset_ns": 1000}
        last = {"from": "SW1", "to": "B", "offset_ns": 50000}
        spur = {"from": "SW1", "to": "gone", "offset_ns": 0}
        for hops, makespan in (([], 18720), ([first], 19720), ([last], 58160), ([spur], 18720)):
            done = self.solve(small_problem(), "--original", pins(*hops), "--require-proof")
            schedule = self.read("s.json")
            self.assertEqual(schedule["makespan_ns"], makespan)
            self.assertEqual(schedule["messages"][0]["cycle"], 1)
            self.assertEqual("dropped the pin on SW1 -> gone" in done.stdout, spur in hops)
        too_early = pins(last | {"offset_ns": 10559})
        done = self.solve(small_problem(), "--original", too_early, expect=1)
        self.assertRegex(done.stdout, '(?s)"airspeed".*pin')

    def test_an_increment_moves_nothing(self):
        problem = json.loads(EXAMPLE.read_text())
        self.solve(problem | {"messages": problem["messages"][:8]})
        before = self.read("s.json")["messages"]
        done = self.solve(problem | {"messages": problem["messages"][1:]}, "--original", "s.json")
        self.assertEqual(self.read("s.json")["messages"][:7], before[1:])
        self.assertIn('"airspeed": dropped', done.stdout)
        self.assertIn("7 kept and 4 new messages", done.stdout)

    @unittest.skipIf(is_sanitized(), "slow, and its figures are those of the plain build")
    def test_the_search_finds_its_way_among_many_pins(self):
        """Hasty increments leave small holes, into which a frame almost fits."""
        self.ttgap("generate", "--messages", 150, "--increments", 10, "-o", "p.json")
        search = ("--method", "heuristic", "--threads", 1, "--work-limit")
        pins, found, least = (), 0, 0
        for number in range(1, 11):
            command = ("solve", f"p-{number:02}.json", *pins)
            if number > 6:
                self.ttgap(*command, "-o", "best.json", "--require-proof", "--work-limit", 4)
                self.ttgap(*command, "-o", "found.json", *search, 0.1)
                least += self.read("best.json")["makespan_ns"]
                found += self.read("found.json")["makespan_ns"]
            self.ttgap(*command, "-o", "s.json", *search, 0.005)
            pins = ("--original", "s.json")
        self.assertLessEqual(least, found)
        self.assertLess(found, 1.003 * least)

    def test_a_pin_that_cannot_hold_is_named(self):
        self.solve(small_problem())
        longer = small_problem()
        longer["messages"][0]["payload_bytes"] += 1
        rewired = small_problem()
        rewired["links"][0]["to"] = "B"
        for problem, pin in ((longer, "on SW1 -> B"), (rewired, "link A -> SW1")):
            options = ("--original", "s.json", "--certificate", "c")
            self.assertRegex(self.solve(problem, *options, expect=1).stdout, f'"airspeed".*{pin}')
            checked = self.check("p.json", "c", "--original", "s.json", "--json")
            self.assertFalse(json.loads(checked.stdout)["feasible"])


if __name__ == "__main__":
    unittest.main()
