"""What the command-line tests share: the built programs, a scratch folder, a small problem."""

import json
import os
import random
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("TTGAP_BUILD", ROOT / "build")).resolve()
TTGAP = BUILD / "ttgap"
CHECKER = BUILD / "ttgap-check"
HANG_SECONDS = 600  # only catches a hang: no test may depend on the machine's speed


def small_problem():
    """One message from A through SW1 to B. Its optimal makespan is 18,720 ns."""
    return {
        "format": "ttgap-problem",
        "version": 1,
        "integration_cycle_ns": 1_000_000,
        "switch_delay_ns": 2400,
        "nodes": [
            {"name": "SW1", "type": "switch"},
            {"name": "A", "type": "endpoint"},
            {"name": "B", "type": "endpoint"},
        ],
        "links": [
            {"from": "A", "to": "SW1", "speed_mbps": 100},
            {"from": "B", "to": "SW1", "speed_mbps": 100},
        ],
        "messages": [
            {
                "name": "airspeed",
                "source": "A",
                "destinations": ["B"],
                "period_ns": 2_000_000,
                "payload_bytes": 64,
            }
        ],
    }


def small_schedule():
    """An optimal schedule for small_problem(), with only the keys that a reader needs."""
    hops = [
        {"from": "A", "to": "SW1", "offset_ns": 0},
        {"from": "SW1", "to": "B", "offset_ns": 10560},
    ]
    return {
        "format": "ttgap-schedule",
        "version": 1,
        "integration_cycle_ns": 1_000_000,
        "messages": [{"name": "airspeed", "cycle": 0, "hops": hops}],
    }


def hard_problem():
    """Too many routes and cycles for a short run to prove."""
    rng = random.Random(1)
    problem = small_problem() | {"integration_cycle_ns": 4_000_000}
    switches, endpoints = [f"S{i}" for i in range(6)], [f"E{i}" for i in range(24)]
    problem["nodes"] = [{"name": name, "type": "switch"} for name in switches]
    problem["nodes"] += [{"name": name, "type": "endpoint"} for name in endpoints]
    pairs = [(switches[i - 1], switch) for i, switch in enumerate(switches)]
    pairs += [(endpoint, switches[i % 6]) for i, endpoint in enumerate(endpoints)]
    problem["links"] = [{"from": a, "to": b, "speed_mbps": 100} for a, b in pairs]
    problem["messages"] = []
    for i in range(120):
        source, destination = rng.sample(endpoints, 2)
        ends = {"name": f"m{i}", "source": source, "destinations": [destination]}
        load = {"period_ms": rng.choice([4, 8, 12]), "payload_bytes": rng.randint(46, 1500)}
        problem["messages"].append(ends | load)
    return problem


def is_sanitized():
    """Sanitizers need more address space than a capped process has."""
    return b"__asan_init" in CHECKER.read_bytes()


class CliTest(unittest.TestCase):
    """Each test runs the programs in a folder of its own."""

    def setUp(self):
        scratch = tempfile.TemporaryDirectory(prefix="ttgap-test-")
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def write(self, name, content):
        """Saves bytes, text, or anything else as JSON, and returns the path."""
        if not isinstance(content, (bytes, str)):
            content = json.dumps(content)
        path = self.folder / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def read(self, name):
        return json.loads((self.folder / name).read_bytes())

    def run_program(self, program, *arguments, expect=0, **options):
        """Asserts the exit code, unless `expect` is None. `options` go to subprocess.run."""
        defaults = {
            "cwd": self.folder,
            "stdout": subprocess.PIPE,
            "stderr": subprocess.PIPE,
            "encoding": "utf-8",
            "timeout": HANG_SECONDS,
        }
        command = [str(word) for word in (program, *arguments)]
        done = subprocess.run(command, check=False, **(defaults | options))
        if expect is not None:
            self.assertEqual(done.returncode, expect, f"{command}\n{done.stdout}\n{done.stderr}")
        return done

    def ttgap(self, *arguments, expect=0, **options):
        return self.run_program(TTGAP, *arguments, expect=expect, **options)

    def check(self, *arguments, expect=0, **options):
        return self.run_program(CHECKER, *arguments, expect=expect, **options)
