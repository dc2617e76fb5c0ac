"""The promises that every public method keeps: known choices in, finite numbers out."""

import difflib
import functools
import math
from collections.abc import Callable, Collection
from dataclasses import replace
from types import UnionType
from typing import Literal, ParamSpec, Union, get_args, get_origin, get_type_hints

import numpy as np

from mortalis.errors import InputError, NoSolutionError
from mortalis.result import Column, Result

Arguments = ParamSpec("Arguments")


def guarded(method: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Check the arguments that are annotated with a `Literal`, and let no NaN out.

    This is the last net, not a diagnosis: a method refuses what it can foresee in its own words.
    """
    choices = {
        name: options
        for name, hint in get_type_hints(method).items()
        if (options := literal_options(hint))
    }

    @functools.wraps(method)
    def call(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        for name in choices.keys() & kwargs.keys():
            if kwargs[name] is not None:
                check_choice(name, kwargs[name], choices[name])
        with np.errstate(all="ignore"):
            return _finite(method(*args, **kwargs))

    return call


def literal_options(hint: object) -> tuple[str, ...]:
    """The values of a `Literal`, or of a union of nothing but `Literal`s and `None`."""
    if get_origin(hint) is Literal:
        return get_args(hint)
    members = [member for member in get_args(hint) if member is not type(None)]
    if get_origin(hint) in (Union, UnionType) and all(get_origin(m) is Literal for m in members):
        return tuple(option for member in members for option in get_args(member))
    return ()


def check_choice(field: str, value: object, options: Collection[str]) -> None:
    """Refuse a value that is not among the options, and name the nearest."""
    if isinstance(value, str) and value in options:
        return
    shown = str(value)[:60]
    nearest = difflib.get_close_matches(shown, options, n=1)
    hint = f" Did you mean {nearest[0]!r}?" if nearest else ""
    raise InputError(
        field, f"{field} cannot be {shown!r}. Choose from: {', '.join(options)}.{hint}"
    )


def beyond_arithmetic(name: str) -> NoSolutionError:
    """The refusal of an answer that overflowed or divided by zero."""
    return NoSolutionError(
        "",
        f"These data give no finite value for {name}: some counts or rates are far too large or "
        "too small beside the others. Check their units, and look for a misplaced decimal point.",
    )


def _finite(result: Result) -> Result:
    summary = {
        name: value.item() if isinstance(value, np.generic | np.ndarray) else value
        for name, value in result.summary.items()
    }
    for name, value in summary.items():
        if isinstance(value, float) and not math.isfinite(value):
            raise beyond_arithmetic(name)
    for table in result.tables.values():
        for name, column in table.items():
            if not _all_finite(column):
                raise beyond_arithmetic(name)
    return replace(result, summary=summary)


def _all_finite(column: Column) -> bool:
    if isinstance(column, np.ndarray):
        return column.dtype.kind != "f" or bool(np.isfinite(column).all())
    return all(math.isfinite(value) for value in column if isinstance(value, float))
