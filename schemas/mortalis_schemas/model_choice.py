"""The requests that choose a model family or fit a relational model."""

from mortalis.models.families import AnyFamily, Family
from mortalis.models.fit.method import STANDARD_E0, FitMethod, StandardName
from mortalis_schemas import common
from mortalis_schemas.fields import AgeRange, Ages, Choice, Choices, Number, RequestSchema, Whole


class ModelCompareSchema(RequestSchema):
    sex = common.sex()
    age = common.age(required=False)
    nmx = common.nmx()
    nqx = common.nqx()
    per = common.per()
    infant_mortality = common.infant_mortality(
        "1q0. With `child_mortality`, it takes the place of a whole schedule."
    )
    child_mortality = common.child_mortality()
    families = Choices(AnyFamily, "The families to compare.", example=["west", "general"])
    model = common.model("Your own family, to rank beside `families` under the name `model`.")
    last_group = common.last_group(
        "Whether the last group holds everyone older. By default it does, unless `nqx` is not 1."
    )
    fit_ages = AgeRange(
        "The first and last group compared. By default, all closed groups up to 75.",
        example=[5, 60],
    )


class ModelFitSchema(RequestSchema):
    sex = common.sex()
    method = Choice(
        FitMethod,
        "The model. brass_logit takes `age` with `lx`, or under-five with adult mortality; "
        "un_components takes `age` with `nqx`; log_quadratic takes under-five mortality, and adult "
        "mortality if it is known.",
        required=True,
    )
    under_five_mortality = common.under_five_mortality()
    adult_mortality = common.adult_mortality()
    age = Ages(
        "The ages of `lx`, or the lower bounds of the groups of `nqx`. Any few will do.",
        example=[1, 5, 15, 60],
        last=None,
    )
    lx = common.lx()
    nqx = common.nqx()
    per = common.per()
    family = Choice(
        Family,
        "The standard's family in brass_logit (by default west), or the United Nations pattern in "
        "un_components (by default general).",
        example="general",
    )
    model = common.model()
    standard = Choice(
        StandardName, "Brass's own general standard, in place of a family's table.", rare=True
    )
    standard_e0 = Number(
        "The e0 of the family's table that serves as the standard.",
        unit="years",
        example=55,
        default=STANDARD_E0,
        rare=True,
    )
    components = Whole(
        "How many components un_components fits, from 1 to 3.",
        unit="components",
        example=2,
        default=1,
        rare=True,
    )
    open_age = common.open_age("Where the open group starts, up to 110 (100 on Brass's standard).")
    radix = common.radix()
