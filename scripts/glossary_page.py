"""The glossary as a page of the manual."""

from collections.abc import Iterable, Sequence

from mortalis_service import glossary

_INTRODUCTION = """\
# Glossary

What the names in an answer mean: its [figures and columns](#figures-and-columns), its
[tables](#tables) and its [warning codes](#warning-codes). The fields of requests are in
[openapi.yaml](../openapi.yaml), and at `/docs` on a running service.

## Figures and columns

A name means the same in every answer, except where it is listed again as `table.name`."""


def glossary_page() -> str:
    """The page, in Markdown."""
    terms = ((name, t.label, t.meaning, _unit(t.unit)) for name, t in glossary.terms().items())
    parts = [
        _INTRODUCTION,
        _table(["Name", "Label", "Meaning", "Unit"], terms),
        "## Tables",
        _table(["Name", "Title"], glossary.table_titles().items()),
        "## Warning codes",
        _table(["Code", "Meaning"], glossary.warning_meanings().items()),
    ]
    return "\n\n".join(parts) + "\n"


def _unit(unit: str) -> str:
    return "" if unit == "none" else unit


def _table(header: Sequence[str], entries: Iterable[Sequence[str]]) -> str:
    """A row per entry, in the alphabetical order of their names. `age` leads `table.age`."""
    ordered = sorted(entries, key=lambda entry: entry[0].lower().split(".")[::-1])
    rows = [header, ["---"] * len(header), *([f"`{name}`", *rest] for name, *rest in ordered)]
    return "\n".join(f"| {' | '.join(map(_cell, row))} |" for row in rows)


def _cell(text: str) -> str:
    return " ".join(text.split()).replace("|", "\\|")
