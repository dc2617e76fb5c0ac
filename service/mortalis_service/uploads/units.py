"""The scale that a header gives a field's figures: thousands, per 1,000, per cent."""

from collections.abc import Collection

from mortalis.errors import InputError
from mortalis.result import Caution
from mortalis_service.tables.cells import listed, quoted
from mortalis_service.tables.numbers import is_percentage
from mortalis_service.tables.recognition import scale_of
from mortalis_service.tables.selection import Source
from mortalis_service.tables.vocabulary import has_phrase, words_of


def unit_factor(
    source: Source, unit: str, options: Collection[str]
) -> tuple[float, Caution | None]:
    """What the figures are multiplied by to be in the field's `unit`, and the warning of it."""
    name = source.field
    headers = [" ".join([column.header, *source.fixed.values()]) for _, column in source.columns]
    scales = {scale_of(header) for header in headers}
    if len(scales) > 1:
        raise InputError(
            "columns", f"The columns of {name} are in different units: {listed(headers)}. Name one."
        )
    per, in_thousands = scales.pop()
    if source.is_counts:
        return _count_factor(source, headers[0], in_thousands)
    cells = {cell for _, column in source.columns for cell in column.figures}
    percentage = next(filter(is_percentage, cells), None)
    if "per" in options:
        if percentage is not None and name.endswith(("nmx", "nqx")):
            raise InputError(
                "options",
                f"{name} has percentages such as {quoted(percentage)}, which are already divided "
                "by 100 as they are read. Leave out per.",
            )
        return 1, None
    if unit in ("probability", "proportion") and _is_out_of_100(source, headers):
        per = max(per, 100)
    if per == 1 or percentage is not None:
        return 1, None
    return 1 / per, _scaled(name, headers[0], f"divided by {per:,}")


def _count_factor(source: Source, header: str, in_thousands: bool) -> tuple[float, Caution | None]:
    if in_thousands:
        return 1000, _scaled(source.field, header, "multiplied by 1,000")
    if not source.table.is_in_thousands:
        return 1, None
    return 1, Caution(
        "assumed_value",
        f"The file's title speaks of thousands, but {source.field} was read as it stands. If it is "
        'in thousands, add "(thousands)" to its header, or multiply it.',
    )


def _is_out_of_100(source: Source, headers: list[str]) -> bool:
    """A workbook keeps 98% as 0.98 under the same header, so a figure above 1 must bear it out."""
    return all(has_phrase("percent", words_of(header)) for header in headers) and any(
        value > 1
        for _, column in source.columns
        for value in source.numbers(column).values.values()
    )


def _scaled(name: str, header: str, how: str) -> Caution:
    return Caution(
        "assumed_value",
        f"{name} was {how}, as its header {quoted(header)} says. If that is wrong, correct it.",
    )
