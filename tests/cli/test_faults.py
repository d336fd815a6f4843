"""Faults that the system itself brings about. tests/faults injects the others."""

import contextlib
import os
import resource
import signal
import subprocess
import time
import unittest
from pathlib import Path

from support import CHECKER, HANG_SECONDS, TTGAP, CliTest, hard_problem, small_problem

# Each is followed by the path that it writes.
WRITERS = (
    "solve p.json -o",
    "solve p.json --certificate",
    "solve p.json --smt2",
    "convert p.json -o",
    "export p.json s.json --to csv -o",
    "report p.json s.json -o",
    "generate -o",
)
PRINTERS = (
    "--help",
    "solve p.json",
    "verify p.json s.json",
    "verify p.json s.json --json",
    "mutate p.json s.json --count 1 -o cases",
    *(f"{writer} -" for writer in WRITERS),
)


def children(process):
    """Of all its threads, which may come and go."""
    found = []
    for task in Path(f"/proc/{process.pid}/task").iterdir():
        with contextlib.suppress(FileNotFoundError, ProcessLookupError):
            found += map(int, (task / "children").read_text().split())
    return found


def wait_for_workers(process):
    deadline = time.monotonic() + HANG_SECONDS
    while not (workers := children(process)) and time.monotonic() < deadline:
        time.sleep(0.01)
    return workers


class OutputFaultTest(CliTest):
    def setUp(self):
        super().setUp()
        self.write("p.json", small_problem())
        self.ttgap("solve", "p.json", "-o", "s.json", "--certificate", "proof")

    def assert_printing_fails(self, output):
        for line in PRINTERS:
            with self.subTest(line):
                done = self.ttgap(*line.split(), expect=4, stdout=output)
                self.assertIn("standard output: cannot write", done.stderr)
        done = self.run_program(CHECKER, "p.json", "proof", expect=4, stdout=output)
        self.assertIn("cannot write", done.stderr)

    def closed_pipe(self):
        reader, writer = os.pipe()
        os.close(reader)
        self.addCleanup(os.close, writer)
        return writer

    def test_a_closed_pipe(self):
        self.assert_printing_fails(self.closed_pipe())

    def test_a_full_device(self):
        with open("/dev/full", "wb") as full:
            self.assert_printing_fails(full)
        for line in WRITERS:
            with self.subTest(line):
                done = self.ttgap(*line.split(), "/dev/full", expect=4)
                self.assertIn("No space left", done.stderr)

    def test_a_write_that_is_cut_short_keeps_the_old_file(self):
        def cap():
            resource.setrlimit(resource.RLIMIT_FSIZE, (50, 50))

        old = self.write("old", "precious")
        for line in WRITERS:
            with self.subTest(line):
                done = self.ttgap(*line.split(), "old", expect=4, preexec_fn=cap)
                # The limit also counts the file in memory from which Z3's worker starts.
                failure = "cannot start a process" if "--smt2" in line else "old: cannot write"
                self.assertIn(failure, done.stderr)
                self.assertEqual(old.read_text(), "precious")
        self.assertEqual(sorted(os.listdir(self.folder)), ["old", "p.json", "proof", "s.json"])

    def test_the_schedule_survives_the_other_outputs(self):
        def close_descriptors():
            for descriptor in (0, 1, 2):
                os.close(descriptor)

        for more, options, code in (
            (["--certificate", "/dev/full"], {}, 4),
            ([], {"stdout": self.closed_pipe()}, 4),
            ([], {"stderr": self.closed_pipe()}, 0),
            (["--certificate", "proof"], {"preexec_fn": close_descriptors}, 4),
        ):
            (self.folder / "s.json").unlink()
            self.ttgap("solve", "p.json", "-o", "s.json", *more, expect=code, **options)
            self.assertEqual(self.read("s.json")["makespan_ns"], 18720)
        self.check("p.json", "proof")


class ProcessFaultTest(CliTest):
    def start(self, *options, **more):
        """A solve that has found its first schedule."""
        self.write("p.json", hard_problem())
        command = [TTGAP, "solve", "p.json", "-o", "s.json", *options]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        process = self.enterContext(subprocess.Popen(command, cwd=self.folder, **pipes, **more))
        self.addCleanup(process.kill)
        while "none yet" in process.stderr.readline():
            pass
        return process

    def test_killed_workers_do_not_end_the_run(self):
        process = self.start("--time-limit", "100000", "--method", "smt")
        workers = wait_for_workers(process)
        self.assertTrue(workers)
        for worker in workers:
            os.kill(worker, signal.SIGKILL)
        while set(workers) <= set(children(process)):  # until one is missed, and reaped
            time.sleep(0.01)
        process.terminate()
        summary = process.communicate(timeout=HANG_SECONDS)[0]
        self.assertEqual(process.returncode, 0)
        self.assertIn("ended by signal 9", summary)
        self.ttgap("verify", "p.json", "s.json")

    def test_no_worker_outlives_a_killed_run(self):
        process = self.start("--time-limit", "100000", "--method", "smt")
        self.assertTrue(wait_for_workers(process))
        process.kill()
        process.communicate(timeout=HANG_SECONDS)  # the workers, too, hold standard error open
        self.assertEqual(os.listdir(self.folder), ["p.json"])

    def test_a_hangup_is_ignored_under_nohup(self):
        def ignore():
            signal.signal(signal.SIGHUP, signal.SIG_IGN)

        process = self.start("--work-limit", "0.1", "--threads", "1", preexec_fn=ignore)
        process.send_signal(signal.SIGHUP)
        self.assertNotIn("interrupted", process.communicate(timeout=HANG_SECONDS)[0])
        self.assertEqual(process.returncode, 0)


if __name__ == "__main__":
    unittest.main()
