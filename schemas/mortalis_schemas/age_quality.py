"""The request for the indices of age reporting."""

from mortalis_schemas import common
from mortalis_schemas.adjust import last_group
from mortalis_schemas.fields import RequestSchema


class AgeQualitySchema(RequestSchema):
    age = common.age()
    male = common.population(required=False, description="Males in each age group.")
    female = common.population(required=False, description="Females in each age group.")
    population = common.population(
        required=False, description="People in each age group, in place of `male` and `female`."
    )
    last_group = last_group()
