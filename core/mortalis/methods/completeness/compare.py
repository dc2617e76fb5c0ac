"""Every method that the data allow, side by side, and a recommended estimate."""

import math
from dataclasses import replace

from numpy.typing import ArrayLike

from mortalis.arrays import Sex
from mortalis.diagnostics import completeness_warnings, long_move
from mortalis.errors import InputError
from mortalis.inputs.ages import AgeRows
from mortalis.inputs.alternatives import unused
from mortalis.inputs.checks import probability
from mortalis.messages import Message
from mortalis.methods.completeness.dates import census_lead
from mortalis.methods.completeness.methods_table import (
    Row,
    adair_lopez_row,
    estimate_row,
    expected_row,
    methods_table,
    refusal_row,
)
from mortalis.methods.completeness.names import (
    ONE_CENSUS_METHODS,
    TWO_CENSUS_METHODS,
    WITH_LIMITS,
    MethodName,
)
from mortalis.methods.completeness.recommendation import (
    FOR_STABLE,
    Recommendation,
    candidates,
    recommend,
)
from mortalis.methods.completeness.registry import Estimate, restated
from mortalis.methods.completeness.sources import read_sources
from mortalis.methods.guard import guarded
from mortalis.models.families import Family, OwnModel
from mortalis.result import Caution, Result, Unused, cautions

ONLY_WITH_ONE = Message("dates_only_with_one_census", "It is only used with one census.")
ALL_FAIL = Message(
    "no_completeness_method_answers", "No method gives an answer. In {method}: {message}"
)
NO_GROWTH_RATE = Message(
    "growth_rate_not_estimated",
    "growth_rate is needed to move the census to deaths_date, since no method could estimate it "
    "from these data. Give it, or leave the two dates out.",
)
ONLY_A_RANGE = Message(
    "only_with_confidence_limits", "It is only used when the age pattern or cohort balance answers."
)
EXPECTED_DISAGREES = Message(
    "expected_deaths_disagree",
    "expected_nmx implies a completeness of {value:.2f}, outside the limits of {low:.2f} to "
    "{high:.2f}. Check that its rates are of the same sex and years, and report both figures.",
)


