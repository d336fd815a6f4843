"""Running and timing the built programs. A wrong answer ends the benchmark."""

import json
import os
import re
import subprocess
import sys
import time
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

HERE = Path(__file__).resolve().parent
BUILD = Path(os.environ.get("TTGAP_BUILD", HERE.parents[1] / "build")).resolve()
TTGAP = BUILD / "ttgap"
CHECKER = BUILD / "ttgap-check"

PROGRESS = re.compile(r"makespan ([\d.]+) (ns|us|ms|s)\b")
NANOSECONDS = {"ns": 1, "us": 10**3, "ms": 10**6, "s": 10**9}
INFEASIBLE, UNKNOWN = 1, 3


def words(*arguments):
    return [str(argument) for argument in arguments]


def call(*command):
    """The standard output of a command that must succeed."""
    done = subprocess.run(words(*command), capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"{' '.join(done.args)}: exit {done.returncode}\n{done.stdout}{done.stderr}")
    return done.stdout


def measure(*command):
    """Seconds and peak MiB of a command that must succeed."""
    return json.loads(call(sys.executable, "-S", HERE / "meter.py", *command))


def generate(path, **options):
    flags = []
    for name, value in options.items():
        flag = "--" + name.replace("_", "-")
        flags += [flag] if value is True else [] if value is False else [flag, value]
    call(TTGAP, "generate", "-o", path, *flags)
    return path


def verify(problem, schedule, original=None):
    call(
        TTGAP,
        "verify",
        problem,
        schedule,
        *(["--original", original] if original else []),
    )


@dataclass
class Outcome:
    """Of one solver on one problem. The bound and the proof are global."""

    seconds: float
    makespan: int | None = None
    bound: int | None = None
    proved: bool = False  # optimal or infeasible
    progress: tuple = ()  # of (seconds, makespan)

    def seconds_to(self, makespan):
        return next((when for when, found in self.progress if found <= makespan), None)

    @property
    def excess(self):
        """How far the makespan is above the bound, in percent."""
        return percent_above(self.makespan, self.bound)


def percent_above(value, base):
    return 100 * (value - base) / base if value is not None and base else None


def solve_command(problem, schedule, limit, cores, *flags):
    return words(
        TTGAP,
        "solve",
        problem,
        "-o",
        schedule,
        "--time-limit",
        limit,
        "--threads",
        cores,
        *flags,
    )


def read_outcome(schedule, seconds, progress=()):
    stated = json.loads(schedule.read_bytes())
    makespan = stated["makespan_ns"]
    bound = stated["lower_bound_ns"]["global"]
    proved = stated["proved"] == "global"
    return Outcome(seconds, makespan, bound, proved, (*progress, (seconds, makespan)))


def solve(problem, schedule, limit, cores, *flags, original=None):
    """Times count from the start of the process until its line of progress arrives."""
    schedule.unlink(missing_ok=True)
    pins = ["--original", original] if original else []
    command = solve_command(problem, schedule, limit, cores, "--verbose", *flags, *pins)
    lines, progress, start = [], [], time.perf_counter()
    with subprocess.Popen(
        command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True
    ) as process:
        for line in process.stderr:
            lines.append(line)
            if found := PROGRESS.search(line):
                makespan = int(Decimal(found[1]) * NANOSECONDS[found[2]])
                progress.append((time.perf_counter() - start, makespan))
    seconds = time.perf_counter() - start
    if process.returncode in (INFEASIBLE, UNKNOWN):
        return Outcome(seconds, proved=process.returncode == INFEASIBLE)
    if process.returncode != 0:
        sys.exit(f"{' '.join(command)}: exit {process.returncode}\n{''.join(lines)}")
    verify(problem, schedule, original)
    return read_outcome(schedule, seconds, progress)
