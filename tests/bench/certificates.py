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
    plain = programs.solve(*run)
    certifying = programs.solve(*run, "--certificate", certificate)
    verdict, check_seconds = {}, None
    if certificate.exists():
        start = time.perf_counter()
        verdict = json.loads(
            programs.call(programs.CHECKER, problem, certificate, "--json")
        )
        check_seconds = time.perf_counter() - start
    return {
        "problem": problem.stem,
        "makespan_ns": certifying.makespan,
        "solver_bound_ns": certifying.bound,
        "certified_bound_ns": (verdict.get("lower_bound_ns") or {}).get("global"),
        "solver_proved": plain.proved or certifying.proved,
        "certified": verdict.get("proved")
        if verdict.get("feasible", True)
        else "infeasible",
        "size_kib": certificate.stat().st_size / 1024 if verdict else None,
        "without_s": plain.seconds,
        "produce_s": certifying.seconds,
        "check_s": check_seconds,
    }


def main(options):
    table = Table(options, "certificates")
    for problem in suite.problems(options):
        table.add(**examine(options, problem))
    certified = sum(
        claim in ("global", "infeasible") for claim in table.column("certified")
    )
    table.remark(
        f"Within {options.limit:g} s the solver proves {sum(table.column('solver_proved'))} of "
        f"{len(table.rows)} problems globally, and the checker accepts {certified} global proofs."
    )
