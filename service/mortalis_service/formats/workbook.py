"""Answers as a workbook: what stands on which sheet."""

import io
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import UTC, datetime

from mortalis.version import __version__
from mortalis_service.answer import Answer
from mortalis_service.batch.running import BatchRun
from mortalis_service.formats import layout
from mortalis_service.formats.layout import PrintColumn, PrintTable, Remark
from mortalis_service.formats.worksheet import Book, Sheet
from mortalis_service.method import Method

# The same request must give the same bytes.
_CREATED = datetime(2000, 1, 1, tzinfo=UTC)
_LONGEST_SHOWN_OPTION = 24


def single(answer: Answer) -> bytes:
    """One answer."""
    layout.check_cells(answer)
    method, options = answer.method, layout.options(answer)
    tables = [layout.answer_table(answer, name) for name in answer.tables]
    given = {name: value for name, value in options.items() if name in answer.arguments}
    file = io.BytesIO()
    with _book(file, method) as book:
        summary = book.sheet("Summary", method.name, method.purpose)
        summary.figures(layout.figures(answer))
        warnings = [(warning.code, warning.message) for warning in answer.warnings]
        summary.section("Warnings", warnings or [("None", "")])
        summary.section("Options", options.items())
        _add_tables(book, summary, method, tables, _caption(method, given, bool(warnings)))
    return file.getvalue()


def batch(run: BatchRun) -> bytes:
    """A row per item on the summary sheet, and the items' tables stacked on the others."""
    outcomes, method, by = layout.gather(run), run.method, run.batch.by
    tables = [layout.batch_table(outcomes, by, name) for name in layout.table_names(outcomes)]
    rows = layout.batch_summary(outcomes, by)
    warnings, errors = layout.batch_warnings(outcomes), layout.batch_errors(outcomes)
    shared, own = layout.batch_options(outcomes)
    count = (
        f"{len(layout.answered(outcomes)):,} of {len(outcomes):,} items answered. "
        f"{'Errors, warnings' if errors else 'Warnings'}, options and the source follow the table."
    )
    file = io.BytesIO()
    with _book(file, method) as book:
        summary = book.sheet("Summary", method.name, count)
        summary.table(rows, has_notes=True)
        summary.section("Errors", [(str(error.id), error.message) for error in errors])
        summary.section("Warnings", list(map(_warning, warnings)) or [("None", "")])
        summary.section("Options", shared.items())
        summary.section("Options by item", [(str(item), _listed(used)) for item, used in own])
        caption = _caption(method, {}, bool(warnings))
        if errors:
            caption += " Items that failed are left out: see Summary."
        _add_tables(book, summary, method, tables, caption, rows.columns)
    return file.getvalue()


@contextmanager
def _book(file: io.BytesIO, method: Method) -> Iterator[Book]:
    import xlsxwriter

    workbook = xlsxwriter.Workbook(file, {"in_memory": True})
    workbook.set_properties({"title": method.name, "created": _CREATED})
    yield Book(workbook, footer=f"mortalis {__version__}")
    workbook.close()


def _add_tables(
    book: Book,
    summary: Sheet,
    method: Method,
    tables: list[PrintTable],
    caption: str,
    on_summary: Iterable[PrintColumn] = (),
) -> None:
    """The tables' sheets, and what the summary says of their source and their columns."""
    source = [
        ("Method", method.name),
        ("Assumptions", method.assumptions),
        ("Reference", method.reference),
        ("Software", f"mortalis {__version__}, {method.path}"),
    ]
    summary.section("Source", source)
    columns = [*on_summary, *(column for table in tables for column in table.columns)]
    meanings = {(c.name, _meaning(c)): None for c in columns if c.term.meaning}
    summary.section("Columns", meanings)
    for table in tables:
        book.sheet(table.title, table.title, caption).table(table)


def _caption(method: Method, given: dict[str, str], has_warnings: bool) -> str:
    """What a table needs above it to stand alone on a page."""
    brief = {name: value for name, value in given.items() if len(value) <= _LONGEST_SHOWN_OPTION}
    caption = f"{method.name} ({_listed(brief)})." if brief else f"{method.name}."
    caption += f" Method: {method.reference}"
    return caption + (" Read the warnings on Summary." if has_warnings else "")


def _warning(remark: Remark) -> tuple[str, str]:
    about = "All items" if remark.id is None else str(remark.id)
    return about, f"{remark.code}: {remark.message}"


def _listed(options: dict[str, str]) -> str:
    return "; ".join(f"{name} = {value}" for name, value in options.items())


def _meaning(column: PrintColumn) -> str:
    term = column.term
    return term.meaning if term.unit == "none" else f"{term.meaning} Unit: {term.unit}."
