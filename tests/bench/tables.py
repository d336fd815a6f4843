"""Results as TSV, Markdown and plots."""

import platform
from contextlib import contextmanager
from pathlib import Path
from statistics import fmean

import programs

UNITS = {"ns": "ns", "us": "µs", "s": "s", "pct": "%", "kib": "KiB", "mib": "MiB"}


def cell(value):
    if value is None:
        return "-"
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{value:.3f}" if isinstance(value, float) else str(value)


def heading(name):
    *words, last = name.split("_")
    return " ".join([*words, f"({UNITS[last]})" if last in UNITS else last])


def machine(cores):
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    models = [line.split(":")[1].strip() for line in lines if line.startswith("model name")]
    version = programs.call(programs.TTGAP, "--version").splitlines()[0]
    return f"{version} on {cores} cores of {models[0] if models else platform.machine()}."


class Table:
    """Shows each row as it comes, and keeps NAME.tsv and NAME.md up to date."""

    def __init__(self, options, name):
        self.path = options.output / name
        self.rows = []
        self.remarks = [machine(options.cores)]
        print(f"\n{self.path}.md")

    def add(self, **row):
        if not self.rows:
            print(*row, sep="\t")
        print(*map(cell, row.values()), sep="\t", flush=True)
        self.rows.append(row)
        self.save()

    def remark(self, text):
        print(text, flush=True)
        self.remarks.append(text)
        self.save()

    def column(self, name, **where):
        """Its values, other than None, in the rows that have the values of `where`."""
        rows = (row for row in self.rows if where.items() <= row.items())
        return [row[name] for row in rows if row[name] is not None]

    def mean(self, name, **where):
        values = self.column(name, **where)
        return fmean(values) if values else None

    def save(self):
        if not self.rows:
            return
        header, body = (
            list(self.rows[0]),
            [list(map(cell, row.values())) for row in self.rows],
        )
        tsv = "".join("\t".join(line) + "\n" for line in [header, *body])
        self.path.with_suffix(".tsv").write_text(tsv)
        ruled = [
            list(map(heading, header)),
            ["---"] * len(header),
            *body,
        ]
        markdown = "".join(f"| {' | '.join(line)} |\n" for line in ruled)
        remarks = "".join(f"- {remark}\n" for remark in self.remarks)
        self.path.with_suffix(".md").write_text(f"{markdown}\n{remarks}")


@contextmanager
def plot(options, name, **settings):
    """Axes to draw on, saved as NAME.svg."""
    import matplotlib  # only two of the benchmarks need it
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6.4, 4), layout="constrained")
    axes = figure.subplots()
    axes.set(**{key: settings.pop(key) for key in ("xscale", "yscale") if key in settings})
    yield axes
    axes.set(**settings)
    axes.grid(alpha=0.3)
    if axes.get_legend_handles_labels()[0]:
        axes.legend()
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": name}):
        figure.savefig(options.output / f"{name}.svg", metadata={"Date": None})
