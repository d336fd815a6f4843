"""How soon each problem is proved, or how far it ends above its bound. The checker must accept
each certificate. A reference.tsv beside a problem may give a `known_makespan_ns` to hold it to."""

import csv
import json
import math
import sys
import time

import programs
import suite
from tables import Table


def known_makespan(problem):
    reference = problem.with_name("reference.tsv")
    lines = reference.read_text().splitlines() if reference.exists() else []
    for row in csv.DictReader(lines, delimiter="\t"):
        if row["problem"] == problem.stem and row["known_makespan_ns"].isdigit():
            return int(row["known_makespan_ns"])
    return None


def examine(options, problem):
    schedule, certificate = options.scratch / "schedule.json", options.scratch / "proof.cert"
    certificate.unlink(missing_ok=True)
    flags = ["--method", options.method, "--certificate", certificate]
    outcome = programs.solve(problem, schedule, options.limit, options.cores, *flags)
    known, infeasible = known_makespan(problem), outcome.proved and outcome.makespan is None
    if known and (infeasible or (outcome.bound or 0) > known):
        sys.exit(f"{problem}: the bound contradicts a known schedule of {known} ns")
    start = time.perf_counter()
    if certificate.exists():
        claims = ["--schedule", schedule] if schedule.exists() else []
        programs.call(programs.CHECKER, problem, certificate, *claims)
    return {
        "problem": problem.stem,
        "makespan_ns": outcome.makespan,
        "known_ns": known,
        "above_bound_pct": outcome.excess,
        "proved": outcome.proved and certificate.exists(),
        "by": json.loads(schedule.read_bytes())["proved_by"] if schedule.exists() else None,
        "first_s": outcome.seconds_to(math.inf),
        "solve_s": outcome.seconds,
        "check_s": time.perf_counter() - start,
        "size_kib": certificate.stat().st_size / 1024 if certificate.exists() else None,
    }


def main(options):
    table = Table(options, f"proofs-{options.method}")
    for problem in suite.problems(options):
        table.add(**examine(options, problem))
    proved = sum(table.column("proved"))
    table.remark(f"Within {options.limit:g} s, {proved} of {len(table.rows)} are certified.")
