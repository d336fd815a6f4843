"""Prints the inputs that a greedy cover of the edges takes first, from libFuzzer's merge log."""

import sys
from pathlib import Path


def read_edges(log: Path) -> dict[str, set[str]]:
    """The log holds two counts, a path for each input, and then records by the inputs' numbers."""
    lines = log.read_text().splitlines()
    paths = lines[2 : 2 + int(lines[0])]
    records = (line.split() for line in lines if line.startswith("FT "))
    return {paths[int(record[1])]: set(record[2:]) for record in records}


def main(log: Path, most: int) -> None:
    edges = read_edges(log)
    missing = set().union(*edges.values())
    total = len(missing)
    for _ in range(most):
        path = max(edges, key=lambda path: len(edges[path] & missing))
        if not edges[path] & missing:
            break
        missing -= edges[path]
        print(path)
    print(f"fuzz: the cover reaches {total - len(missing)} of {total} edges", file=sys.stderr)


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]))
