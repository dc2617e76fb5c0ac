"""Workbooks: sheets, the three formats, and files that must not harm the worker."""

import datetime
import io
import random
import struct
import zipfile
from xml.sax.saxutils import escape

import openpyxl
import pytest

from mortalis.errors import InputError
from mortalis_schemas.limits import TooLargeError
from mortalis_service.tables.loading import isolation
from tests.tables.office_files import (
    DEATHS,
    LABELS,
    POPULATION,
    as_workbook,
    holds,
    one,
    plain,
    refused,
    rows_of,
)

SHEET = "xl/worksheets/sheet1.xml"


def zipped(parts):
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return saved.getvalue()


def parts_of(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def with_cell(place, value="x"):
    workbook = openpyxl.load_workbook(io.BytesIO(as_workbook(plain())))
    workbook.active[place] = value
    workbook.active[place].number_format = "0.00"
    workbook.save(saved := io.BytesIO())
    return saved.getvalue()


def as_ods(rows, more="", manifest=""):
    def cell(value):
        kind = "string" if isinstance(value, str) else f'float" office:value="{value}'
        text = f"<text:p>{escape(str(value))}</text:p>"
        return f'<table:table-cell office:value-type="{kind}">{text}</table:table-cell>'

    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": f"<manifest:manifest>{manifest}</manifest:manifest>",
            "content.xml": f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="Deaths">{body}{more}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        }
    )


def repeated(kind):
    return (
        '<table:table-row table:number-rows-repeated="1000000"><table:table-cell '
        f'table:number-columns-repeated="1000" {kind}/></table:table-row>'
    )


def as_xls(cells):
    """A BIFF8 workbook in a compound file, with the value at each (row, column)."""

    def record(kind, body=b""):
        return struct.pack("<HH", kind, len(body)) + body

    def begin(kind):
        return record(0x809, struct.pack("<HHHHII", 0x600, kind, 0, 0, 0, 6))

    def cell(place, value):
        if isinstance(value, str):
            return record(0x204, struct.pack("<HHHHB", *place, 0, len(value), 0) + value.encode())
        return record(0x203, struct.pack("<HHHd", *place, 0, value))

    def entry(name, kind, child, start, size):
        name = (name + "\0").encode("utf-16-le")
        return struct.pack("<64sHBBiii36xiQ", name, len(name), kind, 1, -1, -1, child, start, size)

    book = begin(5) + record(0x85, struct.pack("<IHBB", 37, 0, 1, 0) + b"A") + record(0xA)
    book += begin(0x10) + b"".join(cell(*each) for each in cells.items()) + record(0xA)
    head = struct.pack(
        "<8s16x5H6x5I4i",
        bytes.fromhex("d0cf11e0a1b11ae1"),
        62,
        3,
        0xFFFE,
        9,
        6,
        0,
        1,
        1,
        0,
        4096,
        -2,
        0,
        -2,
        0,
    )
    sectors = struct.pack("<10i", -3, -2, *range(3, 10), -2)
    directory = entry("Root Entry", 5, 1, -2, 0) + entry("Workbook", 2, -1, 2, 4096)
    return (
        (head + bytes(4)).ljust(512, b"\xff")
        + sectors.ljust(512, b"\xff")
        + directory.ljust(512, b"\0")
        + book.ljust(4096, b"\0")
    )


CELLS = {
    (row, column): cell for row, cells in enumerate(plain()) for column, cell in enumerate(cells)
}


def test_ods_and_xls():
    assert holds(one(as_ods(plain(), more=repeated(""))))
    assert holds(one(as_xls(CELLS)))


def test_ages_that_became_dates():
    rows = plain()
    for row, day in (2, (2023, 1, 4)), (3, (2023, 9, 5)), (4, (2014, 10, 1)):
        rows[row][0] = datetime.date(*day)
    assert holds(one(as_workbook(rows)))


def test_rows_are_numbered_as_the_spreadsheet_does():
    rows = [[], [], *(["", *row] for row in plain())]
    rows[9][2] = "#DIV/0!"
    assert "row 10" in refused(as_workbook(rows)).detail


def test_the_only_sheet_with_a_table():
    contents = [["Contents"], [1, "Deaths by age"], [2, "Notes"]]
    assert holds(one(as_workbook(Contents=contents, Data=plain(), Empty=[])))


