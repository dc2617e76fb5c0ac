"""Where an axis starts and ends, and its ticks."""

import math
from dataclasses import dataclass

import numpy as np
from matplotlib.ticker import MaxNLocator

from mortalis.arrays import Floats
from mortalis_service.formats.plots.description import Axis, Panel

_PAD = 0.05
_MOST_LOG_TICKS = 8
_LOG_STEPS = ((1, 1.5, 2, 3, 5, 7), (1, 2, 5), (1,))
# Beyond these, arithmetic on the limits would overflow.
_SMALLEST, _LARGEST = 1e-150, 1e150


@dataclass(frozen=True)
class Scale:
    """An axis fitted to its data."""

    start: float
    end: float
    ticks: tuple[float, ...]
    labels: tuple[str, ...]
    log: bool = False

    def share(self, values: Floats) -> Floats:
        """How far along the axis each value lies, from 0 to 1."""
        ends = np.array([self.start, self.end])
        if self.log:
            ends, values = np.log(ends), np.log(np.maximum(values, self.start))
        return np.asarray((values - ends[0]) / (ends[1] - ends[0]))


def scales_of(panel: Panel, most_x_ticks: int) -> tuple[Scale, Scale]:
    """The horizontal and the vertical scale that hold all that the panel shows."""
    xs = [np.array([guide.x for guide in panel.guides], dtype=float)]
    ys = [np.array([guide.y for guide in panel.guides], dtype=float)]
    for series in panel.series:
        xs.append(series.x)
        ys.append(series.y)
        (xs if panel.y.names else ys).extend(series.limits or ())
    x, y = _fit(panel.x, np.concatenate(xs), most_x_ticks), _fit(panel.y, np.concatenate(ys), 8)
    return x, Scale(y.end, y.start, y.ticks, y.labels) if panel.y.names else y


def _fit(axis: Axis, values: Floats, most_ticks: int) -> Scale:
    if axis.names:
        return Scale(-0.6, len(axis.names) - 0.4, tuple(range(len(axis.names))), axis.names)
    values = np.append(values[np.isfinite(values)], axis.reaches).clip(-_LARGEST, _LARGEST)
    if axis.log and (values > 0).any():
        return _logarithmic(axis, values)
    return _linear(axis, values if len(values) else np.zeros(1), most_ticks)


def _linear(axis: Axis, values: Floats, most_ticks: int) -> Scale:
    low, high = float(values.min()), float(values.max())
    if axis.mirrored:
        high = max(-low, high)
        low = -high
    if high - low <= max(1e-6 * abs(high), _SMALLEST):
        room = 1 if axis.is_date or axis.whole else max(abs(high) / 10, 1e-9) if high else 0.001
        low, high = low - room if low else 0, high + room
    pad = _PAD * (high - low)
    start, end = low - pad, high + pad
    if low == 0 and 0 in axis.reaches:
        start = 0
    locator = MaxNLocator(most_ticks, steps=[1, 2, 5, 10], integer=axis.whole or axis.is_date)
    found = np.asarray(locator.tick_values(start, end))
    step = float(found[1] - found[0]) * axis.per
    ticks = found[(found >= start) & (found <= end)].tolist()
    labels = [_label(abs(tick) if axis.mirrored else tick, axis, step) for tick in ticks]
    return Scale(start, end, tuple(ticks), tuple(labels))


def _logarithmic(axis: Axis, values: Floats) -> Scale:
    powers = np.log10(np.maximum(values[values > 0], _SMALLEST))
    low, high = float(powers.min()), float(powers.max())
    pad = max(_PAD * (high - low), (0.6 - (high - low)) / 2)
    # Zeros are marked at the foot, which must be clear of the lowest real value.
    low, high = low - pad * (3 if (values <= 0).any() else 1), high + pad
    decades = range(math.floor(low), math.ceil(high) + 1)
    for steps in _LOG_STEPS:
        every = (step * 10.0**decade for decade in decades for step in steps)
        ticks = [tick for tick in every if low <= math.log10(tick) <= high]
        if len(ticks) <= _MOST_LOG_TICKS:
            break
    ticks = ticks[:: math.ceil(len(ticks) / _MOST_LOG_TICKS)]
    labels = [_label(tick, axis, tick * axis.per) for tick in ticks]
    return Scale(10.0**low, 10.0**high, tuple(ticks), tuple(labels), log=True)


def _label(tick: float, axis: Axis, step: float) -> str:
    value = tick * axis.per
    if not 1e-7 < step < 1e11:
        return f"{value:z.6g}"
    decimals = len(f"{step:.8f}".rstrip("0").partition(".")[2])
    return f"{value:z{'' if axis.is_date else ','}.{decimals}f}".replace("-", "−")
