"""Orphanhood, siblings and sisterhood: identities, warnings and refusals."""

import numpy as np
import pytest

from mortalis_service.methods import METHODS
from tests.support import ask, codes, refusal

ORPHANHOOD = "/adult-mortality/orphanhood"
SIBLINGS = "/adult-mortality/siblings"
SISTERHOOD = "/maternal-mortality/sisterhood"
SOUND = {
    ORPHANHOOD: {
        "age": [10, 15, 20],
        "proportion_alive": [0.9, 0.85, 0.8],
        "mean_age_childbearing": 30,
    },
    SIBLINGS: {"sex": "male", "age": [25, 30, 35], "proportion_alive": [0.95, 0.93, 0.9]},
    SISTERHOOD: METHODS[SISTERHOOD].example,
}


def answer(path, **changes):
    return ask(path, **SOUND[path] | changes)


def estimates(path, **changes):
    return answer(path, **changes)["tables"]["estimates"]


@pytest.mark.parametrize(
    ("path", "changes", "sex"),
    [
        (ORPHANHOOD, {}, "female"),
        (ORPHANHOOD, {"parent": "father"}, "male"),
        (SIBLINGS, {}, "male"),
        (SIBLINGS, {"standard_sex": "both"}, "both"),
    ],
)
def test_alpha_gives_the_table_with_that_survival(path, changes, sex):
    standard = ask("/model-table/lookup", sex=sex, family="south", e0=66)["tables"]["life_table"]
    lx = np.array(standard["lx"][1:]) / 100_000
    table = estimates(path, family="south", standard_e0=66, **changes)
    for row, alpha in enumerate(table["alpha"]):
        logit = alpha + 0.5 * np.log((1 - lx) / lx)
        fitted = dict(zip(standard["age"][1:], 1 / (1 + np.exp(2 * logit)), strict=True))
        survival = fitted[table["to_age"][row]] / fitted[table["from_age"][row]]
        assert survival == pytest.approx(table["survival"][row])
        assert 1 - fitted[60] / fitted[15] == pytest.approx(table["adult_mortality"][row])


def test_fathers_use_each_group_with_the_next():
    table = estimates(ORPHANHOOD, parent="father", mean_age_childbearing=35)
    assert table["age"] == [10, 15]
    assert table["survival"][0] == pytest.approx(
        -0.4013 + 0.00576 * 35 + 1.5602 * 0.9 - 0.3522 * 0.85
    )
    assert table["years_ago"] == pytest.approx([7.1189, 8.9519], abs=1e-4)


@pytest.mark.parametrize("path", [ORPHANHOOD, SIBLINGS])
def test_a_model_serves_as_the_standard(path):
    sex = SOUND[path].get("sex", "female")
    tables = [
        ask("/model-table/lookup", sex=sex, family="north", e0=e0)["tables"]["life_table"]
        for e0 in (55, 60, 65)
    ]
    own = answer(path, model={"age": tables[0]["age"], "nmx": [table["nmx"] for table in tables]})
    assert own["summary"] == pytest.approx(answer(path, family="north")["summary"], rel=0.005)


def test_the_summary_is_the_mean_of_the_dated_estimates():
    iraq = ask(ORPHANHOOD, **METHODS[ORPHANHOOD].example)
    table = iraq["tables"]["estimates"]
    assert table["date"][7:] == [None, None]
    for name in ("adult_mortality", "date"):
        assert iraq["summary"][name] == pytest.approx(np.mean(table[name][:7]))


@pytest.mark.parametrize("alive", [1, 0.2, 0])
def test_a_survival_that_no_table_has_gives_nulls(alive):
    found = answer(SIBLINGS, age=[25], proportion_alive=[alive])
    assert found["tables"]["estimates"]["alpha"] == [None]
    assert found["summary"]["adult_mortality"] is None
    assert codes(found) == {"outside_model"}


def test_the_ratio_and_its_limits_follow_from_the_risk():
    found = answer(SISTERHOOD, survey_date=2011.5)
    summary, exposure = found["summary"], sum(found["tables"]["estimates"]["exposure"])
    risk = 298 / exposure
    for end, sign in (("", 0), ("_low", -1), ("_high", 1)):
        limit = risk + sign * 1.96 * np.sqrt(risk * (1 - risk) / exposure)
        assert summary[f"lifetime_risk{end}"] == pytest.approx(limit)
        assert (1 - summary[f"maternal_mortality_ratio{end}"] / 1e5) ** 7.3 == pytest.approx(
            1 - limit
        )
    assert summary["date"] == 2011.5 - summary["years_ago"]


