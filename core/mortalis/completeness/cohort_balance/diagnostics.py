"""When a cohort balance should not be trusted."""

from mortalis.completeness.cohort_balance.averaging import Balance
from mortalis.result import Caution

UNLIKELY_RESIDUALS = 0.01
# Limits this far apart leave the death rates uncertain by about a sixth either way.
WIDE_LIMITS = 1.4
STUDIED_INTERVALS = (3, 20)


def unexplained_losses(balance: Balance) -> Caution | None:
    """Even the likeliest mixes of errors leave residuals that they would seldom cause."""
    if balance.p_value >= UNLIKELY_RESIDUALS:
        return None
    return Caution(
        "poor_fit",
        "No mix of migration, coverage and age errors explains the cohorts' losses, so neither "
        "completeness nor its limits can be trusted. Look in the cohorts table for a loss far from "
        "its neighbours', and check those ages for a mistyped count. Check also the dates, and "
        "that the area's boundaries did not change.",
    )


def wide_limits(balance: Balance) -> Caution | None:
    """The errors that may be present leave completeness poorly known."""
    if balance.high <= WIDE_LIMITS * balance.low:
        return None
    return Caution(
        "poor_fit",
        f"Completeness could be anywhere from {balance.low:.2f} to {balance.high:.2f}, so the "
        "adjusted rates should not be published without these limits. The errors table shows the "
        "likely causes. Giving migrants, a later open age or a larger area narrows the limits.",
    )


def unstudied_interval(interval: float) -> Caution | None:
    """The censuses are closer together or further apart than any in the accuracy study."""
    shortest, longest = STUDIED_INTERVALS
    # Half a year's grace, since censuses "twenty years apart" seldom fall on the same day.
    if shortest - 0.5 <= interval <= longest + 0.5:
        return None
    return Caution(
        "extrapolated",
        f"The censuses are {interval:.1f} years apart, but cohort balance has been tried only from "
        f"{shortest} to {longest}, so its limits may be too narrow. Check date_1 and date_2, and "
        "compare with the other methods.",
    )
