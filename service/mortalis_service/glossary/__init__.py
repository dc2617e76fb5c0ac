"""What each figure, column and table of an answer means. OpenAPI, the docs and reports read this.

Each TOML file here has the terms of one subject. A key `table.column` overrides `column` in that
table, and `[tables]` gives each table's title. A key stands in one file only, and its meaning must
be true of every method that uses it.
"""

import tomllib
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any


@dataclass(frozen=True)
class Term:
    """A name's label, meaning and unit, and the decimals that print shows (`None` for text)."""

    label: str
    meaning: str
    unit: str = "none"
    decimals: int | None = None


def term(name: str, table: str = "summary") -> Term:
    """The meaning of a summary figure, or of a column in a table."""
    return terms().get(f"{table}.{name}") or terms()[name]


@cache
def terms() -> dict[str, Term]:
    """All the terms."""
    return {name: Term(**entry) for name, entry in _section("terms").items()}


@cache
def table_titles() -> dict[str, str]:
    """Each table's title."""
    return _section("tables")


@cache
def warning_meanings() -> dict[str, str]:
    """What each warning code stands for."""
    return _section("warnings")


@cache
def subjects() -> dict[str, dict[str, Any]]:
    """Each file's contents."""
    paths = sorted(files(__name__).iterdir(), key=lambda path: path.name)
    return {
        path.name.removesuffix(".toml"): tomllib.loads(path.read_text(encoding="utf-8"))
        for path in paths
        if path.name.endswith(".toml")
    }


def _section(name: str) -> dict[str, Any]:
    return {key: value for file in subjects().values() for key, value in file.get(name, {}).items()}
