"""The fields that say how rates are smoothed, which two methods share."""

from mortalis_schemas.fields import AgeRanges, Whole


def smooth_ages(
    default: str = "By default, from 15 to the last closed group but one.",
) -> AgeRanges:
    return AgeRanges(
        f"The first and last group to smooth, or a list of such ranges, one per pass. {default}",
        example=[20, 75],
    )


def smooth_passes() -> Whole:
    return Whole("How many times the range is smoothed.", unit="passes", example=2, rare=True)
