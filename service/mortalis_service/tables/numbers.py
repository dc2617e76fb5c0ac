"""Cells to numbers. "1.234" alone can be read two ways, so the mark is settled for a column."""

import math
import re
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

from mortalis.errors import InputError
from mortalis.result import Caution
from mortalis_service.tables.cells import Cell, quoted
from mortalis_service.tables.vocabulary import is_phrase, without_footnote, words_of

MARK_NAMES = {".": "point", ",": "comma"}

_LONGEST_NUMBER = 60
_DASHES = frozenset([*"-–—−", "--"])
_PLAIN_FORMS = str.maketrans({"−": "-", "’": "'", "\xa0": " ", "\u202f": " ", "\u2009": " "})
# Eurostat sets letters after a figure, such as p for provisional. No k or m: those would scale it.
_STATUS_FLAGS = re.compile(r"(?<=[\d:]) [bcdefnprsuz]{1,3}$", re.IGNORECASE)
_MISSING_MARKS = re.compile(r"[.…:?*]{0,4}")
_FORMS = {
    decimal: re.compile(
        # Lakhs and crores are set off in pairs: 12,34,567.
        rf"[+-]?(?:\d+|[1-9]\d{{0,2}}(?P<mark>[{thousands} '])(?:\d{{3}}(?P=mark))*\d{{3}}"
        rf"|[1-9]\d?[{thousands}](?:\d\d[{thousands}])+\d{{3}}|(?=[{decimal}]\d))"
        rf"(?:[{decimal}]\d+)?(?:[eE][+-]?\d{{1,3}})?",
        re.ASCII,
    )
    for decimal, thousands in (".,", ",.")
}
# A list set off by commas goes with a decimal point, and one by semicolons with a decimal comma.
_USUAL_MARK: dict[str | None, str] = {",": ".", ";": ","}


class Readings(NamedTuple):
    """A cell's value with a decimal point and with a decimal comma; None where it has none."""

    point: float | None
    comma: float | None

    @property
    def mark(self) -> str | None:
        """The decimal mark, if the cell can be read with just one."""
        if (self.point is None) == (self.comma is None):
            return None
        return "." if self.comma is None else ","

    @property
    def is_ambiguous(self) -> bool:
        return self.point is not None and self.comma is not None and self.point != self.comma


_NO_NUMBER = Readings(None, None)


def readings_of(cell: Cell) -> Readings:
    """What a cell may be worth. A dash is zero."""
    if not isinstance(cell, str):
        return Readings(cell, cell) if math.isfinite(cell) else _NO_NUMBER
    if len(cell) > _LONGEST_NUMBER:
        return _NO_NUMBER
    if cell.isascii() and cell.isdigit():
        value = float(cell)
        return Readings(value, value)
    return _readings_of_text(cell)


def is_number(cell: Cell) -> bool:
    """Whether a cell is a number with either decimal mark."""
    return readings_of(cell) != _NO_NUMBER


def is_dash(cell: Cell) -> bool:
    """Whether a cell is the dash that tables print for zero."""
    return cell in _DASHES


def is_missing(cell: Cell) -> bool:
    """Whether a cell is empty, or a sign such as ".." or NA."""
    if not isinstance(cell, str) or len(cell) > 20:
        return False
    bare = _STATUS_FLAGS.sub("", cell)
    return bool(_MISSING_MARKS.fullmatch(bare)) or is_phrase("missing", words_of(bare))


def is_figure(cell: Cell) -> bool:
    """Whether a cell is a number, or a sign that stands for one."""
    return cell != "" and (is_number(cell) or is_missing(cell))


@dataclass(frozen=True)
class NumberColumn:
    """The value of each distinct cell that is a number, and what was assumed to read them."""

    values: dict[Cell, float]
    assumption: Caution | None = None


