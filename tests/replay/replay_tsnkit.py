#!/usr/bin/env python3
"""Solves TSNKit's data sets and replays each schedule in TSNKit's own simulator.

    pip install tsnkit
    python3 tests/replay/replay_tsnkit.py FOLDER [SET...] [--ttgap build/ttgap]

FOLDER holds SET_task.csv and SET_topo.csv; by default every set in it is replayed. The simulator
checks no deadline and always exits with 0, so this checks its log: every frame of every stream
arrives, exactly when the schedule says, and within its deadline.
"""

import argparse
import csv
import json
import math
import subprocess
import sys
import tempfile
from pathlib import Path

from tsnkit.simulation.tas import simulation

CLUSTER_CYCLES = 2
HOP_DELAY_NS = 2000  # the simulator logs an arrival only after this delay


def check_stream(task, entry, cycle, end, arrivals):
    """Returns the stream's longest delay, from sending to arrival, and its faults."""
    period, deadline = int(task["period"]), int(task["deadline"])
    start = entry["cycle"] * cycle
    sent = start + min(hop["offset_ns"] for hop in entry["hops"])
    due = start + max(hop["offset_ns"] + hop["duration_ns"] for hop in entry["hops"])
    expected = list(range(due, end - HOP_DELAY_NS, period))
    delay = max((time - sent - k * period for k, time in enumerate(arrivals)), default=0)
    faults = []
    if not arrivals or arrivals != expected:
        faults.append(f"arrives at {arrivals[:3]}..., but is scheduled for {expected[:3]}...")
    if delay > deadline:
        faults.append(f"takes {delay} ns, but its deadline is {deadline} ns")
    return delay, faults


def replay(name, arguments, scratch):
    task_file, topology = (arguments.folder / f"{name}_{kind}.csv" for kind in ("task", "topo"))
    problem, schedule_file, prefix = (
        scratch / "p.json",
        scratch / "s.json",
        scratch / "tables",
    )
    for command in (
        ["convert", task_file, topology, "-o", problem],
        ["solve", problem, "-o", schedule_file, "--time-limit", arguments.time_limit],
        ["export", problem, schedule_file, "--to", "tsnkit", "-o", prefix],
    ):
        done = subprocess.run(
            [arguments.ttgap, *command], check=False, capture_output=True, text=True
        )
        if done.returncode != 0:
            print(f"{name}: ttgap {command[0]} exits with {done.returncode}")
            print(done.stdout + done.stderr)
            return False
    log = simulation(
        str(task_file),
        str(prefix),
        it=CLUSTER_CYCLES,
        draw_results=False,
        disable_pbar=True,
    )
    schedule = json.loads(schedule_file.read_text())
    entries = {entry["name"]: entry for entry in schedule["messages"]}
    tasks = list(csv.DictReader(task_file.read_text().splitlines()))
    end = CLUSTER_CYCLES * math.lcm(*(int(task["period"]) for task in tasks))
    fault_count, closest = 0, 0.0
    for task, (_, arrivals) in zip(tasks, log, strict=True):
        entry = entries[task["stream"]]
        delay, faults = check_stream(task, entry, schedule["integration_cycle_ns"], end, arrivals)
        closest = max(closest, delay / int(task["deadline"]))
        fault_count += len(faults)
        for fault in faults:
            print(f"{name}: stream {task['stream']} {fault}")
    frames = sum(len(arrivals) for _, arrivals in log)
    print(
        f"{name}: {len(tasks)} streams, {frames} frames, {fault_count} faults; "
        f"delays reach {closest:.1%} of their deadlines; makespan {schedule['makespan_ns']} ns"
    )
    return fault_count == 0


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("sets", nargs="*")
    parser.add_argument("--ttgap", default=Path(__file__).resolve().parents[2] / "build/ttgap")
    parser.add_argument("--time-limit", default="10", help="for each solve, in seconds")
    arguments = parser.parse_args()
    found = (path.name.removesuffix("_task.csv") for path in arguments.folder.glob("*_task.csv"))
    names = arguments.sets or sorted(found)
    if not names:
        parser.error(f"{arguments.folder} holds no *_task.csv")
    passed = True
    for name in names:
        with tempfile.TemporaryDirectory() as scratch:
            passed &= replay(name, arguments, Path(scratch))
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
