"""Fields that many requests share, so that each is named and described once."""

from typing import Literal

from mortalis.arrays import LastGroup, Sex
from mortalis.models.families import Family
from mortalis_schemas.fields import (
    Ages,
    Choice,
    Column,
    Date,
    Matrix,
    Number,
    Numbers,
    Part,
    RequestSchema,
    Whole,
)

RATE = "deaths per person-year"
PROBABILITY = "probability"
YEARLY = "per person-year"
_CENSUSES = {1: ("first", "2001-06-22"), 2: ("second", "2011-06-22")}


def sex(*, required: bool = True, description: str = "Whose mortality it is.") -> Choice:
    return Choice(Sex, description, example="female", required=required)


def age(*, required: bool = True) -> Ages:
    return Ages(
        'Each group\'s lower bound, or its label, such as "1-4" or "85+". The last group is open.',
        example=[0, 1, 5, 10],
        required=required,
    )


def respondents_age(groups: str) -> Ages:
    return Ages(
        f"The respondents' five-year groups. The method uses {groups}.",
        last="closed",
        example=[20, 25, 30, 35],
        required=True,
    )


def deaths(*, required: bool = True) -> Column:
    return Column(
        "Deaths in each age group, added up over `years`.",
        unit="deaths",
        example=[600, 156, 57, 46],
        required=required,
    )


def population(*, required: bool = True, description: str = "People in each age group.") -> Column:
    return Column(
        description, unit="people", example=[20000, 78000, 95000, 92000], required=required
    )


def census(number: Literal[1, 2], *, required: bool = True) -> Column:
    description = f"People in each age group at the {_CENSUSES[number][0]} census."
    return population(required=required, description=description)


def date_of_census(number: Literal[1, 2], *, required: bool = True) -> Date:
    which, example = _CENSUSES[number]
    return Date(f"The {which} census's date.", example=example, required=required)


def survey_date() -> Date:
    return Date(
        "The middle of the fieldwork. Without it, estimates have `years_ago` but no `date`.",
        example="1997-10-16",
    )


def growth_rate(
    description: str = "The population's yearly rate of growth.", *, required: bool = False
) -> Number:
    return Number(description, unit=YEARLY, example=0.0225, required=required)


def nmx(*, required: bool = False) -> Column:
    return Column(
        "The death rate in each age group.",
        unit=RATE,
        example=[0.03, 0.002, 0.0006, 0.0005],
        required=required,
    )


def nqx() -> Column:
    return Column(
        "The probability of dying within each age group.",
        unit=PROBABILITY,
        example=[0.0292, 0.008, 0.003, 0.0025],
    )


def lx() -> Column:
    return Column(
        "Survivors at the start of each age group, on the scale of `radix` or of 1.",
        unit="people",
        example=[100000, 97076, 96303, 96014],
    )


def per() -> Whole:
    return Whole(
        "What the given `nmx` or `nqx` are per: 1, 100, 1000 or 100000. Answers are per person.",
        unit="people",
        example=1000,
    )


def years(*, required: bool = False) -> Number:
    return Number(
        "How many years' deaths `deaths` adds up: 1 for a single year or a yearly mean.",
        unit="years",
        example=3,
        required=required,
    )


def last_group(
    description: str = (
        "Whether the last group holds everyone older. It does unless its label is a range such as "
        '"80-84". A closed one is as wide as the one before it.'
    ),
) -> Choice:
    return Choice(LastGroup, description, rare=True)


def open_age(description: str) -> Whole:
    return Whole(description, unit="years", example=85)


def radix() -> Number:
    return Number("The survivors at the table's first age.", unit="people", example=1, rare=True)


def confidence() -> Number:
    return Number(
        "The share of chance that the limits cover.", unit=PROBABILITY, example=0.9, rare=True
    )


def sex_ratio_at_birth() -> Number:
    return Number("Boys born for each girl.", unit="ratio", example=1.03, rare=True)


def e0(description: str = "Life expectancy at birth.", *, required: bool = False) -> Number:
    return Number(description, unit="years", example=60.7, required=required)


def manual_iii_level(description: str = "The level on the scale of Manual III.") -> Number:
    return Number(description, unit="points", example=80, rare=True)


def infant_mortality(description: str = "1q0, the probability of dying before age 1.") -> Number:
    return Number(description, unit=PROBABILITY, example=0.0644)


def child_mortality(description: str = "4q1, the probability of dying from age 1 to 5.") -> Number:
    return Number(description, unit=PROBABILITY, example=0.0286)


def under_five_mortality(
    description: str = "5q0, the probability of dying before age 5.",
) -> Number:
    return Number(description, unit=PROBABILITY, example=0.0912)


def adult_mortality(description: str = "45q15, the probability of dying from 15 to 60.") -> Number:
    return Number(description, unit=PROBABILITY, example=0.23)


def own_nax() -> Column:
    return Column(
        "Your own years lived in each group by those who die in it; a null takes the rule's value. "
        "The open group's value is used only if that group has no rate.",
        unit="years",
        example=[0.3, 1.5, None, None],
        nullable=True,
        rare=True,
    )


def family(
    description: str = "The family of model life tables.",
    *,
    options: object = Family,
    default: str = "west",
    rare: bool = False,
) -> Choice:
    return Choice(options, description, default=default, example=default, rare=rare)


class _ModelSchema(RequestSchema):
    age = age()
    nmx = Matrix(
        "Two or more tables of death rates, each with one rate per age group.",
        unit=RATE,
        example=[[0.12, 0.01, 0.004, 0.07], [0.06, 0.004, 0.002, 0.06]],
        required=True,
    )
    manual_iii_level = Numbers(
        "Each table's level on the scale of Manual III.", unit="points", example=[60, 85]
    )
    nax = own_nax()


def model(description: str = "Your own family, in place of `family`.") -> Part:
    return Part(
        _ModelSchema(),
        f"{description} It is two or more tables of this sex, such as those of neighbouring "
        "countries, between which log rates are interpolated.",
        example={
            "age": [0, 1, 5, 60],
            "nmx": [[0.12, 0.01, 0.004, 0.07], [0.06, 0.004, 0.002, 0.06]],
        },
        rare=True,
    )
