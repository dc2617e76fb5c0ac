"""The laws catch what they are meant to, so that their silence means something."""

from dataclasses import replace

import pytest

from mortalis.guard import beyond_arithmetic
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


@pytest.mark.parametrize(
    ("problem", "law"),
    [
        (Problem.at("/deaths/99", "deaths is wrong."), "leads nowhere"),
        (Problem.at("/deaths/0", "It is wrong."), "is not named"),
        (Problem.at("/deaths", "deaths is nan."), "Python"),
        (Problem.of(beyond_arithmetic("ex")), "last resort"),
    ],
)
def test_a_poor_refusal_is_caught(problem, law):
    (breach,) = breaches(COUNTS, problem)
    assert law in breach
