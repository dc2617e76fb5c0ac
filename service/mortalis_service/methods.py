"""The list of methods, and the one way to run any of them."""

from mortalis_service.answer import Answer
from mortalis_service.catalogue import (
    adjust,
    completeness,
    life_tables,
    models,
    projection,
    surveys,
)
from mortalis_service.method import Method
from mortalis_service.problems import REFUSALS, Problem

METHODS: dict[str, Method] = {
    method.path: method
    for subject in (life_tables, adjust, models, completeness, surveys, projection)
    for method in subject.METHODS
}


def run(method: Method, request: object) -> Answer:
    """Check a request and answer it. Raises `Problem` if it is refused."""
    arguments = None
    try:
        arguments = method.schema.load(request)  # type: ignore[arg-type]
        return Answer.of(method, arguments, method.function(**arguments))
    except REFUSALS as error:
        raise Problem.of(error, arguments) from None
