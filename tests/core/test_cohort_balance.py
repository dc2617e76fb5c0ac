"""Cohort balance on populations whose completeness is known."""

import csv
import itertools
import operator

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.accuracy.contenders import ggb_seg_from_30
from benchmarks.accuracy.real import thinned
from benchmarks.accuracy.scenarios import simulate
from benchmarks.accuracy.study import rate_divisor
from mortalis import InputError, NoSolutionError, completeness_cohort_balance, completeness_compare
from tests.support import SHARED, codes, needs_shared

SEED = 7


def stable(growth=0.02, interval=10, open_age=85, people=1e7, completeness=0.7):
    """A stable population under Makeham's law, by direct integration. It has no errors."""
    fine = np.arange(0, 120, 0.01) + 0.005
    hazard = 0.002 + 0.00005 * np.exp(0.095 * fine)
    density = np.exp(-(growth + 0.002) * fine - 0.00005 / 0.095 * np.expm1(0.095 * fine))
    age = np.arange(0, open_age + 1, 5)
    first, dying = np.add.reduceat([density, density * hazard], 100 * age, axis=1)
    scale = people / first.sum()
    return {
        "age": age,
        "population_1": scale * first,
        "population_2": scale * first * np.exp(growth * interval),
        "date_1": 2000,
        "date_2": 2000 + interval,
        "deaths": completeness * scale * dying * np.exp(growth * interval / 2),
        "years": 1,
    }


def estimate(request, **changes):
    return completeness_cohort_balance(**(request | changes))


def limits(result):
    return [result.summary[f"completeness{end}"] for end in ("_low", "", "_high")]


def probabilities(result):
    errors = result.tables["errors"]
    return dict(zip(errors["error"], errors["probability"], strict=True))


@pytest.mark.parametrize("growth", [-0.015, 1e-9, 0.03])
@pytest.mark.parametrize("interval", [3, 5, 8.4, 10, 20])
@pytest.mark.parametrize("open_age", [60, 75, 85, 105])
def test_it_finds_the_completeness_of_a_stable_population(growth, interval, open_age):
    low, found, high = limits(estimate(stable(growth, interval, open_age)))
    # Mortality is constant here, not falling by 1% a year as assumed, so deaths are dated too early
    # by 0.01 T²/12 years. A year of age is worth 9.5% in the death rate.
    misdating = 0.095 * 0.01 * interval**2 / 12
    assert found == pytest.approx(0.7, rel=0.005 + misdating)
    assert low < 0.7 < high


def test_sound_data_get_narrow_limits_true_rates_and_no_blame():
    result, complete = estimate(stable()), stable(completeness=1)
    low, _, high = limits(result)
    rates = complete["deaths"] / np.sqrt(complete["population_1"] * complete["population_2"])
    cohorts = result.tables["cohorts"]
    assert high - low < 0.05 * 0.7
    assert result.tables["adjusted"]["nmx"] == pytest.approx(rates[1:], rel=0.005)
    assert cohorts["fitted"] == pytest.approx(cohorts["loss"], rel=0.02)
    assert max(probabilities(result).values()) < 0.1
    assert not result.warnings


@pytest.mark.parametrize("share", [0.05, 0.5, 10])
def test_completeness_is_in_proportion_to_the_deaths(share):
    request, _ = simulate("return_migration", SEED, 0)
    scaled = estimate(request, deaths=share * request["deaths"])
    assert limits(scaled) == pytest.approx(share * np.array(limits(estimate(request))), rel=0.01)
    assert ("implausible_completeness" in codes(scaled)) == (share != 0.5)


def test_the_form_of_the_request_does_not_matter():
    request, _ = simulate("some_errors", SEED, 1)
    expected = pytest.approx(limits(estimate(request)), rel=1e-6)
    columns = ("age", "population_1", "population_2", "deaths")
    assert (
        limits(estimate(request, deaths=request["deaths"] / request["years"], years=1)) == expected
    )
    assert limits(estimate(request, migrants=0 * request["age"])) == expected
    assert limits(estimate(request, **{c: request[c][::-1] for c in columns})) == expected
    assert limits(estimate(request, **{c: request[c][1:] for c in columns})) == expected


