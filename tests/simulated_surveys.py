"""The answers that a very large survey would get in a population of known mortality."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mortalis.models.families import model_family

STEP = 1 / 12
AGES = np.arange(0, 100, STEP) + STEP / 2


def fertility(age, start=14.5):
    """Brass's polynomial, whose mean is `start` + 13.2."""
    return np.where((age > start) & (age < start + 33), (age - start) * (start + 33 - age) ** 2, 0)


@dataclass(frozen=True)
class Mortality:
    """A model table at the survey. Each year before it, the hazard was higher by `decline`."""

    family: str = "west"
    e0: float = 55
    sex: str = "both"
    decline: float = 0

    @cached_property
    def hazard(self):
        """The hazard added up over each month of age."""
        table = model_family(self.sex, self.family).table(self.e0).regroup(np.arange(102))
        edges = np.arange(len(AGES) + 1) * STEP
        lx = np.interp(edges, table.age, table.lx)
        lx[:12] = 1 - table.nqx[0] * edges[:12] ** (table.nax[0] / (1 - table.nax[0]))
        return -np.diff(np.log(lx))

    def cohort(self, age, born_ago):
        """Survival to an age of those born so many years before the survey."""
        plain = np.interp(age, AGES + STEP / 2, self.hazard.cumsum(), left=0)
        by_age = np.interp(age, AGES + STEP / 2, (self.hazard * AGES).cumsum(), left=0)
        return np.exp(-plain * (1 + self.decline * born_ago) + self.decline * by_age)

    def dying(self, from_age, to_age, years_ago=0):
        """The probability of dying in the period table of so many years before the survey."""
        hazard = self.hazard[from_age * 12 : to_age * 12].sum()
        return 1 - np.exp(-hazard * (1 + self.decline * years_ago))


def in_group(start, width=5):
    return np.arange(start, start + width, 0.25) + 0.125


def children(mortality, starts, rates=fertility, width=5):
    """Children ever born and dead per woman. `rates` are by age or by duration, as `starts` are."""
    born = np.array([rates(in_group(start, width)[:, None] - AGES).mean(0) for start in starts])
    born *= 6 / rates(AGES).sum()
    return {
        "children_ever_born": born.sum(axis=1),
        "children_dead": born @ (1 - mortality.cohort(AGES, AGES)),
    }


def parents(mortality, starts, rates=fertility, conceived=0.0):
    """The proportions with a living parent, in a population that grows by 2% a year."""
    at_birth = AGES[AGES < 70]
    births = rates(at_birth) * np.exp(-0.02 * at_birth) * mortality.cohort(at_birth, 0)
    births /= births.sum()

    def alive(years):
        now = at_birth + years
        return births @ (mortality.cohort(now, now) / mortality.cohort(at_birth - conceived, now))

    return {
        "age": starts,
        "proportion_alive": [np.mean([alive(years) for years in in_group(x)]) for x in starts],
        "mean_age_childbearing": births @ at_birth,
    }


def sibling_ages(start, variance):
    """The share of a group's siblings who were born so long ago, around the respondent's age."""
    share = np.exp(-((AGES - in_group(start)[:, None]) ** 2) / (2 * variance)).mean(axis=0)
    return share * STEP / np.sqrt(2 * np.pi * variance)


def siblings(mortality, starts):
    """The proportions alive among siblings who reached 15."""
    alive = []
    for start in starts:
        born = sibling_ages(start, variance=55) * (AGES > 15)
        alive.append(born @ mortality.cohort(AGES, AGES) / (born @ mortality.cohort(15, AGES)))
    return {"age": starts, "proportion_alive": alive}
