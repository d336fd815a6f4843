"""`ttgap audit` with validators that are right, wrong, slow and broken."""

import os
import shlex
import signal
import subprocess
import time
import unittest
from pathlib import Path
from xml.etree import ElementTree

from support import BUILD, HANG_SECONDS, TTGAP, CliTest, small_problem, small_schedule

VALIDATOR = shlex.quote(str(BUILD / "tests" / "validator"))
FILES = "{problem} {schedule} {original}"
PATIENT = ("--timeout", HANG_SECONDS)
# tests/test_audit.c tries every fault in faults.inc; these go through the command.
FAULTS = {
    "COUNTS_MESSAGES": "completeness: false accept",
    "ENDPOINTS_FORWARD": "route: false accept",
    "NO_PRECISION": "precedence: false accept",
    "NO_SYNC_WINDOW": "compactness: false accept",
    "TICKS_RUN_ON": "tick: false reject",
    "RELEASE_MODULO_CYCLE": "release: false accept",
    "STRICT_DEADLINE": "deadline: false reject",
    "LATENCY_FROM_EARLIEST": "latency: false reject",
    "SAME_CYCLE_ONLY": "contention: false accept",
    "TOUCHING_CLASHES": "contention: false reject",
    "PINS_NEED_HOPS": "compatibility: false accept",
    "TRUSTS_DURATION": "claim: false accept",
}
# Starts a child that outlives it, and notes both processes.
SLEEPER = 'sleep 600 & echo $! $$ >> pids; touch "$1.litter"; wait'


class AuditTest(CliTest):
    def setUp(self):
        super().setUp()
        self.temporary = self.folder / "it's a $(touch expanded) ; folder"
        self.temporary.mkdir()
        self.environment = os.environ | {"TMPDIR": str(self.temporary)}

    def audit(self, command, *options, expect):
        done = self.ttgap("audit", "--run", command, *options, expect=expect, env=self.environment)
        self.assertEqual(list(self.temporary.iterdir()), [])
        return done

    def script(self, text):
        return f"sh {self.write('validator.sh', text).name} {FILES}"

    def assert_processes_ended(self):
        pids = (self.folder / "pids").read_text().split()
        self.assertTrue(pids)
        self.assertEqual([pid for pid in pids if Path("/proc", pid).exists()], [])

    def test_a_correct_validator_passes(self):
        done = self.audit(f"{VALIDATOR} NO_FAULT {FILES}", *PATIENT, expect=0)
        self.assertRegex(done.stdout, r"\Apassed: the right answer in (\d+) of \1 cases\n\Z")
        self.assertEqual(list(self.folder.iterdir()), [self.temporary])

    def test_each_fault_is_named_and_reproduced(self):
        for fault, finding in FAULTS.items():
            with self.subTest(fault):
                done = self.audit(
                    f"{VALIDATOR} {fault} {FILES}", "--count", 260, *PATIENT, expect=1
                )
                self.assertIn(finding, done.stdout)
                line = done.stdout.split(finding)[1].split("run:")[1].splitlines()[0]
                wrong = int("reject" in finding)
                self.run_program(*shlex.split(line), expect=wrong)
                self.run_program(*shlex.split(line.replace(fault, "NO_FAULT")), expect=1 - wrong)
                for case in self.read("ttgap-audit/manifest.json"):
                    self.assertTrue(case["name"].startswith(finding.split(":")[0]))

    def test_pins_are_skipped_without_an_original(self):
        command = f"{VALIDATOR} DROPS_NO_PINS {{problem}} {{schedule}}"
        done = self.audit(command, "--count", 100, *PATIENT, expect=0)
        self.assertRegex(done.stdout, r"skipped \d+ cases with pins")

    def test_a_tight_schedule_of_the_users_still_gets_a_rule(self):
        files = (
            self.write("p.json", small_problem()),
            self.write("s.json", small_schedule()),
        )
        command = f"{VALIDATOR} STRICT_PRECEDENCE {FILES}"
        done = self.audit(command, *files, "--count", 50, "-o", "kept", *PATIENT, expect=1)
        self.assertIn("unchanged: false reject", done.stdout)
        self.assertIn("precedence: false reject", done.stdout)
        self.assertEqual(len(self.read("kept/manifest.json")), 2)

    def test_crashes_are_apart_and_their_output_stays_text(self):
        command = self.script("printf '<b>&\\033[2J\\377\\000]]>'; kill -KILL $$") + " '<&\">'"
        done = self.audit(command, "--count", 4, "--junit", "a.xml", *PATIENT, expect=1)
        self.assertIn("crash in 4 cases", done.stdout)
        self.assertIn("signal 9", done.stdout)
        self.assertNotIn("\033", done.stdout)
        suites = ElementTree.parse(self.folder / "a.xml").getroot()
        self.assertEqual(suites.get("name"), command)
        self.assertEqual([suites.get(key) for key in ("tests", "failures", "errors")], list("404"))
        self.assertIn("<b>&\ufffd[2J\ufffd ]]>", suites.find(".//error").text)

    def test_junit_can_go_to_standard_output(self):
        command = "true {problem} {schedule}"
        done = self.audit(command, "--count", 46, "--junit", "-", *PATIENT, expect=1)
        suites = ElementTree.fromstring(done.stdout)
        self.assertEqual(len(suites.findall(".//failure")), int(suites.get("failures")))
        self.assertEqual(len(suites.findall(".//skipped")), 4)
        self.assertIn("failed: 20 of 42", done.stderr)

    def test_a_hang_ends_with_its_process_group(self):
        done = self.audit(self.script(SLEEPER), "--timeout", 0.2, expect=1)
        self.assertIn("hang in 3 cases", done.stdout)
        self.assertIn("cases after hangs", done.stdout)
        self.assert_processes_ended()

    def test_endless_output_is_a_hang(self):
        done = self.audit(f"yes {FILES}", "--timeout", 0.02, "--count", 1, expect=1)
        self.assertIn("hang in 1 case", done.stdout)

    def test_a_child_in_the_background_is_no_hang(self):
        command = self.script("sleep 600 & echo $! >> pids")
        self.audit(command, "--count", 1, *PATIENT, expect=0)
        self.assert_processes_ended()

    def test_a_signal_leaves_nothing_behind(self):
        for ending in (signal.SIGINT, signal.SIGTERM):
            pids = self.write("pids", "")
            with subprocess.Popen(
                [
                    TTGAP,
                    "audit",
                    "--run",
                    self.script(SLEEPER),
                    "--timeout",
                    str(HANG_SECONDS),
                ],
                cwd=self.folder,
                env=self.environment,
                preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # noqa: PLW1509
            ) as process:
                while not pids.read_text() and process.poll() is None:
                    time.sleep(0.01)
                process.send_signal(ending)
                self.assertEqual(process.wait(HANG_SECONDS), -ending)
            self.assert_processes_ended()
            self.assertEqual(list(self.temporary.iterdir()), [])

    def test_bad_usage(self):
        for command, options, remedy in (
            (f"./absent {FILES}", (), "cannot start ./absent"),
            (f"env ./absent {FILES}", PATIENT, "could not start"),
            ("true {problem}", (), "no {schedule}"),
            ("", (), "--run"),
            (f"true '{FILES}", (), "never closed"),
            (f"true {FILES}", ("p.json",), "both PROBLEM and SCHEDULE"),
            (f"true {FILES}", ("--junit", "absent/a.xml"), "absent/a.xml"),
        ):
            with self.subTest(command):
                self.assertIn(remedy, self.audit(command, *options, expect=2).stderr)


if __name__ == "__main__":
    unittest.main()
