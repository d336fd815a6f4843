"""libttgap through ctypes. The prototypes are read from its header, so they cannot drift."""

import ctypes
import os
import re
from collections.abc import Mapping
from ctypes import byref, c_char_p, c_size_t, c_void_p
from pathlib import Path
from typing import Any

from ._errors import BadInputError, FailureError, error_of

PACKAGE = Path(__file__).parent
JSON = 0  # of ttg_format
PathLike = str | os.PathLike[str]

_SCALARS = {
    "void": None,
    "bool": ctypes.c_bool,
    "double": ctypes.c_double,
    "int64_t": ctypes.c_int64,
    "uint64_t": ctypes.c_uint64,
    "size_t": c_size_t,
}


def _type_of(declaration: str) -> Any:
    """What is neither a pointer nor one of the scalars is an int or an enumeration."""
    if re.fullmatch(r"\s*const char \*\w*", declaration):
        return c_char_p
    if "*" in declaration:
        return c_void_p
    return _SCALARS.get(declaration.split()[0], ctypes.c_int)


class _Library:
    """Has each function of ttgap.h, without the prefix ttg_."""

    def __init__(self) -> None:
        self._file = ctypes.CDLL(str(PACKAGE / "lib" / "libttgap.so"))
        self._header = (PACKAGE / "include" / "ttgap.h").read_text("utf-8")

    def __getattr__(self, name: str) -> Any:
        prototype = re.search(rf"^(\w[\w *]*?)\bttg_{name}\(([^)]*)\);", self._header, re.M)
        if not prototype:
            raise AttributeError(name)
        function = self._file[f"ttg_{name}"]
        function.restype = _type_of(prototype[1])
        function.argtypes = [_type_of(p) for p in prototype[2].split(",") if p != "void"]
        setattr(self, name, function)
        return function


lib = _Library()
_free = ctypes.CDLL(None).free
_free.argtypes, _free.restype = [c_void_p], None


class Handle:
    """Owns a ttg_KIND, and keeps alive the objects that it refers to."""

    def __init__(self, kind: str, pointer: int | None, *needs: object) -> None:
        self._as_parameter_, self._free = c_void_p(pointer), getattr(lib, f"{kind}_free")
        self.kind, self._needs = kind, needs
        if not pointer:
            raise FailureError("out of memory")

    def __del__(self) -> None:
        self._free(self._as_parameter_)


def encoded(text: PathLike) -> bytes:
    """For a C string, which a NUL would cut short."""
    data = os.fsencode(text)
    if b"\0" in data:
        raise BadInputError(f"{text!r} holds a NUL; remove it")
    return data


def decoded(text: bytes | None) -> str:
    return (text or b"").decode(errors="replace")


def call(name: str, *arguments: object) -> int:
    """Calls a function whose last parameter is an error, and raises that. Gives the status."""
    error = c_void_p()
    status: int = getattr(lib, name)(*arguments, byref(error))
    if error:
        message = decoded(lib.error_message(error))
        lib.error_free(error)
        raise error_of(status, message)
    return status


def create(kind: str) -> Handle:
    return Handle(kind, getattr(lib, f"{kind}_create")())


def make(kind: str, name: str, *arguments: object) -> Handle:
    """Calls a function that gives a new ttg_KIND."""
    made = c_void_p()
    call(name, *arguments, byref(made))
    return Handle(kind, made.value, *arguments)


def take(text: c_void_p, size: int = -1) -> str:
    """Frees a text that the library has handed over."""
    try:
        return decoded(ctypes.string_at(text, size)) if text else ""
    finally:
        _free(text)


def text_of(name: str, *arguments: object) -> str:
    """Calls a function that gives a text."""
    text = c_void_p()
    call(name, *arguments, byref(text))
    return take(text)


def bytes_of(name: str, *arguments: object) -> str:
    """Calls a function that gives bytes and their number, here of UTF-8."""
    text, size = c_void_p(), c_size_t()
    call(name, *arguments, byref(text), byref(size))
    return take(text, size.value)


def texts(name: str, owner: object, count: str = "") -> list[str]:
    """The list that ttg_NAME and ttg_NAME_count, or ttg_COUNT, give."""
    length = getattr(lib, count or f"{name}_count")(owner)
    return [decoded(getattr(lib, name)(owner, i)) for i in range(length)]


def configure(handle: Handle, **settings: object) -> None:
    """Calls ttg_KIND_set_NAME for each setting that is not None."""
    for name, value in settings.items():
        if value is None:
            continue
        setter = getattr(lib, f"{handle.kind}_set_{name}")
        # ctypes would let an integer wrap round.
        fits = not isinstance(value, int) or setter.argtypes[1](value).value == value
        if not fits or setter(handle, value):
            raise BadInputError(f"{name} is {value!r}, which is out of range")


def set_options(handle: Handle, options: Mapping[str, object]) -> None:
    """Sets a command's options: max_entries=63 is --max-entries 63. A list repeats the option."""
    for name, values in options.items():
        for value in values if isinstance(values, list | tuple) else [values]:
            text = str(value).lower() if isinstance(value, bool) else str(value)
            if value is not None:
                call(f"{handle.kind}_set", handle, encoded(name.replace("_", "-")), encoded(text))
