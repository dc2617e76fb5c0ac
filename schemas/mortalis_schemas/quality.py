"""The request under /quality."""

from mortalis_schemas import common
from mortalis_schemas.fields import RequestSchema


class QualityAgeSchema(RequestSchema):
    age = common.age()
    male = common.population(required=False, description="Males in each age group.")
    female = common.population(required=False, description="Females in each age group.")
    population = common.population(
        required=False, description="People in each age group, in place of `male` and `female`."
    )
    last_group = common.last_group()
