"""Populations with known mortality, and the censuses and registers that they would give.

They are built in continuous age from Siler's law, and use nothing of the product.
"""

import numpy as np

STEP = 0.05
AGES = np.arange(0, 120, STEP) + STEP / 2
HAZARD = 0.06 * np.exp(-1.1 * AGES) + 0.0012 + 0.035 * np.exp(0.095 * (AGES - 70))
FIVE_YEAR = list(range(0, 90, 5))
ABRIDGED = [0, 1, *range(5, 90, 5)]


def _survivors(hazard):
    return np.exp(STEP * (hazard / 2 - hazard.cumsum()))


def _grouped(density, age):
    return np.add.reduceat(density, np.searchsorted(AGES, age)) * STEP


def true_dying(from_age, to_age):
    return 1 - np.exp(-STEP * HAZARD[(from_age < AGES) & (to_age > AGES)].sum())


def true_expectancy(age):
    return STEP * _survivors(HAZARD[age < AGES]).sum()


def stable(completeness=0.7, growth=0.025, age=FIVE_YEAR, census_lead=0):
    """One census, taken `census_lead` years after the middle of a year of deaths."""
    people = 1e5 * np.exp(-growth * AGES) * _survivors(HAZARD)
    return {
        "age": age,
        "population": _grouped(people, age) * np.exp(growth * census_lead),
        "deaths": _grouped(people * HAZARD, age) * completeness,
    }


def two_censuses(completeness=0.7, coverage=(1, 1), migration=0, age=FIVE_YEAR, span=10):
    """A population whose births rose and then levelled off, with all the interval's deaths.

    `migration` is the yearly net rate at age 25. The request holds the true migrants if it is set.
    """
    moving = migration * np.exp(-(((AGES - 25) / 12) ** 2))
    staying = _survivors(HAZARD - moving)

    def people(time):
        return 1e5 * staying / (1 + np.exp(-0.035 * (time - AGES + 15)))

    lived = span * np.mean([people(t) for t in (np.arange(20) + 0.5) * span / 20], axis=0)
    request = {
        "age": age,
        "population_1": _grouped(people(0), age) * coverage[0],
        "population_2": _grouped(people(span), age) * coverage[1],
        "date_1": 2000.5,
        "date_2": 2000.5 + span,
        "deaths": _grouped(lived * HAZARD, age) * completeness,
        "years": span,
    }
    return request | ({"migrants": _grouped(lived * moving, age)} if migration else {})


def as_one_census(request):
    """The geometric mean of two censuses, with their deaths."""
    population = np.sqrt(request["population_1"] * request["population_2"])
    return {name: request[name] for name in ("age", "deaths", "years")} | {"population": population}


def changed(request, field, at, value):
    """The request with the rows of a column at these ages set to a value."""
    column = np.array(request[field], dtype=float)
    column[np.isin(request["age"], at)] = value
    return request | {field: column}
