"""The scenarios, and the making of one population's request and its true completeness."""

import zlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.random import Generator

from benchmarks.accuracy import defects, migration
from benchmarks.accuracy.defects import Records
from benchmarks.accuracy.population import STEP, Rates, mortality, no_migration, project
from mortalis.arrays import Floats

FIRST_CENSUS = 2000.0


@dataclass(frozen=True)
class Scenario:
    """What is wrong with the data. Each listed defect, and migration, strikes with `chance`."""

    streams: tuple[Callable[[Generator], Floats], ...] = ()
    defects: tuple[Callable[[Generator, Records], Records], ...] = ()
    chance: float = 1
    migrants_known: bool = False
    epidemic: bool = False
    turbulent: bool = False
    people: tuple[float, float] | None = None  # a range of sizes; without it, no chance variation
    intervals: tuple[float, ...] = (5, 7.5, 9, 9.5, 10, 10, 10, 10.5, 11, 12, 14)
    open_ages: tuple[int, ...] = (75, 80, 80, 85, 85, 90, 100)


EVERY_DEFECT = (
    defects.uneven_registration,
    defects.undercount,
    defects.exaggeration,
    defects.heaping,
    defects.blemishes,
)
SCENARIOS = {
    "clean": Scenario(),
    "booms_and_busts": Scenario(turbulent=True),
    "epidemic": Scenario(epidemic=True),
    "labour_migration": Scenario((migration.labour,)),
    "family_migration": Scenario((migration.family,)),
    "return_migration": Scenario((migration.returning,)),
    "retirement_migration": Scenario((migration.retirement,)),
    "known_migrants": Scenario(migration.STREAMS, migrants_known=True),
    "undercount": Scenario(defects=(defects.undercount,)),
    "exaggeration": Scenario(defects=(defects.exaggeration,)),
    "heaping": Scenario(defects=(defects.heaping,)),
    "uneven_registration": Scenario(defects=(defects.uneven_registration,)),
    "small": Scenario(people=(3e4, 3e5)),
    "some_errors": Scenario(migration.STREAMS, EVERY_DEFECT, 0.5, people=(1e5, 3e7)),
    "early_open_age": Scenario(
        migration.STREAMS, EVERY_DEFECT, 0.5, people=(1e5, 3e7), open_ages=(60, 65, 70)
    ),
    "odd_interval": Scenario(
        migration.STREAMS, EVERY_DEFECT, 0.5, people=(1e5, 3e7), intervals=(3, 4, 17.5, 20)
    ),
    "all_errors": Scenario(migration.STREAMS, EVERY_DEFECT, people=(1e5, 3e7)),
    # These four are chosen to defeat cohort balance.
    "understatement": Scenario(defects=(defects.understatement,)),
    "drifting_coverage": Scenario(defects=(defects.drifting_coverage,)),
    "elderly_migration": Scenario((migration.elderly,)),
    "sunbelt_migration": Scenario((migration.sunbelt,), defects=(defects.blemishes,)),
}


def simulate(name: str, seed: int, number: int) -> tuple[dict[str, Any], float]:
    """One population of a scenario: a two-census method's arguments, and the true completeness.

    The truth is the number by which the registered rates (yearly deaths over the geometric mean of
    the censuses as counted) must be divided to give the true 45q15, before chance variation.
    """
    scenario = SCENARIOS[name]
    rng = np.random.default_rng([seed, zlib.crc32(name.encode()), number])
    interval = float(rng.choice(scenario.intervals))
    age = np.arange(0, rng.choice(scenario.open_ages) + 1, 5)

    def grouped(counts: Floats) -> Floats:
        return np.add.reduceat(counts, (age / STEP).astype(int))

    moving: Rates = no_migration
    if scenario.streams and rng.uniform() < scenario.chance:
        schedule = scenario.streams[rng.integers(len(scenario.streams))]
        moving = migration.stream(rng, schedule, interval)
    dying = mortality(rng, epidemic=scenario.epidemic)
    truth = project(rng, interval, dying, moving, turbulent=scenario.turbulent)
    records = Records(truth.population_1, truth.population_2, truth.deaths * rng.uniform(0.4, 1))
    for defect in scenario.defects:
        if rng.uniform() < scenario.chance:
            records = defect(rng, records)

    people = np.exp(rng.uniform(*np.log(scenario.people))) if scenario.people else 2e7
    scale = people / truth.population_1.sum()
    first, second, deaths = (grouped(counts) * scale for counts in records)
    adult = (age >= 15) & (age < 60)
    registered_rates = deaths / interval / np.sqrt(first * second)
    true_rates = grouped(truth.deaths) / grouped(truth.person_years)
    if scenario.people:
        first, second, deaths = (rng.poisson(c).astype(float) for c in (first, second, deaths))
    request = {
        "age": age,
        "population_1": first,
        "population_2": second,
        "date_1": FIRST_CENSUS,
        "date_2": FIRST_CENSUS + interval,
        "deaths": deaths,
        "years": interval,
    }
    if scenario.migrants_known:  # but only roughly, as migration always is
        error = rng.uniform(0.7, 1.3) * rng.normal(1, 0.1, len(age))
        request["migrants"] = grouped(truth.migrants) * scale * error
    return request, float(registered_rates[adult].sum() / true_rates[adult].sum())