def test_young_respondents_get_the_older_ones_mean_number_of_sisters():
    request = {"age": [15, 20, 25, 30], "sisters": [100, 200, 300, 500], "maternal_deaths": [1] * 4}
    found = ask(SISTERHOOD, **request, respondents=[80, 90, 100, 100])
    assert found["tables"]["estimates"]["sisters"] == [320, 360, 300, 500]
    assert "maternal_mortality_ratio" not in found["summary"]


def test_limits_stay_meaningful_with_no_deaths_or_one():
    none = answer(SISTERHOOD, maternal_deaths=[0] * 7)
    exposure = sum(none["tables"]["estimates"]["exposure"])
    assert (1 - none["summary"]["lifetime_risk_high"]) ** exposure == pytest.approx(0.025)
    one = answer(SISTERHOOD, maternal_deaths=[1] + [0] * 6)["summary"]
    assert one["maternal_mortality_ratio_low"] == 0


@pytest.mark.parametrize(
    ("path", "changes", "expected"),
    [
        *((path, {}, set()) for path in SOUND),
        (ORPHANHOOD, {"parent": "father"}, set()),
        (ORPHANHOOD, {"parent": "father", "age": [5, 10, 15]}, {"rows_ignored"}),
        (ORPHANHOOD, {"age": [0, 5, 10], "proportion_alive": [0.99, 0.97, 0.95]}, {"rows_ignored"}),
        (ORPHANHOOD, {"age": [35, 40, 45]}, {"extrapolated"}),
        (ORPHANHOOD, {"age": [45], "proportion_alive": [0.35]}, {"outside_model"}),
        (ORPHANHOOD, {"parent": "father", "mean_age_childbearing": 26}, {"extrapolated"}),
        (ORPHANHOOD, {"proportion_alive": [0.85, 0.86, 0.8]}, {"poor_fit"}),
        (SIBLINGS, {"proportion_alive": [0.9, 0.9, 0.9]}, {"poor_fit"}),
        (SIBLINGS, {"proportion_alive": [0.997, 0.996, 0.995]}, {"extrapolated"}),
        (SIBLINGS, {"standard_e0": 80, "proportion_alive": [0.995, 0.99, 0.985]}, {"extrapolated"}),
        (SIBLINGS, {"age": [15, 20, 25]}, {"rows_ignored"}),
        (SISTERHOOD, {"age": list(range(20, 55, 5))}, {"rows_ignored"}),
        (SISTERHOOD, {"maternal_deaths": [0] * 7}, {"zero_deaths"}),
        (SISTERHOOD, {"total_fertility": 2}, {"extrapolated"}),
        (SISTERHOOD, {"maternal_deaths": [3] * 7}, {"few_deaths"}),
        (SISTERHOOD, {"maternal_deaths": [50] * 7}, {"outside_model"}),
        (SISTERHOOD, {"maternal_deaths": [20, 150, 220, 220, 110, 130, 30]}, {"implausible_level"}),
    ],
)
def test_warnings(path, changes, expected):
    assert codes(answer(path, **changes)) == expected


@pytest.mark.parametrize(
    ("path", "changes", "pointer", "words"),
    [
        (ORPHANHOOD, {"proportion_alive": [90, 85, 80]}, "/proportion_alive/0", "percentage"),
        (ORPHANHOOD, {"age": [10, 20, 30]}, "/age/1", "5 years"),
        (ORPHANHOOD, {"age": [12, 17, 22]}, "/age", "no group"),
        (ORPHANHOOD, {"parent": "father", "age": 10, "proportion_alive": 0.9}, "/age", "after it"),
        (ORPHANHOOD, {"mean_age_childbearing": 70}, "/mean_age_childbearing", "18 and 40"),
        (SIBLINGS, {"standard_e0": 5}, "/standard_e0", "runs from"),
        (SISTERHOOD, {"maternal_deaths": [400] + [1] * 6}, "/maternal_deaths/0", "swapped"),
        (SISTERHOOD, {"sisters": [76] * 7}, "/maternal_deaths", "1 or more"),
        (SISTERHOOD, {"sisters": [0] * 7, "maternal_deaths": [0] * 7}, "/sisters/0", "is 0"),
        (SISTERHOOD, {"respondents": [9, 0, 9, 9, 9, 9, 9]}, "/respondents/1", "is 0"),
        (
            SISTERHOOD,
            {"age": [15, 20], "respondents": [9, 9], "sisters": [9, 9], "maternal_deaths": [0, 1]},
            "/respondents",
            "only used",
        ),
        (SISTERHOOD, {"total_fertility": 7300}, "/total_fertility", "per woman"),
    ],
)
def test_refusals_point_at_the_fault(path, changes, pointer, words):
    error = refusal(path, **SOUND[path] | changes)["errors"][0]
    assert error["pointer"] == pointer
    assert words in error["detail"]
