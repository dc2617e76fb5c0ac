"""Microdata, from text, workbooks, Stata and SPSS."""

import numpy as np
import pandas as pd
import pyreadstat
import pytest

from mortalis_schemas.limits import TooLargeError
from tests.tables.office_files import as_text, as_workbook, items, one, refused

PATH = "/child-mortality/birth-history"
_RNG = np.random.default_rng(1)
SIZE = 1500  # more than one chunk
BIRTHS = pd.DataFrame(
    {
        "v025": _RNG.integers(1, 3, SIZE),
        "v005": _RNG.integers(10**5, 10**7, SIZE),
        "v008": 1390,
        "v021": _RNG.integers(1, 30, SIZE),
        "b3": _RNG.integers(1200, 1330, SIZE),
        "b7": np.where(_RNG.random(SIZE) < 0.1, _RNG.integers(0, 60, SIZE), np.nan),
    }
)
FIELDS = {
    "birth": "b3",
    "interview": "v008",
    "age_at_death": "b7",
    "weight": "v005",
    "cluster": "v021",
}
ROWS = [
    list(BIRTHS),
    *(["" if np.isnan(cell) else int(cell) for cell in row] for row in BIRTHS.to_numpy()),
]


def has_births(item, births=BIRTHS):
    for field, name in FIELDS.items():
        np.testing.assert_array_equal(item.request[field], births[name])
        assert isinstance(item.request[field], np.ndarray)
    return True


def dataset(tmp_path, write, **options):
    write(
        BIRTHS,
        tmp_path / "births",
        variable_value_labels={"v025": {1: "urban", 2: "rural"}},
        **options,
    )
    return (tmp_path / "births").read_bytes()


@pytest.mark.parametrize(
    "file",
    [
        BIRTHS.to_csv(na_rep="NA").encode(),
        BIRTHS.rename(columns=str.upper).to_csv(sep=";", decimal=",", index=False).encode("utf-16"),
        BIRTHS.to_string(na_rep=".", index=False).encode(),
        as_text(
            [["Births recode"], [], *ROWS[:700], [""] * 6, *ROWS[700:], ["Source: survey"]], "\t"
        ),
        as_workbook([["Read me"]], [["Births recode"], *ROWS]),
    ],
    ids=["R", "semicolons", "aligned", "titled", "xlsx"],
)
def test_text_and_workbooks(file):
    assert has_births(one(file, PATH))


@pytest.mark.parametrize(
    ("write", "options"),
    [
        (pyreadstat.write_dta, {}),
        (pyreadstat.write_dta, {"version": 10}),
        (pyreadstat.write_sav, {"compress": True}),
    ],
)
def test_stata_and_spss(tmp_path, write, options):
    file = dataset(tmp_path, write, **options)
    found = items(file, PATH, by="v025", columns={"group": "v025"})
    assert has_births(found["rural"], BIRTHS[BIRTHS.v025 == 2])
    assert set(found["urban"].request["group"]) == {"urban"}
    assert "damaged" in refused(file[: len(file) // 2], PATH).detail


def test_where():
    assert has_births(one(ROWS, PATH, where={"V025": 1}), BIRTHS[BIRTHS.v025 == 1])


@pytest.mark.parametrize(
    ("place", "cell", "mentions"),
    [
        (4, "", "birth (row 901"),
        (5, "ten", "not a number"),
        (5, "-", "dash"),
        (3, "", "cluster"),
        (6, 1, "more cells"),
    ],
)
def test_faulty_cells(place, cell, mentions):
    rows = [list(row) for row in ROWS]
    rows[900][place : place + 1] = [cell]
    assert mentions in refused(rows, PATH).detail


def test_a_missing_column():
    assert "age_at_death" in refused([row[:5] for row in ROWS], PATH).detail


def test_the_limit_on_rows(monkeypatch, tmp_path):
    monkeypatch.setenv("MORTALIS_MAX_ROWS", str(SIZE))
    assert has_births(one(ROWS, PATH))
    monkeypatch.setenv("MORTALIS_MAX_ROWS", str(SIZE - 1))
    for file in ROWS, dataset(tmp_path, pyreadstat.write_dta):
        with pytest.raises(TooLargeError):
            one(file, PATH)
