"""The requests under /adjust."""

from mortalis_schemas import common, smoothing_fields
from mortalis_schemas.fields import (
    Ages,
    Column,
    Date,
    Numbers,
    Parts,
    RequestSchema,
    Text,
    Whole,
)


def _age_of_any_groups() -> Ages:
    return Ages(
        'Each group\'s lower bound, or its label, such as "1-4" or "85+".',
        example=[0, 1, 5, 10],
        required=True,
        last="either",
    )


class AdjustSmoothSchema(RequestSchema):
    age = common.age()
    nmx = common.nmx(required=True)
    per = common.per()
    smooth_ages = smoothing_fields.smooth_ages()
    smooth_passes = smoothing_fields.smooth_passes()
    standard_nmx = Column(
        "A standard's death rates at the same ages, in any unit. The ratio to them is smoothed, "
        "which keeps their bends.",
        unit=common.RATE,
        example=[0.03, 0.002, 0.0006, 0.0005],
    )
    last_group = common.last_group()


class AdjustSplitSchema(RequestSchema):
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
    last_group = common.last_group()


class AdjustMoveSchema(RequestSchema):
    age = _age_of_any_groups()
    population = common.population(description="People in each age group, at `date`.")
    date = Date("The date of the census.", example="2001-06-22", required=True)
    to_date = Date("The date to move it to, earlier or later.", example=2002.5, required=True)
    growth_rate = Numbers(
        "The yearly growth rate: one for all ages, or one per age group. Or give a second census.",
        unit=common.YEARLY,
        example=[0.0225],
    )
    population_2 = common.census(2, required=False)
    date_2 = common.date_of_census(2, required=False)


class _PopulationPartSchema(RequestSchema):
    name = Text("What the part is called.", example="urban")
    nmx = common.nmx(required=True)
    population = common.population()


class AdjustCombineSchema(RequestSchema):
    age = _age_of_any_groups()
    parts = Parts(
        _PopulationPartSchema(),
        "The parts of the population, each with its death rates and its people at every age.",
        example=[
            {"name": "urban", "nmx": [0.03, 0.002], "population": [100, 300]},
            {"name": "rural", "nmx": [0.06, 0.005], "population": [400, 600]},
        ],
        required=True,
    )
    per = common.per()
