"""Reading a plot or a report as its reader would."""

import re
from html.parser import HTMLParser
from xml.etree import ElementTree

import numpy as np

from mortalis_service.methods import METHODS, run

SVG = "{http://www.w3.org/2000/svg}"


def answer_to(path, request=None):
    return run(METHODS[path], METHODS[path].example if request is None else request)


def texts(svg):
    return [element.text or "" for element in ElementTree.fromstring(svg).iter(f"{SVG}text")]


def markers(svg, *, log=False):
    """The values of a one-panel plot's markers, a list per series, read off its labelled ticks.

    Each tick's label is paired with the nearest grid line or tick mark.
    """
    root = ElementTree.fromstring(svg)
    (figure,) = root.findall(f"{SVG}g")
    paths = [path.get("d") for path in figure.findall(f"{SVG}g/{SVG}path")]
    corners = np.array([pair for d in paths for pair in re.findall(r"M (\S+) (\S+)", d)], float)
    ticks = {"middle": [], "end": []}
    for text in root.iter(f"{SVG}text"):
        anchor = re.search(r"text-anchor: (\w+)", text.get("style"))
        is_tick = re.fullmatch(r"−?[\d,.]+", text.text or "") and "8.5px" in text.get("style")
        if is_tick and anchor:
            side = int(anchor[1] == "end")
            written = float(text.get("xy"[side])) - 3 * side
            place = corners[np.abs(corners[:, side] - written).argmin(), side]
            ticks[anchor[1]].append((place, float(text.text.replace(",", "").replace("−", "-"))))
    across, up = np.array(ticks["middle"]), np.array(ticks["end"])
    to_x = np.polynomial.Polynomial.fit(*across.T, 1)
    to_y = np.polynomial.Polynomial.fit(up[:, 0], np.log(up[:, 1]) if log else up[:, 1], 1)
    found = []
    for group in root.iter(f"{SVG}g"):
        places = np.array(
            [(use.get("x"), use.get("y")) for use in group.findall(f"{SVG}use")], float
        )
        if (
            len(places)
            and places[0, 1] < corners[:, 1].max()
            and places[0, 1] < up[:, 0].max() + 30
        ):
            y = to_y(places[:, 1])
            found.append((to_x(places[:, 0]), np.exp(y) if log else y))
    return found


class Page(HTMLParser):
    """A report's tags, its text, and its tables' rows by title."""

    def __init__(self, html):
        super().__init__()
        self.tags, self.text, self.tables = [], "", {}
        self._rows = self._cell = None
        self.feed(html.decode())

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))
        if tag == "table":
            self._rows = []
            self.tables.setdefault(dict(attributes).get("aria-label"), []).append(self._rows)
        elif tag == "tr":
            self._rows.append([])
        elif tag in ("td", "th"):
            self._cell = ""

    def handle_endtag(self, tag):
        if tag in ("td", "th"):
            self._rows[-1].append(self._cell)
            self._cell = None

    def handle_data(self, data):
        self.text += data
        if self._cell is not None:
            self._cell += data

    def count(self, tag):
        return sum(name == tag for name, _ in self.tags)