class NumberReader:
    """Reads the columns of one file, in which any column may show the decimal mark of the rest."""

    def __init__(
        self,
        columns: Callable[[], Iterable[Collection[Cell]]],
        separator: str | None,
        decimal: str | None,
    ) -> None:
        self._columns, self._usual, self._decimal = columns, _USUAL_MARK.get(separator), decimal

    def read(self, header: str, cells: Iterable[Cell], *, counts: bool) -> NumberColumn:
        """Read a column. `counts` says that its figures are usually whole."""
        readings = _numbers_among(cells)
        mark, assumption = self._decimal, None
        if mark is None:
            _refuse_mixed_marks(header, readings)
            if counts:
                _refuse_stray_decimal(header, readings)
            mark = _shown_mark(readings, counts)
        if mark is None:
            doubtful = next((cell for cell, pair in readings.items() if pair.is_ambiguous), None)
            if doubtful is not None:
                mark, assumption = self._settle(header, str(doubtful), readings, counts)
        side = 1 if mark == "," else 0
        values = {
            cell: value for cell, pair in readings.items() if (value := pair[side]) is not None
        }
        return NumberColumn(values, assumption)

    def _settle(
        self, header: str, doubtful: str, readings: dict[Cell, Readings], counts: bool
    ) -> tuple[str, Caution | None]:
        """The decimal mark of a column whose every mark has three digits after it."""
        marks, has_whole_column = self._evidence
        if len(marks) == 1:
            return next(iter(marks)), None
        seen, other = (".", ",") if "." in doubtful else (",", ".")
        if not counts and seen == (self._usual or ".") and not marks:
            return seen, None
        likely = other == self._usual or has_whole_column
        if counts and likely and not marks and _could_be_thousands(readings):
            return other, Caution(
                "assumed_value",
                f"In {quoted(header)}, the {MARK_NAMES[seen]} of figures such as "
                f"{quoted(doubtful)} was taken to set off thousands, since they are counts and no "
                f'figure has decimals. If it marks decimals, set decimal to "{seen}".',
            )
        raise InputError(
            "decimal",
            f"{quoted(doubtful)} in {quoted(header)} is ambiguous: its {MARK_NAMES[seen]} may mark "
            "decimals or set off thousands, and the file does not show which. Set decimal to "
            '"." or ",", whichever marks decimals in this file.',
        )

    @cached_property
    def _evidence(self) -> tuple[set[str], bool]:
        """The marks that the columns show, and whether any column has only whole numbers."""
        marks: set[str] = set()
        has_whole_column = False
        for cells in self._columns():
            readings = _numbers_among(cells)
            if mark := _shown_mark(readings, counts=False):
                marks.add(mark)
            has_whole_column |= len(readings) > 3 and all(
                pair.point is not None and pair.point == pair.comma and pair.point.is_integer()
                for pair in readings.values()
            )
        return marks, has_whole_column


@lru_cache(maxsize=8192)
def _readings_of_text(cell: str) -> Readings:
    if is_dash(cell):
        return Readings(0.0, 0.0)
    text = _STATUS_FLAGS.sub("", without_footnote(cell.translate(_PLAIN_FORMS)))
    return Readings(_value(text, ".", ","), _value(text, ",", "."))


def _value(text: str, decimal: str, thousands: str) -> float | None:
    if not _FORMS[decimal].fullmatch(text):
        return None
    digits = text.replace(thousands, "").replace(" ", "").replace("'", "")
    value = float(digits.replace(",", "."))
    return value if math.isfinite(value) else None


def _numbers_among(cells: Iterable[Cell]) -> dict[Cell, Readings]:
    return {
        cell: pair for cell in dict.fromkeys(cells) if (pair := readings_of(cell)) != _NO_NUMBER
    }


def _refuse_mixed_marks(header: str, readings: dict[Cell, Readings]) -> None:
    example = {pair.mark: cell for cell, pair in readings.items() if pair.point != pair.comma}
    if "." in example and "," in example:
        raise InputError(
            "file",
            f"{quoted(header)} mixes two ways of writing numbers: {quoted(example['.'])} needs a "
            f"decimal point and {quoted(example[','])} a decimal comma. Write them all one way.",
        )


def _refuse_stray_decimal(header: str, readings: dict[Cell, Readings]) -> None:
    """One slip, such as 95,00 among figures like 20,000, must not turn them all into decimals."""
    doubtful = [str(cell) for cell, pair in readings.items() if pair.is_ambiguous]
    round_one = next((cell for cell in doubtful if cell.endswith("0")), None)
    if round_one is None:
        return
    mark = "." if "." in round_one else ","
    decimals = [str(cell) for cell, pair in readings.items() if pair.mark == mark]
    if len(decimals) < len(doubtful) and (
        stray := next((cell for cell in decimals if len(cell.rpartition(mark)[2]) != 3), None)
    ):
        raise InputError(
            "decimal",
            f"In {quoted(header)}, the {MARK_NAMES[mark]} seems to set off thousands in "
            f"{quoted(round_one)} but decimals in {quoted(stray)}, which is ambiguous. Correct the "
            'figure, or set decimal to "." or ",", whichever marks decimals in this file.',
        )


def _shown_mark(readings: dict[Cell, Readings], counts: bool) -> str | None:
    """The decimal mark that a column's own figures show, if they show one."""
    doubtful: list[str] = []
    for cell, pair in readings.items():
        if pair.point != pair.comma:
            if pair.mark:
                return pair.mark
            doubtful.append(str(cell))
    if not doubtful or not _could_be_thousands(readings):
        return None
    # 600 beside 1.250 is no way to write decimals: a fixed format gives 600.000, a free one 1.25.
    has_plain = any(pair.point and pair.point == pair.comma for pair in readings.values())
    if has_plain and (
        any(cell.endswith("0") for cell in doubtful) or (counts and len(doubtful) > 5)
    ):
        return "," if "." in doubtful[0] else "."
    return None


def _could_be_thousands(readings: dict[Cell, Readings]) -> bool:
    """Whether one mark is used, and only figures that are too small for it go without."""
    marked = {cell: pair for cell, pair in readings.items() if pair.is_ambiguous}
    smallest = min(max(abs(pair.point or 0), abs(pair.comma or 0)) for pair in marked.values())
    # Spanish and Portuguese print leaves four digits ungrouped.
    bound = 1000 if smallest < 10_000 else 10_000
    return len({"." in str(cell) for cell in marked}) == 1 and all(
        pair.point is not None and pair.point.is_integer() and abs(pair.point) < bound
        for cell, pair in readings.items()
        if cell not in marked
    )
