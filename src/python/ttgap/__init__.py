"""TTEthernet schedules with the largest gap, proved optimal.

Wherever a function takes a problem or a schedule, it takes a path or a dict with the file's keys.
"""

from ._checks import Verdict, Violation, analyze, check, diff, failures, verify
from ._documents import Document, Source, convert, generate, read_problem, read_schedule, write
from ._errors import BadInputError, Error, FailureError, RefutedError, UnknownError
from ._library import lib as _lib
from ._outputs import Report, export, report
from ._solving import Interrupted, Solution, repair, solve
from ._validators import Case, mutate

__version__: str = _lib.version().decode()
__all__ = [
    "BadInputError",
    "Case",
    "Document",
    "Error",
    "FailureError",
    "Interrupted",
    "RefutedError",
    "Report",
    "Solution",
    "Source",
    "UnknownError",
    "Verdict",
    "Violation",
    "analyze",
    "check",
    "convert",
    "diff",
    "export",
    "failures",
    "generate",
    "mutate",
    "read_problem",
    "read_schedule",
    "repair",
    "report",
    "solve",
    "verify",
    "write",
]
