"""An analyst's values as JSON. numpy and pandas are recognized without being imported."""

import json
import math
import sys
from collections.abc import Iterable, Mapping
from datetime import date
from decimal import Decimal
from enum import Enum
from numbers import Real
from typing import Any

_READY = frozenset({int, str, bool, type(None)})


def to_json(value: object) -> bytes:
    """The JSON of a value that is already `plain`."""
    return json.dumps(value, separators=(",", ":"), allow_nan=False).encode()


def plain_fields(fields: Mapping[str, object]) -> dict[str, Any]:
    """A request's fields, without those that are `None`."""
    return {str(name): plain(value, name) for name, value in fields.items() if value is not None}


def plain(value: Any, field: str) -> Any:
    """A value in JSON's types. What is missing becomes null, so that the service names the row."""
    if type(value) in _READY:
        return value
    if isinstance(value, float):
        return _finite(float(value))
    if is_pandas(value, "DataFrame") or isinstance(value, Mapping):
        return {str(name): plain(entry, f"{field}.{name}") for name, entry in value.items()}
    if getattr(value, "ndim", None) is not None and hasattr(value, "tolist"):
        return plain(_unboxed(value), field)
    if isinstance(value, Iterable) and not isinstance(value, str | bytes | Enum):
        if isinstance(value, set | frozenset):
            raise TypeError(f"{field} is a set, which has no order. Give a list.")
        return [plain(entry, field) for entry in value]
    return _scalar(value, field)


def is_pandas(value: object, *kinds: str) -> bool:
    """Whether it is of one of these pandas classes. It cannot be unless pandas is loaded."""
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, tuple(getattr(pandas, kind) for kind in kinds))


def age_label(interval: Any, field: str) -> str:
    """The label of a pandas interval of whole years, such as `pandas.cut` gives."""
    first, end = interval.left, interval.right
    bounds = (first,) if end == math.inf else (first, end)
    if not (interval.closed_left and all(isinstance(b, Real) and b % 1 == 0 for b in bounds)):
        raise ValueError(
            f"{field} holds the interval {interval}, but an age group runs between whole years and "
            'includes its lower bound. Use pandas.cut(..., right=False), or labels such as "5-9".'
        )
    if end == math.inf:
        return f"{int(first)}+"
    last = int(end) if interval.closed_right else int(end) - 1
    return f"{int(first)}" if last == first else f"{int(first)}-{last}"


def _finite(number: float) -> float | None:
    if math.isfinite(number):
        return number
    # JSON has no infinity. The service refuses the largest float as not finite, and names its row.
    return None if math.isnan(number) else math.copysign(sys.float_info.max, number)


def _unboxed(array: Any) -> Any:
    """An array, a column or a numpy scalar as Python's own values."""
    dtype = getattr(array, "dtype", None)
    if type(dtype).__module__.startswith("numpy") and not is_pandas(array, "Series", "Index"):
        # `tolist` turns nanosecond times into bare integers, and leaves long doubles as they are.
        safe = {"M": "datetime64[s]", "m": "timedelta64[s]", "f": "float64"}.get(array.dtype.kind)
        return (array.astype(safe) if safe else array).tolist()
    return array.tolist()


def _scalar(value: Any, field: str) -> Any:
    pandas = sys.modules.get("pandas")
    if pandas and (value is pandas.NA or value is pandas.NaT):
        return None
    if is_pandas(value, "Interval"):
        return age_label(value, field)
    if isinstance(value, Enum):
        return plain(value.value, field)
    if isinstance(value, date):
        return date(value.year, value.month, value.day).isoformat()
    if isinstance(value, Real | Decimal):
        return _finite(float(value))
    if isinstance(value, str):
        return str(value)
    raise TypeError(
        f"{field} holds a value of type {type(value).__name__}, which cannot be sent. Give "
        "numbers, text or dates. To send a file, use Client.upload."
    )
