"""The request for an adjusted life table."""

from collections.abc import Mapping
from typing import Any

from marshmallow import ValidationError

from mortalis.completeness.named import MethodName
from mortalis_schemas import common, smoothing
from mortalis_schemas import completeness_fields as shared
from mortalis_schemas.completeness import EitherKindSchema
from mortalis_schemas.fields import Choice, Number, Whole
from mortalis_schemas.fields.base import as_bare
from mortalis_schemas.fields.scalars import not_a_number, read_number


class NumberOrChoice(Choice):
    """A number, or the name of a way to find it."""

    kind = "number_or_choice"

    def shape(self) -> dict[str, object]:
        return {"anyOf": [{"type": "number"}, super().shape()]}

    def read(self, value: Any, request: Mapping[str, Any]) -> Any:
        value = as_bare(value)
        if not isinstance(value, str):
            return read_number(str(self.name), value)
        if value[:1].isdigit():
            raise ValidationError(not_a_number(str(self.name), value))
        return super().read(value, request)


def _share(description: str, *, rare: bool = False) -> Number:
    return Number(description, unit="proportion", example=0.85, rare=rare)


class AdjustedSchema(EitherKindSchema):
    completeness = NumberOrChoice(
        MethodName,
        "The share of adult deaths that were registered, or the method that estimates it with its "
        "defaults. `ggb`, `seg`, `ggb_seg` and `cohort_balance` need two censuses. A number is "
        "against the moved census, or against two censuses' geometric mean.",
        unit="proportion",
        example=0.82,
        required=True,
    )
    growth_rate = shared.growth_rate(
        "The yearly growth rate that moves the census to `deaths_date`. `preston` also uses it."
    )
    adjust_from = Whole(
        "The first age whose deaths are divided by the completeness.", unit="years", example=1
    )
    infant_mortality = common.infant_mortality(
        "An outside estimate of 1q0, which replaces the registered one."
    )
    child_mortality = common.child_mortality(
        "An outside estimate of 4q1, which replaces the registered one."
    )
    births = Number(
        "Registered live births over the same years as `deaths`. Registered infant mortality is "
        "then infant deaths over births.",
        unit="births",
        example=20400,
    )
    birth_completeness = _share("The share of births that were registered.", rare=True)
    infant_completeness = _share("The share of deaths under age 1 that were registered.")
    child_completeness = _share("The share of deaths at ages 1-4 that were registered.")
    family = common.family(
        "The model family that gives the ages under `adjust_from` if nothing else does. It also "
        "splits an undivided 0-4 group, and serves `courbage_fargues`."
    )
    model = common.model()
    smooth_ages = smoothing.smooth_ages("By default, nothing is smoothed.")
    smooth_passes = smoothing.smooth_passes()
    open_age = common.open_age(
        "Where the answer's open group starts. A later age than the data's extends the table by a "
        "law; an earlier one collapses it."
    )
    closure = common.closure()
    fit_ages = common.closure_fit_ages()
    radix = common.radix()
