"""What the generated route methods are built from."""

import difflib
import functools
import inspect
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from datetime import date
from typing import Any, ParamSpec, SupportsFloat, SupportsIndex, TypeAlias

from mortalis_client.answer import Answer

Number: TypeAlias = SupportsFloat
Whole: TypeAlias = SupportsIndex
Date: TypeAlias = str | date | SupportsFloat
Column: TypeAlias = Iterable[Any]
"""A list, tuple, range, numpy array, or pandas column or index."""
Fields: TypeAlias = Mapping[str, Any]

_Arguments = ParamSpec("_Arguments")


class Caller(ABC):
    """Whatever can run a method."""

    @abstractmethod
    def run(self, path: str, /, **fields: object) -> Answer:
        """Run the method at a path."""


def route(method: Callable[_Arguments, Answer]) -> Callable[_Arguments, Answer]:
    """Answer a mistyped keyword with the nearest field's name, and a bare table with `upload`."""
    known = list(inspect.signature(method).parameters)[1:]

    @functools.wraps(method)
    def checked(*arguments: _Arguments.args, **fields: _Arguments.kwargs) -> Answer:
        if len(arguments) > 1:
            raise TypeError(
                f"{method.__name__}() takes its fields as keywords: {', '.join(known)}. "
                "To send a file or a DataFrame, use Client.upload."
            )
        for name in fields:
            if name not in known:
                nearest = difflib.get_close_matches(name.lower(), known, n=1)
                hint = f" Did you mean {nearest[0]}?" if nearest else ""
                if name in ("file", "by", "where"):
                    hint = " To send a file or a DataFrame, use Client.upload."
                raise TypeError(
                    f"{method.__name__}() has no field {name}.{hint} "
                    f"Its fields are: {', '.join(known)}."
                )
        return method(*arguments, **fields)

    return checked