@pytest.mark.parametrize(
    ("scenario", "error"),
    [
        ("labour_migration", "migration"),
        ("undercount", "census_coverage"),
        ("exaggeration", "age_exaggeration"),
        ("heaping", "age_heaping"),
        ("uneven_registration", "uneven_completeness"),
    ],
)
def test_it_blames_the_error_that_is_there(scenario, error):
    found = [probabilities(estimate(simulate(scenario, SEED, n)[0])) for n in range(12)]
    assert max(found[0], key=lambda kind: sum(one[kind] for one in found)) == error


@pytest.mark.parametrize("census", ["population_1", "population_2"])
@pytest.mark.parametrize("counted", [0.7, 1.3])
def test_the_younger_cohorts_outvote_a_miscounted_open_group(census, counted):
    request = stable()
    request[census][-1] *= counted
    result = estimate(request)
    assert result.summary["completeness"] == pytest.approx(0.7, rel=0.015)
    blamed = probabilities(result)
    assert max(blamed, key=blamed.get) == "oldest_miscounted"


def test_students_who_leave_and_come_back_do_not_blur_the_old():
    request = stable(people=200_000)
    request["population_2"][4:9] *= [0.85, 0.7, 0.95, 1.12, 1.05]
    low, found, high = limits(estimate(request))
    assert found == pytest.approx(0.7, rel=0.015)
    assert high / low < 1.25


def mean_errors(cases):
    """Of the headline, and of GGB-SEG from age 30 on the same base and as it states itself."""
    ratios = []
    for request, truth in cases:
        ours = completeness_compare(**{"sex": "both"} | request).summary["completeness"]
        rival = ggb_seg_from_30(request)
        found = [ours, rate_divisor(request, rival), rival.summary["completeness"]]
        ratios.append(np.divide(found, truth))
    return np.abs(np.subtract(ratios, 1)).mean(axis=0)


def test_it_beats_its_rival_where_pensioners_migrate():
    ours, rival, as_stated = mean_errors(simulate("sunbelt_migration", SEED, n) for n in range(20))
    assert ours < rival
    assert ours < as_stated


@needs_shared
def test_it_beats_its_rival_on_the_registers_that_it_was_tuned_on():
    registers = pd.read_csv(SHARED / "benchmarks" / "registers.csv.gz")
    series = list(thinned(registers, np.random.default_rng(SEED)))[::9]
    ours, rival, as_stated = mean_errors((request, truth) for _, request, truth in series)
    assert ours < rival
    # The rival's own figure is against the better census, which adds to its error here.
    assert ours < 0.75 * as_stated


def test_the_limits_hold_the_truth_when_errors_come_together():
    cases = [simulate("some_errors", SEED, number) for number in range(60)]
    low, found, high = np.transpose([limits(estimate(request)) for request, _ in cases])
    truth = np.array([truth for _, truth in cases])
    assert np.mean((low < truth) & (truth < high)) >= 0.8
    assert np.mean(np.abs(found / truth - 1)) < 0.08


def test_supplied_migrants_narrow_the_limits_though_they_are_rough():
    widths = []
    for number in range(12):
        request, truth = simulate("known_migrants", SEED, number)
        told, untold = limits(estimate(request)), limits(estimate(request, migrants=None))
        assert told[0] < truth < told[2]
        widths.append([told[2] - told[0], untold[2] - untold[0]])
    with_them, without = np.mean(widths, axis=0)
    assert with_them < 0.75 * without


def test_groups_without_deaths_or_people_are_no_obstacle():
    request = stable(people=20_000, open_age=110)
    for column in ("population_1", "population_2", "deaths"):
        request[column] = np.round(request[column])
    request["deaths"][[2, 3]] = 0
    assert request["population_1"][-2] == 0
    result = estimate(request)
    low, _, high = limits(result)
    assert low < 0.7 < high
    assert {"zero_deaths", "ages_merged"} <= codes(result)


