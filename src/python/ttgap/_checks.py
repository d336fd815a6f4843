"""Questions about a schedule or a certificate."""

import json
import os
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from ._documents import Document, Source, json_of, load, load_original
from ._errors import error_of
from ._library import Handle, PathLike, call, make, text_of, texts
from ._programs import path_of


@dataclass(frozen=True)
class Violation:
    rule: str
    text: str


@dataclass(frozen=True)
class Verdict:
    """True just where the schedule is valid."""

    violations: list[Violation]

    def __bool__(self) -> bool:
        return not self.violations


def verify(problem: Source, schedule: Source, original: Source | None = None) -> Verdict:
    """As `ttgap verify`."""
    inputs = load("problem", problem), load("schedule", schedule), load_original(original)
    verdict = make("verdict", "verify", *inputs)
    rules, words = (
        texts(f"verdict_{p}", verdict, "verdict_violation_count") for p in ("rule", "text")
    )
    return Verdict(list(map(Violation, rules, words)))


@contextmanager
def as_files(**sources: Source | None) -> Iterator[dict[str, str]]:
    """The path of each source that is given. A dict is in a temporary file meanwhile."""
    with tempfile.TemporaryDirectory(prefix="ttgap-") as folder:
        paths = {}
        for role, source in sources.items():
            if isinstance(source, str | os.PathLike):
                paths[role] = os.fspath(source)
            elif source is not None:
                paths[role] = os.path.join(folder, f"{role}.json")
                Path(paths[role]).write_bytes(json_of(source))
        yield paths


def run_checker(paths: dict[str, str], time_limit: float | None = None) -> tuple[int, str]:
    """Gives the exit code, 0 or 1, and the JSON."""
    options = [f"--{role}={paths[role]}" for role in ("original", "schedule") if role in paths]
    options += [] if time_limit is None else [f"--time-limit={time_limit}"]
    command = [str(path_of("ttgap-check")), "--json", *options]
    command += ["--", paths["problem"], paths["certificate"]]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace")
    if done.returncode not in (0, 1):
        raise error_of(done.returncode, done.stderr.strip() or "ttgap-check gave no verdict")
    return done.returncode, done.stdout


def check(
    problem: Source,
    certificate: PathLike,
    *,
    original: Source | None = None,
    schedule: Source | None = None,
    time_limit: float | None = None,
) -> Document:
    """Runs `ttgap-check --json`. Gives an acceptance, and raises RefutedError for a rejection."""
    sources = {"problem": problem, "original": original, "schedule": schedule}
    with as_files(**sources, certificate=certificate) as paths:
        status, output = run_checker(paths, time_limit)
    verdict: Document = json.loads(output)
    if status:
        raise error_of(status, verdict["reason"])
    return verdict


def _json(handle: Handle) -> Document:
    document: Document = json.loads(text_of(f"{handle.kind}_json", handle))
    return document


def analyze(problem: Source, schedule: Source, *, simulate: float = 0, seed: int = 0) -> Document:
    """As `ttgap analyze --json`; look at "met". `simulate` is work to seek the worst latencies."""
    analysis = make("analysis", "analyze", load("problem", problem), load("schedule", schedule))
    if simulate:
        call("analysis_simulate", analysis, simulate, seed)
    return _json(analysis)


def failures(problem: Source, schedule: Source) -> Document:
    """What the loss of each switch or link cuts off."""
    inputs = load("problem", problem), load("schedule", schedule)
    return _json(make("failures", "find_failures", *inputs))


def diff(old: Source, new: Source) -> Document:
    """As `ttgap diff --json`."""
    return _json(make("diff", "diff_schedules", load("schedule", old), load("schedule", new)))
