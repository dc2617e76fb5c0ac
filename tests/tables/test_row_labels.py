import gc

import pytest

from tests.tables.office_files import (
    DEATHS,
    LABELS,
    POPULATION,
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


def test_the_garbage_collector_runs_again_after_a_refusal():
    refused([HEADER])
    assert gc.isenabled()
