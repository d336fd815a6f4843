"""Labelled cases for testing a validator."""

import json
from ctypes import byref, c_void_p
from dataclasses import dataclass, field

from ._documents import Document, Source, load
from ._errors import BadInputError
from ._library import Handle, call, configure, decoded, lib, make, take, texts


@dataclass(frozen=True)
class Case:
    """A schedule that breaks just these `rules`; with none, it is valid."""

    name: str
    description: str
    rules: list[str]
    problem: Document = field(repr=False)
    schedule: Document = field(repr=False)
    original: Document | None = field(repr=False)

    @property
    def valid(self) -> bool:
        return not self.rules


def _case(mutant: Handle) -> Case:
    files = c_void_p(), c_void_p(), c_void_p()
    call("mutant_encode", mutant, *map(byref, files))
    problem, schedule, original = (json.loads(take(file) or "null") for file in files)
    name, description = decoded(lib.mutant_name(mutant)), decoded(lib.mutant_description(mutant))
    return Case(name, description, texts("mutant_rule", mutant), problem, schedule, original)


def mutate(
    problem: Source | None = None,
    schedule: Source | None = None,
    *,
    count: int | None = None,
    seed: int | None = None,
    version_2: bool = False,
) -> list[Case]:
    """The cases of `ttgap mutate`. Without a problem and a schedule, those of `ttgap audit`."""
    inputs: list[Handle | None] = [None, None]
    if problem is not None and schedule is not None:
        inputs = [load("problem", problem), load("schedule", schedule)]
    elif problem is not None or schedule is not None:
        raise BadInputError("give both a problem and a schedule, or neither")
    cases = make("cases", "cases_create", *inputs)
    configure(cases, count=count, seed=seed)
    if version_2:
        call("cases_add_version_2", cases)
    return [_case(make("mutant", "cases_get", cases, i)) for i in range(lib.cases_count(cases))]
