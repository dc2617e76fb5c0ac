"""Methods: models."""

from mortalis.models.compare import model_table_compare
from mortalis.models.fit.fit import model_table_fit
from mortalis.models.from_deaths import model_table_from_deaths
from mortalis.models.intercensal import model_table_intercensal
from mortalis.models.stable import model_table_stable
from mortalis_schemas.model_choice import ModelCompareSchema, ModelFitSchema
from mortalis_schemas.model_level import FromDeathsSchema, IntercensalSchema, StableSchema
from mortalis_service.method import Method

METHODS: list[Method] = [
    Method("/model-table/compare", ModelCompareSchema(), model_table_compare, "families"),
    Method("/model-table/fit", ModelFitSchema(), model_table_fit, "life_table"),
    Method("/model-table/from-deaths", FromDeathsSchema(), model_table_from_deaths, "life_table"),
    Method("/model-table/intercensal", IntercensalSchema(), model_table_intercensal, "cohorts"),
    Method("/model-table/stable", StableSchema(), model_table_stable, "population"),
]
