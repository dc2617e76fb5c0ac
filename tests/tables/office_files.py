"""A made-up population, and ways to write it and to read it back."""

import io

import openpyxl
import pytest

from mortalis.errors import InputError
from mortalis_service.methods import METHODS
from mortalis_service.uploads import UploadedFile, read_upload

STARTS = [0, 1, *range(5, 90, 5)]
AGE = [*STARTS[:-1], "85+"]
LABELS = ["0", "1-4", *(f"{age}-{age + 4}" for age in range(5, 85, 5)), "85+"]
DEATHS = [600, 156, 57, 46, 79, 98, 113, 129, 150, 177, 216, 266, 326, 384, 450, 480, 488, 420, 400]
POPULATION = [20000, 78000, *range(95000, 2000, -5500)]
# Every sex, year and district differs in every cell, so that a mix-up cannot go unseen.
_SHIFTS = {"male": 7, "female": 0, "both": 1000, 2019: 0, 2020: 20, "Kandy": 0, "Galle": 100}


def deaths(*labels):
    return [count + sum(_SHIFTS[label] for label in labels) for count in DEATHS]


def population(*labels):
    return [count + 3 * sum(_SHIFTS[label] for label in labels) for count in POPULATION]


def rows_of(*columns):
    """Rows from columns; one that is not a list is repeated."""
    size = max(len(column) for column in columns if isinstance(column, list))
    full = [column if isinstance(column, list) else [column] * size for column in columns]
    return [list(row) for row in zip(*full, strict=True)]


def plain(labels=LABELS):
    return [["Age", "Deaths", "Population"], *rows_of(labels, DEATHS, POPULATION)]


def as_text(rows, separator=",", encoding="utf-8", line_end="\n"):
    def cell(value):
        text = str(value)
        needs_quotes = any(mark in text for mark in (separator, '"', "\n"))
        return '"' + text.replace('"', '""') + '"' if needs_quotes else text

    return "".join(separator.join(map(cell, row)) + line_end for row in rows).encode(encoding)


def as_workbook(*sheets, **named):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for name, rows in [*((f"Sheet{at}", rows) for at, rows in enumerate(sheets)), *named.items()]:
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
    saved = io.BytesIO()
    workbook.save(saved)
    return saved.getvalue()


def items(files, path="/lifetable", **form):
    """The items by id. `files` is one file or a dict of them, each as bytes or as rows."""
    files = files if isinstance(files, dict) else {"file": files}
    sent = {
        name: UploadedFile(f"{name}.csv", data if isinstance(data, bytes) else as_text(data))
        for name, data in files.items()
    }
    return {item.id: item for item in read_upload(METHODS[path], sent, form).items}


def one(files, path="/lifetable", **form):
    return items(files, path, **form)[""]


def refused(files, path="/lifetable", **form):
    """The first fault of files that must be refused."""
    with pytest.raises(InputError) as caught:
        items(files, path, **form)
    return caught.value.faults[0]


def warned(item):
    return {warning.code for warning in item.warnings}


def holds(item, *labels):
    """Whether an item has the made-up population's figures for these labels."""
    assert item.problem is None, item.problem
    found = {name: item.request[name] for name in ("age", "deaths", "population")}
    assert found == {"age": AGE, "deaths": deaths(*labels), "population": population(*labels)}
    return True
