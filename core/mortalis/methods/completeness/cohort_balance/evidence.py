"""The cohorts' estimate beside the age pattern's, and the two together."""

import numpy as np

from mortalis.formulas.age_pattern import LevelFits
from mortalis.formulas.intervals import median_and_limits
from mortalis.messages import Message
from mortalis.methods.completeness.cohort_balance.averaging import CohortBalance
from mortalis.result import Caution, Table

# Both read the same counts and suffer from the same faults, so the age pattern counts for half.
WEIGHT_OF_PATTERN = 0.5
# Both methods' limits are cautious, so a gap past their joint 80% limits is rare in sound data.
LEVEL_OF_AGREEMENT = 0.8
GRID_POINTS = 200

DISAGREES = Message(
    "cohorts_and_pattern_disagree",
    "The cohorts give a completeness of {cohorts:.2f}, but the age pattern of the rates suggests "
    "{pattern:.2f}, and their limits hardly allow both. The old may have migrated, or one census "
    "may have missed many more people: both look like deaths. Or mortality may be unusual, as in "
    "an epidemic. Check sex, give migrants or coverage_1 and coverage_2, and report both figures.",
)


def evidence_table(balance: CohortBalance, pattern: LevelFits, confidence: float) -> Table:
    """The median and the limits from each kind of evidence, and from both."""
    shares = median_and_limits(confidence)
    rows = [[source.quantile(share) for share in shares] for source in (balance, pattern)]
    middle, low, high = np.transpose([*rows, _combined(balance, pattern, shares)])
    return {
        "evidence": ["cohorts", "age_pattern", "combined"],
        "completeness": middle,
        "completeness_low": low,
        "completeness_high": high,
    }


def pattern_disagrees(balance: CohortBalance, pattern: LevelFits) -> Caution | None:
    """The two estimates are further apart than their errors explain."""
    shares = median_and_limits(LEVEL_OF_AGREEMENT)
    (own, *_), (other, *_) = logs = np.log(
        [[source.quantile(share) for share in shares] for source in (balance, pattern)]
    )
    if abs(own - other) <= np.hypot(*(logs[:, 2] - logs[:, 1])) / 2:
        return None
    return Caution("poor_fit", DISAGREES.format(cohorts=np.exp(own), pattern=np.exp(other)))


def _combined(balance: CohortBalance, pattern: LevelFits, shares: tuple[float, ...]) -> list[float]:
    """Quantiles of the cohorts' posterior with the age pattern as a prior.

    The whole mixture is weighed again, so the prior can choose between rival explanations.
    """
    mean, spread = balance.log_completeness, balance.spread
    # The points are closest near the median, where a clean fit has a narrow peak.
    low, middle, high = np.log([balance.quantile(share) for share in (1e-5, 0.5, 1 - 1e-5)])
    ends = np.arcsinh((np.array([low, high]) - middle) / spread.min())
    edges = middle + spread.min() * np.sinh(np.linspace(ends[0], ends[1], GRID_POINTS))
    z = (edges[1:] + edges[:-1]) / 2
    cohorts = np.exp(-0.5 * ((z[:, None] - mean) / spread) ** 2) @ (balance.weights / spread)
    below = np.r_[0, np.cumsum(cohorts * pattern.density(z) ** WEIGHT_OF_PATTERN * np.diff(edges))]
    quantiles: list[float] = np.exp(np.interp(shares, below / below[-1], edges)).tolist()
    return quantiles
