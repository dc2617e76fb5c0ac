"""The completeness of death registration."""

from dataclasses import replace

from mortalis.arrays import Floats
from mortalis.messages import _
from mortalis_service.declaration.answer import Answer
from mortalis_service.declaration.plot import Axis, Guide, Panel, Plot, Series
from mortalis_service.figures.kinds import AGE, GROUP_AGE, around, dots, side_by_side, told_apart
from mortalis_service.figures.reading import columns, figure, floats, printed
from mortalis_service.outputs.names import name_of

COMPLETENESS_AXIS = Axis(_("Completeness (share of deaths registered)"))
_USED, _UNUSED = _("Used in the fit"), _("Not used")
LEAST_SPAN = 0.2


def growth_balance(answer: Answer) -> Plot:
    """The line through the partial rates, and each age's distance from it."""
    table = answer.tables["points"]
    age, deaths, entries, fitted = columns(table, "age", "death_rate", "entry_rate", "fitted")
    used, ends = floats(table["used"]) > 0, [deaths.argmin(), deaths.argmax()]
    points = Series(_USED, deaths, entries, tags=tuple(f"{x:g}" for x in age))
    net_of_growth = "population_2" in answer.arguments or "growth_rates" in answer.arguments
    entry = (
        _("Entry rate less growth at ages x+, per 1,000")
        if net_of_growth
        else _("Entry rate at ages x+, per 1,000")
    )
    line = Panel(
        _("Growth balance: completeness {completeness}").format(
            completeness=printed(answer, "completeness")
        ),
        Axis(_("Registered death rate at ages x+, per 1,000"), per=1000, reaches=(0,)),
        Axis(entry, per=1000, reaches=(0,)),
        (
            *told_apart(points, used, _UNUSED),
            Series(_("Fitted line"), deaths[ends], fitted[ends], "line", pen=1),
        ),
    )
    residuals = Panel(
        _("Distance from the line"),
        replace(AGE, label=_("Age x (years)")),
        Axis(_("Observed less fitted, per 1,000"), per=1000, reaches=(-0.002, 0.002)),
        told_apart(Series("", age, entries - fitted), used, ""),
        (Guide("", y=0, muted=True),),
    )
    return Plot.of(line, residuals, _("Points are labelled with their age x, where there is room."))


def completeness_by_age(answer: Answer) -> Plot:
    """The ratios, which lie level if the method holds, and the estimate from each first age."""
    table = answer.tables["ratios"]
    age, ratio, cumulative = columns(table, "age", "ratio", "cumulative_ratio")
    scale = around(Axis(_("Implied over counted population")), ratio, LEAST_SPAN)
    series = (
        *told_apart(Series(_USED, age, ratio), floats(table["used"]) > 0, _UNUSED),
        Series(_("From this age up"), age, cumulative, "line", pen=2),
    )
    by_age = Panel(_("Completeness by age"), GROUP_AGE, scale, series, (_estimate(answer),))
    note = _("The estimate is carried to the date of the deaths; the ratios are not.")
    return Plot.of(
        by_age, _by_start_age(answer), note if "deaths_date" in answer.arguments else None
    )


def with_limits(answer: Answer, label: str, row: int, pen: int) -> Series:
    def value(end: str) -> Floats:
        return floats(answer.summary[f"completeness{end}"])

    limits = value("_low"), value("_high")
    return Series(label, value(""), floats(row), "points", pen=pen, limits=limits)


def _estimate(answer: Answer) -> Guide:
    return Guide(
        _("Estimate: {completeness}").format(completeness=printed(answer, "completeness")),
        y=figure(answer, "completeness"),
    )


def _by_start_age(answer: Answer) -> Panel | None:
    if not (table := answer.tables.get("by_start_age")):
        return None
    age, completeness = columns(table, "age", "completeness")
    return Panel(
        _("Refitted from each first age"),
        replace(AGE, label=_("First age fitted (years)")),
        around(COMPLETENESS_AXIS, completeness, LEAST_SPAN),
        (Series("", age, completeness),),
        (_estimate(answer),),
    )


def likely_errors(answer: Answer) -> Panel | None:
    if not (table := answer.tables.get("errors")):
        return None
    return side_by_side(
        _("Likely errors in the data"),
        [name_of(name) for name in table["error"]],
        Axis(_("Probability"), reaches=(0, 1)),
        dots(_("Prior probability"), floats(table["prior_probability"]), pen=1),
        dots(_("Given the data"), floats(table["probability"])),
    )
