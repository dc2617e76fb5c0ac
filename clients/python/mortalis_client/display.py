"""Tables for people, in a terminal and in a notebook. Only here are numbers rounded."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from html import escape
from typing import Any

_MOST_ROWS, _END_ROWS = 40, 10
_MOST_DECIMALS = 6


@dataclass(frozen=True)
class Grid:
    """A table's cells as text. `numeric` says which columns are set flush right."""

    title: str
    header: list[str]
    rows: list[tuple[str, ...]]
    numeric: list[bool]


Block = str | Grid
"""A line of prose, or a table."""


def grid(title: str, columns: Mapping[str, Sequence[Any]]) -> Grid:
    """A table, with its middle left out if it is long."""
    count = max(map(len, columns.values()), default=0)
    cells = []
    for values in columns.values():
        if count > _MOST_ROWS:
            ends = _cells([*values[:_END_ROWS], *values[-_END_ROWS:]])
            cells.append([*ends[:_END_ROWS], "...", *ends[_END_ROWS:]])
        else:
            cells.append(_cells(values))
    numeric = [not any(isinstance(value, str) for value in values) for values in columns.values()]
    title += f" ({count:,} rows)" if count > _MOST_ROWS else ""
    return Grid(title, list(columns), list(zip(*cells, strict=True)), numeric)


def figures(title: str, summary: Mapping[str, Any]) -> Grid:
    """A summary, with a row for each figure."""
    rows: list[tuple[str, ...]] = [(name, _cells([value])[0]) for name, value in summary.items()]
    return Grid(title, [], rows, [False, True])


def as_text(blocks: Sequence[Block]) -> str:
    """For a terminal."""
    return "\n\n".join(_safe(b) if isinstance(b, str) else _text_table(b) for b in blocks)


def as_html(blocks: Sequence[Block]) -> str:
    """For a notebook. The classes keep MathJax from reading a user's $ as mathematics."""
    parts = (f"<p>{escape(b)}</p>" if isinstance(b, str) else _html_table(b) for b in blocks)
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def _cells(values: Sequence[Any]) -> list[str]:
    decimals = _decimals([abs(value) for value in values if isinstance(value, float)])
    return [_cell(value, decimals) for value in values]


def _cell(value: object, decimals: int) -> str:
    if not isinstance(value, float):
        return "" if value is None else str(value)
    return f"{value:.1e}" if 0 < abs(value) < 10**-decimals else f"{value:.{decimals}f}"


def _decimals(sizes: list[float]) -> int:
    """Enough for five digits of a column's largest number, and two of its smallest."""
    if all(size.is_integer() for size in sizes):
        return 0
    powers = [math.floor(math.log10(size)) for size in sizes if size]
    return min(max(4 - max(powers), 1 - min(powers), 0), _MOST_DECIMALS)


def _safe(text: str) -> str:
    """A label from a file must not move the terminal's cursor."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def _text_table(table: Grid) -> str:
    rows = [[_safe(cell) for cell in row] for row in (table.header, *table.rows) if row]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = (
        "  ".join(
            cell.rjust(width) if numeric else cell.ljust(width)
            for cell, width, numeric in zip(row, widths, table.numeric, strict=True)
        ).rstrip()
        for row in rows
    )
    return "\n".join([_safe(table.title), *lines])


def _html_table(table: Grid) -> str:
    def row(tag: str, cells: Sequence[str]) -> str:
        sides = ("right" if numeric else "left" for numeric in table.numeric)
        inner = (
            f'<{tag} style="text-align:{side}">{escape(cell)}</{tag}>'
            for cell, side in zip(cells, sides, strict=True)
        )
        return f"<tr>{''.join(inner)}</tr>"

    head = f"<thead>{row('th', table.header)}</thead>" if table.header else ""
    body = "".join(row("td", cells) for cells in table.rows)
    return f"<table><caption>{escape(table.title)}</caption>{head}<tbody>{body}</tbody></table>"
