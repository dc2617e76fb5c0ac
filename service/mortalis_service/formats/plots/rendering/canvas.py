"""A matplotlib figure that is written on in points from its top left corner."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.text import Text
from matplotlib.transforms import Affine2D

from mortalis_service.formats.plots.lettering import printable
from mortalis_service.formats.plots.rendering import style

_POINTS_PER_INCH = 72


@dataclass(frozen=True)
class Box:
    """A rectangle."""

    left: float
    top: float
    right: float
    bottom: float

    def overlaps(self, other: "Box") -> bool:
        """Whether the two have any part in common."""
        return (
            self.left < other.right
            and other.left < self.right
            and self.top < other.bottom
            and other.top < self.bottom
        )


class Canvas:
    """Its height is settled last, by `finish`."""

    def __init__(self) -> None:
        self.figure = Figure(dpi=_POINTS_PER_INCH)
        self.words: dict[str, str] = {}
        """The text of each element, by its id."""
        self._from_top = Affine2D().scale(1, -1)
        self._frames: list[tuple[Axes, Box]] = []

    def write(
        self,
        x: float,
        baseline: float,
        text: str,
        size: float = style.TEXT,
        *,
        colour: str = style.INK,
        align: Literal["left", "center", "right"] = "left",
        bold: bool = False,
    ) -> None:
        """One line of text.

        matplotlib places a stand-in, and the words go into the SVG afterwards. So it never reads
        a user's text as mathematics, and never needs a font for their script.
        """
        name = f"words-{len(self.words)}"
        self.words[name] = printable(text)
        weight = "bold" if bold else "normal"
        stand_in = Text(x, baseline, "x", size=size, color=colour, ha=align, weight=weight)
        stand_in.set(gid=name, transform=self._from_top)
        self.figure.add_artist(stand_in)

    def stroke(self, x: Sequence[float], y: Sequence[float], **look: Any) -> None:
        """A line or markers, outside any axes."""
        self.figure.add_artist(Line2D(x, y, transform=self._from_top, **look))

    def axes(self, frame: Box) -> Axes:
        """Bare axes that fill this frame."""
        axes = self.figure.add_axes((0, 0, 1, 1))
        axes.set_axis_off()
        self._frames.append((axes, frame))
        return axes

    def finish(self, height: float) -> None:
        """Set the figure's height."""
        self.figure.set_size_inches(style.WIDTH / _POINTS_PER_INCH, height / _POINTS_PER_INCH)
        self._from_top.translate(0, height)
        for axes, box in self._frames:
            across, up = (box.right - box.left) / style.WIDTH, (box.bottom - box.top) / height
            axes.set_position((box.left / style.WIDTH, 1 - box.bottom / height, across, up))
