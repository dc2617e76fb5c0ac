"""The list of methods, and the one way to run any of them."""

import mortalis
from mortalis.life_table.lifetable import STACKED_FIELDS, stacked_lifetables
from mortalis_schemas.adjust import CombineSchema, MoveSchema, SmoothSchema, SplitSchema
from mortalis_schemas.adult_mortality import OrphanhoodSchema, SiblingsSchema, SisterhoodSchema
from mortalis_schemas.age_quality import AgeQualitySchema
from mortalis_schemas.birth_history import BirthHistorySchema
from mortalis_schemas.child_mortality import (
    BrassMultipliersSchema,
    ChildCompareSchema,
    PalloniHeligmanSchema,
    SullivanSchema,
    TrussellSchema,
)
from mortalis_schemas.completeness import (
    BrassSchema,
    ChildSchema,
    CohortBalanceSchema,
    CompareSchema,
    CourbageFarguesSchema,
    DualRecordSchema,
    GgbSchema,
    GgbSegSchema,
    PrestonSchema,
    SegSchema,
)
from mortalis_schemas.lifetable import LifeTableSchema
from mortalis_schemas.lifetable_adjusted import AdjustedSchema
from mortalis_schemas.model_choice import ModelCompareSchema, ModelFitSchema
from mortalis_schemas.model_level import FromDeathsSchema, IntercensalSchema, StableSchema
from mortalis_schemas.model_lookup import LookupSchema
from mortalis_schemas.projection import LifeExpectancySchema, PopulationSchema, SurvivalSchema
from mortalis_schemas.rates import RatesSchema
from mortalis_schemas.small_area import SmallAreaSchema
from mortalis_service.answer import Answer
from mortalis_service.formats.plots.figures import (
    adjust,
    completeness,
    life_tables,
    models,
    projection,
    surveys,
)
from mortalis_service.method import Method, Stack
from mortalis_service.problems import REFUSALS, Problem

