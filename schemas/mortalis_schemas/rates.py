"""The request to /rates."""

from mortalis_schemas import common
from mortalis_schemas.fields import Column, Number, RequestSchema, Rows


class RatesSchema(RequestSchema):
    age = common.age(required=False)
    deaths = common.deaths(required=False)
    population = common.population(
        required=False,
        description="People in each age group, in the middle of the deaths' period. Without `age`, "
        "this and `deaths` are each one total.",
    )
    years = common.years()
    standard_population = Column(
        "The age structure to standardize on, as counts or shares.",
        unit="people",
        example=[1800, 7000, 8700, 8600],
    )
    births = Number(
        "Live births, over the same years as the deaths that are divided by them.",
        unit="births",
        example=20000,
    )
    infant_deaths = Number("Deaths before age 1.", unit="deaths", example=1288)
    maternal_deaths = Number(
        "Women's deaths from pregnancy or childbirth.", unit="deaths", example=108
    )
    cohort_deaths = Rows(
        "The deaths among `births` at each single age: 0, 1, 2 and so on.",
        unit="deaths",
        example=[1288, 300, 150],
    )
    crude_birth_rate = Number(
        "A year's births over the population, to find the death rate as a residual.",
        unit=common.YEARLY,
        example=0.0333,
    )
    growth_rate = common.growth_rate()
    net_migration_rate = Number(
        "A year's immigrants less its emigrants, over the population.",
        unit=common.YEARLY,
        example=-0.002,
    )
    last_group = common.last_group()
    confidence = common.confidence()
