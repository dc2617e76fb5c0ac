"""The request for a model life table."""

from mortalis.models.families import AnyFamily
from mortalis.models.lookup import MatchColumn
from mortalis_schemas import common
from mortalis_schemas.fields import Choice, Number, Part, RequestSchema, Whole


class MatchSchema(RequestSchema):
    column = Choice(MatchColumn, "The life table's column.", example="ex", required=True)
    age = Whole("The group's lower bound.", unit="years", example=10, required=True)
    value = Number(
        "The value that the cell should have.", unit="the column's", example=57.5, required=True
    )


class LookupSchema(RequestSchema):
    sex = common.sex()
    family = common.family(options=AnyFamily)
    model = common.model()
    e0 = common.e0("Life expectancy at birth. Give this or one other index of the level.")
    cd_level = Number(
        "The Coale-Demeny level: 1 to 24 as published, and carried on to 31.",
        unit="levels",
        example=13,
        rare=True,
    )
    manual_iii_level = common.manual_iii_level()
    infant_mortality = common.infant_mortality()
    child_mortality = common.child_mortality()
    under_five_mortality = common.under_five_mortality()
    adult_mortality = common.adult_mortality()
    match = Part(
        MatchSchema(),
        "Any one cell of the table, and the value that it should have.",
        example={"column": "ex", "age": 10, "value": 57.5},
        rare=True,
    )
    open_age = common.open_age(
        "Where the open group starts, up to 110. By default the family's own: 80 or 85."
    )
    radix = common.radix()
    sex_ratio_at_birth = common.sex_ratio_at_birth()
