import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mortalis_schemas.age_labels import AgeLabel, parse_age_label
from mortalis_service.tables.labels import read_age

SPELLINGS = {
    AgeLabel(5, 6, bare=True): "5|05|5.0|5 years|5 ans|5 años|Age 5|aged 5|Y5",
    AgeLabel(0, 1): (
        "<1|< 1 year|Under 1|Under one year|Infant|In 1st year|Menos de 1 año|Menores de un año|"
        "Moins d’un an|Menor 1 ano|Y_LT1|0-11 months|0-0"
    ),
    AgeLabel(1, 5): (
        "1-4|1 – 4|01-04|1 to 4|1 a 4|De 1 a 4 años|1 à 4 ans|From 1 to 4 years|Y1T4|1_4|[1,5)|"
        "1 to under 5|12-59 months"
    ),
    AgeLabel(0, 5): "0-4|Under 5|<=4|4 and under|Hasta 4 años|Até 4 anos|<1-4",
    AgeLabel(85, None): (
        "85+|85 +|+85|≥85|>=85|85 and over|85 years & over|85 y más|De 85 y más años|"
        "85 ans ou plus|85 anos ou mais|85 e +|Y_GE85|85plus|85 -|[85,Inf)"
    ),
}


@pytest.mark.parametrize(("label", "spellings"), SPELLINGS.items())
def test_spellings(label, spellings):
    texts = spellings.split("|")
    assert {text: parse_age_label(text) for text in texts} == dict.fromkeys(texts, label)


@pytest.mark.parametrize(
    "text",
    ["", "Total", "-5", "5.5", "1,4", "9-5", "2019", "<0", "1-11 months", "5 days", "85¹", "5 9",
     "1-4 years: 20 February 2023", "1-2-3", "\u0665"],
)  # fmt: skip
def test_what_is_no_group_in_whole_years(text):
    assert parse_age_label(text) is None


@pytest.mark.parametrize(
    ("cell", "start"),
    [("4-Jan", 1), ("01-abr", 1), ("May-09", 5), ("05-sept.", 5), ("Oct-14", 10), ("out/14", 10),
     ("2023-05-09", 5), ("2023-09-05 00:00:00", 5), ("2014-10-01", 10), ("10/14/2023", 10),
     ("01.04.2023", 1), (45055.0, 5)],
)  # fmt: skip
def test_ranges_that_became_dates(cell, start):
    assert read_age(cell) == AgeLabel(start, 5 if start == 1 else start + 5)


@pytest.mark.parametrize("cell", ["2023-06-22", "3-Mar", "1.4", 45000.0])
def test_other_dates_are_no_ages(cell):
    assert read_age(cell) is None


PIECES = st.sampled_from([*"0159-+<>=.,[]() _", "999", "to", "under", "y más", "months", "infant"])


@settings(max_examples=600)
@given(st.text(max_size=100) | st.lists(PIECES, max_size=8).map("".join))
def test_any_text_is_a_sound_group_or_none(text):
    for label in parse_age_label(text), read_age(text):
        if isinstance(label, AgeLabel):
            assert 0 <= label.start <= 150
            assert label.end is None or label.end > label.start
            assert not label.bare or label.end == label.start + 1
