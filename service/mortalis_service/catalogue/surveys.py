"""Methods: surveys."""

from mortalis.child.brass import child_mortality_brass
from mortalis.child.compare import child_mortality_compare
from mortalis.child.palloni_heligman import child_mortality_palloni_heligman
from mortalis.child.sullivan import child_mortality_sullivan
from mortalis.child.trussell import child_mortality_trussell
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
]
