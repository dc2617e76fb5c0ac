"""Refusals, as problem documents (RFC 9457) that point at the field."""

from collections.abc import Iterator, Mapping, Sequence
from http import HTTPStatus
from typing import Any

import numpy as np
from marshmallow import ValidationError

from mortalis.errors import Fault, InputError
from mortalis_schemas.limits import TooLargeError

MOST_ERRORS = 100
REFUSALS = (ValidationError, InputError, TooLargeError)
"""What schemas, core and limits raise about bad input. `Problem.of` takes any of them."""

# Python's own phrases for these differ between its releases.
_TITLES = {413: "Content Too Large", 422: "Unprocessable Content"}


class Problem(Exception):
    """A refusal. Each of `errors` is a JSON pointer into the request, and what is wrong there."""

    def __init__(self, status: int, detail: str, errors: Sequence[tuple[str, str]] = ()) -> None:
        super().__init__(detail)
        self.status, self.detail, self.errors = status, detail, errors or [("", detail)]

    @classmethod
    def at(cls, pointer: str, detail: str, status: int = 422) -> "Problem":
        """The refusal of one field."""
        return cls(status, detail, [(pointer, detail)])

    @classmethod
    def of(
        cls,
        error: ValidationError | InputError | TooLargeError,
        arguments: Mapping[str, Any] | None = None,
    ) -> "Problem":
        """The problem for one of `REFUSALS`. `arguments` turn a faulty age into its row."""
        if isinstance(error, TooLargeError):
            return cls.at(pointer_to(error.field) if error.field else "", error.detail, 413)
        if isinstance(error, InputError):
            errors = [(_locate(fault, arguments or {}), fault.detail) for fault in error.faults]
        else:
            errors = list(_flatten(error.messages, ""))
        more = f" (And {len(errors) - 1} more: see errors.)" if len(errors) > 1 else ""
        return cls(422, errors[0][1] + more, errors)

    def to_dict(self) -> dict[str, object]:
        """The problem document."""
        return {
            "type": "about:blank",
            "title": _TITLES.get(self.status) or HTTPStatus(self.status).phrase,
            "status": self.status,
            "detail": self.detail,
            "errors": [
                {"pointer": pointer, "detail": detail}
                for pointer, detail in self.errors[:MOST_ERRORS]
            ],
            "error_count": len(self.errors),
        }


def pointer_to(*steps: object) -> str:
    """A JSON pointer (RFC 6901)."""
    return "".join("/" + str(step)[:200].replace("~", "~0").replace("/", "~1") for step in steps)


def _flatten(messages: Any, pointer: str) -> Iterator[tuple[str, str]]:
    if isinstance(messages, dict):
        for key, inner in messages.items():
            yield from _flatten(inner, pointer if key == "_schema" else pointer + pointer_to(key))
    else:
        yield from ((pointer, str(message)) for message in messages)


def _locate(fault: Fault, arguments: Mapping[str, Any]) -> str:
    """Core sorts rows by age, so a row is looked up again in the ages as they were sent."""
    steps = fault.field.split("/") if fault.field else []
    value: Any = arguments
    groups = np.empty(0)
    for step in steps:
        if isinstance(value, Mapping):
            groups = value.get("duration", value.get("age", groups))
            value = value.get(step)
        elif isinstance(value, list) and step.isdecimal():
            value = value[int(step)]
    row = fault.index
    if fault.age is not None and isinstance(value, np.ndarray) and value.shape == groups.shape:
        row = next(iter(np.flatnonzero(groups == fault.age).tolist()), row)
    return pointer_to(*steps) if row is None else pointer_to(*steps, row)
