"""Mauritius: a life table, a path of e0, survival ratios, and the population thirty years on."""

from collections.abc import Mapping
from typing import Any, Final

from comparison import connect, load, show, step

from mortalis_client import Answer

SEXES: Final = ("male", "female")
PERIODS = 6

client, data = connect(), load("mauritius_2020")
rates, start, fertility = data["rates"], data["population_2020"], data["fertility"]
published_e0 = data["published"]["e0_from_2015_to_2050"]
published_people = data["published"]["population_2050"]

tables = {sex: client.lifetable(sex=sex, age=rates["age"], nmx=rates[sex]) for sex in SEXES}
step("1. The life tables of 2015-2020", *tables.values())
for sex in SEXES:
    show(f"{sex} e0 in 2015-2020", tables[sex].summary["e0"], published_e0[sex][0], 2)

# The United Nations use another model of gains, so the two paths need not agree.
paths = {
    sex: client.projection_life_expectancy(sex=sex, e0=tables[sex].summary["e0"], periods=PERIODS)
    for sex in SEXES
}
step("2. The path of e0, at Manual III's pace", *paths.values())
for sex in SEXES:
    show(f"{sex} e0 in 2045-2050", paths[sex].summary["e0_end"], published_e0[sex][-1], 2)


def project(e0: Mapping[Any, list[float]]) -> tuple[Answer, list[Answer]]:
    """The population in 2050 along these paths of e0, and the survival ratios that carried it."""
    survival = {
        sex: client.projection_survival(
            sex=sex,
            age=tables[sex].tables["life_table"]["age"],
            nmx=tables[sex].tables["life_table"]["nmx"],
            e0_targets=e0[sex],
            periods=PERIODS,
        )
        for sex in SEXES
    }
    population = client.projection_population(
        age=start["age"],
        male=start["male"],
        female=start["female"],
        start_year=2020,
        periods=PERIODS,
        mortality={
            sex: {"survival_ratios": survival[sex].tables["projection"]["ratio"]} for sex in SEXES
        },
        first_period=1,  # period 0 is 2015-2020, which was over when the population was counted
        fertility=fertility["percent_by_age_in_2020_2025"],
        total_fertility=fertility["total_from_2020_to_2050"],
    )
    return population, list(survival.values())


def report(title: str, note: str, e0: Mapping[Any, list[float]]) -> None:
    """Thousands of people in 2050, in broad groups of age."""
    population, survival = project(e0)
    step(title, population, *survival)
    table, groups = population.tables["population"], len(start["age"])
    for name, first, end in (("0-14", 0, 3), ("15-64", 3, 13), ("65-84", 13, 17), ("85+", 17, 21)):
        ours = sum(sum(table[sex][-groups:][first:end]) for sex in SEXES)
        theirs = sum(sum(published_people[sex][first:end]) for sex in SEXES)
        show(f"aged {name}, {note}", ours, theirs, 1)
    everyone = sum(sum(published_people[sex]) for sex in SEXES)
    show(f"all ages, {note}", population.summary["population_end"], everyone, 1)


ours = {sex: paths[sex].tables["periods"]["e0"] for sex in SEXES}
report("3. Thousands in 2050, on that path", "our path", ours)
report("4. Thousands in 2050, on the United Nations' path", "their path", published_e0)
