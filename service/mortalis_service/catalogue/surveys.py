"""Methods: surveys."""

from mortalis.adult.orphanhood import adult_mortality_orphanhood
from mortalis.adult.siblings import adult_mortality_siblings
from mortalis.adult.sisterhood import maternal_mortality_sisterhood
from mortalis.child.birth_history import child_mortality_birth_history
from mortalis.child.brass import child_mortality_brass
from mortalis.child.compare import child_mortality_compare
from mortalis.child.palloni_heligman import child_mortality_palloni_heligman
from mortalis.child.sullivan import child_mortality_sullivan
from mortalis.child.trussell import child_mortality_trussell
from mortalis_schemas.adult_mortality import OrphanhoodSchema, SiblingsSchema, SisterhoodSchema
from mortalis_schemas.birth_history import BirthHistorySchema
from mortalis_schemas.child_mortality import (
    BrassMultipliersSchema,
    ChildCompareSchema,
    PalloniHeligmanSchema,
    SullivanSchema,
    TrussellSchema,
)
from mortalis_service.method import Method

METHODS: list[Method] = [
    Method("/child-mortality/trussell", TrussellSchema(), child_mortality_trussell, "estimates"),
    Method(
        "/child-mortality/palloni-heligman",
        PalloniHeligmanSchema(),
        child_mortality_palloni_heligman,
        "estimates",
    ),
    Method("/child-mortality/sullivan", SullivanSchema(), child_mortality_sullivan, "estimates"),
    Method("/child-mortality/brass", BrassMultipliersSchema(), child_mortality_brass, "estimates"),
    Method("/child-mortality/compare", ChildCompareSchema(), child_mortality_compare, "estimates"),
    Method(
        "/child-mortality/birth-history",
        BirthHistorySchema(),
        child_mortality_birth_history,
        "estimates",
    ),
    Method(
        "/adult-mortality/orphanhood", OrphanhoodSchema(), adult_mortality_orphanhood, "estimates"
    ),
    Method("/adult-mortality/siblings", SiblingsSchema(), adult_mortality_siblings, "estimates"),
    Method(
        "/maternal-mortality/sisterhood",
        SisterhoodSchema(),
        maternal_mortality_sisterhood,
        "estimates",
    ),
]