_LIST = (
    Method(
        "/lifetable",
        LifeTableSchema(),
        mortalis.lifetable,
        "life_table",
        life_tables.life_table,
        Stack(STACKED_FIELDS, stacked_lifetables),
    ),
    Method(
        "/lifetable/adjusted",
        AdjustedSchema(),
        mortalis.lifetable_adjusted,
        "life_table",
        life_tables.adjusted_life_table,
    ),
    Method(
        "/lifetable/small-area",
        SmallAreaSchema(),
        mortalis.lifetable_small_area,
        "life_table",
        life_tables.small_area,
    ),
    Method(
        "/lifetable/single-years",
        LifeTableSchema(),
        mortalis.lifetable_single_years,
        "life_table",
        life_tables.single_years,
    ),
    Method(
        "/adjust/smooth", SmoothSchema(), mortalis.adjust_smooth, "rates", adjust.smoothed_rates
    ),
    Method("/adjust/split", SplitSchema(), mortalis.adjust_split, "values", adjust.split_counts),
    Method(
        "/adjust/move", MoveSchema(), mortalis.adjust_move, "population", adjust.moved_population
    ),
    Method(
        "/adjust/combine", CombineSchema(), mortalis.adjust_combine, "rates", adjust.combined_rates
    ),
    Method(
        "/quality/age", AgeQualitySchema(), mortalis.quality_age, "age_ratios", adjust.age_quality
    ),
    Method("/rates", RatesSchema(), mortalis.rates, "rates", adjust.rates_and_ratios),
    Method(
        "/completeness/compare",
        CompareSchema(),
        mortalis.completeness_compare,
        "methods",
        completeness.methods_side_by_side,
    ),
    Method(
        "/completeness/brass",
        BrassSchema(),
        mortalis.completeness_brass,
        "points",
        completeness.growth_balance,
    ),
    Method(
        "/completeness/preston",
        PrestonSchema(),
        mortalis.completeness_preston,
        "ratios",
        completeness.completeness_by_age,
    ),
    Method(
        "/completeness/courbage-fargues",
        CourbageFarguesSchema(),
        mortalis.completeness_courbage_fargues,
        "life_table",
        completeness.nomogram,
    ),
    Method(
        "/completeness/ggb",
        GgbSchema(),
        mortalis.completeness_ggb,
        "points",
        completeness.growth_balance,
    ),
    Method(
        "/completeness/seg",
        SegSchema(),
        mortalis.completeness_seg,
        "ratios",
        completeness.completeness_by_age,
    ),
    Method(
        "/completeness/ggb-seg",
        GgbSegSchema(),
        mortalis.completeness_ggb_seg,
        "ratios",
        completeness.completeness_by_age,
    ),
    Method(
        "/completeness/cohort-balance",
        CohortBalanceSchema(),
        mortalis.completeness_cohort_balance,
        "cohorts",
        completeness.cohort_losses,
    ),
    Method(
        "/completeness/child",
        ChildSchema(),
        mortalis.completeness_child,
        "sensitivity",
        completeness.child_completeness,
    ),
    Method(
        "/completeness/dual-record",
        DualRecordSchema(),
        mortalis.completeness_dual_record,
        None,
        completeness.matched_records,
    ),
    Method(
        "/model-table/lookup",
        LookupSchema(),
        mortalis.model_table_lookup,
        "life_table",
        life_tables.life_table,
    ),
    Method(
        "/model-table/compare",
        ModelCompareSchema(),
        mortalis.model_table_compare,
        "families",
        models.families_compared,
    ),
    Method(
        "/model-table/fit",
        ModelFitSchema(),
        mortalis.model_table_fit,
        "life_table",
        models.observed_and_fitted,
    ),
    Method(
        "/model-table/from-deaths",
        FromDeathsSchema(),
        mortalis.model_table_from_deaths,
        "life_table",
        models.expected_deaths,
    ),
    Method(
        "/model-table/intercensal",
        IntercensalSchema(),
        mortalis.model_table_intercensal,
        "cohorts",
        models.cohort_levels,
    ),
    Method(
        "/model-table/stable",
        StableSchema(),
        mortalis.model_table_stable,
        "population",
        models.stable_population,
    ),
    Method(
        "/child-mortality/trussell",
        TrussellSchema(),
        mortalis.child_mortality_trussell,
        "estimates",
        surveys.child_mortality_trend,
    ),
    Method(
        "/child-mortality/palloni-heligman",
        PalloniHeligmanSchema(),
        mortalis.child_mortality_palloni_heligman,
        "estimates",
        surveys.child_mortality_trend,
    ),
    Method(
        "/child-mortality/sullivan",
        SullivanSchema(),
        mortalis.child_mortality_sullivan,
        "estimates",
        surveys.child_mortality_trend,
    ),
    Method(
        "/child-mortality/brass",
        BrassMultipliersSchema(),
        mortalis.child_mortality_brass,
        "estimates",
        surveys.child_mortality_trend,
    ),
    Method(
        "/child-mortality/compare",
        ChildCompareSchema(),
        mortalis.child_mortality_compare,
        "estimates",
        surveys.child_mortality_by_family,
    ),
    Method(
        "/child-mortality/birth-history",
        BirthHistorySchema(),
        mortalis.child_mortality_birth_history,
        "estimates",
        surveys.birth_history,
    ),
    Method(
        "/adult-mortality/orphanhood",
        OrphanhoodSchema(),
        mortalis.adult_mortality_orphanhood,
        "estimates",
        surveys.adult_mortality_trend,
    ),
    Method(
        "/adult-mortality/siblings",
        SiblingsSchema(),
        mortalis.adult_mortality_siblings,
        "estimates",
        surveys.adult_mortality_trend,
    ),
    Method(
        "/maternal-mortality/sisterhood",
        SisterhoodSchema(),
        mortalis.maternal_mortality_sisterhood,
        "estimates",
        surveys.lifetime_risks,
    ),
    Method(
        "/projection/survival",
        SurvivalSchema(),
        mortalis.projection_survival,
        "projection",
        projection.projected_levels,
    ),
    Method(
        "/projection/life-expectancy",
        LifeExpectancySchema(),
        mortalis.projection_life_expectancy,
        "periods",
        projection.projected_life_expectancy,
    ),
    Method(
        "/projection/population",
        PopulationSchema(),
        mortalis.projection_population,
        "population",
        projection.pyramids,
    ),
)
METHODS = {method.path: method for method in _LIST}


def run(method: Method, request: object) -> Answer:
    """Check a request and answer it. Raises `Problem` if it is refused."""
    arguments = None
    try:
        arguments = method.schema.read(request)
        return Answer.of(method, arguments, method.function(**arguments))
    except REFUSALS as error:
        raise Problem.of(error, arguments) from None
