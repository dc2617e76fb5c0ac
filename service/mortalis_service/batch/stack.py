"""What a method declares in order to take the fast path."""

from collections.abc import Callable
from dataclasses import dataclass

from mortalis.result import Result


@dataclass(frozen=True)
class Stack:
    """A core function that answers for many populations at once, bit for bit as for each alone.

    It takes the method's arguments, with one row per population in each of `fields`. The schema
    must ask nothing of those fields but that they are lists of numbers.
    """

    fields: tuple[str, ...]
    function: Callable[..., list[Result]]
