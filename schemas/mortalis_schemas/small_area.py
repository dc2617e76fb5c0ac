"""The request for a district's life table."""

from mortalis_schemas import common
from mortalis_schemas.fields import Column, Number, RequestSchema, Whole


class SmallAreaSchema(RequestSchema):
    sex = common.sex()
    age = common.age()
    deaths = common.deaths()
    population = common.population(
        description="People in each age group, in the middle of the deaths' period. It may be 0."
    )
    years = common.years()
    completeness = Number(
        "The share of the district's deaths that are registered, the same at all ages.",
        unit="proportion",
        example=0.85,
    )
    standard_nmx = Column(
        "The standard's death rate in each age group, such as the nation's. Without it, the "
        "standard is a model table.",
        unit=common.RATE,
        example=[0.03, 0.002, 0.0006, 0.0005],
    )
    per = Whole(
        "What `standard_nmx` is per: 1, 100, 1000 or 100000. Answers are per person.",
        unit="people",
        example=1000,
        rare=True,
    )
    family = common.family(
        "The family of the standard, in place of `standard_nmx`. It also splits a 0-4 group."
    )
    model = common.model()
    standard_e0 = Number(
        "The life expectancy of the model table that is the standard. Choose the nation's.",
        unit="years",
        example=75,
        default=70,
    )
    penalty = Number(
        "How firmly the standard's age pattern is kept. A large value moves only its level.",
        unit="weight",
        example=5,
        rare=True,
    )
    last_group = common.last_group(
        "Whether the last group holds everyone older. A closed one is as wide as the one before it."
    )
    open_age = common.open_age(
        "Where the answer's open group starts. A later age than the data's extends the table by a "
        "law; an earlier one collapses it."
    )
    closure = common.closure()
    fit_ages = common.closure_fit_ages()
    radix = common.radix()
    confidence = common.confidence()
