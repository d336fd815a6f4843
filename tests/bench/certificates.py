"""How much of the solver's global bound a certificate carries, and what that costs."""

import json
import time

import programs
import suite
from tables import Table


def examine(options, problem):
    schedule, certificate = (
        options.scratch / "schedule.json",
        options.scratch / "proof.msgpack",
    )
    certificate.unlink(missing_ok=True)
    run = (problem, schedule, options.limit, options.cores)
    certifying = programs.solve(*run, "--certificate", certificate)
    # Without a proof both runs last the whole limit, and there is nothing to compare.
    plain_seconds = programs.solve(*run).seconds if certifying.proved else None
    verdict, check_seconds = {}, None
    if certificate.exists():
        start = time.perf_counter()
        verdict = json.loads(programs.call(programs.CHECKER, problem, certificate, "--json"))
        check_seconds = time.perf_counter() - start
    return {
        "problem": problem.stem,
        "makespan_ns": certifying.makespan,
        "solver_bound_ns": certifying.bound,
        "certified_bound_ns": (verdict.get("lower_bound_ns") or {}).get("global"),
        "solver_proved": certifying.proved,
        "certified": verdict.get("proved") if verdict.get("feasible", True) else "infeasible",
        "size_kib": certificate.stat().st_size / 1024 if verdict else None,
        "without_s": plain_seconds,
        "produce_s": certifying.seconds,
        "check_s": check_seconds,
    }


def main(options):
    table = Table(options, "certificates")
    for problem in suite.problems(options):
        table.add(**examine(options, problem))
    certified = sum(claim in ("global", "infeasible") for claim in table.column("certified"))
    table.remark(
        f"Within {options.limit:g} s the solver proves {sum(table.column('solver_proved'))} of "
        f"{len(table.rows)} problems globally, and the checker accepts {certified} global proofs."
    )
    shares = [row["check_s"] / row["produce_s"] for row in table.rows if row["check_s"]]
    if shares:
        table.remark(f"Checking takes at most {max(shares):.0%} of the time to produce.")
