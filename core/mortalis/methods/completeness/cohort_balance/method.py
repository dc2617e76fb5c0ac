"""The public function of cohort balance."""

import numpy as np
from numpy.typing import ArrayLike

from mortalis.arrays import Sex
from mortalis.formulas.intervals import median_and_limits
from mortalis.inputs.checks import probability
from mortalis.messages import Message
from mortalis.methods.completeness.age_pattern.fitting import fit_if_possible
from mortalis.methods.completeness.cohort_balance.averaging import balance_cohorts
from mortalis.methods.completeness.cohort_balance.diagnostics import balance_warnings, wide_limits
from mortalis.methods.completeness.cohort_balance.evidence import evidence_table, pattern_disagrees
from mortalis.methods.completeness.cohort_balance.selection import select_ages
from mortalis.methods.completeness.estimate import estimate_result
from mortalis.methods.completeness.two_censuses import read_two_censuses
from mortalis.methods.guard import guarded
from mortalis.result import Result, Table, Unused, cautions

NO_PATTERN = Message(
    "only_with_age_pattern",
    "It is only used by the age pattern, which needs groups from age 15 or below to 65+.",
)


@guarded
def completeness_cohort_balance(
    *,
    age: ArrayLike,
    population_1: ArrayLike,
    population_2: ArrayLike,
    date_1: float,
    date_2: float,
    deaths: ArrayLike,
    years: float,
    sex: Sex = "both",
    migrants: ArrayLike | None = None,
    coverage_1: ArrayLike | None = None,
    coverage_2: ArrayLike | None = None,
    under_five_mortality: float | None = None,
    confidence: float = 0.9,
) -> Result:
    """Completeness of adult deaths from two censuses, with limits and the likely errors.

    Parameters
    ----------
    age : array_like
        The lower bound of each group, in five-year groups or finer ones. The last is open.
    population_1, population_2 : array_like
        The earlier and the later census, by age.
    date_1, date_2 : float
        Their dates, as decimal years.
    deaths : array_like
        The deaths registered between the censuses, by age.
    years : float
        How many years' deaths `deaths` adds up: 1 for a yearly mean.
    sex : {"male", "female", "both"}
        Chooses the age patterns that the estimate is checked against.
    migrants : array_like, optional
        Net migrants over the whole interval, by age.
    coverage_1, coverage_2 : float or array_like, optional
        The share of people that each census counted, at all ages or by age, from a
        post-enumeration survey. The census is divided by it.
    under_five_mortality : float, optional
        5q0 from a source other than this register, for the age pattern in `evidence`.
    confidence : float
        The confidence level.

    Returns
    -------
    Result
        `completeness` and its limits, with the tables `cohorts`, `errors`, `adjusted` and, if the
        age pattern can be fitted, `evidence`. Dividing the rates `deaths / sqrt(N1·N2)` by
        completeness gives the true 45q15.

    Notes
    -----
    For each five-year cohort, followed from one census to the next::

        start + migrants − end = K·deaths + error

    K is fitted by generalized least squares under every combination of migration, census coverage,
    age exaggeration, heaping, uneven completeness and noise. Each gives the error a mean and a
    covariance, and the fits are averaged by their posterior probabilities.

    Assumes that the errors have their usual age patterns, and that the counts are of persons in
    one unchanged area.

    References
    ----------
    This project's own method, described in its documentation. It has not been peer-reviewed.
    """
    censuses = read_two_censuses(
        age,
        population_1,
        population_2,
        date_1,
        date_2,
        deaths,
        years,
        migrants,
        (coverage_1, coverage_2),
    )
    interval = censuses.interval
    events = interval * np.array([censuses.counts.deaths, censuses.migrants])
    counts = np.vstack([censuses.population_1, censuses.population_2, events])

    if under_five_mortality is not None:
        probability("under_five_mortality", under_five_mortality)

    balance = balance_cohorts(select_ages(censuses.age, counts, interval))
    date = (date_1 + date_2) / 2
    pattern = fit_if_possible(sex, censuses.counts, years, date, under_five_mortality)

    completeness, low, high = map(balance.quantile, median_and_limits(confidence))
    cohorts = {"age": balance.cohort_age, "loss": balance.loss, "deaths": balance.deaths}
    tables: dict[str, Table] = {
        "cohorts": {**cohorts, "fitted": balance.slope * balance.deaths},
        "errors": balance.errors,
    }
    warnings = cautions(balance_warnings(balance, interval), wide_limits(low, high, confidence))
    if pattern is not None:
        tables["evidence"] = evidence_table(balance, pattern.level, confidence)
        warnings = cautions(warnings, pattern_disagrees(balance, pattern.level))
    is_idle = pattern is None and under_five_mortality is not None
    return estimate_result(
        censuses.counts,
        completeness,
        summary={"completeness_low": low, "completeness_high": high},
        tables=tables,
        warnings=warnings,
        options={"under_five_mortality": Unused(NO_PATTERN)} if is_idle else {},
    )
