"""Every field of every method, spoiled in every way, gets a clear refusal or a lawful answer."""

import random
import tracemalloc

import pytest

from mortalis_schemas.fields import Part, Parts
from mortalis_service.methods import METHODS
from mortalis_service.problems import Problem
from tests.fuzz.bases import BASES
from tests.fuzz.laws import breaches, outcome
from tests.fuzz.spoilers import spoilings
from tests.fuzz.subject_laws import subject_breaches
from tests.fuzz.sweep import FULL

SINGLES, PAIRS = (None, 300) if FULL else (45, 10)
"""How many of each base's spoilings are tried, alone and in twos. `None` is all of them."""

pytestmark = pytest.mark.parametrize("method", METHODS.values(), ids=list(METHODS))


def declared(schema, prefix=""):
    for name, field in schema.fields.items():
        yield prefix + name
        if isinstance(field, Part):
            yield from declared(field.schema, f"{prefix}{name}/")


def used(schema, request, prefix=""):
    for name, value in request.items():
        yield prefix + name
        if isinstance(field := schema.fields[name], Part):
            for part in value if isinstance(field, Parts) else [value]:
                yield from used(field.schema, part, f"{prefix}{name}/")


def test_every_field_is_in_some_base(method):
    in_bases = {name for base in BASES[method.path] for name in used(method.schema, base)}
    assert set(declared(method.schema)) == in_bases


def test_the_bases_are_sound(method):
    for base in BASES[method.path]:
        answer = outcome(method, base)
        assert not isinstance(answer, Problem), answer.errors
        assert not breaches(base, answer)
        assert not subject_breaches(method, base, answer)


def test_spoiled_requests_keep_the_laws(method):
    found = []

    def is_answered(name, request):
        try:
            result = outcome(method, request)
        except Exception as error:
            error.add_note(f"{method.path}, {name}")
            raise
        broken = breaches(request, result) + subject_breaches(method, request, result)
        found.extend(f"{name}: {breach}" for breach in broken)
        return not isinstance(result, Problem)

    for number, base in enumerate(BASES[method.path]):
        chance = random.Random(f"{method.path} {number}")
        every = list(spoilings(method.schema, base))
        singles = chance.sample(every, SINGLES) if SINGLES else every
        # A refusal would hide its partner, so pairs are made of those that got an answer alone.
        answered = [one for one in singles if is_answered(f"base {number}, {one.name}", one(base))]
        for _ in range(PAIRS if answered else 0):
            one, other = chance.choices(answered, k=2)
            if not one.touches(other):
                is_answered(f"base {number}, {one.name} and {other.name}", other(one(base)))
    assert not found, "\n".join(found[:20])


def test_no_count_of_periods_or_passes_takes_much_memory(method):
    base = BASES[method.path][-1]
    outcome(method, base)
    tracemalloc.start()
    try:
        for name, field in method.fields.items():
            if field.kind == "whole":
                outcome(method, base | {name: 10**7})
        assert tracemalloc.get_traced_memory()[1] < 10**7
    finally:
        tracemalloc.stop()
