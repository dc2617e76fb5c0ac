"""The request under /maternal-mortality."""

from mortalis_schemas import common
from mortalis_schemas.fields import Column, Number, RequestSchema


class MaternalMortalitySisterhoodSchema(RequestSchema):
    age = common.respondents_age("15-19 to 45-49")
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
        unit="children per woman",
        example=7.3,
    )
    survey_date = common.survey_date()
