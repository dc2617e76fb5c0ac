"""The laws catch what they are meant to, so that their silence means something."""

from dataclasses import replace

import pytest

from mortalis.errors import NoSolutionError
from mortalis.guard import check_finite
from mortalis.result import Result
from mortalis_service.methods import METHODS
from mortalis_service.problems import Problem
from tests.fuzz.bases import COUNTS
from tests.fuzz.laws import breaches, outcome


@pytest.mark.parametrize(
    ("column", "value", "law"),
    [
        ("Tx", float("nan"), "hides a NaN"),
        ("nmx", None, "has a null"),
        ("nmx", -0.1, "is negative"),
        ("nqx", 1.1, "not a probability"),
        ("lx", 2e5, "rises"),
        ("ex_low", 99.0, "outside its limits"),
    ],
)
def test_a_doctored_answer_is_caught(column, value, law):
    answer = outcome(METHODS["/lifetable"], COUNTS)
    table = dict(answer.tables["life_table"])
    table[column] = [*table[column][:-1], value]
    (breach,) = breaches(COUNTS, replace(answer, tables={"life_table": table}))
    assert law in breach


def last_resort():
    with pytest.raises(NoSolutionError) as caught:
        check_finite(Result({}, {"life_table": {"ex": [None, float("nan")]}}))
    return Problem.of(caught.value)


@pytest.mark.parametrize(
    ("problem", "law"),
    [
        (Problem.at("/deaths/99", "deaths is wrong."), "leads nowhere"),
        (Problem.at("/deaths/0", "It is wrong."), "is not named"),
        (Problem.at("/deaths", "deaths is nan."), "Python"),
        (last_resort(), "last resort"),
    ],
)
def test_a_poor_refusal_is_caught(problem, law):
    (breach,) = breaches(COUNTS, problem)
    assert law in breach
