"""One panel: its title, its frame with ticks and units, its data and its legend."""

import math

import numpy as np

from mortalis_service.formats.plots.description import Panel
from mortalis_service.formats.plots.lettering import shorten, width
from mortalis_service.formats.plots.rendering import style
from mortalis_service.formats.plots.rendering.canvas import Box, Canvas
from mortalis_service.formats.plots.rendering.marks import Look, draw_marks, legend_of
from mortalis_service.formats.plots.rendering.scales import Scale, scales_of
from mortalis_service.formats.plots.rendering.tags import draw_tags

_ABOVE_FRAME, _BELOW_FRAME = 30.0, 42.0
_TICK_ROOM = 34.0
_SAMPLE, _SAMPLE_GAP, _ENTRY_GAP = 18.0, 4.0, 10.0


def frame_height(panel: Panel, *, is_alone: bool) -> float:
    """How tall its frame must be."""
    if not panel.y.names:
        return style.WIDE_FRAME_HEIGHT if is_alone else style.FRAME_HEIGHT
    rows = len(panel.y.names)
    return max(rows * style.ROW_HEIGHT, min(rows * 24.0, style.FRAME_HEIGHT), 48.0)


def draw_panel(
    canvas: Canvas, panel: Panel, left: float, right: float, top: float, height: float
) -> float:
    """Draw it with a frame of this height. Gives where it ends."""
    room = right - left
    canvas.write(left, top + 9, shorten(panel.title, room, style.TITLE), style.TITLE, bold=True)
    if not any(np.isfinite(series.x + series.y).any() for series in panel.series):
        canvas.write(left, top + 21, "The answer has no values to draw here.")
        return top + _ABOVE_FRAME
    x, y = scales_of(panel, int(room * (0.85 if panel.y.names else 1) / _TICK_ROOM))
    labels = [shorten(label, room * 0.48, style.TEXT) for label in y.labels]
    indent = max(width(label, style.TEXT) for label in ["", *labels]) + 5
    frame = Box(left + indent, top + _ABOVE_FRAME, right - 6, top + _ABOVE_FRAME + height)

    canvas.write(left, top + 21, panel.y.label, colour=style.SOFT_INK)
    _vertical_axis(canvas, frame, y, labels)
    _horizontal_axis(canvas, frame, x, has_grid=bool(panel.y.names))
    half = width(panel.x.label, style.TEXT) / 2
    middle = min((frame.left + frame.right) / 2, right - half)
    canvas.write(middle, frame.bottom + 26, panel.x.label, colour=style.SOFT_INK, align="center")
    draw_marks(canvas.axes(frame), panel, x, y)
    draw_tags(canvas, frame, panel, x, y)
    return _legend(canvas, legend_of(panel, y), left, right, frame.bottom + _BELOW_FRAME)


def _vertical_axis(canvas: Canvas, frame: Box, scale: Scale, labels: list[str]) -> None:
    places = frame.bottom - scale.share(np.array(scale.ticks)) * (frame.bottom - frame.top)
    across = [frame.left, frame.right, math.nan] * len(places)
    canvas.stroke(across, places.repeat(3).tolist(), color=style.GRID, linewidth=0.6, zorder=-1)
    for place, label in zip(places, labels, strict=True):
        canvas.write(frame.left - 5, place + 3, label, align="right")


def _horizontal_axis(canvas: Canvas, frame: Box, scale: Scale, *, has_grid: bool) -> None:
    places = frame.left + scale.share(np.array(scale.ticks)) * (frame.right - frame.left)
    across, look = places.repeat(3).tolist(), {"color": style.SOFT_INK, "linewidth": 0.6}
    if has_grid:
        up = [frame.top, frame.bottom, math.nan] * len(places)
        canvas.stroke(across, up, color=style.GRID, linewidth=0.6, zorder=-1)
    canvas.stroke([frame.left, frame.right], [frame.bottom] * 2, **look)
    canvas.stroke(across, [frame.bottom, frame.bottom + 3, math.nan] * len(places), **look)
    free_from = -math.inf
    for place, label in zip(places, scale.labels, strict=True):
        half = width(label, style.TEXT) / 2
        if free_from <= place - half and place + half <= style.WIDTH:
            canvas.write(place, frame.bottom + 13, label, align="center")
            free_from = place + half + 3


def _legend(
    canvas: Canvas, entries: dict[str, Look], left: float, right: float, baseline: float
) -> float:
    """Under the frame, where it can cover no data."""
    line, x = style.TEXT * style.LEADING, left
    for name, look in entries.items():
        label = shorten(name, right - left - _SAMPLE - _SAMPLE_GAP, style.TEXT)
        sample = 8.0 if look.get("linestyle") == "none" else _SAMPLE
        length = sample + _SAMPLE_GAP + width(label, style.TEXT)
        if x > left and x + length > right:
            x, baseline = left, baseline + line
        canvas.stroke([x, x + sample / 2, x + sample], [baseline - 3] * 3, markevery=[1], **look)
        canvas.write(x + sample + _SAMPLE_GAP, baseline, label)
        x += length + _ENTRY_GAP
    return baseline + 4 if entries else baseline - line
