"""One field's values by age, for one population."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from mortalis.ages import list_ages
from mortalis.errors import Fault, InputError
from mortalis.result import Caution, cautions
from mortalis_service.tables.age_groups import (
    Grouping,
    RepeatedAgeError,
    UnknownLabelError,
    group_ages,
)
from mortalis_service.tables.cells import Cell, listed, quoted, unreadable
from mortalis_service.tables.labels import read_age
from mortalis_service.tables.numbers import is_missing
from mortalis_service.tables.selection import Run, Source

_MOST_FAULTS = 100
_TOTAL_TOLERANCE = 0.005  # offices round each figure by itself, some at random


@dataclass(frozen=True)
class Series:
    """Values for the groups that start at `ages`. The last is as `Grouping.last` says."""

    field: str
    ages: list[int]
    values: list[float]
    last: str
    end: int
    """Where the last group ends, if it is closed."""
    is_counts: bool
    is_single_years: bool
    warnings: tuple[Caution, ...]


class _Entry(NamedTuple):
    run: Run
    row: int

    @property
    def age(self) -> Cell:
        return self.run.panel.ages.cells[self.row]

    @property
    def label(self) -> Cell:
        return self.age if self.age != "" else f"row {self.number}"

    @property
    def cell(self) -> Cell:
        return self.run.column.figures[self.row]

    @property
    def number(self) -> int:
        return self.run.panel.row_numbers[self.row]


def read_series(source: Source, runs: Sequence[Run], *, nullable: bool = False) -> Series:
    """Read the runs' cells. If `nullable`, a missing one is NaN."""
    entries = [_Entry(run, row) for run in runs for row in run.rows]
    numbers = [source.numbers(run.column) for run in runs]
    read = [
        column.values.get(cells[row])
        for run, column in zip(runs, numbers, strict=True)
        if (cells := run.column.figures)
        for row in run.rows
    ]
    labels = [cells[row] for run in runs if (cells := run.panel.ages.cells) for row in run.rows]
    _mark_sums_and_voids(labels, read, source.is_counts)
    grouping = _group(source, entries, labels, read)
    values = [0.0 if row is None else read[row] for _, _, row in grouping.groups]
    if None in values:
        rows = [row for _, _, row in grouping.groups if row is not None and read[row] is None]
        faulty = [entries[row] for row in rows if not (nullable and is_missing(entries[row].cell))]
        if faulty:
            raise InputError.of(_not_a_number(source.field, each) for each in faulty[:_MOST_FAULTS])
    known = [math.nan if value is None else value for value in values]
    unknown = _unknown_count(source, entries, read, grouping)
    found = cautions(
        (column.assumption for column in numbers if column.assumption),
        _cautions(source, entries, grouping),
        _rows_may_be_lost(source, grouping),
        _total_differs(source, read, grouping, sum(known) + unknown),
    )
    if unknown:
        known, spread = _spread(source.field, known, unknown)
        found += (spread,)
    return Series(
        source.field,
        [group.start for group in grouping.groups],
        known,
        grouping.last,
        grouping.groups[-1].end,
        source.is_counts,
        grouping.is_single_years,
        found,
    )


def _mark_sums_and_voids(labels: list[Cell], read: list[float | None], is_counts: bool) -> None:
    """Relabel rows that the figures show to be no age group."""
    kinds = [read_age(label) for label in labels]
    if "rest" in kinds:
        # Eurostat lists every age, and leaves empty those that lie in a country's open group.
        aged = sorted(
            (age.start, row) for row, age in enumerate(kinds) if not isinstance(age, str | None)
        )
        while aged and read[aged[-1][1]] is None:
            labels[aged.pop()[1]] = "of which"
    if is_counts and None in kinds:
        parts = [
            value or 0 for value, age in zip(read, kinds, strict=True) if age not in (None, "total")
        ]
        for row, age in enumerate(kinds):
            if age is None and read[row] and math.isclose(read[row] or 0, sum(parts), rel_tol=1e-4):
                labels[row] = "Total"


def _group(
    source: Source, entries: list[_Entry], labels: list[Cell], read: list[float | None]
) -> Grouping:
    try:
        if len(labels) > 1000:
            raise RepeatedAgeError(*_first_repeat(labels))
        grouping = group_ages(tuple(labels), source.is_counts, source.singles_from)
        for first, second in grouping.repeats:
            if read[first] != read[second]:
                raise RepeatedAgeError(first, second)
    except RepeatedAgeError as error:
        first, second = error.args
        raise _several_rows(source, entries, entries[first], entries[second]) from None
    except UnknownLabelError as error:
        entry = entries[error.args[0]]
        what = (
            "has no age" if entry.age == "" else f"has {quoted(entry.age)}, which is no age group"
        )
        raise unreadable(
            f'Row {entry.number} {what}. Write it as 5, "5-9", "<1" or "85+", or as "Total" or '
            '"Unknown"; or delete the row.'
        ) from None
    return grouping


def _first_repeat(labels: list[Cell]) -> tuple[int, int]:
    first: dict[object, int] = {}
    for row, label in enumerate(labels):
        if first.setdefault(read_age(label), row) != row:
            return first[read_age(label)], row
    raise UnknownLabelError(0)


