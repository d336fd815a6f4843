"""The Python package, as the build links it together. tests/package tests the wheel."""

import copy
import hashlib
import html
import os
import signal
import sys
import unittest

from pages import blocks
from support import (
    BUILD,
    HANG_SECONDS,
    ROOT,
    CliTest,
    hard_problem,
    is_sanitized,
    small_problem,
    small_schedule,
)

sys.path.insert(0, str(BUILD / "python"))
if not is_sanitized():
    import ttgap

QUICK = {"threads": 1, "work_limit": 5}


def with_message(**keys):
    problem = small_problem()
    problem["messages"][0].update(keys)
    return problem


@unittest.skipIf(is_sanitized(), "Python cannot load a sanitized library")
class Package(CliTest):
    def test_the_example_of_the_manual(self):
        env = os.environ | {"PYTHONPATH": BUILD / "python"}
        done = self.run_program(sys.executable, "-Bc", blocks("python.md")[0][1], env=env)
        self.assertEqual(
            done.stdout, f"gap {self.read('schedule.json')['gap_ns']} ns, proved global\n"
        )
        example = (ROOT / "corpus/examples/test_validator.py").read_text()
        self.assertIn(blocks("python.md")[-1][1], example)

    def test_dicts_and_files_give_the_same(self):
        ttgap.write(small_problem(), self.folder / "p.msgpack")
        self.assertEqual(
            ttgap.read_problem(self.folder / "p.msgpack"), ttgap.read_problem(small_problem())
        )
        for problem in small_problem(), self.folder / "p.msgpack", str(self.folder / "p.msgpack"):
            solution = ttgap.solve(problem, explain=True, **QUICK)
            self.assertEqual((solution.makespan_ns, solution.proved), (18720, "global"))
        self.assertIn("bottleneck", solution.explanation)
        ttgap.write(solution.schedule, self.folder / "s.json")
        self.assertEqual(ttgap.read_schedule(self.folder / "s.json"), solution.schedule)
        self.ttgap("verify", "p.msgpack", "s.json")

    def test_certificates(self):
        proof, pins = self.folder / "proof", small_schedule()
        pins["messages"][0]["hops"][1]["offset_ns"] += 5
        solution = ttgap.solve(small_problem(), pins, certificate=proof, **QUICK)
        self.assertEqual(solution.certified_bound_ns["global"], 18725)
        verdict = ttgap.check(small_problem(), proof, original=pins, schedule=solution.schedule)
        self.assertEqual(verdict["makespan_ns"], 18725)
        with self.assertRaisesRegex(ttgap.RefutedError, "made with --original"):
            ttgap.check(small_problem(), proof)
        with self.assertRaisesRegex(ttgap.RefutedError, "airspeed"):
            ttgap.solve(with_message(deadline_ns=100), certificate=proof, **QUICK)
        self.assertFalse(ttgap.check(with_message(deadline_ns=100), proof)["feasible"])
        with self.assertRaises(ttgap.Error) as caught:
            ttgap.solve(small_problem(), certificate=self.folder / "no/folder", **QUICK)
        self.assertEqual(caught.exception.best.makespan_ns, 18720)

    def test_errors_carry_the_librarys_words(self):
        for words, attempt in (
            ('did you mean "deadline_ns"', lambda: ttgap.solve(with_message(deadine_ns=1))),
            ("JSON's types", lambda: ttgap.solve(with_message(destinations={"B"}))),
            ("missing.json", lambda: ttgap.read_problem("missing.json")),
            ("NUL", lambda: ttgap.read_problem("p.json\0")),
            ("threads is 0", lambda: ttgap.solve(small_problem(), threads=0)),
            ("out of range", lambda: ttgap.solve(small_problem(), threads=2**32 + 1)),
            ("choose one of", lambda: ttgap.solve(small_problem(), method="guess")),
            ("only one", lambda: ttgap.solve(small_problem(), time_limit=1, work_limit=1)),
            ("mesages", lambda: ttgap.generate(mesages=5)),
            ("from 1 to 1", lambda: ttgap.generate(increment=2)),
            ("or neither", lambda: ttgap.mutate(small_problem())),
            ("missing.cert", lambda: ttgap.check(small_problem(), "missing.cert")),
        ):
            with self.assertRaisesRegex(ttgap.BadInputError, words) as caught:
                attempt()
            self.assertEqual(caught.exception.status, 2)

    def test_progress_may_end_the_search(self):
        def stop(makespan, bound, seconds):
            if makespan:
                raise LookupError(bound <= makespan and seconds >= 0)

        with self.assertRaisesRegex(LookupError, "True"):
            ttgap.solve(hard_problem(), threads=1, time_limit=HANG_SECONDS, progress=stop)

    def test_ctrl_c_keeps_the_best_schedule(self):
        sent = []

        def press(makespan, *_):
            if makespan and not sent:
                sent.append(os.kill(os.getpid(), signal.SIGINT))

        self.addCleanup(
            signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.default_int_handler)
        )
        with self.assertRaises(ttgap.Interrupted) as caught:
            ttgap.solve(hard_problem(), threads=1, time_limit=HANG_SECONDS, progress=press)
        self.assertTrue(ttgap.verify(hard_problem(), caught.exception.best.schedule))

    def test_verify_diff_and_repair(self):
        early = copy.deepcopy(small_schedule())
        early["messages"][0]["hops"][1]["offset_ns"] -= 1
        verdict = ttgap.verify(small_problem(), early)
        self.assertFalse(verdict)
        self.assertEqual([violation.rule for violation in verdict.violations], ["precedence"])
        self.assertIn("airspeed", str(ttgap.diff(small_schedule(), early)["moved"]))
        self.assertEqual(ttgap.repair(small_problem(), early, work_limit=5)["moved"], ["airspeed"])
        with self.assertRaises(ttgap.RefutedError):
            ttgap.repair(small_problem(), early, max_makespan_ns=18719, work_limit=5)

    def test_analyze_and_export(self):
        problem = ttgap.generate(messages=4, rc_messages=2, in_order=True)
        schedule = ttgap.solve(problem, **QUICK).schedule
        self.assertEqual(len(ttgap.analyze(problem, schedule, simulate=0.01)["rc_messages"]), 2)
        self.assertIn("SW1", str(ttgap.failures(small_problem(), small_schedule())))
        ttgap.export(small_problem(), small_schedule(), "csv", self.folder / "table.csv")
        self.assertIn("airspeed", (self.folder / "table.csv").read_text())
        with self.assertRaises(ttgap.RefutedError):
            ttgap.export(problem, small_schedule(), "csv", self.folder / "table.csv")

    def test_the_report_shows_a_checked_certificate_in_a_notebook(self):
        proof = self.folder / "proof"
        schedule = ttgap.solve(small_problem(), certificate=proof, **QUICK).schedule
        page = ttgap.report(self.write("p.json", small_problem()), schedule, certificate=proof)
        self.assertIsNone(page.warning)
        self.assertIn(hashlib.sha256(proof.read_bytes()).hexdigest(), page.html)
        self.assertEqual(html.unescape(page._repr_html_().split('"')[-2]), page.html)
        page.save(self.folder / "page.html")
        self.assertEqual((self.folder / "page.html").read_text("utf-8"), page.html)
        self.assertTrue(ttgap.report(with_message(deadline_ns=100), schedule).warning)

    def test_convert_as_the_command_does(self):
        tables = sorted((ROOT / "corpus/templates").glob("*.csv"))
        self.ttgap("convert", *tables, "--switch-delay", "3us", "-o", "p.json")
        self.assertEqual(ttgap.convert(*tables, switch_delay="3us")[0], self.read("p.json"))

    def test_mutants_are_labelled_truly(self):
        cases = ttgap.mutate(small_problem(), small_schedule(), count=20, seed=3)
        self.assertEqual((len(cases), {case.valid for case in cases}), (20, {False, True}))
        for case in cases:
            verdict = ttgap.verify(case.problem, case.schedule, case.original)
            self.assertEqual({violation.rule for violation in verdict.violations}, set(case.rules))


if __name__ == "__main__":
    unittest.main()