def test_several_sheets_with_tables():
    file = as_workbook(Males=plain()[:9], Females=plain())
    fault = refused(file)
    assert (fault.field, '"Males", "Females"' in fault.detail) == ("sheet", True)
    assert holds(one(file, sheet="females"))
    assert '"Males"' in refused(file, sheet="Both").detail


def test_a_sheet_for_each_file():
    file = as_workbook(
        D=[["Age", 2019], *rows_of(LABELS, DEATHS)], P=[["Age", 2019], *rows_of(LABELS, POPULATION)]
    )
    assert holds(
        one({"deaths": file, "population": file}, sheet='{"deaths": "D", "population": "P"}')
    )


@pytest.mark.parametrize(
    "make",
    [
        lambda: with_cell("XFD1048576"),
        lambda: with_cell("CV1048576"),
        lambda: as_ods(plain(), more=repeated('office:value-type="float" office:value="1"')),
        lambda: zipped(parts_of(as_workbook(plain())) | {"xl/padding.xml": bytes(65 * 2**20)}),
    ],
    ids=["last cell", "last row", "repeated cells", "zip bomb"],
)
def test_a_small_workbook_that_is_too_large_is_never_opened(make, monkeypatch):
    monkeypatch.setattr(isolation.subprocess, "run", None)
    with pytest.raises(TooLargeError) as caught:
        one(make())
    assert caught.value.field == "file"


def test_a_far_cell_that_the_guard_does_not_see_costs_only_the_child():
    parts = parts_of(with_cell("XFD1048576"))
    parts[SHEET] = parts[SHEET].replace(b"XFD1048576", b"xfd1048576")
    for file in (
        zipped(parts),
        as_xls(CELLS | {(65535, 255): 1}),
        as_xls(CELLS | {(65535, 65535): 1}),
    ):
        with pytest.raises((InputError, TooLargeError), match="damaged"):
            one(file)


def test_a_far_cell_within_the_limit_or_with_only_a_format():
    assert holds(one(with_cell("A1048576")))
    assert holds(one(with_cell("XFD1048576", None)))


def test_one_long_text_in_many_cells(monkeypatch):
    monkeypatch.setenv("MORTALIS_MAX_BODY_BYTES", "100000")
    xlsxwriter = pytest.importorskip("xlsxwriter")
    with xlsxwriter.Workbook(saved := io.BytesIO(), {"in_memory": True}) as workbook:
        workbook.add_worksheet().write_column(0, 0, ["x" * 30_000] * 10)
    with pytest.raises(TooLargeError, match="text"):
        one(saved.getvalue())


@pytest.mark.parametrize(
    ("make", "mentions"),
    [
        (lambda: as_workbook(plain())[:2000], "damaged"),
        (
            lambda: zipped(
                parts_of(as_workbook(plain())) | {SHEET: b"<worksheet><sheetData><row><c"}
            ),
            "damaged",
        ),
        (lambda: as_xls(CELLS)[:600], "damaged"),
        (lambda: as_xls(CELLS) + "EncryptedPackage".encode("utf-16-le"), "password"),
        (lambda: as_ods(plain(), manifest="<manifest:encryption-data/>"), "password"),
        (lambda: zipped({"table.csv": "Age,Deaths"}), "zip archive"),
        (lambda: zipped({"content.xml": '<!DOCTYPE a [<!ENTITY b "c">]><a/>'}), "damaged"),
        (lambda: as_workbook([]), "empty"),
    ],
)
def test_refusals(make, mentions):
    fault = refused(make())
    assert (fault.field, mentions in fault.detail) == ("file", True)


@pytest.mark.parametrize(
    "make", [lambda: as_workbook(plain()), lambda: as_ods(plain()), lambda: as_xls(CELLS)]
)
def test_spoiled_workbooks_are_read_or_refused(make):
    rng, whole, refusals = random.Random(1), make(), 0
    for _ in range(15):
        data = bytearray(whole)
        for _ in range(rng.choice([1, 5, 50])):
            data[rng.randrange(len(data))] = rng.randrange(256)
        try:
            one(bytes(data))
        except (InputError, TooLargeError):
            refusals += 1
    assert refusals
