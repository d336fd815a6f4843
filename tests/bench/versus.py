"""ttgap beside OR-Tools CP-SAT, one after the other, on the same problems, cores and limit."""

import math
import sys
from dataclasses import replace
from statistics import geometric_mean

import cpsat
import greedy
import ortools
import programs
import suite
from network import Network
from tables import Table, plot

MAX_CLUSTER_CYCLES = 10_000  # CP-SAT's model unrolls them


def run_cpsat(options, problem, network):
    """With free and with fixed routes, each for the whole limit. The better schedule counts, and
    the sooner of equal ones; only the free run has a global bound."""
    choices = {message: network.choices(message) for message in network.messages}
    routes = greedy.balanced_routes(network)
    hint = routes and greedy.first_schedule(network, routes)
    variants = [choices]
    if routes and not all(sure for links in choices.values() for sure in links.values()):
        variants.append({message: dict.fromkeys(route, True) for message, route in routes.items()})
    outcomes = []
    for variant in variants:
        outcome, placements = cpsat.solve(network, variant, hint, options.limit, options.cores)
        outcomes.append(outcome)
        if placements:
            network.write_schedule(options.scratch / "cpsat.schedule", placements)
            programs.verify(problem, options.scratch / "cpsat.schedule")
    free = outcomes[0]
    best = min((o.makespan for o in outcomes if o.makespan), default=None)
    progress = tuple(sorted(found for outcome in outcomes for found in outcome.progress))
    return replace(free, makespan=best, progress=progress, proved=free.proved or best == free.bound)


def cross_check(problem, *outcomes):
    for one, other in (outcomes, outcomes[::-1]):
        bound = math.inf if one.proved and one.makespan is None else one.bound or 0
        if other.makespan is not None and other.makespan < bound:
            sys.exit(f"{problem}: a valid schedule of {other.makespan} ns beats a bound of {bound}")


def compare(options, problem, network):
    ours = programs.solve(problem, options.scratch / "ttgap.schedule", options.limit, options.cores)
    theirs = run_cpsat(options, problem, network)
    cross_check(problem, ours, theirs)
    our_time, their_time = (
        theirs.makespan and o.seconds_to(theirs.makespan) for o in (ours, theirs)
    )
    return {
        "problem": problem.stem,
        "ttgap_ns": ours.makespan,
        "cpsat_ns": theirs.makespan,
        "ttgap_bound_ns": ours.bound,
        "cpsat_bound_ns": theirs.bound,
        "ttgap_proof_s": ours.seconds if ours.proved else None,
        "cpsat_proof_s": theirs.seconds if theirs.proved else None,
        "ttgap_reached_s": our_time,
        "cpsat_reached_s": their_time,
        # Where ttgap never got there, the limit stands in, which flatters it; the summary says so.
        "times_sooner": their_time and their_time / (our_time or options.limit),
    }


def summarise(options, table):
    pairs = [(row["ttgap_ns"] or math.inf, row["cpsat_ns"] or math.inf) for row in table.rows]
    shorter, longer = sum(a < b for a, b in pairs), sum(a > b for a, b in pairs)
    table.remark(f"OR-Tools {ortools.__version__}; {options.limit:g} s a run.")
    table.remark(
        f"ttgap's makespan is shorter on {shorter}, equal on {len(pairs) - shorter - longer} "
        f"and longer on {longer} of {len(pairs)} problems."
    )
    proofs = [len(table.column(f"{name}_proof_s")) for name in ("ttgap", "cpsat")]
    table.remark(f"Global proofs: ttgap {proofs[0]}, CP-SAT {proofs[1]}.")
    if ratios := table.column("times_sooner"):
        table.remark(
            f"ttgap reaches CP-SAT's final makespan {geometric_mean(ratios):.1f} times sooner: the "
            f"geometric mean over the {len(ratios)} problems on which CP-SAT reported a schedule. "
            f"On {len(table.column('times_sooner', ttgap_reached_s=None))} of them ttgap never "
            "did, and counts with the limit."
        )


def draw(options, table):
    labels = {
        "xlabel": "CP-SAT (s)",
        "ylabel": "ttgap (s)",
        "xscale": "log",
        "yscale": "log",
    }
    with plot(options, "cpsat-time", title="Time to CP-SAT's final makespan", **labels) as axes:
        rows = [row for row in table.rows if row["cpsat_reached_s"]]
        ours = [row["ttgap_reached_s"] or options.limit for row in rows]
        axes.scatter([row["cpsat_reached_s"] for row in rows], ours)
        ends = [1e-2, options.limit]
        axes.plot(ends, ends, "k-", linewidth=0.8, label="equal")
        axes.plot(ends, [end / 10 for end in ends], "k:", label="ten times sooner")
    labels = {"xlabel": "seconds", "ylabel": "problems proved", "xscale": "log"}
    with plot(options, "cpsat-proofs", title="Global proofs", ylim=(0, None), **labels) as axes:
        for name, label in (("ttgap", "ttgap"), ("cpsat", "CP-SAT")):
            times = sorted(table.column(f"{name}_proof_s"))
            counts = [*range(1, len(times) + 1), len(times)]
            axes.step(
                [*times, max([options.limit, *times])],
                counts,
                where="post",
                label=label,
            )


def main(options):
    table = Table(options, "cpsat")
    for problem in suite.problems(options):
        network = Network(problem)
        if not network.messages:
            table.remark(f"{problem.stem} is left out: it has no messages.")
        elif math.lcm(*(message.period for message in network.messages)) > MAX_CLUSTER_CYCLES:
            table.remark(f"{problem.stem} is left out: too many cycles to unroll for CP-SAT.")
        else:
            table.add(**compare(options, problem, network))
    summarise(options, table)
    draw(options, table)
