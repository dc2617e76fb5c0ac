"""Every field of these methods, spoiled in turn, gets a refusal that names a field or an answer."""

import numpy as np
import pytest

from mortalis_service.methods import METHODS
from mortalis_service.problems import Problem
from tests.support import ask


def spoiled(value):
    if isinstance(value, list) and isinstance(value[0], dict):
        for name in ("nmx", "population"):
            yield from ([value[0] | {name: bad}, *value[1:]] for bad in spoiled(value[0][name]))
    elif isinstance(value, list):
        yield from ([], value[:1], value[::-1])
        for bad in (0, 1, 1e-25, 1e14):
            yield from ([bad] * len(value), [bad, *value[1:]], [*value[:-1], bad])
            yield [*value[: len(value) // 2], bad, *value[len(value) // 2 + 1 :]]
    else:
        yield from (0, -1, 1e-300, 1e14, "")


PATHS = ("/adjust/", "/quality/", "/rates", "/lifetable/small-area", "/lifetable/single-years")
PREPARING = [method for path, method in METHODS.items() if path.startswith(PATHS)]


@pytest.mark.parametrize("method", PREPARING, ids=lambda method: method.path)
def test_spoiled_fields(method):
    example = method.example
    scalars = {
        name: 1 for name, field in method.fields.items() if field.kind in ("number", "whole")
    }
    for name, value in (scalars | example).items():
        for bad in spoiled(value):
            try:
                answer = ask(method.path, **example | {name: bad})
            except Problem as problem:
                assert problem.status == 422
                assert all(pointer for pointer, _ in problem.errors), (name, bad, problem.detail)
                continue
            for table in answer["tables"].values():
                for column in table.values():
                    assert all(cell >= 0 for cell in column if isinstance(cell, float)), (name, bad)
            if "life_table" in answer["tables"]:
                assert (np.diff(answer["tables"]["life_table"]["lx"]) <= 0).all()
                assert 20 <= answer["summary"].get("e0", 50) <= 92 or answer["warnings"]
