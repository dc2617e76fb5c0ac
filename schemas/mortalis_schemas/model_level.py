"""The requests that find a model's level without deaths by age."""

from mortalis.models.families import AnyFamily
from mortalis_schemas import common
from mortalis_schemas.fields import Column, Date, Number, Numbers, RequestSchema


class FromDeathsSchema(RequestSchema):
    sex = common.sex()
    age = common.age()
    population = common.population()
    total_deaths = Number(
        "The deaths in all these age groups together, added up over `years`.",
        unit="deaths",
        example=618,
        required=True,
    )
    years = Number("How many years' deaths `total_deaths` adds up.", unit="years", example=3)
    last_group = common.last_group(
        "`closed` when the groups cover only part of life, such as 15-44."
    )
    family = common.family(options=AnyFamily)
    model = common.model()
    open_age = common.open_age("Where the answer's open group starts. By default the family's own.")


class IntercensalSchema(RequestSchema):
    sex = common.sex()
    age = common.age()
    population_1 = common.population(description="People in each age group at the first census.")
    population_2 = common.population(description="People in each age group at the second census.")
    date_1 = Date("The date of the first census.", example="1991-06-22", required=True)
    date_2 = Date("The date of the second census.", example="2001-06-22", required=True)
    migrants = Column(
        "Net migrants over the whole interval, by their age at the second census.",
        unit="people",
        example=[0, -200, -1500, -9000],
    )
    births = Numbers(
        "Births of this sex in each five years between the censuses, earliest first.",
        unit="births",
        example=[1700000, 1750000],
    )
    family = common.family(options=AnyFamily)
    model = common.model()


class StableSchema(RequestSchema):
    sex = common.sex()
    growth_rate = Number(
        "The population's yearly rate of growth.",
        unit="per person-year",
        example=0.0225,
        required=True,
    )
    e0 = common.e0("Life expectancy at birth. Give this or `proportion_under_15`.")
    proportion_under_15 = Number(
        "The share of the population under age 15, from which the level is found.",
        unit="proportion",
        example=0.38,
    )
    family = common.family(options=AnyFamily)
    model = common.model()
