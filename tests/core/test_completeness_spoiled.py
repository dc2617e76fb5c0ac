"""Whatever is done to a field, the answer is sound and in the glossary, or a refusal names it."""

import numpy as np
import pytest

from mortalis_service import glossary
from mortalis_service.methods import METHODS, run
from mortalis_service.problems import Problem

ONE_CENSUS = METHODS["/completeness/brass"].example
TWO_CENSUSES = METHODS["/completeness/compare"].example
ROUTES = ("brass", "preston", "courbage-fargues", "ggb", "seg", "ggb-seg", "child", "dual-record")
REQUESTS = [
    *((path, METHODS[path].example) for path in (f"/completeness/{route}" for route in ROUTES)),
    ("/completeness/compare", ONE_CENSUS),
    ("/lifetable/adjusted", ONE_CENSUS | {"completeness": "preston"}),
    ("/lifetable/adjusted", TWO_CENSUSES | {"completeness": "ggb_seg"}),
]
NUMBERS = (0, -1, 1e-30, 0.19, 1, 1e15)
BY_KIND = {
    "number": NUMBERS,
    "whole": NUMBERS,
    "number_or_choice": NUMBERS,
    "date": (1700, 1965, 2200),
    "range": ([0, 0], [60, 15], [-5, 10**15]),
}


def spoiled(field, given):
    if not field.is_data:
        return BY_KIND.get(field.kind, ())
    if given is None:
        return ()
    column = np.array(given, dtype=float)
    whole = [column[:0], column * 0, column * 1e9, column * 1e-12, column[::-1], column * 0 + 7]
    ends = [np.append(column[:-1], last) for last in (0, 1e-30, 1e15)]
    return [values.tolist() for values in whole + ends]


@pytest.mark.parametrize(("path", "sound"), REQUESTS, ids=[path for path, _ in REQUESTS])
def test_every_field_spoiled(path, sound):
    method = METHODS[path]
    for name, field in method.fields.items():
        for value in spoiled(field, sound.get(name)):
            try:
                answer = run(method, sound | {name: value})
            except Problem as problem:
                fault = problem.to_dict()["errors"][0]
                assert fault["pointer"][1:].split("/")[0] in method.fields, (name, value, fault)
                continue
            for table, columns in {"summary": answer.summary, **answer.tables}.items():
                assert all(glossary.term(column, table) for column in columns)
            completeness = answer.summary.get("completeness", 1)
            warned = "implausible_completeness" in {warning.code for warning in answer.warnings}
            assert completeness > 0
            assert 0.2 <= completeness <= 1.15 or warned, (name, value)
