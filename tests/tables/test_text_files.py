"""Encodings, separators and other ways in which a text is saved."""

import csv
import io
import random
from functools import partial

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mortalis.errors import InputError
from mortalis_schemas.limits import TooLargeError
from mortalis_service.uploads import UploadedFile, preview
from tests.tables.office_files import (
    AGE,
    DEATHS,
    LABELS,
    POPULATION,
    STARTS,
    as_text,
    as_workbook,
    holds,
    items,
    one,
    plain,
    refused,
    rows_of,
)
from tests.tables.test_table_layouts import BY_DISTRICT_AND_SEX, BY_SEX, ONE_POPULATION

WORDED = ["Under 1 year", *(label.replace("-", " to ") for label in LABELS[1:-1]), "85 and over"]
FRENCH = [["Âge", "Décès", "Population"], *plain()[1:]]


def aligned(rows, form="{:<14}{:>9}{:>13}"):
    return "\n".join(form.format(*row) if len(row) > 1 else "".join(row) for row in rows).encode()


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings(encoding):
    assert holds(one(as_text(FRENCH, ";", encoding)))


def test_an_encoding_that_must_be_named():
    file = as_text(FRENCH, ";", "cp850")
    assert refused(file)
    assert holds(one(file, encoding="cp850"))
    assert {
        refused(file, encoding=name).field for name in ("utf-8", "no", "zlib", "punycode", "\0")
    } == {"encoding"}


@pytest.mark.parametrize(
    "file",
    [
        b"sep=;\r\n" + as_text(plain(), ";"),
        as_text(plain(), line_end="\r"),
        as_text(plain(), line_end="\r\r\n") + b"\x1a",
        as_text(plain(), " , "),
        as_text([["Age", "Deaths 2019", "Population 2019"], *plain(WORDED)[1:]], ", "),
        as_text([plain()[0], ["-", "-", "-"], *plain()[1:]]),
        as_text(plain(), line_end=",,\n"),
        as_text([["Deaths; population | by age"], *plain()]),
        as_text([[f'="{row[0]}"', *row[1:]] for row in plain()], ";"),
        as_text([["", *row, ""] for row in [plain()[0], ["---"] * 3, *plain()[1:]]], "|"),
        as_text([[";".join(map(str, row))] for row in plain()], ";"),
        as_workbook([[",".join(map(str, row))] for row in plain()]),
        as_text(plain(), " "),
        b'""\n' + as_text(plain(), " "),
        as_text(plain(WORDED), " "),
        as_text(plain(WORDED), " ").replace(b'"', b""),
        aligned(plain(WORDED)),
        aligned(
            [
                ["Table 1. Deaths in 2019"],
                ["-" * 36],
                ["Age group", "Deaths", "Population"],
                *rows_of(WORDED, DEATHS, [f"{n:,}".replace(",", " ") for n in POPULATION]),
                ["Source: register, 2020"],
            ]
        ),
        aligned([plain()[0], *rows_of(LABELS, [f"{n},0" for n in DEATHS], POPULATION)]),
    ],
    ids=range(19),
)
def test_ways_of_saving(file):
    assert holds(one(file))


def test_an_empty_cell_of_aligned_text_does_not_shift_the_rest():
    rows = plain()
    rows[7][1] = ""
    assert 'column "Deaths") is empty' in refused(aligned(rows)).detail
    assert "25-29" in refused(as_text(rows, " ")).detail


def test_a_quote_that_is_never_closed():
    assert "quotation mark" in refused(as_text(plain()).replace(b"60-64", b'"60-64')).detail


@pytest.mark.parametrize(
    ("data", "mentions"),
    [
        (b"", "empty"),
        (b" \r\n", "empty"),
        (b"\xef\xbb\xbf", "empty"),
        (b",,\n,,\n", "empty"),
        (b"%PDF-1.7\n", "PDF"),
        (b"\x89PNG\r\n", "image"),
        (b"\x1f\x8b\x08", "compressed"),
        (b"<html><table>", "web page"),
        (b'{"age": [0]}', "JSON"),
        (bytes(range(128)) * 9, "binary"),
        (b"Age,Deaths,Population\n", "no table"),
        (b"Dear colleague,\nthe table follows.", "no table"),
    ],
)
def test_what_is_no_table(data, mentions):
    fault = refused(data)
    assert (fault.field, mentions in fault.detail) == ("file", True)


def test_limits(monkeypatch):
    monkeypatch.setenv("MORTALIS_MAX_SHEET_CELLS", "60")
    assert holds(one(plain()))
    monkeypatch.setenv("MORTALIS_MAX_SHEET_CELLS", "59")
    with pytest.raises(TooLargeError):
        one(plain())


