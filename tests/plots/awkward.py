"""Valid requests whose answers are hard to draw."""

import math

from mortalis_service.methods import METHODS
from tests.support import ABRIDGED

HOSTILE = [
    "<b>bold</b>",
    "$a^$",
    "東京 කොළඹ",
    "a\x00\x1b\u202eb",
    "</text><script>x</script>",
    "&amp;",
]
YEARS = list(range(101))
HEAPED = [round(9000 * math.exp(-age / 35) * (1.5 if age % 5 == 0 else 1)) for age in YEARS]
VILLAGE = {
    "age": ABRIDGED,
    "deaths": [1, 0, 0, 0, 1, 0, 0, 2, 0, 1, 2, 3, 2, 5, 6, 8, 7, 9, 11],
    "population": [60, 240, *[300] * 10, 250, 200, 180, 140, 90, 60, 40],
}
NQX = [0.08, 0.03, 0.009, 0.006, 0.01, 0.014, 0.017, 0.02, 0.025, 0.033, 0.044, 0.062, 0.09]


def changed(path, *without, **fields):
    """A method's example, less some fields and with others."""
    request = {name: value for name, value in METHODS[path].example.items() if name not in without}
    return path, request | fields


def _history(groups):
    path, request = changed("/child-mortality/birth-history", periods=3, months=36)
    rows = range(len(request["birth"]))
    return path, request | {"group": [groups[row % len(groups)] for row in rows]}


def _mothers(path, dead):
    request = {"children_ever_born": [0.2, 1.3, 2.5, 3.7, 4.6, 5.3, 5.7], "children_dead": dead}
    return path, request | {"survey_date": 2001.5}


def _parts(names):
    parts = [
        {"name": name, "nmx": [0.001 * place, 0.05], "population": [100, 100]}
        for place, name in enumerate(names)
    ]
    return "/adjust/combine", {"age": [40, 0], "parts": parts}


AWKWARD = {
    "zero rates": ("/lifetable", {"sex": "male", **VILLAGE}),
    "births and a later open age": (
        "/lifetable",
        {"sex": "male", **VILLAGE, "births": 58, "open_age": 100},
    ),
    "single years from counts": ("/lifetable/single-years", {"sex": "male", **VILLAGE}),
    "adults only, on a radix of 1": (
        "/lifetable",
        {"sex": "both", "age": [60, 70, 80], "nmx": [0.02, 0.05, 0.15], "radix": 1},
    ),
    "one row": ("/rates", {"age": [0], "deaths": [12], "population": [1000]}),
    "no deaths at all": ("/rates", {"age": [0, 5], "deaths": [0, 0], "population": [90, 80]}),
    "rates far apart": ("/rates", {"age": [0, 80], "deaths": [1e-30, 5], "population": [1e9, 10]}),
    "only a summary": (
        "/rates",
        {
            "births": 5000,
            "infant_deaths": 210,
            "maternal_deaths": 9,
            "deaths": 70,
            "population": 9e3,
        },
    ),
    "a summary of zero": ("/rates", {"births": 50, "infant_deaths": 0}),
    "a cohort of one age": ("/rates", {"births": 500, "cohort_deaths": [20]}),
    "single years, both sexes": ("/quality/age", {"age": YEARS, "male": HEAPED, "female": HEAPED}),
    "single years, one column": ("/quality/age", {"age": YEARS, "population": HEAPED}),
    "Whipple's ages alone": ("/quality/age", {"age": YEARS[23:64], "population": HEAPED[23:64]}),
    "hostile parts": _parts(HOSTILE[:4]),
    "many parts": _parts([f"part {place}" for place in range(60)]),
    "one group moved": changed("/adjust/move", age=[0], population=[5e7]),
    "nine families": changed("/model-table/compare", "families"),
    "two child values": (
        "/model-table/compare",
        {"sex": "female", "infant_mortality": 0.07, "child_mortality": 0.035},
    ),
    "fitted survivors": (
        "/model-table/fit",
        {"sex": "male", "method": "brass_logit", "age": [5, 20, 60], "lx": [0.88, 0.85, 0.55]},
    ),
    "fitted probabilities": (
        "/model-table/fit",
        {"sex": "male", "method": "un_components", "age": ABRIDGED[:13], "nqx": NQX},
    ),
    "no sensitivity": changed("/model-table/stable", "proportion_under_15", e0=55),
    "one census": ("/completeness/compare", METHODS["/completeness/brass"].example),
    "one stratum": (
        "/completeness/dual-record",
        {"matched": 9, "register_only": 3, "survey_only": 0},
    ),
    "many strata": (
        "/completeness/dual-record",
        {"matched": [*range(20, 70)], "register_only": [9] * 50, "survey_only": [7] * 50},
    ),
    "smoothed": changed("/lifetable/adjusted", smooth_ages=[15, 55]),
    "no survey date": changed("/child-mortality/trussell", "survey_date"),
    "no date, by family": changed("/child-mortality/compare", "survey_date"),
    "by duration": changed("/child-mortality/trussell", "age", duration=[*range(0, 35, 5)]),
    "ten-year groups": (
        "/child-mortality/brass",
        {
            "age": [15, 25, 35, 45],
            "children_ever_born": [0.8, 3.1, 5, 5.8],
            "children_dead": [0.08, 0.38, 0.8, 1.1],
            "mean_age_childbearing": 28,
        },
    ),
    "some nulls": _mothers("/child-mortality/trussell", [0, 0.1, 0, 0.4, 0.6, 0.8, 0.9]),
    "all nulls": _mothers("/child-mortality/trussell", [0] * 7),
    "all nulls, by family": _mothers("/child-mortality/compare", [0] * 7),
    "hostile groups": _history(HOSTILE),
    "one group of siblings": changed("/adult-mortality/siblings", age=[30], proportion_alive=[0.9]),
    "no sibling dead": changed("/adult-mortality/siblings", age=[30, 35], proportion_alive=[1, 1]),
    "no maternal deaths": changed("/maternal-mortality/sisterhood", maternal_deaths=[0] * 7),
    "thirty periods": changed("/projection/survival", periods=30, start_year=2021.5),
    "constant mortality": ("/projection/survival", {"sex": "male", "e0": 60, "step": 0}),
    "thirty pyramids": changed("/projection/population", periods=30, births=[205000] * 30),
}
