"""The routes, and the document that holds them."""

from dataclasses import asdict
from functools import cache

from apispec import APISpec

from mortalis.version import __version__
from mortalis_service import glossary
from mortalis_service.method import Method
from mortalis_service.methods import METHODS
from mortalis_service.openapi.schemas import (
    Json,
    answer_schema,
    reference,
    request_schema,
    shared_schemas,
)

_DESCRIPTION = """\
Mortality estimation as a service. Each method is a POST of one JSON object.

Data come as columns of equal length, in any order of age. Rates and probabilities are per person.
Choices ignore letter case, and a list of one means the same as its bare value. An answer has a
`summary`, `tables`, `warnings` and the `method` with its options. Read the warnings before you
publish."""

_REFUSALS = {
    "400": "The body is not JSON.",
    "401": "The service needs a key, and the request has none of them.",
    "413": "The request is past a limit.",
    "415": "The route does not take this content type.",
    "422": "The data cannot be used as they are. Each error points at a field.",
}
_PAGES = {
    "/health": "Whether the service is up.",
    "/methods": "Each method's path, name and purpose, with a runnable example.",
    "/openapi.json": "This document.",
}


@cache
def openapi_document() -> Json:
    """The whole contract."""
    spec = APISpec(
        title="mortalis",
        version=__version__,
        openapi_version="3.1.0",
        info={"description": _DESCRIPTION},
    )
    spec.components.security_scheme("key", {"type": "http", "scheme": "bearer"})
    for name, schema in shared_schemas().items():
        spec.components.schema(name, schema)
    for status, meaning in _REFUSALS.items():
        content = {"application/problem+json": {"schema": reference("Problem")}}
        spec.components.response(f"Refusal{status}", {"description": meaning, "content": content})
    for method in METHODS.values():
        name = schema_name(method)
        spec.components.schema(f"{name}Request", request_schema(method.schema, method.defaults))
        spec.components.schema(f"{name}Answer", answer_schema(method))
        spec.path(method.path, operations={"post": _operation(method)})
    for path, purpose in _PAGES.items():
        answer = {"description": purpose, "content": {"application/json": {}}}
        operation = {"tags": ["service"], "summary": purpose, "responses": {"200": answer}}
        spec.path(path, operations={"get": operation})
    terms = {name: asdict(term) for name, term in glossary.terms().items()}
    return spec.to_dict() | {"x-glossary": {"terms": terms, "tables": glossary.table_titles()}}


def schema_name(method: Method) -> str:
    """What a method's schemas are called: `CompletenessBrass`."""
    return method.identifier.title().replace("_", "")


def _operation(method: Method) -> Json:
    name = schema_name(method)
    request = {"schema": reference(f"{name}Request"), "example": method.example}
    answer = {"schema": reference(f"{name}Answer")}
    return {
        "operationId": method.identifier,
        "tags": [method.path.split("/")[1]],
        "summary": method.name,
        "description": f"{method.purpose}\n\n{method.assumptions}\n\n{method.reference}",
        "security": [{}, {"key": []}],
        "requestBody": {"required": True, "content": {"application/json": request}},
        "responses": {
            "200": {"description": "The answer.", "content": {"application/json": answer}}
        }
        | {status: f"Refusal{status}" for status in _REFUSALS},
    }
