"""What censuses and registers do to the truth. Each defect returns the records it has spoiled."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from benchmarks.accuracy.population import AGE, bell, ramp
from mortalis.arrays import Floats

YEAR = np.floor(AGE)
LATER_BY = AGE[:, None] - AGE  # the reported age (rows) less the true one (columns)


class Records(NamedTuple):
    """Counts by half-year of reported age."""

    population_1: Floats
    population_2: Floats
    deaths: Floats


def undercount(rng: Generator, records: Records) -> Records:
    """Each census misses its own share of everyone, and more children, young adults or old."""
    u = rng.uniform
    pattern = np.array([bell(0, 4), bell(u(21, 32), u(5, 11)), ramp(u(55, 70), 95)])
    usual = np.array([u(0, 0.08), u(0, 0.07), u(-0.02, 0.04)])
    first, second = (
        counts * (1 - u(0, 0.07)) * (1 - (usual * u(0.5, 1.5, 3)) @ pattern)
        for counts in records[:2]
    )
    return Records(first, second, records.deaths)


def drifting_coverage(rng: Generator, records: Records) -> Records:
    """One census misses a share that grows with age, to 2 to 10% at 80."""
    counted = 1 - rng.uniform(0.02, 0.1) * ramp(0, 80)
    if rng.uniform() < 0.5:
        return records._replace(population_1=records.population_1 * counted)
    return records._replace(population_2=records.population_2 * counted)


def understatement(rng: Generator, records: Records) -> Records:
    """Adults take a few years off their age."""
    u = rng.uniform
    jump = np.exp(-np.abs(LATER_BY) / u(2, 5)) * (LATER_BY < 0)
    share = u(0.05, 0.3) * ramp(20, u(35, 55))
    return Records(*(_move(counts, share * u(0.8, 1.2), jump) for counts in records))


def exaggeration(rng: Generator, records: Records) -> Records:
    """The old add years: a few by a long way, many by a little, or some by five or ten exactly."""
    u = rng.uniform
    jump = (
        np.exp(-np.abs(LATER_BY) / u(2.5, 7)) * (LATER_BY > 0),
        np.exp(-0.5 * ((LATER_BY - u(2, 4)) / u(1.5, 4)) ** 2),
        (LATER_BY == 5) + u(0, 0.7) * (LATER_BY == 10) + 0.0,
    )[rng.integers(3)]
    onset = u(45, 68)
    share = u(0.05, 0.35) * (ramp(onset, onset + u(10, 35)) ** u(0.7, 1.6))
    strengths = (1, u(0.6, 1.15), u(0.5, 1.8))
    return Records(*(_move(c, share * s, jump) for c, s in zip(records, strengths, strict=True)))


def heaping(rng: Generator, records: Records) -> Records:
    """Ages are drawn to nearby ones that end in 0, and less strongly to those that end in 5."""
    u = rng.uniform
    appeal = (YEAR % 10 == 0) + u(0.15, 0.8) * (YEAR % 10 == 5)
    lean = u(-1, 0.5)  # people may tend to round down or up
    jump = appeal[:, None] * np.exp(-0.5 * ((LATER_BY - lean) / u(1.5, 3.5)) ** 2)
    share = u(0.05, 0.4) * ramp(u(0, 18), u(25, 70))
    strengths = (1, u(0.5, 1.1), u(0.5, 1.6))
    return Records(*(_move(c, share * s, jump) for c, s in zip(records, strengths, strict=True)))


def uneven_registration(rng: Generator, records: Records) -> Records:
    """Completeness drifts with age, changes in old age, or differs for young adults."""
    u = rng.uniform
    pattern = (
        ramp(u(10, 30), u(70, 95)),
        ramp(onset := u(50, 68), onset + u(8, 25)),
        1 - bell(u(22, 38), u(9, 16)),
    )[rng.integers(3)]
    change = u(0.04, 0.22) * rng.choice([-1, 1], p=[0.6, 0.4])
    relative = np.exp(change * pattern - max(change, 0))
    return records._replace(deaths=records.deaths * relative)


def blemishes(rng: Generator, records: Records) -> Records:
    """Errors of no pattern, of 0.3 to 1.5% in each five-year group of each source."""
    size, group = rng.uniform(0.003, 0.015), (AGE // 5).astype(int)
    return Records(*(c * np.exp(rng.normal(0, size, group[-1] + 1))[group] for c in records))


def _move(counts: Floats, share: Floats, jump: Floats) -> Floats:
    """A share of each age reports another, in proportion to its column of `jump`."""
    reach = jump.sum(axis=0)
    moved = counts * share * (reach > 0)
    reported: Floats = counts - moved + jump @ (moved / np.where(reach > 0, reach, 1))
    return reported
