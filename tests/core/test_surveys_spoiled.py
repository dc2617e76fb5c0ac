"""Every field of every method for surveys, spoiled: a clear refusal or a sound answer."""

import pytest

from mortalis_service import glossary
from mortalis_service.methods import METHODS
from mortalis_service.problems import Problem
from tests.support import ask

PROBABILITIES = ("_mortality", "_se", "qx", "q2", "q3", "q5", "lifetime_risk")


def full_request(method):
    """The example, with the optional fields that it lacks."""
    rows = len(next(value for value in method.example.values() if isinstance(value, list)))
    optional = {
        "survey_date": 2000,
        "mean_age_childbearing": 27,
        "standard_e0": 60,
        "months": 60,
        "periods": 2,
        "weight": [1 + row % 3 for row in range(rows)],
        "group": [row % 2 for row in range(rows)],
        "respondents": [200, 700, 800, 700, 400, 300, 60],
    }
    return {name: optional[name] for name in optional.keys() & method.fields} | method.example


def spoiled(value):
    yield from ([], 0, -1, 1e-20, 1e14)
    if isinstance(value, list):
        yield from (value[::-1], value[1:], [value[0]] * len(value), [value])
        for factor in (0, -1, 1e-300, 1e-20, 1e-3, 0.5, 2, 1e3, 1e11, 1e300):
            scaled = [None if entry is None else entry * factor for entry in value]
            yield scaled
            for row in (0, 1, 2, len(value) - 1):
                yield [*value[:row], scaled[row], *value[row + 1 :]]


def check_sound(answer):
    summary = {name: [value] for name, value in answer["summary"].items()}
    for table, columns in {"summary": summary, **answer["tables"]}.items():
        for name, column in columns.items():
            assert glossary.term(name, table).meaning
            known = [value for value in column if value is not None]
            assert len(known) == len(column) or answer["warnings"], name
            if name.endswith(PROBABILITIES):
                assert all(0 <= value <= 1 for value in known), name
            if name == "years_ago":
                assert all(0 < value < 50 for value in known)


SURVEYS = [method for path, method in METHODS.items() if "-mortality/" in path]


@pytest.mark.parametrize("method", SURVEYS, ids=lambda method: method.path)
def test_a_spoiled_field_is_refused_by_name_or_answered_soundly(method):
    request = full_request(method)
    check_sound(ask(method.path, **request))
    for name, value in request.items():
        for wrong in spoiled(value):
            try:
                answer = ask(method.path, **request | {name: wrong})
            except Problem as problem:
                pointer, detail = problem.errors[0]
                assert problem.status == 422
                assert pointer and pointer.split("/")[1] in detail, (name, wrong, detail)
            else:
                check_sound(answer)
