"""Checks the CP-SAT model: it must find the known optimum of every exact case without pins."""

import json
import sys

import programs
from network import Network
from versus import run_cpsat

CASES = programs.HERE.parents[1] / "corpus" / "exact.jsonl"


def main(options):
    problem, checked = options.scratch / "problem.json", 0
    for number, line in enumerate(CASES.read_text().splitlines(), 1):
        case = json.loads(line)
        if case.get("original"):
            continue
        problem.write_text(json.dumps(case["problem"]))
        outcome = run_cpsat(options, problem, Network(problem))
        if not outcome.proved or outcome.makespan != case["optimum_ns"]:
            sys.exit(f"{CASES}:{number}: the optimum is {case['optimum_ns']}, not {outcome}")
        checked += 1
    print(f"CP-SAT proves the known answer of all {checked} cases without pins")
