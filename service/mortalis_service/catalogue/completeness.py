"""Methods: completeness."""

from mortalis.adjust.adjusted import lifetable_adjusted
from mortalis.completeness.brass import completeness_brass
from mortalis.completeness.child import completeness_child
from mortalis.completeness.cohort_balance import completeness_cohort_balance
from mortalis.completeness.compare import completeness_compare
from mortalis.completeness.courbage_fargues import completeness_courbage_fargues
from mortalis.completeness.dual_record import completeness_dual_record
from mortalis.completeness.ggb import completeness_ggb
from mortalis.completeness.ggb_seg import completeness_ggb_seg
from mortalis.completeness.preston import completeness_preston
from mortalis.completeness.seg import completeness_seg
from mortalis_schemas import completeness as schemas
from mortalis_schemas.lifetable_adjusted import AdjustedSchema
from mortalis_service.method import Method

METHODS: list[Method] = [
    Method("/completeness/compare", schemas.CompareSchema(), completeness_compare, "methods"),
    Method("/completeness/brass", schemas.BrassSchema(), completeness_brass, "points"),
    Method("/completeness/preston", schemas.PrestonSchema(), completeness_preston, "ratios"),
    Method(
        "/completeness/courbage-fargues",
        schemas.CourbageFarguesSchema(),
        completeness_courbage_fargues,
        "life_table",
    ),
    Method("/completeness/ggb", schemas.GgbSchema(), completeness_ggb, "points"),
    Method("/completeness/seg", schemas.SegSchema(), completeness_seg, "ratios"),
    Method("/completeness/ggb-seg", schemas.GgbSegSchema(), completeness_ggb_seg, "ratios"),
    Method(
        "/completeness/cohort-balance",
        schemas.CohortBalanceSchema(),
        completeness_cohort_balance,
        "cohorts",
    ),
    Method("/completeness/child", schemas.ChildSchema(), completeness_child, "sensitivity"),
    Method("/completeness/dual-record", schemas.DualRecordSchema(), completeness_dual_record, None),
    Method("/lifetable/adjusted", AdjustedSchema(), lifetable_adjusted, "life_table"),
]
