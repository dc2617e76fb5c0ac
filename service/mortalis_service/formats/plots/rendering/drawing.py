"""A whole plot, drawn by matplotlib."""

import io
import threading

import matplotlib.style

from mortalis_service.formats.plots.description import Plot
from mortalis_service.formats.plots.lettering import wrap
from mortalis_service.formats.plots.rendering import style
from mortalis_service.formats.plots.rendering.canvas import Canvas
from mortalis_service.formats.plots.rendering.document import Caption, finished
from mortalis_service.formats.plots.rendering.panels import draw_panel, frame_height

# matplotlib's settings and fonts belong to the process, so one thread draws at a time.
_DRAWING = threading.Lock()
_SETTINGS = {"svg.fonttype": "none", "svg.hashsalt": "mortalis", "lines.solid_capstyle": "butt"}
_NO_METADATA = dict.fromkeys(("Date", "Creator", "Format", "Type"))
_LEFT, _RIGHT = style.MARGIN, style.WIDTH - style.MARGIN


def draw(plot: Plot, caption: Caption, within_page: str | None = None) -> str:
    """The plot as an SVG file, or as an element with this id in a page that has its own heading."""
    file = io.BytesIO()
    # "default" sets aside any matplotlibrc of the machine's.
    with _DRAWING, matplotlib.style.context(["default", _SETTINGS]):
        canvas = Canvas()
        top = style.MARGIN if within_page else _heading(canvas, caption)
        top = _panels(canvas, plot, top)
        if not within_page:
            top = _lines(canvas, " ".join(plot.notes), top, style.SMALL, style.SOFT_INK)
            top = _lines(canvas, caption.alert, top, style.TEXT, style.ALERT)
        canvas.finish(top + style.MARGIN)
        canvas.figure.savefig(file, format="svg", metadata=_NO_METADATA)
    return finished(file.getvalue(), canvas.words, plot, caption, within_page)


def _heading(canvas: Canvas, caption: Caption) -> float:
    top = style.MARGIN + style.HEADING
    canvas.write(_LEFT, top, caption.title, style.HEADING, bold=True)
    return _lines(canvas, caption.subtitle, top + 1, style.TEXT, style.SOFT_INK) + 12


def _panels(canvas: Canvas, plot: Plot, top: float) -> float:
    for first in range(0, len(plot.panels), 2):
        row = plot.panels[first : first + 2]
        room = (_RIGHT - _LEFT + style.GUTTER) / len(row)
        height = max(frame_height(panel, is_alone=len(row) == 1) for panel in row)
        top += 10 if first else 0
        lefts = [_LEFT + place * room for place in range(len(row))]
        top = 2 + max(
            draw_panel(canvas, panel, left, left + room - style.GUTTER, top, height)
            for panel, left in zip(row, lefts, strict=True)
        )
    return top


def _lines(canvas: Canvas, text: str, top: float, size: float, colour: str) -> float:
    for line in wrap(text, _RIGHT - _LEFT, size):
        top += size * style.LEADING
        canvas.write(_LEFT, top, line, size, colour=colour)
    return top
