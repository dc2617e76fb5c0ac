"""Whatever is sent, the answer is one that the OpenAPI document describes."""

import random

import pytest
import schemathesis
from hypothesis import HealthCheck, Phase, settings
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_headers_conformance,
    response_schema_conformance,
    status_code_conformance,
)

from mortalis_service.methods import METHODS
from mortalis_service.settings import Settings
from mortalis_service.web.app import create_app
from tests.fuzz.bases import BASES
from tests.fuzz.spoilers import spoilings
from tests.fuzz.sweep import FULL

DRAWN, SPOILT = (25, 25) if FULL else (2, 1)
"""How many requests are drawn for each operation, and how many are spoilt from each base."""
CHECKS = [
    not_a_server_error,
    status_code_conformance,
    content_type_conformance,
    response_headers_conformance,
    response_schema_conformance,
]

schema = schemathesis.openapi.from_wsgi("/openapi.json", create_app(Settings()))
schema.config.seed = 1
# Its boundary values, field by field, are what the spoilers already try at a fraction of the cost.
schema.config.phases.coverage.enabled = False


@schema.parametrize()
@settings(
    max_examples=DRAWN,
    phases=[Phase.explicit, Phase.generate],
    suppress_health_check=list(HealthCheck),
)
def test_requests_drawn_from_the_document(case):
    case.call_and_validate(checks=CHECKS)


@pytest.mark.parametrize("path", METHODS)
def test_requests_near_sound_ones(path):
    """Drawn data are nearly always refused, so these hold the answers to their schemas."""
    chance, operation = random.Random(path), schema[path]["POST"]
    for base in BASES[path]:
        spoilt = chance.sample(list(spoilings(METHODS[path].schema, base)), SPOILT)
        for body in (base, *(spoil(base) for spoil in spoilt)):
            case = operation.Case(body=body, media_type="application/json")
            response = case.call_and_validate(checks=CHECKS)
            assert response.status_code == 200 or body is not base
