"""Reading a request's JSON, for the web and the command line alike."""

import codecs
import json
import math
import re
from collections.abc import Iterator
from itertools import islice

import numpy as np
import orjson

from mortalis_schemas import limits
from mortalis_service.problems import MOST_ERRORS, Problem, pointer_to

_ALL_BUT_STRUCTURE = bytes(set(range(256)) - set(b'"[{:'))
_NON_FINITE = re.compile("NaN|Infinity")
# Finding the field takes a second, much slower parse. Past this size, line and column must do.
_MOST_BYTES_PARSED_TWICE = 2**23


def parse_json(data: bytes) -> object:
    """The value in a JSON text. Raises `Problem` or `TooLargeError`."""
    data = data.removeprefix(codecs.BOM_UTF8)
    _check_structure(data)
    try:
        return orjson.loads(data)
    except orjson.JSONDecodeError as error:
        raise _refusal(data, error) from None


def _check_structure(data: bytes) -> None:
    """Count before parsing, since some megabytes of empty lists or of names take gigabytes."""
    if len(data) <= min(limits.JSON_CONTAINERS.value, limits.JSON_FIELDS.value):
        return
    unescaped = data.replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = np.frombuffer(unescaped.translate(None, _ALL_BUT_STRUCTURE), np.uint8)
    in_text = np.logical_xor.accumulate(marks == ord('"'))
    structure = marks[~in_text].tobytes()
    limits.JSON_CONTAINERS.check(structure.count(b"[") + structure.count(b"{"), "The request")
    limits.JSON_FIELDS.check(structure.count(b":"), "The request")


def _refusal(data: bytes, error: orjson.JSONDecodeError) -> Problem:
    place = f"line {error.lineno}, column {error.colno}"
    if "infinity" in error.msg or _NON_FINITE.search(error.doc, error.pos, error.pos + 9):
        if len(data) > _MOST_BYTES_PARSED_TWICE:
            return Problem(422, f"The number at {place} is NaN or infinite. Give a finite one.")
        if errors := _non_finite_numbers(data):
            return Problem(422, errors[0][1], errors)
    return Problem(
        400,
        f"The body is not JSON in UTF-8: {error.msg} at {place}. Send an object such as "
        '{"sex": "female", "e0": 60}.',
    )


def _non_finite_numbers(data: bytes) -> list[tuple[str, str]]:
    """Python and R write NaN and Infinity although JSON has none, so say where they stand."""
    try:
        paths = list(islice(_non_finite_paths(json.loads(data.decode()), ()), MOST_ERRORS))
    except (ValueError, RecursionError):
        return []
    pointers = [pointer_to(*path).encode(errors="replace").decode() for path in paths]
    return [
        (at, f"{at.lstrip('/') or 'The body'} is NaN or infinite. Give a finite number there.")
        for at in pointers
    ]


def _non_finite_paths(value: object, path: tuple[object, ...]) -> Iterator[tuple[object, ...]]:
    if isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            if not isinstance(inner, int | str):
                yield from _non_finite_paths(inner, (*path, key))
    elif isinstance(value, float) and not math.isfinite(value):
        yield path
