"""When a cohort balance should not be trusted."""

from mortalis.formulas.intervals import normal_quantile
from mortalis.messages import Message
from mortalis.methods.completeness.cohort_balance.averaging import CohortBalance
from mortalis.result import Caution, cautions

UNLIKELY_RESIDUALS = 0.01
# 90% limits this far apart leave the death rates uncertain by about a fifth either way.
WIDE_LIMITS = 1.5
# The accuracy study starts at three years; this allows for censuses on different days of the year.
SHORTEST_STUDIED_INTERVAL = 2.5

UNEXPLAINED = Message(
    "cohort_losses_unexplained",
    "No combination of migration, coverage and age errors explains the cohorts' losses, so neither "
    "completeness nor its limits can be trusted. Look in the cohorts table for a loss far from its "
    "neighbours', and check those ages for a mistyped count. Check also the dates, and that the "
    "area's boundaries did not change.",
)
UNCERTAIN = Message(
    "completeness_limits_wide",
    "Completeness could be anywhere from {low:.2f} to {high:.2f}, so the adjusted rates should not "
    "be published without these limits. The errors table shows the likely causes. Giving migrants, "
    "a later open age or a larger area narrows the limits.",
)
SHORT_INTERVAL = Message(
    "cohort_interval_short",
    "The censuses are {years:.1f} years apart. So few die in that time that a small error in "
    "either census outweighs them, and cohort balance has been tested only from three years up. "
    "Check date_1 and date_2, and use censuses further apart if you have them.",
)


def balance_warnings(balance: CohortBalance, interval: float) -> tuple[Caution, ...]:
    """Residuals that no likely model explains, and an untested interval."""
    short = SHORT_INTERVAL.format(years=interval)
    return cautions(
        Caution("poor_fit", UNEXPLAINED) if balance.p_value < UNLIKELY_RESIDUALS else None,
        Caution("extrapolated", short) if interval < SHORTEST_STUDIED_INTERVAL else None,
    )


def wide_limits(low: float, high: float, confidence: float) -> Caution | None:
    """The limits are too far apart for the estimate to stand alone, whatever their level."""
    if high / low <= WIDE_LIMITS ** (normal_quantile(confidence) / normal_quantile(0.9)):
        return None
    return Caution("poor_fit", UNCERTAIN.format(low=low, high=high))
