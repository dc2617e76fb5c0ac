"""The request for a life table."""

from mortalis.life_table.infants import InfantRule
from mortalis.life_table.separation import NaxRule
from mortalis.life_table.survival_ratios import RatioRule
from mortalis_schemas import common
from mortalis_schemas.fields import Choice, Number, RequestSchema


class LifeTableSchema(RequestSchema):
    sex = common.sex()
    age = common.age()
    nmx = common.nmx()
    nqx = common.nqx()
    lx = common.lx()
    deaths = common.deaths(required=False)
    population = common.population(
        required=False, description="People in each age group, in the middle of the deaths' period."
    )
    per = common.per()
    years = common.years()
    births = Number(
        "Live births over the same years as `deaths`. Infant mortality is then infant deaths over "
        "births, which is safer where a census misses infants.",
        unit="births",
        example=20400,
    )
    last_group = common.last_group(
        "Whether the last group holds everyone older. By default it does, unless its `nqx` is not "
        '1 or its label is a range such as "80-84". A closed one is as wide as the one before it.'
    )
    open_age = common.open_age(
        "Where the answer's open group starts. A later age than the data's extends the table by a "
        "law; an earlier one collapses it."
    )
    closure = common.closure()
    fit_ages = common.closure_fit_ages()
    nax_rule = Choice(
        NaxRule,
        "How `nax` is found, except at ages 0 and 1-4, which follow `infant_rule`.",
        rare=True,
    )
    nax = common.own_nax()
    infant_rule = Choice(
        InfantRule, "How `nax` is found at age 0. The second suits low mortality.", rare=True
    )
    family = common.family("The model family that splits an undivided 0-4 group.", rare=True)
    model = common.model()
    ratio_rule = Choice(
        RatioRule, "Survival ratios from person-years, or by Manual III's short cut.", rare=True
    )
    radix = common.radix()
    confidence = common.confidence()
