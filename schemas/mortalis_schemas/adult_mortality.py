"""The requests for adult and maternal mortality from the survival of relatives."""

from mortalis.arrays import Sex
from mortalis.respondents import Parent
from mortalis_schemas import common
from mortalis_schemas.fields import Ages, Choice, Column, Date, Number, RequestSchema


def _age(groups: str) -> Ages:
    return Ages(
        f"The respondents' five-year groups. The method uses {groups}.",
        last="closed",
        example=[20, 25, 30, 35],
        required=True,
    )


def _proportion_alive(description: str) -> Column:
    return Column(description, unit="proportion", example=[0.94, 0.9, 0.84, 0.77], required=True)


def _survey_date() -> Date:
    return Date(
        "The middle of the fieldwork. Without it, estimates have `years_ago` but no `date`.",
        example="1997-10-16",
    )


def _family() -> Choice:
    return common.family("The family of the standard table, which turns survival into 45q15.")


def _standard_e0() -> Number:
    return Number("The standard table's life expectancy.", unit="years", example=70, rare=True)


def _standard_sex() -> Choice:
    return Choice(
        Sex, "The standard table's sex. By default, the relatives'.", example="both", rare=True
    )


class OrphanhoodSchema(RequestSchema):
    parent = Choice(Parent, "Which parent the respondents were asked about.")
    age = _age("5-9 to 45-49 for mothers, and 10-14 to 40-44 for fathers")
    proportion_alive = _proportion_alive(
        "The share of each group whose parent is alive, among those who know."
    )
    mean_age_childbearing = Number(
        "The mean age of mothers, or of fathers, at their children's births.",
        unit="years",
        example=28.3,
        required=True,
    )
    survey_date = _survey_date()
    family = _family()
    model = common.model()
    standard_e0 = _standard_e0()
    standard_sex = _standard_sex()


class SiblingsSchema(RequestSchema):
    sex = common.sex(description="The siblings' sex, not the respondents'.")
    age = _age("20-24 to 45-49")
    proportion_alive = _proportion_alive(
        "The share still alive among each group's siblings who reached 15."
    )
    survey_date = _survey_date()
    family = _family()
    model = common.model()
    standard_e0 = _standard_e0()
    standard_sex = _standard_sex()


class SisterhoodSchema(RequestSchema):
    age = _age("15-19 to 45-49")
    sisters = Column(
        "Each group's sisters who reached 15, living or dead.",
        unit="people",
        example=[1607, 2099, 1863, 951],
        required=True,
    )
    maternal_deaths = Column(
        "Those of the sisters who died in pregnancy, in childbirth or in the six weeks after.",
        unit="deaths",
        example=[50, 75, 76, 37],
        required=True,
    )
    respondents = Column(
        "The respondents in each group. With it, the sisters of those under 25 are raised to the "
        "older groups' mean, to allow for sisters who are not yet 15.",
        unit="people",
        example=[900, 820, 700, 380],
    )
    total_fertility = Number(
        "Total fertility ten to twelve years before the survey. With it, the answer has the "
        "maternal mortality ratio.",
        unit="births per woman",
        example=7.3,
    )
    survey_date = _survey_date()
