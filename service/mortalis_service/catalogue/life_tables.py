"""Methods: life tables."""

from mortalis.life_table.lifetable import STACKED_FIELDS, LifeTableRequest, lifetable
from mortalis.models.lookup import model_table_lookup
from mortalis_schemas.lifetable import LifeTableSchema
from mortalis_schemas.model_lookup import LookupSchema
from mortalis_service.batch.stack import Stack
from mortalis_service.method import Method

_STACK = Stack(STACKED_FIELDS, lambda **given: LifeTableRequest(**given).answer(stacked=True))

METHODS: list[Method] = [
    Method("/lifetable", LifeTableSchema(), lifetable, "life_table", stack=_STACK),
    Method("/model-table/lookup", LookupSchema(), model_table_lookup, "life_table"),
]
