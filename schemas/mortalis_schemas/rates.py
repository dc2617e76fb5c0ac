"""The request for everyday rates."""

from mortalis_schemas import common
from mortalis_schemas.adjust import last_group
from mortalis_schemas.fields import Column, Number, RequestSchema, Rows

YEARLY = "per person-year"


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
        unit=YEARLY,
        example=0.0333,
    )
    growth_rate = Number("The population's yearly rate of growth.", unit=YEARLY, example=0.0225)
    net_migration_rate = Number(
        "A year's immigrants less its emigrants, over the population.", unit=YEARLY, example=-0.002
    )
    last_group = last_group()
    confidence = common.confidence()