@guarded
def completeness_compare(
    *,
    sex: Sex,
    age: ArrayLike,
    deaths: ArrayLike,
    years: float | None = None,
    population: ArrayLike | None = None,
    census_date: float | None = None,
    deaths_date: float | None = None,
    population_1: ArrayLike | None = None,
    population_2: ArrayLike | None = None,
    date_1: float | None = None,
    date_2: float | None = None,
    migrants: ArrayLike | None = None,
    coverage_1: ArrayLike | None = None,
    coverage_2: ArrayLike | None = None,
    growth_rate: float | None = None,
    family: Family | None = None,
    model: OwnModel | None = None,
    under_five_mortality: float | None = None,
    expected_nmx: ArrayLike | None = None,
    confidence: float = 0.9,
) -> Result:
    """Completeness of adult deaths by every method that the data allow, with a recommendation.

    Parameters
    ----------
    sex : {"male", "female", "both"}
        Chooses the model tables.
    age : array_like
        The lower bound of each group, in five-year groups or finer ones. The last is open.
    deaths : array_like
        The registered deaths, by age.
    years : float, optional
        How many years' deaths `deaths` adds up. Needed with two censuses, and otherwise 1.
    population : array_like, optional
        One census, by age.
    census_date, deaths_date : float, optional
        The census's date and the middle of the deaths' period, as decimal years. With both,
        completeness is relative to the population at `deaths_date`, which may also stand alone.
    population_1, population_2 : array_like, optional
        Two censuses, in place of `population`.
    date_1, date_2 : float, optional
        Their dates, as decimal years.
    migrants : array_like, optional
        Net migrants over the whole interval, by age.
    coverage_1, coverage_2 : float or array_like, optional
        The share of people that each census counted, at all ages or by age, from a
        post-enumeration survey. The census is divided by it.
    growth_rate : float, optional
        The yearly growth rate, for Preston and Coale's method and for moving one census.
    family : str, optional
        The family of model life tables. By default West.
    model : OwnModel, optional
        Your own model tables, in place of `family`.
    under_five_mortality : float, optional
        5q0 from a source other than this register, for the age pattern and Adair and Lopez.
    expected_nmx : array_like, optional
        Another source's death rates, by age, for the row `expected`.
    confidence : float
        The confidence level.

    Returns
    -------
    Result
        `completeness` with its limits, the `method` behind it and the `reason`, with the table
        `methods`, and `errors` if cohort balance answers.

    Notes
    -----
    Each method runs with its defaults. With two censuses the summary is cohort balance, with the
    age pattern as a prior. With one it is the age pattern's estimate, or the median of Brass's and
    Preston's if the population is near stable. It is relative to the census, moved to
    `deaths_date` if both dates are given, or to two censuses' geometric mean.

    References
    ----------
    See each method. Cohort balance and the age pattern are this project's own, and have not been
    peer-reviewed.
    """
    sources = read_sources(
        sex=sex,
        age=age,
        deaths=deaths,
        years=years,
        population=population,
        population_1=population_1,
        population_2=population_2,
        date_1=date_1,
        date_2=date_2,
        deaths_date=deaths_date,
        migrants=migrants,
        coverage=(coverage_1, coverage_2),
        growth_rate=growth_rate,
        family=family,
        model=model,
    )
    has_two = sources.two_censuses is not None
    if has_two:
        unused(ONLY_WITH_ONE, census_date=census_date, deaths_date=deaths_date)
    dates = {} if census_date is None else {"census_date": census_date, "deaths_date": deaths_date}
    lead = census_lead(census_date, deaths_date)[0] if dates else 0
    if under_five_mortality is not None:
        probability("under_five_mortality", under_five_mortality)
        sources = replace(sources, under_five_mortality=under_five_mortality)

    # The rows keep the places that they were released in, so the age pattern's comes last.
    *classical, last = ONE_CENSUS_METHODS
    names = (*classical, *(TWO_CENSUS_METHODS if has_two else ()), last)
    found: dict[MethodName, Estimate] = {}
    failed: dict[MethodName, InputError] = {}
    for name in names:
        own = {"confidence": confidence} if name in WITH_LIMITS else {}
        try:
            found[name] = sources.estimate(name, own, **dates)
        except InputError as error:
            failed[name] = error
    leaders = [found[name] for name in candidates(sources) if name in found]
    if not leaders:
        first: MethodName = "ggb" if has_two else "brass"
        raise restated(failed[first], first, ALL_FAIL, "age")

    moved = math.exp(_growth(found, growth_rate) * lead) if lead else 1
    comparable = {
        name: estimate.against_population * (1 if name in FOR_STABLE else moved)
        for name, estimate in found.items()
    }
    best = recommend(sources, found, comparable, confidence)
    rows = [
        estimate_row(found[name], comparable[name], has_two)
        if name in found
        else refusal_row(name, failed[name])
        for name in names
    ]
    warnings = cautions(completeness_warnings(best.figures[0]), best.warnings)
    if under_five_mortality is not None:
        rows.append(adair_lopez_row(sources, under_five_mortality, moved))
    if expected_nmx is not None:
        rows.append(expected_row(sources, AgeRows(age), expected_nmx, moved))
        warnings = cautions(warnings, _expected_disagrees(rows[-1], best))
    tables = {"methods": methods_table(rows)}
    if "cohort_balance" in found:
        tables["errors"] = found["cohort_balance"].result.tables["errors"]
    options: dict[str, object] = {"years": sources.years}
    options |= {"family": family or "west"} if model is None else {}
    options |= {"confidence": Unused(ONLY_A_RANGE)} if best.is_range else {}
    far_apart = long_move(abs(lead)) if best.method == "age_pattern" else None
    warnings = cautions(warnings, far_apart, leaders[0].data_warnings())
    return Result(best.summary, tables, warnings, options)


def _growth(found: dict[MethodName, Estimate], given: float | None) -> float:
    """The rate that carries the census to the deaths' date, for the methods that have none."""
    if given is not None:
        return given
    for name in FOR_STABLE:
        if name in found:
            return found[name].figure("growth_rate")
    raise InputError("growth_rate", NO_GROWTH_RATE)


def _expected_disagrees(expected: Row, best: Recommendation) -> Caution | None:
    value, (_, low, high) = expected.comparable_completeness, best.figures
    if value is None or best.is_range or low <= value <= high:
        return None
    return Caution("poor_fit", EXPECTED_DISAGREES.format(value=value, low=low, high=high))
