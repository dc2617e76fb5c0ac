"""The methods for censuses and surveys, against published estimates."""

import pytest

from tests.support import ask, fixture

EXAMPLES = fixture("survey_estimates")["examples"]


@pytest.mark.parametrize("example", EXAMPLES, ids=[example["name"] for example in EXAMPLES])
def test_the_published_estimates_are_reproduced(example):
    answer = ask(example["path"], **example["request"])
    parts = {"summary": answer["summary"], **answer["tables"]}
    for name, published in example["published"].items():
        part, figure = name.split(".")
        assert parts[part][figure] == pytest.approx(published["value"], abs=published["within"])
