"""Text beside points, placed where it covers nothing."""

from collections.abc import Iterator

import numpy as np

from mortalis.arrays import Floats
from mortalis_service.formats.plots.description import Panel, Series
from mortalis_service.formats.plots.lettering import width
from mortalis_service.formats.plots.rendering import style
from mortalis_service.formats.plots.rendering.canvas import Box, Canvas
from mortalis_service.formats.plots.rendering.scales import Scale

_CLEARANCE, _MARKER_RADIUS = 3.4, 2.4
_SIDES = ((-1, -1), (1, 1), (0, -1.3), (0, 1.3), (1, -1), (-1, 1), (1.3, 0), (-1.3, 0))
_SAMPLES_PER_SEGMENT = 24


def draw_tags(canvas: Canvas, frame: Box, panel: Panel, x: Scale, y: Scale) -> None:
    """Write each tag that has room: the ends of each series first."""
    if not any(series.tags for series in panel.series):
        return

    def places(series: Series) -> Floats:
        across = frame.left + x.share(series.x) * (frame.right - frame.left)
        up = frame.bottom - y.share(series.y) * (frame.bottom - frame.top)
        return np.column_stack([across, up])

    points = np.vstack([places(series) for series in panel.series])
    lines = [_along(places(s)) for s in panel.series if s.mark in ("line", "joined")]
    for guide in panel.guides:
        if guide.y is not None:
            level = Series("", np.linspace(x.start, x.end), np.full(50, guide.y))
            lines.append(_along(places(level)))
    ink = np.vstack([np.empty((0, 2)), *lines])
    wanted = [
        (min(row, len(series.tags) - 1 - row) > 0, tag, place)
        for series in panel.series
        for row, (tag, place) in enumerate(zip(series.tags, places(series), strict=False))
        if tag and np.isfinite(place).all()
    ]
    taken: list[Box] = []
    for _, tag, place in sorted(wanted, key=lambda entry: entry[0]):
        for box in _spots(place, width(tag, style.SMALL)):
            is_inside = frame.left < box.left and box.right < frame.right + style.MARGIN
            if (
                is_inside
                and frame.top - 4 < box.top < box.bottom < frame.bottom
                and not any(map(box.overlaps, taken))
                and not _covers(box, points, _MARKER_RADIUS)
                and not _covers(box, ink, 1.2)
            ):
                taken.append(Box(box.left - 2, box.top - 1, box.right + 2, box.bottom + 1))
                middle = (box.left + box.right) / 2
                canvas.write(
                    middle, box.bottom, tag, style.SMALL, colour=style.SOFT_INK, align="center"
                )
                break


def _spots(place: Floats, length: float) -> Iterator[Box]:
    height = 0.75 * style.SMALL
    for right, down in _SIDES:
        left = place[0] + right * _CLEARANCE + (np.sign(right) - 1) * length / 2
        top = place[1] + down * _CLEARANCE + (np.sign(down) - 1) * height / 2
        yield Box(left, top, left + length, top + height)


def _along(points: Floats) -> Floats:
    return np.linspace(points[:-1], points[1:], _SAMPLES_PER_SEGMENT).reshape(-1, 2)


def _covers(box: Box, points: Floats, margin: float) -> bool:
    low, high = np.array([box.left, box.top]), np.array([box.right, box.bottom])
    return bool(((points > low - margin) & (points < high + margin)).all(axis=1).any())
