"""Problems and schedules, as dicts and as files."""

import json
import os
from collections.abc import Mapping
from typing import Any

from ._errors import BadInputError, Error
from ._library import (
    JSON,
    Handle,
    PathLike,
    bytes_of,
    call,
    create,
    encoded,
    lib,
    make,
    set_options,
    texts,
)

Document = dict[str, Any]
Source = Mapping[str, Any] | PathLike


def json_of(document: Mapping[str, Any]) -> bytes:
    try:
        return json.dumps(dict(document), allow_nan=False).encode()
    except (TypeError, ValueError) as error:
        raise BadInputError(f"give a path, or a dict of JSON's types: {error}") from error


def load(kind: str, source: Source) -> Handle:
    if isinstance(source, str | os.PathLike):
        return make(kind, f"{kind}_read", encoded(source))
    data = json_of(source)
    return make(kind, f"{kind}_parse", data, len(data))


def load_original(source: Source | None) -> Handle | None:
    return None if source is None else load("schedule", source)


def document_of(kind: str, pointer: object) -> Document:
    document: Document = json.loads(bytes_of(f"{kind}_encode", pointer, JSON))
    return document


def read_problem(source: Source) -> Document:
    """Checks a problem, and gives it in nanoseconds and wire bytes."""
    return document_of("problem", load("problem", source))


def read_schedule(source: Source) -> Document:
    """Gives a schedule in nanoseconds. `verify` says whether it is valid."""
    return document_of("schedule", load("schedule", source))


def write(document: Mapping[str, Any], path: PathLike) -> None:
    """Writes a problem or a schedule atomically: as MessagePack where the path ends in .msgpack."""
    kind = "schedule" if document.get("format") == "ttgap-schedule" else "problem"
    call(f"{kind}_write", load(kind, document), encoded(path))


def convert(*inputs: PathLike, **options: object) -> tuple[Document, list[str]]:
    """As `ttgap convert`, with its options. Gives the problem, and a note on each assumption."""
    converter = create("converter")
    set_options(converter, options)
    for path in inputs:
        call("converter_add_file", converter, encoded(path))
    try:
        call("convert", converter)
    except Error as error:
        for note in texts("converter_note", converter):
            error.add_note(note)
        raise
    return document_of("converter", converter), texts("converter_note", converter)


def generate(*, increment: int | None = None, **options: object) -> Document:
    """As `ttgap generate`, with its options. Of a series it gives that increment, or the last."""
    recipe = create("recipe")
    set_options(recipe, options)
    last = lib.recipe_increments(recipe)
    if increment is not None and not 1 <= increment <= last:
        raise BadInputError(f"increment is {increment}, but must be from 1 to {last}")
    return document_of("problem", make("problem", "generate", recipe, increment or last))
