"""A panel's data on its axes, and the legend's sample of each mark."""

from typing import Any, TypeAlias

import numpy as np
from matplotlib.axes import Axes

from mortalis.arrays import Floats, Mask
from mortalis_service.formats.plots.description import Guide, Panel, Series
from mortalis_service.formats.plots.rendering import style
from mortalis_service.formats.plots.rendering.scales import Scale

Look: TypeAlias = dict[str, Any]
"""The keywords of a matplotlib line."""

ZERO = "Zero (below the scale)"
_ZERO_LOOK: Look = {"linestyle": "none", "marker": "v", "markersize": 4.5, "color": style.INK}
_CROWDED = 40
_BARS_WIDTH = 0.76


def legend_of(panel: Panel, y: Scale) -> dict[str, Look]:
    """An entry for each label that has something drawn."""
    entries: dict[str, Look] = {}
    for series in panel.series:
        is_drawn = np.isfinite(series.x + series.y)
        if (is_drawn if series.limits else is_drawn & ~_zeros(series, y)).any():
            entries.setdefault(series.label, _look(series))
    entries |= {guide.label: _guide_look(guide) for guide in panel.guides}
    if any(_zeros(series, y).any() for series in panel.series):
        entries[ZERO] = _ZERO_LOOK
    entries.pop("", None)
    return entries


def draw_marks(axes: Axes, panel: Panel, x: Scale, y: Scale) -> None:
    """Draw the series and the guides. The axes run from 0 to 1 along both scales."""
    axes.set(xlim=(0, 1), ylim=(0, 1))
    for guide in panel.guides:
        across = [0, 1] if guide.x is None else x.share(np.full(2, guide.x))
        up = [0, 1] if guide.y is None else y.share(np.full(2, guide.y))
        axes.plot(across, up, **_guide_look(guide))
    bars = [series for series in panel.series if series.mark == "bars"]
    for series in panel.series:
        if series.mark == "bars":
            width = _BARS_WIDTH / len(bars)
            _fill(
                axes,
                series,
                *_bars(series, (bars.index(series) - len(bars) / 2) * width, width),
                x,
                y,
            )
        elif series.mark == "area":
            _fill(axes, series, series.x, series.y, x, y)
        else:
            _limits(axes, series, x, y, across=bool(panel.y.names))
            _line(axes, series, x, y)


def _line(axes: Axes, series: Series, x: Scale, y: Scale) -> None:
    zeros, look = _zeros(series, y), _look(series)
    across, up = x.share(series.x), np.where(zeros, np.nan, y.share(series.y))
    if look["marker"] == "none":
        # A value between two gaps has no line through it.
        known = np.pad(np.isfinite(across + up), 1)
        if (alone := known[1:-1] & ~known[:-2] & ~known[2:]).any():
            look |= {"marker": ".", "markevery": alone.tolist()}
    axes.plot(across, up, clip_on=False, **look)
    if zeros.any():
        axes.plot(across[zeros], np.full(zeros.sum(), 0.018), clip_on=False, **_ZERO_LOOK)


def _limits(axes: Axes, series: Series, x: Scale, y: Scale, *, across: bool) -> None:
    if series.limits is None:
        return
    gaps = np.full(len(series.x), np.nan)
    spans = np.column_stack([*series.limits, gaps]).ravel()
    places = np.repeat(series.y if across else series.x, 3)
    xs, ys = (spans, places) if across else (places, spans)
    weight = 0.5 if len(gaps) > _CROWDED else 0.9
    axes.plot(x.share(xs), y.share(ys), color=_colour(series), linewidth=weight, zorder=2.5)


def _bars(series: Series, offset: float, width: float) -> tuple[Floats, Floats]:
    left, heights = series.x + offset, np.nan_to_num(series.y)
    across = np.column_stack([left, left, left + width, left + width])
    return across.ravel(), np.outer(heights, [0, 1, 1, 0]).ravel()


def _fill(axes: Axes, series: Series, across: Floats, up: Floats, x: Scale, y: Scale) -> None:
    edge = "none" if series.muted else _colour(series)
    axes.fill(x.share(across), y.share(up), facecolor=_tint(series), edgecolor=edge, linewidth=0.5)


def _zeros(series: Series, y: Scale) -> Mask:
    return np.logical_and(series.y <= 0, y.log)


def _look(series: Series) -> Look:
    pen, colour = _pen(series), _colour(series)
    if series.mark in ("area", "bars"):
        edge = _tint(series) if series.muted else colour
        patch = {"marker": "s", "markersize": 7, "markeredgewidth": 0.5, "linestyle": "none"}
        return patch | {"markerfacecolor": _tint(series), "markeredgecolor": edge}
    crowded = np.isfinite(series.y).sum() > _CROWDED
    has_markers = series.mark == "points" or (series.mark == "joined" and not crowded)
    dashes = (0, pen.dashes) if pen.dashes and not series.muted else "solid"
    return {
        "color": colour,
        "linestyle": "none" if series.mark == "points" else dashes,
        "linewidth": 0.7 if series.muted else 1.3,
        "marker": pen.marker if has_markers else "none",
        "markersize": pen.marker_size
        * (0.55 if crowded else 0.8 if series.mark == "joined" else 1),
        "markerfacecolor": "white" if series.hollow else colour,
        "markeredgewidth": 0.9,
        "zorder": 2 if series.muted else 4 if series.mark == "points" else 3,
    }


def _guide_look(guide: Guide) -> Look:
    if guide.muted:
        return {"color": style.MUTED, "linewidth": 0.9, "zorder": 1.5}
    return {"color": style.INK, "linewidth": 0.9, "linestyle": (0, (5, 2.5)), "zorder": 1.6}


def _pen(series: Series) -> style.Pen:
    return style.PENS[series.pen % len(style.PENS)]


def _colour(series: Series) -> str:
    return style.MUTED if series.muted else _pen(series).colour


def _tint(series: Series) -> str:
    return "#dde1e5" if series.muted else _pen(series).tint
