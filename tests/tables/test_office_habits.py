import gc
import math
from itertools import product

import pytest

from tests.tables.office_files import (
    DEATHS,
    LABELS,
    POPULATION,
    as_text,
    as_workbook,
    deaths,
    holds,
    items,
    one,
    plain,
    population,
    refused,
    rows_of,
    warned,
)

HEADER = plain()[0]


def spread(unknown):
    return pytest.approx([count * (1 + unknown / sum(DEATHS)) for count in DEATHS])


@pytest.mark.parametrize(
    "label",
    ["Edad no especificada", "Sin edad", "Unknown/Not stated", "Âge non déclaré", "Em branco/ign"],
)
def test_unknown_ages_are_spread_however_they_are_worded(label):
    item = one([*plain(), [label, 50, 0]])
    assert (item.request["deaths"], warned(item)) == (spread(50), {"unknown_age"})


def test_a_row_that_only_the_total_holds_is_of_unknown_age():
    rows = [*plain(), ["Onbekend", 50, 0], ["Total", sum(DEATHS) + 50, sum(POPULATION)]]
    assert one(rows).request["deaths"] == spread(50)
    del rows[8]
    assert "Onbekend" in refused(rows).detail


@pytest.mark.parametrize("label", ["Working age", "Edad escolar"])
def test_a_row_that_speaks_of_age_is_never_dropped_silently(label):
    item = one([*plain(), [label, 962, 470000]])
    assert holds(item)
    assert label in item.warnings[0].message


@pytest.mark.parametrize(
    ("first", "last"), [("0-1", "85+"), ("0", "85-120"), ("0", "85-999"), ("0", "85~")]
)
def test_first_and_last_groups_as_databases_write_them(first, last):
    assert holds(one(plain([first, *LABELS[1:-1], last])))


@pytest.mark.parametrize("header", ["Population {}", "Census {}", "{}"])
def test_two_censuses_are_told_apart_by_their_years(header):
    rows = [
        ["Age", header.format(2011), header.format(2001), "Deaths"],
        *rows_of(LABELS, population(2020), POPULATION, DEATHS),
    ]
    request = one(rows, "/completeness/ggb", options={"years": 10}).request
    assert (request["population_1"], request["population_2"]) == (POPULATION, population(2020))


@pytest.mark.parametrize(
    ("first", "second", "asked"),
    [
        ("2019/20", "2020/21", "2020/21"),
        ("1 July 2019", "1 July 2020", 2020),
        ("2019-07-01", "2020-07-01", "2020-07-01"),
    ],
)
def test_where_finds_a_year_in_a_span_or_a_date(first, second, asked):
    rows = [
        ["Period", *HEADER],
        *rows_of(first, LABELS, DEATHS, POPULATION),
        *rows_of(second, LABELS, deaths(2020), population(2020)),
    ]
    assert holds(one(rows, where={"Period": asked}), 2020)


def test_two_dates_in_one_year_stay_apart():
    rows = [
        ["Period", *HEADER],
        *rows_of("1 January 2020", LABELS, DEATHS, POPULATION),
        *rows_of("1 July 2020", LABELS, deaths(2020), population(2020)),
    ]
    assert holds(one(rows, where={"Period": "1 July 2020"}), 2020)


def test_the_totals_of_a_pivot_table_are_no_items():
    rows = [["District", *HEADER]]
    for name in "Kandy", "Galle":
        rows += rows_of(name, LABELS, deaths(name), population(name))
        rows.append([f"{name} Total", "", sum(deaths(name)), sum(population(name))])
    found = items(rows, by="District")
    assert list(found) == ["Kandy", "Galle"]
    assert holds(found["Galle"], "Galle")
    assert warned(found["Galle"]) == {"rows_ignored"}


def test_blocks_go_by_the_header_that_they_share_with_the_ages():
    rows = [["District and age", *HEADER[1:]]]
    for name in "Kandy", "Galle":
        rows += [[name], *rows_of(LABELS, deaths(name), population(name))]
    assert holds(items(rows, by="District")["Galle"], "Galle")


def test_a_year_in_the_title_does_not_change_how_blocks_nest():
    rows = [["Deaths and population, 2019-2020"], HEADER]
    for sex in "male", "female":
        rows.append([sex])
        for year in 2019, 2020:
            rows += [[year], *rows_of(LABELS, deaths(sex, year), population(sex, year))]
    found = items([rows[0], *rows[2:4], HEADER, *rows[4:]], by="year,sex")
    assert holds(found["2020/male"], "male", 2020)
    assert holds(found["2020/female"], "female", 2020)


def test_a_label_may_stand_only_beside_its_total():
    rows = [["Sex", *HEADER]]
    for year in 2019, 2020:
        rows.append([year])
        for sex in "male", "female":
            rows.append([sex, "Total", sum(deaths(sex, year)), sum(population(sex, year))])
            rows += rows_of("", LABELS, deaths(sex, year), population(sex, year))
    assert holds(items(rows, by="year,sex")["2020/male"], "male", 2020)


def test_commas_separate_where_headers_have_years_and_figures_have_spaces():
    large = [
        [f"{count * 1000:,}".replace(",", " ") for count in each] for each in (DEATHS, POPULATION)
    ]
    labels = [label.replace("-", " to ") for label in LABELS]
    rows = [["Age", "Deaths 2019", "Population 2019"], *rows_of(labels, *large)]
    assert one(rows).request["deaths"] == [count * 1000 for count in DEATHS]


def test_scattered_ages_are_single_years():
    counts = {0: 3, 17: 1, 34: 1, 52: 2, 61: 1, 67: 3, 73: 4, 84: 5, 91: 3}
    files = {
        "deaths": [["Age", "Deaths"], *map(list, counts.items())],
        "population": [["Age", "Population"], *rows_of(LABELS, POPULATION)],
    }
    expected = [3, 0, 0, 0, 1, 0, 0, 1, 0, 0, 0, 2, 0, 1, 3, 4, 0, 5, 3]
    assert one(files).request["deaths"] == expected


@pytest.mark.parametrize("as_file", [as_text, lambda rows: as_workbook(Summary=rows, Table=rows)])
def test_a_summary_by_district_serves_each_of_its_sexes(as_file):
    rows = [["District", "Sex", *HEADER]]
    for name, sex in product(("Kandy", "Galle"), ("male", "female")):
        rows += rows_of(name, sex, LABELS, DEATHS, POPULATION)
    summary = [
        ["id", "District", "infant_mortality", "e0"],
        ["Kandy", "Kandy", 0.03, 70],
        ["Galle", "Galle", 0.04, 68],
    ]
    found = items(
        {"file": rows, "item_options": as_file(summary)},
        "/lifetable/adjusted",
        by="District,sex",
        columns={"infant_mortality": "infant_mortality"},
    )
    assert [item.request["infant_mortality"] for item in found.values()] == [0.03, 0.03, 0.04, 0.04]


def test_births_may_have_statas_missing_codes_and_a_note_with_commas():
    text = b"b3,v008,b7\n1380,1390,.a\n1381,1390,2\n\nSource: Survey, 2015\n"
    request = one(text, "/child-mortality/birth-history").request
    assert list(request["birth"]) == [1380, 1381]
    assert list(request["age_at_death"]) == pytest.approx([math.nan, 2], nan_ok=True)


def test_the_garbage_collector_runs_again_after_a_refusal():
    refused([HEADER])
    assert gc.isenabled()
