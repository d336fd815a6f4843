"""The five experiments of Hanzálek and Dvořák, "Incremental Scheduling of the Time-triggered
Traffic on TTEthernet Network" (ICORES 2022), on generated problems."""

import json
from statistics import mean

import programs
import suite
from network import Network
from tables import Table, plot

METHODS = ("auto", "staged", "spt")
LONG_RUN = 5  # times the limit, for the two large problems


def seeds(options):
    return range(100 * options.seed, 100 * options.seed + options.repeats)


def utilisation(problem, schedule):
    """By directed link: its mean load, in percent of the makespan."""
    stated = json.loads(schedule.read_bytes())
    shares = dict.fromkeys(Network(problem).speed, 0.0)
    for message in stated["messages"]:
        scale = (
            100
            * stated["integration_cycle_ns"]
            / message["period_ns"]
            / stated["makespan_ns"]
        )
        for hop in message["hops"]:
            shares[hop["from"], hop["to"]] += scale * hop["duration_ns"]
    return shares


def usage_columns(problem, schedule):
    shares = utilisation(problem, schedule).values() if schedule.exists() else None
    return {
        "mean_link_pct": shares and mean(shares),
        "busiest_link_pct": shares and max(shares),
    }


def draw_means(axes, table, x, y, label, scale=1, **where):
    places = sorted(set(table.column(x, **where)))
    columns = {place: table.column(y, **where, **{x: place}) for place in places}
    means = {place: scale * mean(values) for place, values in columns.items() if values}
    axes.plot(list(means), list(means.values()), marker="o", label=label)


def redundancy(options):
    """200 messages on a tree with 0 to 9 more links."""
    table, schedule = (
        Table(options, "paper-redundancy"),
        options.scratch / "schedule.json",
    )
    for seed in seeds(options):
        known = None
        for links in range(10):
            problem = options.scratch / "problem.json"
            programs.generate(problem, messages=200, redundant_links=links, seed=seed)
            present = set(Network(problem).speed)
            newest, known = present - (known or present), present
            for method in METHODS:
                flags = ("--method", method)
                outcome = programs.solve(
                    problem, schedule, options.limit, options.cores, *flags
                )
                shares = (
                    utilisation(problem, schedule)
                    if outcome.makespan and newest
                    else None
                )
                load = (
                    shares
                    and mean(shares[link] for link in newest) * outcome.makespan / 100
                )
                table.add(
                    seed=seed,
                    links=links,
                    method=method,
                    makespan_ns=outcome.makespan,
                    newest_link_load_ns=load and round(load),
                )
    labels = {"xlabel": "redundant links", "ylabel": "µs", "ylim": (0, None)}
    with plot(
        options, "paper-redundancy", title="Makespan of 200 messages", **labels
    ) as axes:
        for method in METHODS:
            draw_means(axes, table, "links", "makespan_ns", method, 1e-3, method=method)
        newest = "mean load of the newest link (auto)"
        draw_means(
            axes, table, "links", "newest_link_load_ns", newest, 1e-3, method="auto"
        )


def increments(options):
    """Two experiments on the same runs: the cost of keeping earlier schedules, and utilisation."""
    table = Table(options, "paper-increments")
    for seed in seeds(options):
        for tree in ("fixed", "growing"):
            steps = suite.increments(options, options.limit, seed, tree == "growing")
            for number, (problem, schedule, pinned, afresh) in enumerate(steps, 1):
                table.add(
                    seed=seed,
                    tree=tree,
                    increment=number,
                    incremental_ns=pinned.makespan,
                    afresh_ns=afresh.makespan,
                    longer_pct=programs.percent_above(pinned.makespan, afresh.makespan),
                    **usage_columns(problem, schedule),
                )
    labels = {"xlabel": "increment", "ylabel": "% longer than afresh"}
    with plot(
        options, "paper-increments", title="Increments to 500 messages", **labels
    ) as axes:
        for tree in ("fixed", "growing"):
            draw_means(
                axes, table, "increment", "longer_pct", f"{tree} tree", tree=tree
            )
    labels = {"xlabel": "increment", "ylabel": "% of the makespan", "ylim": (0, 100)}
    with plot(options, "paper-utilisation", title="Utilisation", **labels) as axes:
        for tree in ("fixed", "growing"):
            for link in ("busiest", "mean"):
                label = f"{link} link, {tree} tree"
                draw_means(
                    axes, table, "increment", f"{link}_link_pct", label, tree=tree
                )


def converge(options, name, title, **recipe):
    table, schedule = Table(options, name), options.scratch / "schedule.json"
    labels = {"xlabel": "seconds", "ylabel": "% above the final bound", "xscale": "log"}
    with plot(options, name, title=title, ylim=(0, None), **labels) as axes:
        for seed in seeds(options):
            problem = programs.generate(
                options.scratch / "problem.json", seed=seed, **recipe
            )
            outcome = programs.solve(
                problem, schedule, LONG_RUN * options.limit, options.cores
            )
            first_time, first = (
                outcome.progress[0] if outcome.progress else (None, None)
            )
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
                excess = [
                    programs.percent_above(found, outcome.bound) for found in makespans
                ]
                axes.step(times, excess, where="post")


def large(options):
    converge(options, "paper-large", "2,000 messages", messages=2000, redundant_links=4)


def avionics(options):
    converge(options, "paper-avionics", "Avionics, 1,922 messages", shape="avionics")


def main(options):
    experiments = {
        run.__name__: run for run in (redundancy, increments, large, avionics)
    }
    for part in options.parts:
        experiments[part](options)