LANGUAGES = [
    (
        ["Age group", "Deaths", "Population"],
        "Under 1",
        "{}-{}",
        "85 and over",
        "All ages",
        "Source",
    ),
    (
        ["Âge", "Décès", "Effectif"],
        "Moins de 1 an",
        "{} à {} ans",
        "85 ans ou plus",
        "Ensemble",
        "Note",
    ),
    (
        ["Edad", "Defunciones", "Población"],
        "Menos de 1 año",
        "De {} a {} años",
        "85 y más",
        "Total",
        "Fuente",
    ),
    (["Idade", "Óbitos", "População"], "Menor de 1 ano", "{} – {}", "85 ou mais", "Total", "Fonte"),
]
COLUMN = st.lists(st.integers(0, 10**9), min_size=19, max_size=19)


@settings(max_examples=300)
@given(data=st.data(), columns=st.tuples(COLUMN, COLUMN), places=st.sampled_from([0, 1, 2, 4]))
def test_random_tables_in_random_dialects_come_back_exactly(data, columns, places):
    def draw(*options):
        return data.draw(st.sampled_from(options))

    header, infant, closed, oldest, total, source = draw(*LANGUAGES)
    decimal = draw(".", ",")
    thousands = draw("", " ", "\xa0", "'", "," if decimal == "." else ".")
    marks = str.maketrans({".": decimal, ",": thousands})
    labels = [infant, "1-4", *(closed.format(age, age + 4) for age in STARTS[2:-1]), oldest]
    figures = [[count / 10**places for count in column] for column in columns]
    cells = [
        [f"{value:,.{places}f}".translate(marks) for value in [*each, sum(each)]]
        for each in figures
    ]
    rows = rows_of([*labels, total], *cells)[: draw(19, 20)]
    order, case, indent = (
        data.draw(st.permutations(range(3))),
        draw(str, str.upper, str.lower),
        draw(0, 2),
    )
    rows = [
        [""] * indent + [case(row[at]) for at in order]
        for row in [header, *data.draw(st.permutations(rows))]
    ]
    rows.insert(data.draw(st.integers(0, len(rows))), [])
    rows = (
        draw([], [["Table 4. Mortality, 2019; final"], []])
        + rows
        + draw([], [[], [f"{source}: register, 2021"]])
    )
    text = io.StringIO()
    quoting, line_end = draw(csv.QUOTE_MINIMAL, csv.QUOTE_ALL), draw("\n", "\r\n", "\r")
    csv.writer(text, delimiter=draw(*",;\t|"), quoting=quoting, lineterminator=line_end).writerows(
        rows
    )
    file = text.getvalue().encode(draw("utf-8", "utf-8-sig", "utf-16", "cp1252"))
    try:
        request = one(file).request
    except InputError as error:
        # Only whole numbers that are set off by a point or a comma can be in doubt.
        assert (error.faults[0].field, places, thousands in ".,") == ("decimal", 0, True)
        request = one(file, decimal=decimal).request
    assert request == {"age": AGE, "deaths": figures[0], "population": figures[1]}


def test_spoiled_files_are_read_or_refused():
    """Anything but a refusal that is raised fails the test."""
    rng = random.Random(1)
    layouts = [*ONE_POPULATION.values(), *BY_SEX.values(), *BY_DISTRICT_AND_SEX.values()]
    junk = [
        "",
        "",
        "-",
        "..",
        "Total",
        "Males",
        "Age",
        "Unknown",
        "Y_OPEN",
        "0",
        "85+",
        2019,
        "1e308",
        '"',
        "Sex",
    ]
    forms = [
        {},
        {"by": "sex"},
        {"options": {"sex": "both"}},
        {"where": {"year": 2019}},
        {"columns": {"age": "Age"}},
    ]
    outcomes = set()
    for _ in range(600):
        rows = [list(row) for row in rng.choice(layouts)][: rng.choice([2, 3, 5, 200, 200, 200])]
        for _ in range(rng.choice([1, 2, 10])):
            row = rng.choice(rows[: rng.choice([3, 200])])
            at = rng.randrange(len(row) + 1)
            row[at : at + rng.choice([0, 1, 1, 9])] = rng.sample(junk, rng.choice([0, 1, 1]))
        file = as_text(rows, rng.choice(",,;\t "))
        path = rng.choice(["/lifetable", "/lifetable", "/adjust/split", "/model-table/lookup"])
        for read in partial(items, file, path), partial(preview, UploadedFile("", file)):
            try:
                form = rng.choice(forms)
                outcomes.add(bool(read(**form) if read.func is items else read(form)))
            except InputError:
                outcomes.add("refused")
    assert outcomes == {True, "refused"}
