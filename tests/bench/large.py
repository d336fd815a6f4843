"""20,000 messages, on a few switches and on a thousand: the first schedule, the gap and memory."""

import math
import resource

import programs
from tables import Table

NETWORKS = [
    {"switches": 1000, "endpoints": 2000, "redundant_links": 30},
    {"switches": 1000, "endpoints": 2000, "redundant_links": 0},
    {"switches": 8, "endpoints": 24, "redundant_links": 4},
]


def main(options):
    table, schedule = Table(options, "large"), options.scratch / "schedule.json"
    for network in NETWORKS:
        problem = options.scratch / "large.json"
        programs.generate(problem, seed=options.seed, messages=20_000, broadcast=1, **network)
        outcome = programs.solve(problem, schedule, options.limit, options.cores)
        table.add(
            **network,
            makespan_ns=outcome.makespan,
            above_bound_pct=outcome.excess,
            first_s=outcome.seconds_to(math.inf),
        )
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
    table.remark(f"No program took more than {peak:.0f} MiB, verifying included.")
