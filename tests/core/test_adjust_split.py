"""Splitting counts."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mortalis import adjust_split
from tests.support import ABRIDGED, ask, codes, refusal

YEARS = np.arange(101)
CUBIC = 9000 - 60 * YEARS - 1.1 * YEARS**2 + 0.009 * YEARS**3
DEATHS = np.append(5000, 900 / YEARS[1:] ** 1.5 + 20 * np.exp(YEARS[1:] / 30))


def split(single_years, age, width, **options):
    values = np.add.reduceat(single_years, age)
    answer = adjust_split(age=age, values=values, width=width, **options)
    return answer.tables["values"]["age"], answer.tables["values"]["values"], codes(answer)


@pytest.mark.parametrize(
    "age",
    [
        range(0, 85, 5),
        ABRIDGED,
        [0, 1, 2, 3, 4, *range(5, 85, 5)],
        range(15, 40, 5),
        [3, 8, 13, 18, 23],
    ],
    ids=["five-year", "abridged", "young single years", "four adult groups", "odd bounds"],
)
def test_five_year_groups_give_back_a_cubic(age):
    ages, values, warned = split(CUBIC, list(age), 1)
    assert ages.tolist() == list(range(age[0], age[-1] + 1))
    assert values == pytest.approx(np.add.reduceat(CUBIC, ages), rel=1e-12)
    assert not warned


def test_ten_year_groups_share_their_middle_fifth():
    ages, values, warned = split(CUBIC, list(range(0, 90, 10)), 5)
    fifths = CUBIC[:80].reshape(8, 5, 2).sum(axis=-1)
    assert ages.tolist() == list(range(0, 85, 5))
    assert values[:-1:2] == pytest.approx(fifths @ [1, 1, 0.5, 0, 0], rel=1e-12)
    assert values[1::2] == pytest.approx(fifths @ [0, 0, 0.5, 1, 1], rel=1e-12)
    assert not warned


@pytest.mark.parametrize(
    "age",
    [
        list(range(0, 90, 10)),
        [0, 1, *range(5, 90, 10)],
        [0, 1, *range(10, 90, 10)],
        [0, 1, 5, 10, 15, 20, 30, 40, 50, 60, 70],
    ],
)
def test_ten_year_and_mixed_groups_reach_single_years_through_five_year_ones(age):
    fives, halves, _ = split(CUBIC, age, 5)
    assert halves == pytest.approx(np.add.reduceat(CUBIC, fives), rel=0.01)
    _, values, warned = split(CUBIC, age, 1)
    in_two_steps = adjust_split(age=fives, values=halves, width=1).tables["values"]["values"]
    assert values == pytest.approx(in_two_steps, rel=1e-12)
    assert not warned


@pytest.mark.parametrize("age", [[0, 15, 45, 65], [0, 5, 10, 15], [0, 1, 5, 18, 25, 60]])
def test_few_or_odd_groups_take_a_monotone_curve_and_say_so(age):
    _, values, warned = split(CUBIC, age, 1)
    assert values[:-1] == pytest.approx(CUBIC[: age[-1]], rel=0.1)
    assert warned == {"assumed_value"}


@pytest.mark.parametrize(("age", "width"), [(YEARS, 1), (YEARS, 5), (ABRIDGED, 5)])
def test_narrow_groups_pass_through(age, width):
    ages, values, warned = split(DEATHS, age, width)
    assert (ages.tolist(), values.tolist()) == (list(age), np.add.reduceat(DEATHS, age).tolist())
    assert not warned


def test_a_closed_last_label_is_split_too():
    labels = [f"{age}-{age + 4}" for age in range(60, 85, 5)]
    answer = ask("/adjust/split", age=labels, values=CUBIC[60:85].reshape(5, 5).sum(1), width=1)
    assert answer["tables"]["values"]["age"] == list(range(60, 85))
    assert answer["tables"]["values"]["values"] == pytest.approx(CUBIC[60:85])


def test_a_steep_tail_departs_from_sprague_and_says_where():
    values = [9000, 7000, 4500, 1500, 120, 6, 1]
    answer = adjust_split(age=range(70, 105, 5), values=values, width=1)
    assert answer.tables["values"]["values"].min() > 0
    (warning,) = answer.warnings
    assert "negative count" in warning.message
    assert "90" in warning.message


def test_infant_deaths_do_not_ripple_into_later_ages():
    _, values, _ = split(DEATHS, ABRIDGED, 1)
    assert (np.diff(values[:5]) < 0).all()
    assert values[5:20] == pytest.approx(DEATHS[5:20], rel=0.1)


def test_infant_deaths_hidden_in_a_wider_group_are_reported():
    assert "poor_fit" in split(DEATHS, list(range(0, 85, 5)), 1)[2]
    assert "poor_fit" not in split(DEATHS, ABRIDGED, 1)[2]


@given(
    st.lists(
        st.tuples(
            st.sampled_from([1, 4, 5, 5, 5, 10, 10, 7, 12]),
            st.sampled_from([0, 1e-9, 1, 40, 55, 1e4, 1e14]),
        ),
        min_size=2,
        max_size=12,
    ),
    st.sampled_from([1, 5]),
    st.sampled_from(["open", "closed"]),
)
def test_any_layout_keeps_its_totals_and_goes_nowhere_negative(groups, width, last_group):
    widths, values = np.array(groups).T
    age = widths.cumsum() - widths[0]
    answer = adjust_split(age=age, values=values, width=width, last_group=last_group)
    ages, parts = answer.tables["values"].values()
    assert parts.min() >= 0
    assert np.diff(ages).max() <= width
    assert np.add.reduceat(parts, np.searchsorted(ages, age)) == pytest.approx(
        values, abs=0, rel=1e-12
    )


def test_another_width_is_refused():
    problem = refusal("/adjust/split", age=[0, 10], values=[5, 5], width=2)
    assert problem["errors"][0]["pointer"] == "/width"
