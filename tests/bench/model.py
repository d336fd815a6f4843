"""Checks the CP-SAT model: it must find the known optimum of every exact case that it covers."""

import json
import sys

import programs
from network import Network
from versus import run_cpsat

CORPUS = programs.HERE.parents[1] / "corpus"


def main(options):
    problem, checked = options.scratch / "problem.json", 0
    lines = [line for path in CORPUS.glob("exact*.jsonl") for line in path.read_text().splitlines()]
    for case in map(json.loads, lines):
        problem.write_text(json.dumps(case["problem"]))
        if case.get("original") or not Network(problem).is_modelled:
            continue
        outcome = run_cpsat(options, problem, Network(problem))
        if not outcome.proved or outcome.makespan != case["optimum_ns"]:
            sys.exit(f"{case['name']}: the optimum is {case['optimum_ns']}, not {outcome}")
        checked += 1
    print(f"CP-SAT proves the known answer of all {checked} cases that its model covers")
