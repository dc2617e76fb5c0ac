"""The fields that the completeness methods and the adjusted life table share."""

from mortalis.completeness.averages import Average
from mortalis.completeness.growth_balance import LineFit
from mortalis_schemas import common
from mortalis_schemas.fields import AgeRange, Choice, Column, Date, Number


def sex_as_label() -> Choice:
    return common.sex(
        required=False,
        description="Whose mortality it is. It labels the answer: the method treats all alike.",
    )


def sex_for_open_group() -> Choice:
    return common.sex(
        required=False,
        description="Whose mortality it is. It chooses the model table for `open_life_expectancy`.",
    )


def census_date() -> Date:
    return Date("The census's date, given with `deaths_date`.", example="1961-05-05")


def deaths_date() -> Date:
    return Date("The middle of the years that `deaths` adds up.", example=1961.5)


def growth_rate(description: str) -> Number:
    return Number(description, unit="per person-year", example=0.025)


def census(which: str, *, required: bool = True) -> Column:
    return common.population(
        required=required, description=f"People in each age group at the {which} census."
    )


def census_day(which: str, example: str, *, required: bool = True) -> Date:
    return Date(f"The {which} census's date.", example=example, required=required)


def years_of_either_kind() -> Number:
    return Number(
        "How many years' deaths `deaths` adds up: 1 for a single year or a yearly mean. It is "
        "required with two censuses, and 1 by default with one.",
        unit="years",
        example=3,
    )


def migrants() -> Column:
    return Column(
        "Arrivals less departures in each age group, over the whole time between the censuses, by "
        "age when they moved.",
        unit="people",
        example=[120, 300, -80, -150],
    )


def fitted_ages(default: tuple[int, int], what: str) -> AgeRange:
    return AgeRange(
        f"The first and last age of {what}. The default shrinks to the ages that the data have.",
        example=list(default),
        default=list(default),
    )


def line_fit() -> Choice:
    return Choice(
        LineFit,
        "How the line is fitted: with the ratio of the two spreads as its slope, by least squares, "
        "or through the means of the younger and the older points.",
        rare=True,
    )


def average() -> Choice:
    return Choice(Average, "How the ratios in `fit_ages` are averaged.", rare=True)


def open_life_expectancy() -> Number:
    return Number(
        "Life expectancy at the age where the open group starts. By default, that of the West "
        "table with the corrected adult mortality.",
        unit="years",
        example=7.5,
    )
