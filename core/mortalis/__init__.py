"""Mortality estimation from incomplete data.

Each method is one function, which takes keywords and returns a `Result` or raises `InputError`.
Only the names listed here are public.
"""

from mortalis.adjust.combine import adjust_combine
from mortalis.adjust.move import adjust_move
from mortalis.adjust.smooth import adjust_smooth
from mortalis.adjust.split import adjust_split
from mortalis.adult.orphanhood import adult_mortality_orphanhood
from mortalis.adult.siblings import adult_mortality_siblings
from mortalis.adult.sisterhood import maternal_mortality_sisterhood
from mortalis.child.birth_history import child_mortality_birth_history
from mortalis.child.brass import child_mortality_brass
from mortalis.child.compare import child_mortality_compare
from mortalis.child.palloni_heligman import child_mortality_palloni_heligman
from mortalis.child.sullivan import child_mortality_sullivan
from mortalis.child.trussell import child_mortality_trussell
from mortalis.completeness.brass import completeness_brass
from mortalis.completeness.child import completeness_child
from mortalis.completeness.cohort_balance.method import completeness_cohort_balance
from mortalis.completeness.compare import completeness_compare
from mortalis.completeness.courbage_fargues import completeness_courbage_fargues
from mortalis.completeness.dual_record import completeness_dual_record
from mortalis.completeness.ggb import completeness_ggb
from mortalis.completeness.ggb_seg import completeness_ggb_seg
from mortalis.completeness.preston import completeness_preston
from mortalis.completeness.seg import completeness_seg
from mortalis.errors import Fault, InputError, NoSolutionError
from mortalis.life_table.adjusted.method import lifetable_adjusted
from mortalis.life_table.lifetable import lifetable
from mortalis.life_table.single_years import lifetable_single_years
from mortalis.life_table.small_area import lifetable_small_area
from mortalis.models.compare import model_table_compare
from mortalis.models.fit.method import model_table_fit
from mortalis.models.from_deaths import model_table_from_deaths
from mortalis.models.intercensal import model_table_intercensal
from mortalis.models.lookup import model_table_lookup
from mortalis.models.stable import model_table_stable
from mortalis.projection.life_expectancy import projection_life_expectancy
from mortalis.projection.population import projection_population
from mortalis.projection.survival import projection_survival
from mortalis.quality.age import quality_age
from mortalis.result import Caution, Result
from mortalis.version import __version__
from mortalis.vital_rates.method import rates

__all__ = [
    "Caution",
    "Fault",
    "InputError",
    "NoSolutionError",
    "Result",
    "__version__",
    "adjust_combine",
    "adjust_move",
    "adjust_smooth",
    "adjust_split",
    "adult_mortality_orphanhood",
    "adult_mortality_siblings",
    "child_mortality_birth_history",
    "child_mortality_brass",
    "child_mortality_compare",
    "child_mortality_palloni_heligman",
    "child_mortality_sullivan",
    "child_mortality_trussell",
    "completeness_brass",
    "completeness_child",
    "completeness_cohort_balance",
    "completeness_compare",
    "completeness_courbage_fargues",
    "completeness_dual_record",
    "completeness_ggb",
    "completeness_ggb_seg",
    "completeness_preston",
    "completeness_seg",
    "lifetable",
    "lifetable_adjusted",
    "lifetable_single_years",
    "lifetable_small_area",
    "maternal_mortality_sisterhood",
    "model_table_compare",
    "model_table_fit",
    "model_table_from_deaths",
    "model_table_intercensal",
    "model_table_lookup",
    "model_table_stable",
    "projection_life_expectancy",
    "projection_population",
    "projection_survival",
    "quality_age",
    "rates",
]
