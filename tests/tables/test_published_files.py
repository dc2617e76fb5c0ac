"""Real files give the facts that their publishers state, as they are and saved again."""

import pytest

from mortalis_service.methods import METHODS, run
from mortalis_service.tables.cells import text_of
from mortalis_service.tables.loading.sheets import Dialect, load
from tests.support import SHARED, needs_shared
from tests.tables.office_files import as_text, as_workbook, items, one, warned

pytestmark = needs_shared


def _number_or_text(cell):
    try:
        return float(cell)
    except ValueError:
        return cell


def _with_commas(cell):
    text = text_of(cell).replace(",", " ") if str(cell)[:1].isdigit() else cell
    return text.replace(".", ",") if isinstance(_number_or_text(text), float) else text.upper()


@pytest.fixture(params=["as published", "xlsx", "decimal commas and capitals"])
def sample(request):
    def read(name):
        data = (SHARED / "samples" / name).read_bytes()
        if request.param == "as published":
            return data
        rows = [row.cells for row in load(data, Dialect()).sheets[0].rows]
        if request.param == "xlsx":
            return as_workbook([[], *(["", *map(_number_or_text, row)] for row in rows)])
        return as_text(
            [["Saved again"], [], *(map(_with_commas, row) for row in rows)], ";", "utf-16"
        )

    return read


def e0(item):
    return run(METHODS["/lifetable"], item.request).summary["e0"]


def test_iceland(sample):
    files = {
        "deaths": sample("iceland_deaths_MAN05221.csv"),
        "population": sample("iceland_population_MAN02008.csv"),
    }
    found = items(files, by="year,sex")
    assert len(found) == 50
    pair = found["2022/male"], found["2022/female"]
    assert [sum(item.request["deaths"]) for item in pair] == [1365, 1328]
    assert [e0(item) for item in pair] == pytest.approx([80.9, 83.5], abs=0.1)


def test_new_zealand(sample):
    files = {
        "deaths": sample("nz_deaths_VSD349204.csv"),
        "population": sample("nz_population_DPE403905.csv"),
    }
    pair = items(files, by="sex", where={"year": 2022}).values()
    assert [(sum(item.request["deaths"]), len(item.request["age"])) for item in pair] == [
        (19761, 21),
        (18807, 21),
    ]
    assert [e0(item) for item in pair] == pytest.approx([80.1, 83.5], abs=0.1)


def test_the_human_mortality_database(sample):
    found = items(
        sample("hmd_usa_fltper_5x1.txt"),
        by="year",
        options={"sex": "female"},
        columns={"nmx": "mx"},
    )
    assert len(found) == 81
    assert [e0(found["1933"]), e0(found["2013"])] == pytest.approx([62.78, 81.39], abs=0.06)


def test_uruguay(sample):
    found = items(
        {"values": sample("uruguay_deaths_redatam.xlsx")},
        "/adjust/split",
        by="sex",
        where={"year": 2020},
    )
    assert list(found) == ["male", "female", "both"]
    for sex, total, unknown, infants in ("male", 16340, 11, 127), ("female", 16298, 1, 95):
        values = found[sex].request["values"]
        assert [sum(values), values[0]] == pytest.approx(
            [total, infants * total / (total - unknown)]
        )
        assert "unknown_age" in warned(found[sex])


def test_brazil(sample):
    path = "/completeness/ggb"
    found = items(sample("brazil_regions_2000_2010.txt"), path, by="cod,sex", options={"years": 1})
    assert len(found) == 274
    answers = [run(METHODS[path], found[f"1101/{sex}"].request) for sex in ("female", "male")]
    assert [answer.summary["completeness"] for answer in answers] == pytest.approx(
        [0.9704, 0.8089], abs=2e-4
    )


def test_the_dhs_model_births(sample):
    path = "/child-mortality/birth-history"
    request = one(sample("dhs_model_births.csv"), path).request
    summary = run(METHODS[path], request).summary
    assert len(request["birth"]) == 2753
    assert [summary["infant_mortality"], summary["under_five_mortality"]] == pytest.approx(
        [0.05376, 0.07153], abs=1e-5
    )
