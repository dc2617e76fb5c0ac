"""The requests for child mortality from children ever born and surviving."""

from mortalis.models.coale_demeny import Region
from mortalis.models.united_nations import Pattern
from mortalis_schemas import common
from mortalis_schemas.fields import Ages, Column, Date, Number, RequestSchema

_COALE_DEMENY = (
    "The Coale-Demeny family. For the United Nations families, use "
    "/child-mortality/palloni-heligman."
)


def _age(description: str = "") -> Ages:
    return Ages(
        description
        or "The women's five-year groups, at least 15-19 to 25-29. By default 15-19 to 45-49.",
        last="closed",
        example=[15, 20, 25, 30],
    )


def _mean_age(description: str, default: float | None = None) -> Number:
    return Number(description, unit="years", example=26.5, default=default)


class _ChildrenSchema(RequestSchema):
    age = _age()
    children_ever_born = Column(
        "Children born alive to each group: counts if `women` is given, else means per woman.",
        unit="children",
        example=[557, 2633, 4757, 6085],
        required=True,
    )
    children_surviving = Column(
        "Those of the children who are alive. Give this or `children_dead`.",
        unit="children",
        example=[517, 2503, 4445, 5650],
    )
    children_dead = Column(
        "Those of the children who have died. Give this or `children_surviving`.",
        unit="children",
        example=[40, 130, 312, 435],
    )
    women = Column(
        "All women in each group, with or without children. By age, that includes the unmarried.",
        unit="people",
        example=[2695, 2095, 1828, 1605],
    )
    survey_date = Date(
        "The middle of the fieldwork. Without it, estimates have `years_ago` but no `date`.",
        example="1976-09-15",
    )
    sex = common.sex(required=False, description="The children's sex.")


class TrussellSchema(_ChildrenSchema):
    duration = Ages(
        "Years since first marriage, in five-year groups from 0-4, in place of `age`.",
        last="closed",
        example=[0, 5, 10, 15],
        rare=True,
    )
    family = common.family(_COALE_DEMENY, options=Region)
    model = common.model()


class PalloniHeligmanSchema(_ChildrenSchema):
    mean_age_childbearing = _mean_age("The mothers' mean age at the births of a recent year.", 27)
    family = common.family(
        "The United Nations family. For the Coale-Demeny families, use /child-mortality/trussell.",
        options=Pattern,
        default="general",
    )
    model = common.model()


class SullivanSchema(_ChildrenSchema):
    family = common.family(_COALE_DEMENY, options=Region)
    model = common.model()


class BrassMultipliersSchema(_ChildrenSchema):
    age = _age(
        "The women's five-year or ten-year groups, at least three from age 15. By default 15-19 to "
        "45-49."
    )
    mean_age_childbearing = _mean_age(
        "The mean age of the fertility schedule, which then chooses the multipliers in place of "
        "P1/P2. Ten-year groups need it."
    )
    family = common.family("The family that turns each `qx` into common measures.")
    model = common.model()


class ChildCompareSchema(_ChildrenSchema):
    mean_age_childbearing = _mean_age(
        "The mothers' mean age at the births of a recent year, for the United Nations families.", 27
    )
    family = common.family(
        "The family that the summary shows. The tables have all nine.", rare=True
    )
    model = common.model()
