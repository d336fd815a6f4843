"""Benchmarks of ttgap. Each writes its tables (TSV and Markdown) and plots to the output folder."""

import argparse
import importlib
import os
import sys
import tempfile
from pathlib import Path

import programs

EXPERIMENTS = ["redundancy", "increments", "large", "avionics"]


def some_of(names):
    def parse(text):
        chosen = text.split(",")
        if not set(chosen) <= set(names):
            raise argparse.ArgumentTypeError(f"choose from {','.join(names)}")
        return chosen

    return parse


def positive(kind):
    def number(text):
        if not kind(text) > 0:
            raise argparse.ArgumentTypeError("must be above 0")
        return kind(text)

    return number


def add_command(commands, name, module, summary, limit=None, problems=False, parts=None):
    parser = commands.add_parser(name, help=summary, description=summary)
    parser.set_defaults(module=module)
    add = parser.add_argument
    if problems:
        add(
            "problems",
            nargs="*",
            type=Path,
            help="files or folders (default: generated ones)",
        )
        add(
            "--match",
            default="*",
            metavar="GLOBS",
            help="only problems with such a name; commas part several",
        )
    if parts:
        add(
            "--parts",
            type=some_of(parts),
            default=parts,
            help=f"some of {','.join(parts)}",
        )
    if limit:
        add(
            "--limit",
            type=positive(float),
            default=limit,
            help=f"seconds a run ({limit})",
        )
    add("--cores", type=positive(int), default=2, help="for every program (2)")
    add("--seed", type=positive(int), default=1, help="of the generated problems (1)")
    add(
        "-o",
        "--output",
        type=Path,
        default=programs.BUILD / "bench",
        help="folder for results",
    )
    return add


def parse_arguments():
    parser = argparse.ArgumentParser(prog="tests/bench/run", description=__doc__)
    commands = parser.add_subparsers(required=True, metavar="SUBCOMMAND")
    add_command(commands, "cpsat", "versus", "ttgap beside CP-SAT", 10, problems=True)
    add_command(commands, "model", "model", "the CP-SAT model against known optima", 10)
    add = add_command(commands, "paper", "paper", "the paper's experiments", 1, parts=EXPERIMENTS)
    add("--repeats", type=positive(int), default=2, help="random networks a point (2)")
    add = add_command(commands, "proofs", "proofs", "certified proofs and gaps", 60, problems=True)
    add("--method", default="auto", help="of ttgap solve (auto)")
    add_command(commands, "large", "large", "20,000 messages", 60)
    add_command(commands, "parts", "parts", "a proof in 16 parts", 300, problems=True)
    add_command(commands, "repairs", "repairs", "moves against makespan", 60)
    add = add_command(commands, "scaling", "scaling", "reading and verifying at two sizes")
    add(
        "--messages",
        type=positive(int),
        default=10_000,
        help="of the smaller problem (10000)",
    )
    return parser.parse_args()


def main():
    options = parse_arguments()
    if not programs.TTGAP.exists():
        sys.exit(f"{programs.TTGAP} is missing: build it, or set TTGAP_BUILD")
    cores = sorted(os.sched_getaffinity(0))[: options.cores]
    os.sched_setaffinity(0, cores)
    options.cores = len(cores)
    options.output.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix="ttgap-bench-") as scratch:
        options.scratch = Path(scratch)
        importlib.import_module(options.module).main(options)


if __name__ == "__main__":
    main()
