"""One idea has one name and one unit, in schemas and in the glossary."""

from collections import Counter, defaultdict

import pytest

from mortalis_schemas.fields import Part
from mortalis_service import glossary
from mortalis_service.methods import METHODS


@pytest.mark.parametrize("method", METHODS.values(), ids=list(METHODS))
def test_a_schema_is_named_after_its_route(method):
    schema, subject = type(method.schema), method.path.split("/")[1].replace("-", "_")
    assert schema.__module__ == f"mortalis_schemas.{subject}"
    assert schema.__name__ == method.identifier.title().replace("_", "") + "Schema"


def test_a_name_has_one_unit_in_every_request_and_answer():
    units = defaultdict(set)
    for method in METHODS.values():
        for name, field in method.fields.items():
            # A date may be sent in two ways, and an object's units are those of its fields.
            if field.kind != "date" and not isinstance(field, Part):
                units[name].add(field.metadata["x-unit"])
    for name in units.keys() & glossary.terms().keys():
        units[name].add(glossary.terms()[name].unit)
    assert {name: found for name, found in units.items() if len(found) > 1} == {}


@pytest.mark.parametrize("section", ["terms", "tables", "warnings"])
def test_no_file_of_the_glossary_overrides_another(section):
    keys = Counter(key for file in glossary.subjects().values() for key in file.get(section, {}))
    assert max(keys.values()) == 1, keys.most_common(3)
