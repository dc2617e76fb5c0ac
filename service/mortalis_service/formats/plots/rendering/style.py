"""The one style. Sizes are in points, on a plot about as wide as the text of an A4 page."""

from dataclasses import dataclass

WIDTH = 520.0
MARGIN, GUTTER = 6.0, 20.0
FRAME_HEIGHT, WIDE_FRAME_HEIGHT, ROW_HEIGHT = 180.0, 200.0, 12.5

HEADING, TITLE, TEXT, SMALL = 12.0, 9.5, 8.5, 7.5
LEADING = 1.4
FONTS = "Helvetica, Arial, 'Liberation Sans', sans-serif"

INK, SOFT_INK, MUTED, GRID, ALERT = "#1c2127", "#555d66", "#868e97", "#e6e8eb", "#8a3b00"


@dataclass(frozen=True)
class Pen:
    """Each differs from the others in dash and in marker, so colour is never needed."""

    colour: str
    tint: str
    dashes: tuple[float, ...]
    marker: str
    marker_size: float


PENS = (
    Pen("#12467b", "#a9c3de", (), "o", 4.2),
    Pen("#c8560a", "#f6dcc6", (4, 2), "s", 3.7),
    Pen("#00795c", "#bfe0d6", (1, 1.6), "^", 4.6),
    Pen("#a3528a", "#e8d0e0", (6, 1.6, 1, 1.6), "D", 3.4),
    Pen("#1c2127", "#d0d3d6", (9, 2.5), "X", 4.8),
)
