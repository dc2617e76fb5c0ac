"""The requests that prepare data: smoothing, splitting, moving and combining."""

from mortalis_schemas import common, smoothing
from mortalis_schemas.fields import (
    Ages,
    Choice,
    Column,
    Date,
    Numbers,
    Parts,
    RequestSchema,
    Text,
    Whole,
)


def age_of_any_groups() -> Ages:
    return Ages(
        'Each group\'s lower bound, or its label, such as "1-4" or "85+".',
        example=[0, 1, 5, 10],
        required=True,
        last="either",
    )


def last_group() -> Choice:
    return common.last_group(
        "Whether the last group holds everyone older. It does unless its label is a range such as "
        '"80-84". A closed one is as wide as the one before it.'
    )


class SmoothSchema(RequestSchema):
    age = common.age()
    nmx = common.nmx(required=True)
    per = common.per()
    smooth_ages = smoothing.smooth_ages()
    smooth_passes = smoothing.smooth_passes()
    standard_nmx = Column(
        "A standard's death rates at the same ages, in any unit. The ratio to them is smoothed, "
        "which keeps their bends.",
        unit=common.RATE,
        example=[0.03, 0.002, 0.0006, 0.0005],
    )
    last_group = last_group()


class SplitSchema(RequestSchema):
    age = common.age()
    values = Column(
        "The count of people or deaths in each age group.",
        unit="people or deaths",
        example=[20000, 78000, 95000, 92000],
        required=True,
    )
    width = Whole(
        "The width of the answer's groups: 5, or 1 for single years.",
        unit="years",
        example=1,
        required=True,
    )
    last_group = last_group()


class MoveSchema(RequestSchema):
    age = age_of_any_groups()
    population = common.population(description="People in each age group, at `date`.")
    date = Date("The date of the census.", example="2001-06-22", required=True)
    to_date = Date("The date to move it to, earlier or later.", example=2002.5, required=True)
    growth_rate = Numbers(
        "The yearly growth rate: one for all ages, or one per age group. Or give a second census.",
        unit="per person-year",
        example=[0.0225],
    )
    population_2 = common.population(
        required=False, description="People in each age group at a second census."
    )
    date_2 = Date("The date of the second census.", example="2011-06-22")


class PartSchema(RequestSchema):
    name = Text("What the part is called.", example="urban")
    nmx = common.nmx(required=True)
    population = common.population()


class CombineSchema(RequestSchema):
    age = age_of_any_groups()
    parts = Parts(
        PartSchema(),
        "The parts of the population, each with its death rates and its people at every age.",
        example=[
            {"name": "urban", "nmx": [0.03, 0.002], "population": [100, 300]},
            {"name": "rural", "nmx": [0.06, 0.005], "population": [400, 600]},
        ],
        required=True,
    )
    per = common.per()
