"""How many messages `repair` must move to win back what ten increments have cost."""

import json
import subprocess
import sys

import programs
import suite
from tables import Table, plot

# name: whether the network grows, redundant links
SERIES = {"fixed tree": (False, 0), "growing tree": (True, 0), "mesh": (False, 4)}
SHARES = (0.25, 0.5, 0.75)  # of the excess over scheduling afresh, to be won back
INCREMENT_SHARE = 0.1  # of the limit, for solving each increment


def repair(options, problem, original, makespan):
    """The repaired schedule, or None where the limit was too short."""
    output = options.scratch / "repaired.json"
    flags = ["--original", original, "--max-makespan", makespan, "--time-limit", options.limit]
    command = programs.words(programs.TTGAP, "repair", problem, "-o", output, *flags)
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode == programs.UNKNOWN:
        return None
    if done.returncode != 0:
        sys.exit(f"{' '.join(command)}: exit {done.returncode}\n{done.stderr}")
    programs.verify(problem, output)
    return json.loads(output.read_bytes())


def run_series(options, table, name, seed):
    """Points of moved messages and percent above the makespan afresh."""
    limit = INCREMENT_SHARE * options.limit
    *_, (problem, released, pinned) = suite.increments(options, limit, seed, *SERIES[name])
    afresh = suite.afresh(options, options.limit / 2, problem).makespan
    if not pinned.makespan or not afresh:
        table.remark(f"The {name} is left out: an increment found no schedule within the limit.")
        return []
    excess = programs.percent_above(pinned.makespan, afresh)
    points = [(0, excess)]
    for share in SHARES:
        target = int(pinned.makespan - share * (pinned.makespan - afresh))
        found = repair(options, problem, released, target)
        if found:
            points.append(
                (len(found["moved"]), programs.percent_above(found["makespan_ns"], afresh))
            )
        table.add(
            series=name,
            excess_pct=excess,
            won_back_pct=round(100 * share),
            moved=found and len(found["moved"]),
            proved_least=found and found["moved_lower_bound"],
            left_pct=found and points[-1][1],
        )
    return points


def main(options):
    table = Table(options, "repairs")
    labels = {"xlabel": "messages moved, of 500", "ylabel": "% longer than afresh"}
    title = "Repairs after ten increments"
    with plot(options, "repairs", title=title, xlim=(0, None), ylim=(0, None), **labels) as axes:
        for number, name in enumerate(SERIES):
            if points := run_series(options, table, name, 100 * options.seed + number):
                axes.plot(*zip(*points, strict=True), marker="o", label=name)
    table.remark(f"{options.limit:g} s a repair.")
