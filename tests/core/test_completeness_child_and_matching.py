"""Completeness under age 5, and from a matching study."""

import numpy as np
import pytest
from scipy.stats import binomtest

from mortalis import completeness_child as child
from mortalis import completeness_dual_record as dual_record
from tests.support import ask, codes, refusal

CHILD, DUAL_RECORD = "/completeness/child", "/completeness/dual-record"
STUDY = {"matched": 600, "register_only": 150, "survey_only": 200}


def register(infant=0.64, children=0.8):
    """True survival is 0.9 at age 0, 0.97 at age 1 and 0.96 from 2 to 5."""
    p1, p2, p5 = np.cumprod([0.9**infant, 0.97**children, 0.96**children])
    first = {"registered_q1": 1 - p1}
    to_2 = {"registered_q2": 1 - p2, "reference_q2": 1 - 0.9 * 0.97}
    to_5 = {"registered_q5": 1 - p5, "reference_q5": 1 - 0.9 * 0.97 * 0.96}
    return first | to_2, first | to_5


TO_2, TO_5 = register()
BOTH = TO_2 | TO_5
KNOWN_RATIO = {"infant_ratio": 0.8}


@pytest.mark.parametrize(
    "request_", [BOTH, BOTH | KNOWN_RATIO, TO_2 | KNOWN_RATIO, TO_5 | KNOWN_RATIO]
)
def test_the_true_completeness_and_mortality_come_back(request_):
    result = child(**request_)
    truth = {"child_completeness": 0.8, "infant_completeness": 0.64, "infant_mortality": 0.1}
    if "reference_q5" in request_:
        truth["child_mortality"] = 1 - 0.97 * 0.96
    assert result.summary == pytest.approx(truth | KNOWN_RATIO)
    assert not result.warnings


def test_each_row_of_the_sensitivity_table_is_the_answer_for_its_ratio():
    table = child(**BOTH).tables["sensitivity"]
    assert table["infant_ratio"][[0, -1]].tolist() == [0.3, 1]
    for row, ratio in enumerate(table["infant_ratio"]):
        summary = child(**TO_5, infant_ratio=ratio).summary
        assert all(column[row] == pytest.approx(summary[name]) for name, column in table.items())


def test_child_warnings():
    assert codes(child(**TO_5)) == {"assumed_value"}
    assert "poor_fit" in codes(child(**BOTH, infant_ratio=0.1))
    assert codes(child(**register(0.4, 0.8)[1], infant_ratio=0.5)) == {"low_completeness"}
    assert codes(child(**register(1, 1.25)[1], **KNOWN_RATIO)) == {"implausible_completeness"}


@pytest.mark.parametrize(
    ("field", "request_"),
    [
        ("reference_q5", {"registered_q1": 0.1}),
        ("reference_q5", {"registered_q1": 0.1, "registered_q5": 0.15}),
        ("registered_q1", TO_5 | {"registered_q1": 65}),
        ("registered_q5", TO_5 | {"registered_q5": 0.03}),
        ("reference_q5", BOTH | {"reference_q5": 0.1}),
        ("reference_q2", BOTH | {"reference_q2": 0.02}),
        ("infant_ratio", TO_5 | {"infant_ratio": 0}),
    ],
)
def test_child_refusals(field, request_):
    assert refusal(CHILD, **request_)["errors"][0]["pointer"] == f"/{field}"


@pytest.mark.parametrize("missed", [200, 0])
def test_one_stratum_has_wilsons_limits(missed):
    answer = ask(DUAL_RECORD, **STUDY | {"survey_only": missed})
    summary = answer["summary"]
    assert summary["total"] == pytest.approx(750 * (600 + missed) / 600)
    assert summary["survey_completeness"] == pytest.approx(0.8)
    wilson = binomtest(600, 600 + missed).proportion_ci(method="wilson")
    assert [summary["completeness_low"], summary["completeness_high"]] == pytest.approx(wilson)
    assert not answer["warnings"]


def test_limits_cover_the_truth_when_strata_differ():
    rng = np.random.default_rng(3)
    deaths, registered, surveyed = np.array([3000, 2000]), [0.95, 0.5], [0.3, 0.08]
    covered = []
    for _ in range(600):
        in_register = rng.binomial(deaths, registered)
        matched = rng.binomial(in_register, surveyed)
        summary = dual_record(
            matched=matched,
            register_only=in_register - matched,
            survey_only=rng.binomial(deaths - in_register, surveyed),
        ).summary
        covered.append(summary["completeness_low"] <= 0.77 <= summary["completeness_high"])
    assert 0.92 < np.mean(covered) < 0.98


def test_dual_record_warnings():
    assert codes(dual_record(matched=40, register_only=5, survey_only=5)) == {"few_deaths"}
    thin = dual_record(matched=[600, 3], register_only=[9, 9], survey_only=[9, 1])
    assert codes(thin) == {"few_deaths"}
    assert codes(dual_record(**STUDY | {"survey_only": 600})) == {"low_completeness"}
    assert "implausible_completeness" in codes(dual_record(**STUDY | {"survey_only": 6000}))


@pytest.mark.parametrize(
    ("pointer", "change"),
    [
        ("/matched/1", {"matched": [5, 0], "register_only": [1, 1], "survey_only": [1, 1]}),
        ("/survey_only", {"survey_only": [1, 2]}),
        ("/register_only/0", {"register_only": [-1]}),
    ],
)
def test_dual_record_refusals(pointer, change):
    assert refusal(DUAL_RECORD, **STUDY | change)["errors"][0]["pointer"] == pointer
