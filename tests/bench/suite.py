"""The problems of a benchmark: the user's, or generated ones."""

import sys
from fnmatch import fnmatch

import programs

# messages: switches, endpoints
PROOF_SIZES = {20: (3, 6), 30: (3, 6), 50: (4, 8), 100: (5, 12)}
# letter: redundant links, percent of messages with windows
PROOF_KINDS = {"a": (0, 0), "b": (0, 30), "c": (1, 0), "d": (1, 30), "e": (2, 0)}
SCALE_KINDS = {"a": (0, 0), "b": (4, 0), "c": (4, 30)}
REDUNDANT_KINDS = {
    "a": {"planes": 3, "redundant_links": 1},
    "b": {"planes": 2, "unlike_planes": True, "critical": 70, "max_skew_ns": 1000},
    "c": {"shape": "ring", "critical": 50},
}
# messages, cycles
PACKING_SIZES = [(24, 8), (48, 16), (96, 32), (192, 64), (384, 128)]


def recipes():
    for messages, (switches, endpoints) in PROOF_SIZES.items():
        for letter, (links, windows) in PROOF_KINDS.items():
            network = {"switches": max(switches, links + 2), "endpoints": endpoints}
            shape = {"messages": messages, "redundant_links": links, "windows": windows}
            yield f"proof-{messages:03}{letter}", network | shape
    for messages in (200, 500, 2000):
        for letter, (links, windows) in SCALE_KINDS.items():
            shape = {"messages": messages, "redundant_links": links, "windows": windows}
            yield f"scale-{messages:04}{letter}", shape
    yield "scale-avionics", {"shape": "avionics"}
    for messages in (20, 30, 50):
        network = dict(zip(("switches", "endpoints"), PROOF_SIZES[messages], strict=True))
        for letter, kind in REDUNDANT_KINDS.items():
            yield f"redundant-{messages:03}{letter}", network | {"messages": messages} | kind
    for number, (messages, cycles) in enumerate(PACKING_SIZES, 1):
        yield f"packing-{number:02}", {"shape": "packing", "messages": messages, "periods": cycles}


def problems(options):
    paths = []
    for path in options.problems:
        if not path.exists():
            sys.exit(f"{path}: no such file or folder")
        paths += sorted(path.glob("*.json")) if path.is_dir() else [path]
    if not options.problems:
        for number, (name, recipe) in enumerate(recipes()):
            path = options.scratch / f"{name}.json"
            paths.append(programs.generate(path, seed=100 * options.seed + number, **recipe))
    paths = [
        path for path in paths if any(fnmatch(path.stem, glob) for glob in options.match.split(","))
    ]
    if not paths:
        sys.exit(f"no problem's name matches {options.match}")
    return paths


def increments(options, limit, seed, grow, redundant_links=0):
    """Solves ten increments up to 500 messages, each on the last one's schedule, and ends early
    where one has none. Yields the problem, its schedule and the outcome."""
    recipe = {"messages": 500, "increments": 10, "redundant_links": redundant_links}
    programs.generate(options.scratch / "series.json", seed=seed, grow=grow, **recipe)
    original = None
    for problem in sorted(options.scratch.glob("series-??.json")):
        schedule = problem.with_suffix(".schedule")
        outcome = programs.solve(problem, schedule, limit, options.cores, original=original)
        yield problem, schedule, outcome
        if outcome.makespan is None:
            return
        original = schedule


def afresh(options, limit, problem):
    return programs.solve(problem, options.scratch / "afresh.schedule", limit, options.cores)
