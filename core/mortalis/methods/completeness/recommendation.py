"""Which of the methods' estimates to believe, and why."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from mortalis.formulas.age_groups import add_up
from mortalis.messages import Message
from mortalis.methods.completeness.age_pattern.stability import NEAR_STABLE, departure
from mortalis.methods.completeness.cohort_balance.diagnostics import UNCERTAIN, wide_limits
from mortalis.methods.completeness.diagnostics import (
    ONE_CENSUS_ADVICE,
    TWO_CENSUS_ADVICE,
    disagreement,
)
from mortalis.methods.completeness.names import TWO_CENSUS_METHODS, MethodName
from mortalis.methods.completeness.registry import Estimate
from mortalis.methods.completeness.sources import Sources
from mortalis.result import Caution, cautions

FOR_STABLE: tuple[MethodName, ...] = ("brass", "preston")
_FIGURES = ("completeness", "completeness_low", "completeness_high")

WHY_COHORT_BALANCE = Message(
    "why_cohort_balance",
    "Each classical method is exact under one kind of error and badly off under another. Cohort "
    "balance weighs the kinds by how well each explains these data. It has not been peer-reviewed, "
    "so report the classical figures beside it.",
)
WHY_COMBINED = Message(
    "why_cohort_balance_and_pattern",
    "This is cohort balance, which weighs each kind of error by how well it explains these data, "
    "with the age pattern of the rates as further evidence. Neither has been peer-reviewed, so "
    "report the classical figures beside it.",
)
WHY_AGE_PATTERN = Message(
    "why_age_pattern",
    "The age structure does not show a stable population, which Brass's and Preston's methods "
    "need, so this is the estimate from the age pattern. It has not been peer-reviewed. A second "
    "census would halve the width of the limits.",
)
WHY_STABLE = Message(
    "why_stable_methods",
    "The age structure is near that of a stable population, so this is the median of {names:all}. "
    "Their agreement says little of their error, so the limits are those of the age pattern, "
    "widened if need be to hold both.",
)
WHY_MEDIAN_OF_ONE = Message(
    "why_median_of_one_census",
    "The age pattern gives no answer for these data, so this is the median of {names:all}. They "
    "need a stable population, which could not be checked, and are far too low where fertility "
    "has been falling. The limits are their range, and the truth may lie outside it.",
)
WHY_MEDIAN_OF_TWO = Message(
    "why_median_of_two_censuses",
    "Cohort balance gives no answer for these data, so this is the median of {names:all}, against "
    "the censuses' geometric mean. The limits are their range, and the truth may lie outside it.",
)
METHODS_DISAGREE = Message(
    "completeness_methods_disagree",
    "The methods should agree, but run from {lowest:.3g} to {highest:.3g}, a range of over "
    "{widest:.0%} of their average. {advice}",
)
ONE_METHOD = Message(
    "one_completeness_method_answers",
    "Only {method} gives an answer, so nothing confirms it and the limits have no width. The table "
    "methods says why the others fail.",
)


@dataclass(frozen=True)
class Recommendation:
    """The estimate to believe, against the same population as the comparable ones."""

    method: str
    reason: Message
    figures: tuple[float, ...]
    """Completeness, and its lower and upper limits."""
    warnings: tuple[Caution, ...]
    is_range: bool = False
    """Whether the limits are only the range of several methods."""

    @property
    def summary(self) -> dict[str, float | str]:
        """As the answer gives it."""
        figures: dict[str, float | str] = dict(zip(_FIGURES, self.figures, strict=True))
        return figures | {"method": self.method, "reason": self.reason}


def candidates(sources: Sources) -> tuple[MethodName, ...]:
    """The methods that may lead."""
    return ("age_pattern", *FOR_STABLE) if sources.two_censuses is None else TWO_CENSUS_METHODS


def recommend(
    sources: Sources,
    found: Mapping[MethodName, Estimate],
    comparable: Mapping[MethodName, float],
    confidence: float,
) -> Recommendation:
    """The best of the `candidates`, of which at least one was found."""
    answered = [found[name] for name in candidates(sources) if name in found]
    if answered[-1].name == "cohort_balance":
        return _by_cohorts(answered[-1], confidence)
    if answered[0].name != "age_pattern":
        return _median(answered, comparable)
    pattern, *stable = answered
    moved = comparable["age_pattern"] / pattern.figure("completeness")
    middle, low, high = (pattern.figure(name) * moved for name in _FIGURES)
    if not (stable and _is_near_stable(sources, pattern)):
        doubts = cautions(pattern.own_warnings())
        return Recommendation("age_pattern", WHY_AGE_PATTERN, (middle, low, high), doubts)
    median = _median(stable, comparable)
    middle, lowest, highest = median.figures
    reason = WHY_STABLE.format(names=[each.name for each in stable])
    figures = middle, min(low, lowest), max(high, highest)
    doubts = median.warnings if len(stable) > 1 else cautions(stable[0].own_warnings())
    return Recommendation("median", reason, figures, doubts)


def _by_cohorts(balance: Estimate, confidence: float) -> Recommendation:
    if (evidence := balance.result.tables.get("evidence")) is None:
        figures = tuple(map(balance.figure, _FIGURES))
        return Recommendation(
            balance.name, WHY_COHORT_BALANCE, figures, cautions(balance.own_warnings())
        )
    middle, low, high = (float(np.asarray(evidence[name])[-1]) for name in _FIGURES)
    # The age pattern narrows the limits, so their width is judged anew.
    doubts = cautions(balance.own_warnings(but=UNCERTAIN), wide_limits(low, high, confidence))
    return Recommendation(balance.name, WHY_COMBINED, (middle, low, high), doubts)


def _median(estimates: list[Estimate], comparable: Mapping[MethodName, float]) -> Recommendation:
    names = [each.name for each in estimates]
    values = np.array([comparable[name] for name in names])
    median = float(np.median(values))
    why, advice = WHY_MEDIAN_OF_ONE, ONE_CENSUS_ADVICE
    if names[0] in TWO_CENSUS_METHODS:
        why, advice = WHY_MEDIAN_OF_TWO, TWO_CENSUS_ADVICE
    spread = disagreement(METHODS_DISAGREE, values, median, advice=advice)
    if len(names) == 1:
        spread = Caution("poor_fit", ONE_METHOD.format(method=names[0]))
    doubts = cautions(spread, *(each.own_warnings() for each in estimates))
    figures = median, float(values.min()), float(values.max())
    return Recommendation("median", why.format(names=names), figures, doubts, is_range=True)


def _is_near_stable(sources: Sources, pattern: Estimate) -> bool:
    age, nmx = (np.asarray(pattern.result.tables["adjusted"][name]) for name in ("age", "nmx"))
    return departure(age, add_up(sources.age, sources.population, age), nmx) < NEAR_STABLE
