"""The indirect methods recover a known mortality, at the dates that they give."""

import numpy as np
import pytest

from tests import simulated_surveys as simulated
from tests.simulated_surveys import AGES, Mortality, fertility
from tests.support import ask, codes

GROUPS = list(range(15, 50, 5))
REGIONS = ["west", "north", "east", "south"]
PATTERNS = ["general", "latin_american", "chilean", "south_asian", "far_eastern"]


def marital_fertility(duration):
    return np.where(duration > 0.75, 1 - np.clip(duration / 30, 0, 1) ** 1.5, 0)


def paternity(age):
    return fertility(14.5 + (age - 18) / 1.4)


def child_errors(method, mortality, **request):
    """Each group's relative error in qx, by the child's age."""
    answer = ask(f"/child-mortality/{method}", family=mortality.family, **request)
    table = answer["tables"]["estimates"]
    rows = zip(table["child_age"], table["qx"], table["years_ago"], strict=True)
    return {age: abs(qx / mortality.dying(0, age, ago or 0) - 1) for age, qx, ago in rows}


@pytest.mark.parametrize("decline", [0, 0.03])
@pytest.mark.parametrize(
    ("method", "family"),
    [
        *((method, region) for method in ("trussell", "sullivan") for region in REGIONS),
        *(("palloni-heligman", pattern) for pattern in PATTERNS),
        ("brass", "west"),
    ],
)
def test_child_mortality_by_mothers_age(method, family, decline):
    mortality = Mortality(family, decline=decline)
    errors = child_errors(method, mortality, **simulated.children(mortality, GROUPS))
    assert max(errors[2], errors[3], errors[5]) < 0.04
    assert max(error for age, error in errors.items() if age > 1) < 0.07


@pytest.mark.parametrize("decline", [0, 0.03])
@pytest.mark.parametrize("family", REGIONS)
def test_child_mortality_by_duration_of_marriage(family, decline):
    mortality, durations = Mortality(family, decline=decline), list(range(0, 35, 5))
    survey = simulated.children(mortality, durations, marital_fertility)
    errors = child_errors("trussell", mortality, duration=durations, **survey)
    assert max(errors[3], errors[5]) < 0.02
    assert max(errors.values()) < 0.06


def test_child_mortality_in_ten_year_groups():
    mortality, age = Mortality(), [15, 25, 35, 45, 55]
    survey = simulated.children(mortality, age, width=10)
    errors = child_errors("brass", mortality, age=age, mean_age_childbearing=27.7, **survey)
    assert max(errors.values()) < 0.02


@pytest.mark.parametrize("sex", ["male", "female", "both"])
@pytest.mark.parametrize("e0", [40, 55, 70])
def test_the_summary_recovers_the_level(sex, e0):
    mortality = Mortality(e0=e0, sex=sex)
    survey = simulated.children(mortality, GROUPS)
    summary = ask("/child-mortality/trussell", sex=sex, **survey)["summary"]
    assert summary["e0"] == pytest.approx(e0, abs=0.5)
    assert summary["under_five_mortality"] == pytest.approx(mortality.dying(0, 5), rel=0.03)


@pytest.mark.parametrize("decline", [0, 0.02])
@pytest.mark.parametrize("e0", [50, 60])
@pytest.mark.parametrize(
    ("relative", "within"), [("mother", 0.04), ("father", 0.1), ("sister", 0.1)]
)
def test_adult_mortality(relative, within, e0, decline):
    mortality = Mortality(e0=e0, sex="male" if relative == "father" else "female", decline=decline)
    if relative == "sister":
        survey = simulated.siblings(mortality, GROUPS[1:])
        answer = ask("/adult-mortality/siblings", sex="female", **survey)
    else:
        births = (paternity, 0.75) if relative == "father" else (fertility, 0)
        survey = simulated.parents(mortality, [5, 10, *GROUPS], *births)
        answer = ask("/adult-mortality/orphanhood", parent=relative, **survey)
    table = answer["tables"]["estimates"]
    rows = zip(table["adult_mortality"], table["years_ago"], strict=True)
    ratios = [value / mortality.dying(15, 60, ago) for value, ago in rows if ago is not None]
    assert len(ratios) >= 5
    assert ratios == pytest.approx([1] * len(ratios), abs=within)


def test_low_adult_mortality_is_missed_and_the_answer_says_so():
    mortality = Mortality(e0=77, sex="male")
    survey = simulated.parents(mortality, [10, *GROUPS[:5]], paternity, 0.75)
    answer = ask("/adult-mortality/orphanhood", parent="father", standard_e0=72, **survey)
    assert answer["summary"]["adult_mortality"] < 0.9 * mortality.dying(15, 60)
    assert codes(answer) == {"extrapolated"}


@pytest.mark.parametrize(("mean_age_at_death", "ratio"), [(32.7, 1), (27.7, 1.24)])
def test_lifetime_risk_is_recovered_only_if_maternal_deaths_come_late(mean_age_at_death, ratio):
    by_age = fertility(AGES, mean_age_at_death - 13.2).cumsum()
    dead = [0.05 * simulated.sibling_ages(start, 80) @ by_age / by_age[-1] for start in GROUPS]
    answer = ask(
        "/maternal-mortality/sisterhood",
        age=GROUPS,
        sisters=[10_000] * 7,
        maternal_deaths=10_000 * np.array(dead),
    )
    assert answer["summary"]["lifetime_risk"] == pytest.approx(0.05 * ratio, rel=0.02)
