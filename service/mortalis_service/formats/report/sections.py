"""What a report says of one answer."""

from dataclasses import dataclass
from typing import NamedTuple

from mortalis.result import Caution
from mortalis_service.declaration.answer import Answer
from mortalis_service.declaration.plot import Plot
from mortalis_service.formats import layout
from mortalis_service.formats.heading import Heading
from mortalis_service.formats.layout import PrintColumn
from mortalis_service.formats.modelled import modelled_notes
from mortalis_service.formats.plots.rendering.document import Caption
from mortalis_service.formats.report.page_tables import NULL, PageTable, meaning_of, page_table
from mortalis_service.formats.svg_output import render
from mortalis_service.formats.words import per_1000, sentences
from mortalis_service.languages import translated

_ALSO_PER_1000 = ("probability", "deaths_per_person_year")


class Figure(NamedTuple):
    """A row of the summary's table."""

    label: str
    value: str
    unit: str
    per_1000: str
    meaning: str


class Drawing(NamedTuple):
    """A plot's SVG element, and the notes that go under it."""

    svg: str
    notes: tuple[str, ...]

    @classmethod
    def of(cls, plot: Plot, caption: Caption, name: str) -> "Drawing":
        """The plot, drawn with ids that start with `name`."""
        return cls(render(plot, caption, name) if plot.panels else "", plot.notes)


@dataclass(frozen=True)
class Section:
    """An answer, as it is printed."""

    heading: Heading
    sentences: list[str]
    modelled: list[str]
    warnings: tuple[Caution, ...]
    drawing: Drawing | None
    figures: list[Figure]
    tables: list[PageTable]

    @classmethod
    def of(cls, answer: Answer, plot_name: str | None) -> "Section":
        """The section, with its plot if that has a name."""
        said, drawing = sentences(answer), None
        if plot_name:
            drawing = Drawing.of(answer.plot(), Caption(answer.method.title), plot_name)
        figures = [_figure(each) for each in layout.figures(answer) if not _is_said(each, said)]
        tables = [page_table(layout.answer_table(answer, name)) for name in answer.tables]
        heading, modelled = Heading.of(answer), modelled_notes(answer)
        return cls(heading, said, modelled, answer.warnings, drawing, figures, tables)


def _is_said(column: PrintColumn, said: list[str]) -> bool:
    value = column.values[0]
    return isinstance(value, str) and translated(value) in said


def _figure(column: PrintColumn) -> Figure:
    value, output = column.values[0], column.output
    shown = NULL if value is None else column.for_readers()[0]
    scaled = per_1000(value) if isinstance(value, float) and output.unit in _ALSO_PER_1000 else ""
    return Figure(output.label, shown, output.unit_label, scaled, meaning_of(column))
