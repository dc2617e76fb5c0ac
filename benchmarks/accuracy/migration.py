"""Streams of net migration: who moves, and when."""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from benchmarks.accuracy.population import AGE, Rates, bell, ramp
from mortalis.arrays import Floats


def labour(rng: Generator) -> Floats:
    """Young workers, in a log-normal peak."""
    u = rng.uniform
    working = np.maximum(AGE - u(10, 15), 1e-6)
    schedule: Floats = np.exp(-0.5 * (np.log(working / u(8, 17)) / u(0.35, 0.7)) ** 2)
    return schedule + u(0, 0.04)


def family(rng: Generator) -> Floats:
    """Whole households: parents, their children and some grandparents."""
    u = rng.uniform
    everyone = u(0.1, 0.4) * (1 - u(0, 0.9) * ramp(40, 80))
    return 0.7 * (0.8 * bell(u(26, 36), u(7, 13)) + u(0.3, 0.8) * bell(4, 7) + everyone)


def returning(rng: Generator) -> Floats:
    """Workers who leave young, of whom some come back in middle or later life."""
    u = rng.uniform
    return labour(rng) - u(0.1, 0.35) * bell(u(40, 62), u(6, 11))


def retirement(rng: Generator) -> Floats:
    """Workers, and a second peak of pensioners who move the same way or the other."""
    u = rng.uniform
    return labour(rng) + int(rng.choice([-1, 1])) * u(0.1, 0.35) * bell(u(60, 68), u(3, 6))


def elderly(rng: Generator) -> Floats:
    """Only the old move, the more the older they are, as into care. Their moves mimic deaths."""
    return ramp(rng.uniform(50, 60), rng.uniform(75, 90))


def sunbelt(rng: Generator) -> Floats:
    """People of all ages, pensioners most of all. The oldest go the other way, to their kin."""
    u = rng.uniform
    everyone = u(0.3, 0.8) * (1 - ramp(65, u(78, 90))) + u(-0.2, 0.4) * bell(24, 5)
    return everyone + u(0.6, 1.6) * bell(u(61, 66), u(4, 7)) - u(0, 0.3) * ramp(72, 85)


STREAMS = (labour, family, returning, retirement)


def stream(rng: Generator, schedule: Callable[[Generator], Floats], interval: float) -> Rates:
    """A schedule in or out, at 0.3 to 2.5% a year at its peak: steady, or in one wave."""
    u = rng.uniform
    rates: Floats = schedule(rng) * rng.choice([-1, 1]) * u(0.003, 0.025)
    if u() < 0.6:
        start = u(-40, 0)
        return lambda time: rates * (time >= start)
    crest, length = u(0, interval), u(1, 3)
    height = interval / (length * np.sqrt(2 * np.pi))
    return lambda time: rates * float(height * np.exp(-0.5 * ((time - crest) / length) ** 2))
