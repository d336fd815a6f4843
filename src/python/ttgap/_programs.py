"""The two programs that come with the package."""

import os
import signal
import sys
from pathlib import Path


def path_of(name: str) -> Path:
    return Path(__file__).parent / "bin" / name


def _become(name: str) -> None:
    for ignored in signal.SIGPIPE, signal.SIGXFSZ:  # by Python, and a program would inherit that
        signal.signal(ignored, signal.SIG_DFL)
    os.execv(path_of(name), [str(path_of(name)), *sys.argv[1:]])


def ttgap() -> None:
    _become("ttgap")


def ttgap_check() -> None:
    _become("ttgap-check")