def _several_rows(source: Source, entries: list[_Entry], one: _Entry, other: _Entry) -> InputError:
    """The refusal of an age that comes more than once, with what tells its rows apart."""
    twins = [entry for entry in entries if read_age(entry.age) == read_age(one.age)] + [other]
    labels: dict[str, list[Cell]] = {}
    for entry in twins[:2000]:
        for column in entry.run.panel.columns:
            is_read = column is entry.run.column or column.role == "value"
            if not is_read and (column.parts or column.role != "code"):
                name = column.role if column.role in ("sex", "year") else column.header
                labels.setdefault(name, []).append(column.cells[entry.row])
        for name in ("sex", "year"):
            if in_header := getattr(entry.run.column, name):
                labels.setdefault(name, []).append(in_header)
    differing = [
        f"{name} ({listed(cells, 4)})" for name, cells in labels.items() if len(set(cells)) > 1
    ]
    start = f"{source.field} has several figures for age {quoted(one.age)}"
    if differing:
        return InputError(
            "where",
            f"{start}, which differ in {' and in '.join(differing[:8])}. Keep one of each with "
            "where, or run them all with by.",
        )
    if one.run.column is not other.run.column and one.number == other.number:
        headers = listed(entry.run.column.header for entry in twins)
        return InputError(
            "columns",
            f"{start}, in the columns headed {headers}. Name the one to use in columns; if two "
            "have the same header, rename one.",
        )
    others = [column.header for column in one.run.panel.columns if column is not one.run.column]
    return unreadable(
        f"{start}: it is repeated in rows {one.number} and {other.number}. Delete one, or add them "
        "up."
        + (f" If one of {listed(others)} tells them apart, use where or by." if others else "")
    )


def _not_a_number(field: str, entry: _Entry) -> Fault:
    header = quoted(entry.run.column.header)
    place = f"{field} at age {quoted(entry.age)} (row {entry.number}, column {header})"
    if is_missing(entry.cell):
        shown = "is empty" if entry.cell == "" else f"is {quoted(entry.cell)}"
        return Fault(
            "file", f"{place} {shown}, so the figure is missing. Give it, or 0 if there are none."
        )
    return Fault(
        "file",
        f"{place} is {quoted(entry.cell)}, which is not a number as this file writes them. "
        "Write the figure alone, with the same decimal mark as the others.",
    )


def _unknown_count(
    source: Source, entries: list[_Entry], read: list[float | None], grouping: Grouping
) -> float:
    if not source.is_counts:
        return 0
    for row in grouping.unknown:
        if read[row] is None and not is_missing(entries[row].cell):
            raise InputError.of([_not_a_number(source.field, entries[row])])
    return sum(read[row] or 0 for row in grouping.unknown)


def _spread(field: str, values: list[float], unknown: float) -> tuple[list[float], Caution]:
    known = sum(values)
    if not known > 0 or min(unknown, *values) < 0:
        raise unreadable(
            f"{field} has {unknown:,.10g} of unknown age, which cannot be spread in proportion: "
            "that needs figures of known age, and none below zero. Correct them, or delete the row."
        )
    return [value * (known + unknown) / known for value in values], Caution(
        "unknown_age",
        f"In {field}, {unknown:,.10g} of unknown age ({unknown / (known + unknown):.2%} of all) "
        "were spread over the ages in proportion. If they are mostly old, as is common, assign "
        "them yourself.",
    )


def _cautions(source: Source, entries: list[_Entry], grouping: Grouping) -> Iterator[Caution]:
    if grouping.assumption:
        yield Caution("assumed_value", grouping.assumption)
    if zeros := [group.start for group in grouping.groups if group.row is None]:
        yield Caution(
            "assumed_value",
            f"{source.field} has no row for {list_ages(zeros)}, which in a table of single years "
            "was taken to mean zero. If rows were lost, add them.",
        )
    reasons = {
        "totals": grouping.totals,
        "groups that overlap others": grouping.overlapping
        + tuple(row for _, row in grouping.repeats),
        "rows that are no age group": grouping.others
        + (() if source.is_counts else grouping.unknown),
    }
    left_out = [
        f"{reason} ({listed((entries[row].label for row in rows), 6)})"
        for reason, rows in reasons.items()
        if rows
    ]
    if left_out:
        yield Caution(
            "rows_ignored",
            f"So that each age counts once, these rows were left out: {'; '.join(left_out)}. "
            "If one of them holds ages that no other row does, correct its label.",
        )


def _rows_may_be_lost(source: Source, grouping: Grouping) -> Caution | None:
    """A first row or a lower bound that is lost leaves no gap: only other rows show it."""
    starts = [group.start for group in grouping.groups]
    lacking = {age.start for age in source.ages if age.start < starts[0]}
    if grouping.are_lower_bounds:
        if source.singles_from is None:
            lacking |= {age.start for age in source.ages if age.bare} - set(starts)
        steps = [older - younger for younger, older in pairwise(starts)]
        lacking |= {
            starts[at] + 5 for at in range(1, len(steps)) if steps[at] == 10 and 5 in steps[at:]
        }
    if not lacking:
        return None
    return Caution(
        "assumed_value",
        f"{source.field} has no row for {list_ages(sorted(lacking))}, although the other rows "
        "suggest one. Its groups were taken as they stand. Check that no row is lost, or filed "
        "under a misspelled name.",
    )


def _total_differs(
    source: Source, read: list[float | None], grouping: Grouping, added: float
) -> Caution | None:
    """The file's own total is the one check that it offers on what was read."""
    totals = [total for row in grouping.totals if (total := read[row]) is not None]
    if not source.is_counts or len(totals) != 1:
        return None
    if abs(totals[0] - added) <= _TOTAL_TOLERANCE * abs(added) + math.sqrt(len(read)):
        return None
    return Caution(
        "rows_ignored",
        f"The file's total of {source.field} is {totals[0]:,.10g}, but its ages add up to "
        f"{added:,.10g}. The ages were used. Check that no row is lost or mistyped.",
    )
