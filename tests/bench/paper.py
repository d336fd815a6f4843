"""The five experiments of Hanzálek and Dvořák, "Incremental Scheduling of the Time-triggered
Traffic on TTEthernet Network" (ICORES 2022), on generated problems."""

import json
from statistics import mean

import programs
import suite
from network import Network
from tables import Table, plot

METHODS = ("auto", "staged", "spt")
REDUNDANT_LINKS = range(10)
TREES = ("fixed", "growing")
LONG_RUN = 10  # times the limit, for the two large problems


def seeds(options):
    return range(100 * options.seed, 100 * options.seed + options.repeats)


def utilisation(problem, schedule):
    """By directed link: its mean load, in percent of the makespan."""
    stated = json.loads(schedule.read_bytes())
    shares = dict.fromkeys(Network(problem).speed, 0.0)
    for message in stated["messages"]:
        scale = 100 * stated["integration_cycle_ns"] / message["period_ns"] / stated["makespan_ns"]
        for hop in message["hops"]:
            shares[hop["from"], hop["to"]] += scale * hop["duration_ns"]
    return shares


def usage_columns(problem, schedule):
    shares = utilisation(problem, schedule).values() if schedule.exists() else None
    return {
        "mean_link_pct": shares and mean(shares),
        "busiest_link_pct": shares and max(shares),
    }


def scaled(value, factor):
    return None if value is None else value * factor


def draw(axes, table, x, y, label):
    rows = [row for row in table.rows if row[y] is not None]
    axes.plot([row[x] for row in rows], [row[y] for row in rows], marker="o", label=label)


def note_means(options, table, runs, column):
    failed = len(runs.rows) - len(runs.column(column))
    table.remark(
        f"Means over {options.repeats} random networks; {options.limit:g} s a run. "
        f"{failed} of {len(runs.rows)} runs found no schedule, and are left out."
    )


def run_redundancy(options):
    runs, schedule = Table(options, "paper-redundancy-runs"), options.scratch / "schedule.json"
    for seed in seeds(options):
        known = None
        for links in REDUNDANT_LINKS:
            problem = options.scratch / "problem.json"
            programs.generate(problem, messages=200, redundant_links=links, seed=seed)
            present = set(Network(problem).speed)
            newest, known = present - (known or present), present
            for method in METHODS:
                flags = ("--method", method)
                outcome = programs.solve(problem, schedule, options.limit, options.cores, *flags)
                load = None
                if outcome.makespan and newest:
                    shares = utilisation(problem, schedule)
                    load = round(mean(shares[link] for link in newest) * outcome.makespan / 100)
                runs.add(
                    seed=seed,
                    links=links,
                    method=method,
                    makespan_ns=outcome.makespan,
                    newest_link_ns=load,
                )
    return runs


def redundancy(options):
    """200 messages on a tree with 0 to 9 more links."""
    runs, table = run_redundancy(options), Table(options, "paper-redundancy")
    for links in REDUNDANT_LINKS:
        makespans = {
            f"{method}_us": scaled(runs.mean("makespan_ns", links=links, method=method), 1e-3)
            for method in METHODS
        }
        load = scaled(runs.mean("newest_link_ns", links=links, method="auto"), 1e-3)
        table.add(redundant_links=links, **makespans, newest_link_load_us=load)
    note_means(options, table, runs, "makespan_ns")
    labels = {"xlabel": "redundant links", "ylabel": "µs", "ylim": (0, None)}
    with plot(options, "paper-redundancy", title="Makespan of 200 messages", **labels) as axes:
        for method in METHODS:
            draw(axes, table, "redundant_links", f"{method}_us", method)
        draw(axes, table, "redundant_links", "newest_link_load_us", "newest link's load (auto)")


def run_increments(options):
    runs = Table(options, "paper-increments-runs")
    for seed in seeds(options):
        for tree in TREES:
            steps = suite.increments(options, options.limit, seed, tree == "growing")
            for number, (problem, schedule, pinned) in enumerate(steps, 1):
                afresh = suite.afresh(options, options.limit, problem)
                runs.add(
                    seed=seed,
                    tree=tree,
                    increment=number,
                    incremental_ns=pinned.makespan,
                    afresh_ns=afresh.makespan,
                    longer_pct=programs.percent_above(pinned.makespan, afresh.makespan),
                    **usage_columns(problem, schedule),
                )
    return runs


def increments(options):
    """Two experiments on the same runs: the cost of keeping earlier schedules, and utilisation."""
    runs, table = run_increments(options), Table(options, "paper-increments")
    for number in sorted(set(runs.column("increment"))):
        means = {
            f"{tree}_{column}": runs.mean(column, increment=number, tree=tree)
            for tree in TREES
            for column in ("longer_pct", "busiest_link_pct", "mean_link_pct")
        }
        table.add(increment=number, **means)
    note_means(options, table, runs, "incremental_ns")
    labels = {"xlabel": "increment", "ylabel": "% longer than afresh"}
    with plot(options, "paper-increments", title="Increments to 500 messages", **labels) as axes:
        for tree in TREES:
            draw(axes, table, "increment", f"{tree}_longer_pct", f"{tree} tree")
    labels = {"xlabel": "increment", "ylabel": "% of the makespan", "ylim": (0, 100)}
    with plot(options, "paper-utilisation", title="Utilisation", **labels) as axes:
        for tree in TREES:
            for link in ("busiest", "mean"):
                draw(
                    axes, table, "increment", f"{tree}_{link}_link_pct", f"{link} link, {tree} tree"
                )


def converge(options, name, title, **recipe):
    table, schedule = Table(options, name), options.scratch / "schedule.json"
    labels = {"xlabel": "seconds", "ylabel": "% above the final bound"}
    with plot(options, name, title=title, xlim=(0, None), ylim=(0, None), **labels) as axes:
        for seed in seeds(options):
            problem = programs.generate(options.scratch / "problem.json", seed=seed, **recipe)
            outcome = programs.solve(problem, schedule, LONG_RUN * options.limit, options.cores)
            first_time, first = outcome.progress[0] if outcome.progress else (None, None)
            table.add(
                seed=seed,
                first_s=first_time,
                first_ns=first,
                seconds=outcome.seconds,
                makespan_ns=outcome.makespan,
                above_bound_pct=outcome.excess,
                **usage_columns(problem, schedule),
            )
            if outcome.bound:
                times, makespans = zip(*outcome.progress, strict=True)
                excess = [programs.percent_above(found, outcome.bound) for found in makespans]
                axes.step(times, excess, where="post", label=f"seed {seed}")


def large(options):
    converge(options, "paper-large", "2,000 messages", messages=2000, redundant_links=4)


def avionics(options):
    converge(options, "paper-avionics", "Avionics, 1,922 messages", shape="avionics")


def main(options):
    experiments = {run.__name__: run for run in (redundancy, increments, large, avionics)}
    for part in options.parts:
        experiments[part](options)
