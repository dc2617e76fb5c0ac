"""DataFrames, for those who have pandas."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas


def data_frame(columns: Mapping[str, Sequence[Any]]) -> "pandas.DataFrame":
    """The columns as a DataFrame."""
    try:
        import pandas
    except ImportError as error:
        raise ImportError(
            "to_pandas needs pandas: pip install pandas. `summary` and `tables` work without it."
        ) from error
    return pandas.DataFrame(columns)
