"""The scale of levels of United Nations (1956), Manual III, on which a year normally gains a point.

The manual prints the ends and the slope up to level 70. The values between agree with its table 14,
but were not read from its appendix.
"""

import numpy as np

from mortalis.arrays import Floats
from mortalis.result import Caution

PUBLISHED_LEVELS = (0, 115)

# The first and the last point only carry the scale on: 0.5 and 0.18 years a point.
_LEVEL, _E0 = np.array(
    [
        (-40, 0),
        (0, 20),
        (70, 55),
        (75, 57.6),
        (80, 60.4),
        (85, 63.2),
        (90, 65.8),
        (95, 68.2),
        (100, 70.2),
        (105, 71.7),
        (110, 73.0),
        (115, 73.9),
        (615, 163.9),
    ],
    dtype=np.float64,
).T


def e0_of_level(level: Floats | float) -> Floats:
    """The life expectancy of both sexes together at a level."""
    return np.asarray(np.interp(level, _LEVEL, _E0))


def level_of_e0(e0: Floats | float) -> Floats:
    """The level at which both sexes together have this life expectancy."""
    return np.asarray(np.interp(e0, _E0, _LEVEL))


def beyond_scale(levels: Floats | float) -> Caution | None:
    """A level that was asked for lies past the ends of the manual's scale."""
    lowest, highest = PUBLISHED_LEVELS
    if lowest - 1e-9 <= np.min(levels) and np.max(levels) <= highest + 1e-9:
        return None
    return Caution(
        "extrapolated",
        f"Manual III's scale runs from level {lowest} to {highest}. It is carried on here at 0.5 "
        "years of e0 a point below and 0.18 above, which the manual does not vouch for: judge the "
        "result by its e0.",
    )