def test_a_mistyped_count_is_a_poor_fit():
    request = stable()
    request["population_2"][8] *= 1.8
    (warning,) = (w for w in estimate(request).warnings if w.id == "cohort_losses_unexplained")
    assert warning.code == "poor_fit"


def test_wide_limits_are_a_poor_fit():
    result = estimate(stable(people=3000, open_age=60, interval=5))
    low, _, high = limits(result)
    (warning,) = (w for w in result.warnings if w.code == "poor_fit")
    assert f"{low:.2f} to {high:.2f}" in warning.message


@pytest.mark.parametrize("method", [completeness_cohort_balance, completeness_compare])
@pytest.mark.parametrize("confidence", [0.5, 0.9, 0.99])
def test_wide_limits_are_a_poor_fit_that_quotes_the_summarys(method, confidence):
    asked = {"sex": "both", "confidence": confidence}
    result = method(**stable(people=2500, open_age=65, interval=3), **asked)
    low, _, high = limits(result)
    (warning,) = (w for w in result.warnings if w.id == "completeness_limits_wide")
    assert warning.code == "poor_fit"
    assert f"{low:.2f} to {high:.2f}" in warning.message
    assert "poor_fit" not in codes(method(**stable(people=50_000), **asked))


def test_close_censuses_are_beyond_what_was_studied():
    assert "extrapolated" in codes(estimate(stable(interval=1)))
    assert "extrapolated" not in codes(estimate(stable(interval=3)))


def test_three_cohorts_are_refused_and_the_remedy_works():
    with pytest.raises(InputError, match=r"3 cohorts .* up to 45\+") as caught:
        estimate(stable(open_age=40, interval=18))
    assert caught.value.faults[0].field == "age"
    assert len(estimate(stable(open_age=45, interval=18)).tables["cohorts"]["age"]) == 4


def test_shares_in_place_of_persons_are_refused():
    with pytest.raises(NoSolutionError, match="not thousands or shares"):
        estimate(stable(people=1))


def test_no_adult_deaths_are_refused():
    request = stable()
    with pytest.raises(NoSolutionError, match="none from age 15 to 59"):
        estimate(request, deaths=request["deaths"] * (request["age"] >= 60))


def test_cohorts_that_never_shrink_are_refused():
    request = stable()
    first = request["population_1"]
    immortal = np.r_[first[:2], first[:-3], first[-3:].sum()]
    with pytest.raises(NoSolutionError, match="do not rise clearly"):
        estimate(request, population_2=immortal)


@given(
    seed=st.integers(0, 10**6),
    people=st.sampled_from([300, 1e4, 1e7, 1e13]),
    disorder=st.sampled_from([0.01, 0.3, 3]),
    interval=st.floats(0.6, 45),
    open_age=st.sampled_from([30, 45, 60, 85, 115]),
)
def test_any_counts_get_ordered_limits_or_a_refusal_that_names_a_field(
    seed, people, disorder, interval, open_age
):
    rng = np.random.default_rng(seed)
    request = stable(0.01, interval, open_age, people)
    for column in ("population_1", "population_2", "deaths"):
        request[column] = np.round(request[column] * rng.lognormal(0, disorder, open_age // 5 + 1))
    try:
        low, found, high = limits(estimate(request))
    except InputError as error:
        assert error.faults[0].field in request
    else:
        assert 0 < low < found < high


def brazilian_regions():
    with (SHARED / "samples" / "brazil_regions_2000_2010.txt").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    names = {"age": "age", "population_1": "pop1", "population_2": "pop2", "deaths": "death"}
    rows.sort(key=operator.itemgetter("cod", "sex"))
    for _, group in itertools.groupby(rows, operator.itemgetter("cod", "sex")):
        series = list(group)
        columns = {name: [float(row[key]) for row in series] for name, key in names.items()}
        yield columns | {"date_1": 2000, "date_2": 2010, "years": 1}


@needs_shared
def test_every_brazilian_region_is_answered_and_the_sexes_agree():
    found = [limits(estimate(request))[1] for request in brazilian_regions()]
    assert len(found) == 274
    assert np.corrcoef(found[::2], found[1::2])[0, 1] > 0.85
