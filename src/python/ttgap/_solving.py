"""The searches, with progress and Ctrl-C."""

import ctypes
import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal, TypeVar, get_args

from ._documents import Document, Source, document_of, load, load_original
from ._errors import BadInputError, Error, error_of
from ._library import (
    Handle,
    PathLike,
    call,
    configure,
    create,
    decoded,
    encoded,
    lib,
    make,
    text_of,
    texts,
)

# In the order of ttg_scope and ttg_method.
Scope = Literal["global", "fixed_routes", "fixed_routes_and_cycles"]
Method = Literal["auto", "heuristic", "staged", "spt", "smt"]
Progress = Callable[[int | None, int, float], object]
T = TypeVar("T")

_CALLBACK = ctypes.CFUNCTYPE(None, ctypes.c_void_p, ctypes.c_int64, ctypes.c_int64, ctypes.c_double)


@dataclass(frozen=True)
class Solution:
    """A verified schedule. Only `proved` == "global" means that it is optimal."""

    schedule: Document = field(repr=False)
    makespan_ns: int
    gap_ns: int
    proved: str
    lower_bound_ns: dict[str, int]
    certified_bound_ns: dict[str, int] | None  # what the certificate carries, which may be less
    cross_checked: bool
    notes: list[str]
    summary: str = field(repr=False)
    explanation: str | None = field(repr=False)


class Interrupted(KeyboardInterrupt):
    """Ctrl-C ended a search. `best` is what the call would have returned by then, or None."""

    def __init__(self, best: object) -> None:
        super().__init__()
        self.best = best


def _interruptibly(work: Callable[[], T], interrupt: Callable[[], object]) -> T:
    """Python runs signal handlers only between its own steps, so the work gets a thread."""
    results: list[T] = []
    errors: list[BaseException] = []
    done = threading.Event()

    def run() -> None:
        try:
            results.append(work())
        except BaseException as error:
            errors.append(error)
        done.set()

    thread = threading.Thread(target=run)
    try:
        thread.start()
        while not done.wait(0.1):  # a signal that goes to another thread does not wake this one
            pass
    except BaseException as cause:
        interrupt()
        if not isinstance(cause, KeyboardInterrupt):
            raise
        if thread.ident:
            done.wait()
        raise Interrupted(results[0] if results else None) from None
    if errors:
        raise errors[0]
    return results[0]


def _choice(name: str, value: str, choices: object) -> int:
    names = get_args(choices)
    if value.replace("-", "_") not in names:
        raise BadInputError(f"{name} is {value!r}; choose one of {', '.join(names)}")
    return names.index(value.replace("-", "_"))


def _set_limits(handle: Handle, time_limit: float | None, work_limit: float | None) -> None:
    if time_limit is not None and work_limit is not None:
        raise BadInputError("work_limit replaces time_limit; give only one")
    configure(handle, time_limit=time_limit, work_limit=work_limit)


def _watch(solver: Handle, progress: Progress, raised: list[BaseException]) -> object:
    """Gives the callback, which must outlive the search. What `progress` raises ends the search."""

    def relay(_context: int, makespan: int, bound: int, seconds: float) -> None:
        try:
            if not raised:
                progress(None if makespan < 0 else makespan, bound, seconds)
        except BaseException as error:
            raised.append(error)
            lib.solver_interrupt(solver)

    callback = _CALLBACK(relay)
    lib.solver_set_progress(solver, callback, None)
    return callback


def _solution(result: Handle, certified: bool, explanation: str | None) -> Solution:
    schedule = document_of("schedule", lib.result_schedule(result))
    bounds = {s: lib.result_certified_bound(result, i) for i, s in enumerate(get_args(Scope))}
    return Solution(
        schedule=schedule,
        **{key: schedule[key] for key in ("makespan_ns", "gap_ns", "proved", "lower_bound_ns")},
        certified_bound_ns=bounds if certified else None,
        cross_checked=lib.result_cross_checked(result),
        notes=texts("result_note", result),
        summary=decoded(lib.result_summary(result)),
        explanation=explanation,
    )


def _search(
    solver: Handle, inputs: list[Handle | None], certificate: PathLike | None, explain: bool
) -> Solution:
    made = ctypes.c_void_p()
    status = call("solve", solver, *inputs, ctypes.byref(made))
    result = Handle("result", made.value, *inputs)
    try:
        if certificate is not None:
            call("result_write_certificate", result, encoded(certificate))
    except Error as error:
        if status:  # the answer stands even without a certificate of it
            raise error_of(status, f"{decoded(lib.result_reason(result))}\n{error}") from error
        error.best = _solution(result, False, None)
        raise
    if status:
        raise error_of(status, decoded(lib.result_reason(result)))
    explain = explain and not lib.result_interrupted(result)
    explanation = text_of("result_explain", result, solver) if explain else None
    return _solution(result, certificate is not None, explanation)


def solve(
    problem: Source,
    original: Source | None = None,
    *,
    time_limit: float | None = None,
    work_limit: float | None = None,
    threads: int | None = None,
    seed: int | None = None,
    scope: Scope = "global",
    method: Method = "auto",
    cross_check: bool = False,
    certificate: PathLike | None = None,
    explain: bool = False,
    progress: Progress | None = None,
) -> Solution:
    """As `ttgap solve`. Raises RefutedError for an infeasible problem, and writes its certificate.

    `progress` gets the makespan or None, the lower bound and the seconds so far, on another thread.
    """
    solver = create("solver")
    _set_limits(solver, time_limit, work_limit)
    configure(solver, scope=_choice("scope", scope, Scope), threads=threads, seed=seed)
    configure(solver, method=_choice("method", method, Method), cross_check=cross_check)
    configure(solver, certify=certificate is not None, price_pins=True)
    inputs = [load("problem", problem), load_original(original)]

    def work() -> Solution:
        raised: list[BaseException] = []
        _callback = progress and _watch(solver, progress, raised)
        try:
            return _search(solver, inputs, certificate, explain)
        finally:
            if raised:
                raise raised[0]

    return _interruptibly(work, lambda: lib.solver_interrupt(solver))


def repair(
    problem: Source,
    original: Source,
    *,
    max_makespan_ns: int | None = None,
    time_limit: float | None = None,
    work_limit: float | None = None,
    seed: int | None = None,
) -> Document:
    """As `ttgap repair`. The schedule's "moved" names the messages that had to move."""
    repairer = create("repairer")
    _set_limits(repairer, time_limit, work_limit)
    configure(repairer, max_makespan=max_makespan_ns, seed=seed)
    inputs = load("problem", problem), load("schedule", original)
    return _interruptibly(
        lambda: document_of("schedule", make("schedule", "repair", repairer, *inputs)),
        lambda: lib.repairer_interrupt(repairer),
    )
