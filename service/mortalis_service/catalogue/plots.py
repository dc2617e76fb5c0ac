"""Each method's plot."""

from collections.abc import Callable

from mortalis_service.answer import Answer
from mortalis_service.formats.plots.description import Plot
from mortalis_service.formats.plots.figures import (
    adjust,
    completeness,
    life_tables,
    models,
    projection,
    surveys,
)

PLOTS: dict[str, Callable[[Answer], Plot]] = {
    "/lifetable": life_tables.life_table,
    "/lifetable/adjusted": life_tables.adjusted_life_table,
    "/lifetable/small-area": life_tables.small_area,
    "/lifetable/single-years": life_tables.single_years,
    "/quality/age": adjust.age_quality,
    "/rates": adjust.rates_and_ratios,
    "/adjust/smooth": adjust.smoothed_rates,
    "/adjust/split": adjust.split_counts,
    "/adjust/move": adjust.moved_population,
    "/adjust/combine": adjust.combined_rates,
    "/model-table/lookup": life_tables.life_table,
    "/model-table/compare": models.families_compared,
    "/model-table/fit": models.observed_and_fitted,
    "/model-table/from-deaths": models.expected_deaths,
    "/model-table/intercensal": models.cohort_levels,
    "/model-table/stable": models.stable_population,
    "/completeness/compare": completeness.methods_side_by_side,
    "/completeness/brass": completeness.growth_balance,
    "/completeness/preston": completeness.completeness_by_age,
    "/completeness/courbage-fargues": completeness.nomogram,
    "/completeness/ggb": completeness.growth_balance,
    "/completeness/seg": completeness.completeness_by_age,
    "/completeness/ggb-seg": completeness.completeness_by_age,
    "/completeness/cohort-balance": completeness.cohort_losses,
    "/completeness/child": completeness.child_completeness,
    "/completeness/dual-record": completeness.matched_records,
    "/child-mortality/trussell": surveys.child_mortality_trend,
    "/child-mortality/palloni-heligman": surveys.child_mortality_trend,
    "/child-mortality/sullivan": surveys.child_mortality_trend,
    "/child-mortality/brass": surveys.child_mortality_trend,
    "/child-mortality/compare": surveys.child_mortality_by_family,
    "/child-mortality/birth-history": surveys.birth_history,
    "/adult-mortality/orphanhood": surveys.adult_mortality_trend,
    "/adult-mortality/siblings": surveys.adult_mortality_trend,
    "/maternal-mortality/sisterhood": surveys.lifetime_risks,
    "/projection/survival": projection.projected_levels,
    "/projection/life-expectancy": projection.projected_life_expectancy,
    "/projection/population": projection.pyramids,
}
