"""Methods: life tables."""

from mortalis.life_table.lifetable import lifetable
from mortalis.models.lookup import model_table_lookup
from mortalis_schemas.lifetable import LifeTableSchema
from mortalis_schemas.model_lookup import LookupSchema
from mortalis_service.method import Method

METHODS: list[Method] = [
    Method("/lifetable", LifeTableSchema(), lifetable, "life_table"),
    Method("/model-table/lookup", LookupSchema(), model_table_lookup, "life_table"),
]
