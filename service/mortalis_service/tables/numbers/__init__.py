"""Cells to numbers: what one cell may be worth, and the decimal mark that settles a column."""

from mortalis_service.tables.numbers.decimal_mark import NumberColumn, NumberReader
from mortalis_service.tables.numbers.spellings import (
    is_dash,
    is_figure,
    is_missing,
    is_number,
    is_percentage,
)

__all__ = [
    "NumberColumn",
    "NumberReader",
    "is_dash",
    "is_figure",
    "is_missing",
    "is_number",
    "is_percentage",
]
