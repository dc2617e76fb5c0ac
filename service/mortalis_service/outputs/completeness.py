"""The completeness of death registration."""

from mortalis.messages import _
from mortalis_service.declaration import Output, OutputTable
from mortalis_service.outputs.kinds import (
    death_rate,
    probability,
    proportion,
    ratio,
    text,
    whole_years,
    years,
)
from mortalis_service.outputs.populations import AGE

COMPLETENESS = proportion(
    "completeness",
    _("Completeness"),
    _(
        "The share of deaths that were registered. From a census, it is relative to that "
        "census's own coverage."
    ),
)
CORRECTION_FACTOR = ratio(
    "correction_factor",
    _("Correction factor"),
    _("One over completeness: what registered deaths are multiplied by."),
)
USED = Output(
    "used",
    _("Used"),
    _("Whether the row lies in fit_ages, and so counts toward the estimate."),
    type="boolean",
)
R_SQUARED = proportion(
    "r_squared",
    _("r²"),
    _("The squared correlation of the points that the line is fitted to."),
    decimals=4,
)
OPEN_LIFE_EXPECTANCY = years(
    "open_life_expectancy",
    _("Life expectancy at the open age"),
    _("The mean years left at the start of the open group, as given or from the West family."),
)
CENSUS_COVERAGE = ratio(
    "census_coverage",
    _("Relative census coverage"),
    _("The first census's coverage over the second's. Above 1, the second missed more people."),
    decimals=4,
)

FITTED_COMPLETENESS = (
    COMPLETENESS,
    CORRECTION_FACTOR,
    proportion(
        "completeness_low",
        _("Completeness, low"),
        _("The lowest estimate over the first ages fitted."),
    ),
    proportion(
        "completeness_high",
        _("Completeness, high"),
        _("The highest estimate over the first ages fitted."),
    ),
)

COMPLETENESS_LIMITS = (
    proportion("completeness_low", _("Completeness, low"), _("The lower confidence limit.")),
    proportion("completeness_high", _("Completeness, high"), _("The upper confidence limit.")),
)

LIKELY_ERRORS = OutputTable(
    _("Likely errors in the data"),
    [
        text("error", _("Error"), _("A kind of error that censuses and registers can have.")),
        probability(
            "probability",
            _("Probability"),
            _("The probability that the data have this error, given how well it explains them."),
            decimals=2,
        ),
        probability(
            "prior_probability",
            _("Prior probability"),
            _("The same before the data are seen. Only a rise above it is evidence of the error."),
            decimals=2,
        ),
    ],
)

GROWTH_BALANCE_POINTS = OutputTable(
    _("Points of the growth balance"),
    [
        whole_years("age", _("Age"), _("The point is for this age and all older ages.")),
        death_rate(
            "death_rate",
            _("Registered death rate"),
            _("Registered deaths from this age up, over the people of those ages."),
        ),
        Output(
            "entry_rate",
            _("Entry rate"),
            _(
                "The people reaching this age in a year, over all who are older. Growth that is "
                "known from two censuses or growth_rates is subtracted, and migrants are added."
            ),
            "per_person_year",
            5,
        ),
        Output(
            "fitted",
            _("Fitted entry rate"),
            _("The line's entry rate at this death rate."),
            "per_person_year",
            5,
        ),
        USED,
    ],
)

BY_START_AGE = OutputTable(
    _("Completeness by first age fitted"),
    [
        whole_years(
            "age", _("First age fitted"), _("The age from which the method was fitted again.")
        ),
        proportion(
            "completeness",
            _("Completeness"),
            _("The estimate from this first age."),
            null=_("Null if the method then has no solution."),
        ),
    ],
)

CORRECTED_RATES = OutputTable(
    _("Corrected death rates"),
    [
        AGE,
        death_rate(
            "nmx",
            _("Corrected death rate"),
            _(
                "The registered rate, corrected for the deaths missed. It needs no further "
                "correction for dates or census coverage."
            ),
        ),
    ],
)

IMPLIED_RATIOS = OutputTable(
    _("Implied over counted population"),
    [
        AGE,
        ratio(
            "ratio",
            _("Ratio"),
            _("The people in the group that the registered deaths imply, over those counted."),
        ),
        ratio(
            "cumulative_ratio",
            _("Cumulative ratio"),
            _("Implied over counted people, from this group to the last closed one."),
        ),
        USED,
    ],
)
