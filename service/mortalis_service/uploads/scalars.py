"""Options that a file gives in a column, as one value for each group."""

from collections.abc import Iterable, Mapping

from mortalis.errors import InputError
from mortalis_schemas import fields
from mortalis_service.tables.cells import Cell, listed, quoted, text_of
from mortalis_service.tables.numbers import is_missing


def one_value(
    name: str,
    field: fields.Documented,
    header: str,
    cells: Iterable[Cell],
    numbers: Mapping[Cell, float],
) -> float | str | None:
    """The value that the cells agree on, or None if all are empty. The schema checks it later."""
    is_text = isinstance(field, fields.Text)
    values = dict.fromkeys(
        text_of(cell) if is_text else numbers.get(cell, cell)
        for cell in dict.fromkeys(cells)
        if not is_missing(cell)
    )
    if len(values) > 1:
        raise InputError(
            "columns",
            f"{name} is one value, but {quoted(header)} has several: {listed(values, 4)}. "
            f'Tell the groups apart with by, give {name} in options, or set {{"{name}": null}} in '
            "columns to leave it out.",
        )
    return next(iter(values), None)
