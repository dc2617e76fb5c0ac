"""The request for child mortality from birth histories."""

from mortalis_schemas.fields import Labels, RequestSchema, Rows, Whole

_MONTH_CODE = "century-month code"


class BirthHistorySchema(RequestSchema):
    birth = Rows(
        "Each child's month of birth, as 12 × (year − 1900) + month. In a DHS, `b3`.",
        unit=_MONTH_CODE,
        example=[1333, 1285, 1370],
        required=True,
    )
    interview = Rows(
        "The month of the mother's interview, for each birth or one for all. In a DHS, `v008`.",
        unit=_MONTH_CODE,
        example=[1390, 1390, 1391],
        required=True,
    )
    age_at_death = Rows(
        "Completed months of age at death, and null for a living child. In a DHS, `b7`.",
        unit="months",
        example=[None, 0, None],
        nullable=True,
        required=True,
    )
    weight = Rows(
        "The sampling weight, on any scale. In a DHS, `v005`.",
        unit="ratio",
        example=[1.8, 1.8, 0.7],
    )
    cluster = Labels(
        "The primary sampling unit. With it, each estimate has a standard error. In a DHS, `v021`.",
        example=[1, 1, 2],
    )
    group = Labels(
        "A name or code, such as region or sex. Each value gets its own estimates.",
        example=["rural", "rural", "urban"],
    )
    months = Whole("Each period's length, 12 or more.", unit="months", example=120)
    periods = Whole(
        "How many periods to estimate, counted back from each interview.", unit="periods", example=3
    )
