"""Every number of every projection, spoiled, gives a clear refusal or a sound answer."""

import copy

import numpy as np
import pytest

from mortalis_service import glossary
from mortalis_service.methods import METHODS
from mortalis_service.problems import Problem
from tests.support import ABRIDGED, ask, fixture

PUBLISHED = fixture("manual_iii_projections")
SURVIVAL, PATH, POPULATION = (
    f"/projection/{name}" for name in ("survival", "life-expectancy", "population")
)
LX = np.array(PUBLISHED["costa_rica"]["lx"])
PEOPLE = {
    "age": [*range(0, 105, 5)],
    "male": [*range(2100, 0, -100)],
    "female": [*range(2100, 0, -100)],
    "periods": 2,
}
REQUESTS = [
    (SURVIVAL, METHODS[SURVIVAL].example | {"smooth_passes": 1, "step": [5, 4, 3]}),
    (SURVIVAL, {"sex": "male", "age": ABRIDGED, "lx": LX.tolist(), "start_year": 1950}),
    (SURVIVAL, {"sex": "both", "age": ABRIDGED[:-1], "nqx": (1 - LX[1:] / LX[:-1]).tolist()}),
    (SURVIVAL, {"sex": "male", "age_levels": PUBLISHED["luxembourg"]["levels"]}),
    (SURVIVAL, {"sex": "male", "ratio_levels": PUBLISHED["luxembourg"]["ratio_levels"]}),
    (SURVIVAL, {"sex": "female", "e0": 60, "e0_targets": [61, 63], "periods": 2}),
    (SURVIVAL, {"sex": "female", "manual_iii_level": 60, "trend": "converge"}),
    (PATH, {"e0": 60, "sex": "male", "periods": 3, "start_year": 2020}),
    (PATH, {"e0": 60, "schedule": "feeney"}),
    (POPULATION, METHODS[POPULATION].example | {"sex_ratio_at_birth": 1.05, "first_period": 1}),
    (
        POPULATION,
        PEOPLE
        | {
            "mortality": {
                "male": {"survival_ratios": PUBLISHED["nepal"]["ratios"] * 2},
                "female": {"e0": 60, "step": [5, 4], "start_year": 2020},
            },
            "fertility": [0.08, 0.2, 0.16, 0.1, 0.05, 0.02, 0.005],
            "total_fertility": [3, 2.5],
            "migrants": {"male": [-1] * 21, "female": [5] * 21},
            "start_year": 2020,
        },
    ),
]


def spoiled(value):
    if isinstance(value, dict):
        for name, inner in value.items():
            yield from (copy.deepcopy(value) | {name: bad} for bad in spoiled(inner))
    elif isinstance(value, list):
        yield from ([], value[::-1], value[:1] * len(value), value[:-1], value * 2)
        for factor in (0, -1, 1e-25, 1e-3, 5, 1e3, 1e10):
            yield [entry * factor for entry in value]
            for row in {0, len(value) // 2, len(value) - 1}:
                yield [*value[:row], value[row] * factor, *value[row + 1 :]]
    elif not isinstance(value, str):
        yield from (0, -value, 1e-25, value / 100, value * 100, 1e15)


def check_sound(path, answer):
    for table, columns in {"summary": answer["summary"], **answer["tables"]}.items():
        assert all(glossary.term(name, table) for name in columns)
    tables = answer["tables"]
    if path == POPULATION:
        assert min(tables["population"]["male"] + tables["population"]["female"]) >= 0
        total = np.array(tables["totals"]["population"])
        born, died, moved = (
            np.array(tables["totals"][name][1:]) for name in ("births", "deaths", "migrants")
        )
        assert total[1:] + died == pytest.approx(total[:-1] + born + moved, rel=1e-12)
        return
    if path == SURVIVAL:
        assert 0 < min(tables["projection"]["ratio"]) <= max(tables["projection"]["ratio"]) < 1
    plausible = all(20 - 1e-6 <= e0 <= 92 for e0 in tables["periods"]["e0"])
    assert plausible or "implausible_level" in {warning["code"] for warning in answer["warnings"]}


@pytest.mark.parametrize(("path", "sound"), REQUESTS)
def test_spoiled_requests(path, sound):
    check_sound(path, ask(path, **sound))
    for request in spoiled(sound):
        try:
            answer = ask(path, **request)
        except Problem as problem:
            fields = {pointer.split("/")[1] if pointer else None for pointer, _ in problem.errors}
            assert fields <= METHODS[path].fields.keys(), (request, problem.detail)
        else:
            check_sound(path, answer)
