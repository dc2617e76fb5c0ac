"""The promises that every public method keeps: known choices in, finite numbers out."""

import difflib
import functools
from collections.abc import Callable, Collection
from types import UnionType
from typing import Literal, ParamSpec, Union, get_args, get_origin, get_type_hints

import numpy as np

from mortalis.errors import InputError, NoSolutionError
from mortalis.result import Column, Result

Arguments = ParamSpec("Arguments")

_NUMPY_VALUES = (np.generic, np.ndarray)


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
            result = _with_plain_summary(method(*args, **kwargs))
        check_finite(result)
        return result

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


def check_finite(*results: Result) -> None:
    """Refuse if any figure overflowed or divided by zero. All are tested at once, for speed."""
    columns: list[Column] = []
    for result in results:
        columns.append(list(result.summary.values()))
        for table in result.tables.values():
            columns += table.values()
    arrays = [c for c in columns if isinstance(c, np.ndarray) and c.dtype.kind == "f"]
    lists = (c for c in columns if not isinstance(c, np.ndarray))
    loose = [value for column in lists for value in column if isinstance(value, float)]
    if not np.isfinite(np.concatenate([*arrays, loose], axis=None)).all():
        raise NoSolutionError(
            "",
            "These data give no finite value for part of the answer: some counts or rates are far "
            "too large or too small beside the others. Check their units and decimal points.",
        )


def _with_plain_summary(result: Result) -> Result:
    summary = {
        name: value.item() if isinstance(value, _NUMPY_VALUES) else value
        for name, value in result.summary.items()
    }
    return Result(summary, result.tables, result.warnings, result.options)
