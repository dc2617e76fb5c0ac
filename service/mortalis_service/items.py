"""One request among several, from a batch or from a file."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from mortalis.result import Caution
from mortalis_service.problems import Problem


@dataclass(frozen=True)
class Item:
    """A request waiting to be run. One that could not be read has a `problem` instead."""

    id: str | int
    request: Mapping[str, Any]
    labels: Mapping[str, str] = field(default_factory=dict)
    """The values of the `by` columns that name it."""
    warnings: tuple[Caution, ...] = ()
    """What reading it found, to go before the method's own warnings."""
    problem: Problem | None = None
