"""Answers as files. The service keeps nothing, so each format is asked for with the request."""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any, TypeAlias

from mortalis_client.errors import MortalisError
from mortalis_client.replies import MEDIA_TYPES

FilePath: TypeAlias = str | PathLike[str]
Fetch: TypeAlias = Callable[[Mapping[str, str]], bytes]
"""Repeats a request with a query such as `{"format": "csv"}`."""


@dataclass(frozen=True, repr=False)
class Origin:
    """The way back to the service. Pickling drops it, since it holds the key and the data."""

    fetch: Fetch | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        return Origin, ()

    def __deepcopy__(self, memo: object) -> "Origin":
        return self

    def render(self, extension: str, table: str | None = None) -> bytes:
        """The answer in another format."""
        if self.fetch is None:
            raise MortalisError(
                f"The service makes {extension} from the request, which this answer no longer "
                "has. Call the method again."
            )
        return self.fetch({"format": extension} | ({"table": table} if table else {}))


@dataclass(frozen=True, repr=False)
class Plot:
    """A method's diagnostic plot. It shows itself in a notebook, and `svg` is its text."""

    svg: str

    def save(self, path: FilePath) -> None:
        """Write it to a file whose name ends in .svg."""
        if Path(path).suffix.lower() != ".svg":
            raise ValueError(f"A plot is SVG, so {Path(path).name} must end in .svg.")
        Path(path).write_bytes(self.svg.encode())

    def __repr__(self) -> str:
        return '<Plot: show it in a notebook, or call .save("plot.svg")>'

    def _repr_svg_(self) -> str:
        return self.svg


def save(path: FilePath, table: str | None, document: object, origin: Origin) -> None:
    """Write an answer in the format of the path's extension."""
    file = Path(path)
    extension = file.suffix.lower().removeprefix(".")
    if extension not in MEDIA_TYPES:
        known = ", ".join(f".{name}" for name in MEDIA_TYPES)
        raise ValueError(f"{file.name} names no format. End it in one of {known}.")
    if table and extension != "csv":
        raise ValueError(f"table chooses what a .csv holds. Leave it out for .{extension}.")
    if extension == "json":
        file.write_bytes(json.dumps(document, ensure_ascii=False).encode() + b"\n")
    else:
        file.write_bytes(origin.render(extension, table))
