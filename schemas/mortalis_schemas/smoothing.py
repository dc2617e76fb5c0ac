"""The fields that say how rates are smoothed, which two methods share."""

from collections.abc import Mapping
from typing import Any

from marshmallow import ValidationError

from mortalis.adjust.smooth import MOST_PASSES
from mortalis_schemas.fields import AgeRange, Whole


class AgeRanges(AgeRange):
    """One range of ages, or a list of them."""

    kind = "ranges"

    def shape(self) -> dict[str, object]:
        pair = super().shape()
        return {"type": "array", "items": {"anyOf": [pair["items"], pair]}, "minItems": 1}

    def read(self, value: Any, request: Mapping[str, Any]) -> Any:
        read_one = super().read
        if not (isinstance(value, list | tuple) and value and isinstance(value[0], list | tuple)):
            return read_one(value, request)
        if len(value) > MOST_PASSES:
            raise ValidationError(
                f"{self.name} lists {len(value)} ranges, one per pass. Give {MOST_PASSES} at most."
            )
        return [read_one(one, request) for one in value]


def smooth_ages(
    default: str = "By default, from 15 to the last closed group but one.",
) -> AgeRanges:
    return AgeRanges(
        f"The first and last group to smooth, or a list of such ranges, one per pass. {default}",
        example=[20, 75],
    )


def smooth_passes() -> Whole:
    return Whole("How many times the range is smoothed.", unit="passes", example=2, rare=True)
