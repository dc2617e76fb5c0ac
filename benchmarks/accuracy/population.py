"""True populations, projected in half-year steps from ninety years before the first census.

The laws are stylised: their parameters are drawn over plausible ranges and fit no real country.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.random import Generator

from mortalis.arrays import Floats

STEP = 0.5
AGE: Floats = np.arange(0, 115, STEP, dtype=np.float64) + STEP / 2
HISTORY = 90

Rates: TypeAlias = Callable[[float], Floats]
"""Yearly rates at each of `AGE`, as a function of the years since the first census."""


@dataclass(frozen=True)
class Truth:
    """What happened, by half-year of age. The events are totals between the censuses."""

    population_1: Floats
    population_2: Floats
    deaths: Floats
    migrants: Floats
    person_years: Floats


def bell(peak: float, width: float) -> Floats:
    """A bump of height 1 over `AGE`."""
    return np.exp(-0.5 * ((AGE - peak) / width) ** 2)


def ramp(start: float, end: float) -> Floats:
    """Zero up to the age `start`, and one from `end`."""
    return np.clip((AGE - start) / (end - start), 0, 1)


def no_migration(_time: float) -> Floats:
    """A closed population."""
    return np.zeros_like(AGE)


def mortality(rng: Generator, *, epidemic: bool = False) -> Rates:
    """Childhood, violence, a constant and one of three laws of ageing, each falling at its pace."""
    u = rng.uniform
    harshness = u(0, 1)  # life expectancy runs from about 82 at 0 to about 45 at 1
    childhood = 0.004 * 22**harshness * (AGE + 0.1) ** -0.8 * np.exp(-0.25 * AGE)
    constant = 0.0002 * 25**harshness * u(0.6, 1.4)
    violence = u(0, 1) ** 2 * 0.003 * ramp(13, 20) * np.exp(-np.maximum(AGE - 22, 0) / u(8, 30))
    at_70, slope = 0.015 * 4**harshness * u(0.8, 1.25), u(0.095, 0.12) - 0.025 * harshness
    gompertz = at_70 * np.exp(slope * (AGE - 70))
    weibull = at_70 * (AGE / 70) ** (65 * slope)
    ageing = (gompertz, gompertz / (1 + gompertz / u(0.5, 1)), weibull)[rng.integers(3)]
    young_fall, old_fall = u(0, 0.04), u(-0.003, 0.022)
    hump = epidemic * u(0.004, 0.02) * np.exp(-0.5 * (np.log(AGE / u(32, 43)) / 0.27) ** 2)
    crest, duration = u(-3, 12), u(4, 9)

    def rates(time: float) -> Floats:
        since = max(time, -45)
        total = (
            (childhood + constant) * np.exp(-young_fall * since * (1 if time > 0 else 0.7))
            + ageing * np.exp(-old_fall * since * (1 - 0.7 * ramp(65, 100)))
            + violence
            + hump * np.exp(-0.5 * ((time - crest) / duration) ** 2)
        )
        capped: Floats = np.minimum(total, 1.2)
        return capped

    return rates


def births(rng: Generator, times: Floats, *, turbulent: bool = False) -> Floats:
    """Births in each step: growth that slows or turns, long swings, chance and, maybe, crises."""
    u = rng.uniform
    early, late = u(0, 0.03), u(-0.025, 0.02)
    growth = early + (late - early) / (1 + np.exp(-(times - u(-50, 10)) / u(3, 10)))
    swings = u(0, 0.06) * np.sin(2 * np.pi * (times / u(20, 35) + u()))
    chance = np.repeat(rng.normal(0, u(0.005, 0.025), len(times)), round(1 / STEP))[: len(times)]
    crises = sum(
        u(-0.45, 0.3) * np.exp(-0.5 * ((times - u(-75, -5)) / u(1.5, 5)) ** 2)
        for _ in range(3 * turbulent)
    )
    born: Floats = np.exp(np.cumsum(growth) * STEP + swings + chance + crises)
    return born


def project(
    rng: Generator, interval: float, dying: Rates, moving: Rates, *, turbulent: bool = False
) -> Truth:
    """Carry a population through its history and the interval between the censuses."""
    times = np.arange(-HISTORY, interval, STEP, dtype=np.float64)
    born = births(rng, times, turbulent=turbulent)
    alive = first = born[0] * np.exp(-np.cumsum(dying(-HISTORY) + 0.01) * STEP)
    deaths, migrants, person_years = np.zeros((3, len(AGE)))
    for time, newborn in zip(times, born, strict=True):
        if time == 0:
            first = alive
        death_rate, migration_rate = dying(time + STEP / 2), moving(time + STEP / 2)
        change = np.exp((migration_rate - death_rate) * STEP / 2)
        # Each cohort spends half the step in its own cell and half in the next.
        aged = np.r_[newborn, (alive * change)[:-1]]
        if time >= 0:
            lived = (alive + aged) * (1 + 4 * np.sqrt(change) + change) / 6 * STEP / 2
            person_years += lived
            deaths += lived * death_rate
            migrants += lived * migration_rate
        alive = aged * change
    return Truth(first, alive, deaths, migrants, person_years)
