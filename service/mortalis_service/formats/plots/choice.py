"""Which plot an answer gets."""

from mortalis_service.answer import Answer
from mortalis_service.catalogue.plots import PLOTS
from mortalis_service.formats.plots.description import Plot


def plot_of(answer: Answer) -> Plot:
    """Its method's plot of it."""
    return PLOTS[answer.method.path](answer)
