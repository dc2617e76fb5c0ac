"""The service's warnings, as Python warnings."""

import inspect
import warnings
from collections import defaultdict
from collections.abc import Sequence

from mortalis_client.answer import Answer

_IDS_SHOWN = 3


class MortalisWarning(UserWarning):
    """Something to read before publishing an answer. `code` names its kind."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(code, message)
        self.code, self.message = code, message

    def __str__(self) -> str:
        return f"{self.code}: {self.message}"


def warn_of_answer(answer: Answer) -> None:
    """Raise each of an answer's warnings."""
    for warning in answer.warnings:
        _warn(warning["code"], warning["message"])


def warn_of_batch(answers: Sequence[Answer]) -> None:
    """Raise one warning for each code, and one if any item failed."""
    found: dict[str, dict[object, str]] = defaultdict(dict)
    for answer in answers:
        for warning in answer.warnings:
            found[warning["code"]].setdefault(answer.id, warning["message"])
        if answer.error:
            found["failed_items"][answer.id] = str(answer.error)
    for code, messages in found.items():
        ids = list(messages)
        named = ", ".join(map(str, ids[:_IDS_SHOWN])) + (", ..." if len(ids) > _IDS_SHOWN else "")
        share = f"{len(ids):,} of {len(answers):,} items ({named})"
        _warn(code, f"{share}. For {ids[0]}: {messages[ids[0]]}")


def _warn(code: str, message: str) -> None:
    """Blame the nearest line outside this package, however deep the call went."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(MortalisWarning(code, message), stacklevel=level)
