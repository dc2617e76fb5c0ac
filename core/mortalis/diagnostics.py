"""Diagnostics that several subjects share. Each returns a `Caution`, or `None` if all is well."""

from mortalis.ages import ages_where, list_ages
from mortalis.arrays import Floats, Ints
from mortalis.result import Caution

FEW_DEATHS = 100
FEW_PEOPLE = 5000
USUAL_OPEN_AGE = 75
LOWEST_E0, HIGHEST_E0 = 20, 92
ERRATIC_YEARS = 10
"""How far apart in e0 the levels of neighbouring groups may lie."""


def zero_deaths(closed_age: Ints, deaths: Floats) -> Caution | None:
    """A closed group has no deaths."""
    if deaths.all():
        return None
    return Caution(
        "zero_deaths",
        f"There are no deaths at {list_ages(ages_where(closed_age, deaths == 0))}, so mortality "
        "there is taken as zero, which no population has for long. Add up several years, or use "
        "/lifetable/small-area.",
    )


def groups_without_deaths_left_out(age: Ints, deaths: Floats) -> Caution | None:
    """A fit to logarithms or logits cannot use a group without deaths."""
    if deaths.all():
        return None
    return Caution(
        "zero_deaths",
        f"The fit leaves out {list_ages(ages_where(age, deaths == 0))}, where there are no deaths, "
        "which makes mortality look higher than it is. Add up several years if you can.",
    )


def few_deaths(deaths: float, population: float) -> Caution | None:
    """The totals are so small that chance rules the answer."""
    if deaths >= FEW_DEATHS and population >= FEW_PEOPLE:
        return None
    return Caution(
        "few_deaths",
        f"There are {deaths:,.0f} deaths among {population:,.0f} people. With under {FEW_DEATHS} "
        f"deaths or {FEW_PEOPLE:,} people, chance moves the answer a lot. Add up several years or "
        "areas, or use /lifetable/small-area.",
    )


def early_open_age(
    open_age: int, remedy: str, bias: str = "that rate is too low"
) -> Caution | None:
    """The open group holds so much of life that its age structure biases the answer."""
    if open_age >= USUAL_OPEN_AGE:
        return None
    return Caution(
        "early_open_age",
        f"The open group starts at {open_age}, so one rate stands for all of old age, and in a "
        f"growing population {bias}. {remedy}",
    )


def ages_merged(open_age: int) -> Caution:
    """The oldest groups were joined, because some had nobody in them or no deaths."""
    return Caution(
        "ages_merged",
        f"The groups from age {open_age} on were merged into {open_age}+, because the oldest had "
        "nobody in them or no deaths, and an open group needs both. The answer ends there; add up "
        "several years to see older ages.",
    )


def implausible_level(expectancy: float, age: int = 0) -> Caution | None:
    """Life expectancy at the table's first age is beyond any population's."""
    # Both bounds loosen with age, so that a table that starts at 65 or 90 is judged fairly.
    lowest, highest = LOWEST_E0 - 0.3 * age, max(HIGHEST_E0 - 0.8 * age, 10)
    if lowest - 1e-9 <= expectancy <= highest + 1e-9:
        return None
    return Caution(
        "implausible_level",
        f"Life expectancy at age {age} is {expectancy:.1f}, outside the {max(lowest, 0):g} to "
        f"{highest:g} years that populations have shown. Check the units (per), that years counts "
        "all the years of deaths, and that the register is complete.",
    )


def implausible_open_group(open_age: int, rate: float, rate_before: float) -> Caution | None:
    """The open group's rate is below that of the group before it."""
    if rate >= rate_before:
        return None
    return Caution(
        "implausible_open_group",
        f"The death rate at {open_age}+ ({rate:.4g}) is below that of the group before it "
        f"({rate_before:.4g}), which overstates life expectancy. Ages may be exaggerated or deaths "
        "missed: set a later open_age, which replaces this rate by a fitted law.",
    )


def deaths_exceed_population(
    age: Ints, yearly_deaths: Floats, population: Floats
) -> Caution | None:
    """In some group, a year's deaths outnumber the people."""
    ages = ages_where(age, yearly_deaths > population)
    if not ages:
        return None
    return Caution(
        "deaths_exceed_population",
        f"A year's deaths exceed the population at {list_ages(ages)}. That happens by chance among "
        "the very old; elsewhere, check that the columns are not swapped, that the population is "
        "not in thousands, and that years is set.",
    )
