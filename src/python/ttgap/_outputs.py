"""Device tables and the report."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from html import escape
from pathlib import Path

from ._checks import as_files, run_checker
from ._documents import Source, load
from ._library import (
    PathLike,
    call,
    create,
    decoded,
    encoded,
    lib,
    make,
    set_options,
    text_of,
    texts,
)


def export(
    problem: Source, schedule: Source, to: str, path: PathLike, **options: object
) -> list[str]:
    """As `ttgap export`, with its options. Gives the cautions, and names the files written."""
    inputs = load("problem", problem), load("schedule", schedule)
    exporter = make("exporter", "exporter_create", *inputs)
    set_options(exporter, options)
    call("export", exporter, encoded(to), encoded(path))
    return texts("exporter_line", exporter)


@dataclass(frozen=True)
class Report:
    """One offline page. `warning` says so if it shows an invalid schedule or a rejected proof."""

    html: str = field(repr=False)
    warning: str | None

    def save(self, path: PathLike) -> None:
        Path(path).write_text(self.html, "utf-8")

    def _repr_html_(self) -> str:
        """The frame keeps the page's styles and scripts apart from the notebook's."""
        frame = 'sandbox="allow-scripts" style="width: 100%; height: 80vh; border: 0"'
        return f'<iframe title="ttgap report" {frame} srcdoc="{escape(self.html)}"></iframe>'


def report(
    problem: Source,
    schedule: Source,
    *,
    original: Source | None = None,
    previous: Source | None = None,
    certificate: PathLike | None = None,
) -> Report:
    """As `ttgap report`. Give files where an assessor is to match the page's SHA-256 digests."""
    page = create("report")
    sources = {"problem": problem, "schedule": schedule, "original": original, "previous": previous}
    with as_files(**sources) as paths:
        for role, path in paths.items():
            if isinstance(sources[role], Mapping):  # the page should not name a temporary folder
                data = Path(path).read_bytes()
                call("report_add", page, encoded(role), encoded(Path(path).name), data, len(data))
            else:
                call("report_add_file", page, encoded(role), encoded(path))
        if certificate is not None:
            _, verdict = run_checker(paths | {"certificate": os.fspath(certificate)})
            call("report_add_verdict", page, encoded(certificate), verdict.encode())
    return Report(text_of("report_html", page), decoded(lib.report_warning(page)) or None)
