"""One exception for each of the library's statuses."""

from typing import ClassVar


class Error(Exception):
    """Carries the library's message. `status` is the exit code that the command would give."""

    status: ClassVar[int]
    best: object = None  # the Solution, where `solve` found one but could not write its certificate


class RefutedError(Error):
    """The answer is no: the problem is infeasible, the schedule invalid or the proof rejected."""

    status = 1


class BadInputError(Error, ValueError):
    """Bad usage or input."""

    status = 2


class UnknownError(Error):
    """No answer within the limits."""

    status = 3


class FailureError(Error):
    """Memory, the disk, or a result that failed its own check."""

    status = 4


def error_of(status: int, message: str) -> Error:
    kinds = {kind.status: kind for kind in (RefutedError, BadInputError, UnknownError)}
    return kinds.get(status, FailureError)(message)
