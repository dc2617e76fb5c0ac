"""Reading a request's JSON, for the web and the command line alike."""

import codecs
import json
import math
import re
from collections.abc import Iterator
from itertools import islice

import orjson

from mortalis_schemas import limits
from mortalis_service.problems import MOST_ERRORS, Problem, pointer_to

_ESCAPE = re.compile(rb"\\.", re.DOTALL)
_STRING = re.compile(rb'"[^"]*"')


def parse_json(data: bytes) -> object:
    """The value in a JSON text. Raises `Problem` or `TooLargeError`."""
    data = data.removeprefix(codecs.BOM_UTF8)
    # Counted first, since a few megabytes of empty lists would take gigabytes once parsed.
    if _containers(data) > limits.JSON_CONTAINERS.value:
        outside_strings = _STRING.sub(b"", _ESCAPE.sub(b"", data))
        limits.JSON_CONTAINERS.check(_containers(outside_strings), "The request")
    try:
        return orjson.loads(data)
    except orjson.JSONDecodeError as error:
        if errors := _non_finite_numbers(data):
            raise Problem(422, errors[0][1], errors) from None
        raise Problem(
            400,
            f"The body is not JSON in UTF-8: {error.msg} at line {error.lineno}, column "
            f'{error.colno}. Send an object such as {{"sex": "female", "e0": 60}}.',
        ) from None


def _containers(data: bytes) -> int:
    return data.count(b"[") + data.count(b"{")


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
