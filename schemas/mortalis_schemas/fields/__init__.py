"""Strict fields, each of which carries its description, its unit and an example."""

from mortalis_schemas.fields.ages import AgeRange, Ages
from mortalis_schemas.fields.base import Documented, RequestSchema
from mortalis_schemas.fields.lists import Choices, Column, Labels, Matrix, Numbers, Rows
from mortalis_schemas.fields.nested import Part, Parts
from mortalis_schemas.fields.scalars import Choice, Date, Number, Text, Whole

__all__ = [
    "AgeRange",
    "Ages",
    "Choice",
    "Choices",
    "Column",
    "Date",
    "Documented",
    "Labels",
    "Matrix",
    "Number",
    "Numbers",
    "Part",
    "Parts",
    "RequestSchema",
    "Rows",
    "Text",
    "Whole",
]
