"""The project's performance targets, each with its measured figure. A problem's name says which
apply to it: proof-020*, proof-030*, proof-050*, proof-100*, public-* or scale-*. A reference.tsv
beside it may give a `known_makespan_ns`."""

import csv
import math
import sys

import programs
import suite
from network import Network
from tables import Table, cell

# name: seconds, and the share of the problems to prove
PROOFS = {
    "proof-020": (10, 1, 1),
    "proof-030": (10, 1, 1),
    "proof-050": (60, 4, 5),
    "proof-100": (60, 2, 5),
    "public-": (60, 6, 9),
}


def known_makespan(problem):
    reference = problem.with_name("reference.tsv")
    lines = reference.read_text().splitlines() if reference.exists() else []
    for row in csv.DictReader(lines, delimiter="\t"):
        if row["problem"] == problem.stem and row["known_makespan_ns"].isdigit():
            return int(row["known_makespan_ns"])
    return None


def run(options, table, problem, limit):
    schedule = options.scratch / "schedule.json"
    outcome = programs.solve(problem, schedule, limit * options.time_scale, options.cores)
    known = known_makespan(problem)
    infeasible = outcome.proved and outcome.makespan is None
    if known and (infeasible or (outcome.bound or 0) > known):
        sys.exit(f"{problem}: the bound contradicts a known schedule of {known} ns")
    table.add(
        problem=problem.stem,
        makespan_ns=outcome.makespan,
        bound_ns=outcome.bound,
        known_ns=known,
        above_bound_pct=outcome.excess,
        proved=outcome.proved,
        first_s=outcome.seconds_to(math.inf),
        seconds=outcome.seconds,
    )
    return table.rows[-1]


def at_most(target, values, limit, unit):
    """A line of the summary; a missing value is a miss."""
    worst = None if None in values else max(values)
    return (
        f"{target} at most {limit} {unit}",
        cell(worst),
        worst is not None and worst <= limit,
    )


def named(problems, prefix):
    return [problem for problem in problems if problem.stem.startswith(prefix)]


def proofs(options, problems):
    table = Table(options, "targets-proofs")
    for prefix, (limit, wanted, out_of) in PROOFS.items():
        if rows := [run(options, table, problem, limit) for problem in named(problems, prefix)]:
            proved = sum(row["proved"] for row in rows)
            share = "all" if wanted == out_of else f"{wanted} in {out_of}"
            met = proved * out_of >= wanted * len(rows)
            yield (
                f"`{prefix}*`: {share} proved in {limit} s",
                f"{proved} of {len(rows)}",
                met,
            )

    for proved in table.column("proved", problem="public-afdx"):
        yield "`public-afdx` proved in 60 s", cell(proved), proved


def scale(options, problems):
    table, excess = Table(options, "targets-scale"), []
    for problem in named(problems, "scale-"):
        row = run(options, table, problem, 10)
        if len(Network(problem).messages) >= 500:
            excess.append(row["above_bound_pct"])
    if rows := [row for row in table.rows if row["known_ns"]]:
        good = sum((row["makespan_ns"] or math.inf) <= row["known_ns"] for row in rows)
        yield (
            "`scale-*` in 10 s: no longer than known",
            f"{good} of {len(rows)}",
            good == len(rows),
        )
    if excess:
        yield at_most("`scale-*` from 500 messages in 10 s: above the bound by", excess, 1, "%")
    if times := [row["first_s"] for row in table.rows if row["problem"].startswith("scale-2000")]:
        yield at_most("2,000 messages: first schedule in", times, 0.5, "s")


def large(options, _):
    table, schedule = Table(options, "targets-large"), options.scratch / "schedule.json"
    for links, windows in suite.SCALE_KINDS.values():
        recipe = {"messages": 20_000, "redundant_links": links, "windows": windows}
        problem = programs.generate(options.scratch / "large.json", seed=options.seed, **recipe)
        command = programs.solve_command(problem, schedule, 60 * options.time_scale, options.cores)
        seconds, memory = programs.measure(*command)
        programs.verify(problem, schedule)
        outcome = programs.read_outcome(schedule, seconds)
        table.add(
            **recipe,
            makespan_ns=outcome.makespan,
            bound_ns=outcome.bound,
            above_bound_pct=outcome.excess,
            seconds=seconds,
            peak_mib=memory,
        )
    excess = [row["above_bound_pct"] for row in table.rows]
    yield at_most("20,000 messages in 60 s: above the bound by", excess, 2, "%")
    yield at_most("20,000 messages: memory", table.column("peak_mib"), 1024, "MiB")


def increments(options, _):
    table, limit = Table(options, "targets-increments"), 2 * options.time_scale
    for network, grow, links in (("tree", False, 0), ("mesh", False, 4), ("growing tree", True, 0)):
        *_, (problem, _, pinned) = suite.increments(options, limit, options.seed, grow, links)
        afresh = suite.afresh(options, limit, problem)
        longer = programs.percent_above(pinned.makespan, afresh.makespan)
        table.add(
            network=network,
            incremental_ns=pinned.makespan,
            afresh_ns=afresh.makespan,
            longer_pct=longer,
        )
        yield at_most(f"ten increments on a {network}: longer than afresh by", [longer], 1, "%")
    table.remark(f"The tenth increment; {limit:g} s for each run.")


def main(options):
    problems = suite.problems(options)
    parts = {part.__name__: part for part in (proofs, scale, large, increments)}
    summary = Table(options, "targets")
    if options.time_scale != 1:
        summary.remark(f"Every time limit was multiplied by {options.time_scale:g}.")
    for name in options.parts:
        for target, measured, met in list(parts[name](options, problems)):
            summary.add(target=target, measured=measured, met=met)
