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
MAX_FREE_INTERVALS = 200_000  # a larger model takes minutes just to build


def has_free_run(network):
    """Where no route is free, the free run is the only one."""
    choices = [(message, network.choices(message)) for message in network.messages]
    intervals = sum(len(links) * len(network.cycles(message)) for message, links in choices)
    return intervals <= MAX_FREE_INTERVALS or all(all(links.values()) for _, links in choices)


def run_cpsat(options, problem, network):
    """With free and with fixed routes, each for the whole limit. The better schedule counts, and
    the sooner of equal ones; only the free run has a global bound."""
    routes = greedy.balanced_routes(network)
    hint = routes and greedy.first_schedule(network, routes)

    def run(choices):
        outcome, placements = cpsat.solve(network, choices, hint, options.limit, options.cores)
        if placements:
            network.write_schedule(options.scratch / "cpsat.schedule", placements)
            programs.verify(problem, options.scratch / "cpsat.schedule")
        return outcome

    choices = {message: network.choices(message) for message in network.messages}
    free = run(choices) if has_free_run(network) else programs.Outcome(0)
    if not routes or all(all(links.values()) for links in choices.values()):
        return free
    fixed = run({message: dict.fromkeys(route, True) for message, route in routes.items()})
    best = min((o.makespan for o in (free, fixed) if o.makespan), default=None)
    proved = free.proved or (best is not None and best == free.bound)
    progress = tuple(sorted(free.progress + fixed.progress))
    return replace(free, makespan=best, progress=progress, proved=proved)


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
        elif not network.is_modelled:
            table.remark(f"{problem.stem} is left out: the CP-SAT model lacks one of its rules.")
        elif math.lcm(*(message.period for message in network.messages)) > MAX_CLUSTER_CYCLES:
            table.remark(f"{problem.stem} is left out: too many cycles to unroll for CP-SAT.")
        else:
            table.add(**compare(options, problem, network))
            if not has_free_run(network):
                table.remark(f"On {problem.stem} CP-SAT has fixed routes only: it is too large.")
    summarise(options, table)
    draw(options, table)
