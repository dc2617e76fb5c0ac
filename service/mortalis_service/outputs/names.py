"""The printed names of the choices that requests and answers spell as identifiers."""

from mortalis.messages import _
from mortalis_schemas.field_labels import label_of
from mortalis_service.declaration.answer import Answer
from mortalis_service.languages import joined, translated

NAMES = {
    "latin_american": _("Latin American"),
    "south_asian": _("South Asian"),
    "far_eastern": _("Far Eastern"),
    "west": _("West"),
    "north": _("North"),
    "east": _("East"),
    "south": _("South"),
    "chilean": _("Chilean"),
    "general": _("General"),
    "exact": _("Exact"),
    "short_cut": _("Short cut"),
    "life_table": _("Life table"),
    "observed": _("Observed"),
    "ignored": _("Ignored"),
    "open": _("Open-ended"),
    "closed": _("Closed"),
    "group_means": _("Group means"),
    "least_squares": _("Least squares"),
    "orthogonal": _("Orthogonal"),
    "mean": _("Mean"),
    "median": _("Median"),
    "trimean": _("Trimean"),
    "by_age": _("By age"),
    "by_cohort": _("By cohort"),
    "converge": _("Converge"),
    "midpoint": _("Midpoint"),
    "constant_hazard": _("Constant hazard"),
    "brass_logit": _("Brass logit"),
    "start": _("Start of the year"),
    "end": _("End of the year"),
    "migration": _("Migration"),
    "census_coverage": _("Census coverage"),
    "age_exaggeration": _("Age exaggeration"),
    "age_heaping": _("Age heaping"),
    "uneven_completeness": _("Uneven completeness"),
    "noise": _("Noise"),
    "old_age_migration": _("Migration of the old"),
    "oldest_miscounted": _("The oldest miscounted"),
    "age_pattern": _("Age pattern"),
    "expected": _("Expected"),
    "direct": _("Direct"),
    "indirect": _("Indirect"),
    "register": _("Register"),
    "other": _("Other"),
    "historical": _("Historical"),
    "crude_death_rate_squared": _("Crude death rate, squared"),
    "log_under_five_mortality": _("Logarithm of under-five mortality"),
    "constant": _("Constant"),
    "un_1955": _("United Nations 1955"),
    "model": _("Own model"),
    "preston": _("Preston-Coale"),
    "courbage_fargues": _("Courbage-Fargues"),
    "adair_lopez": _("Adair-Lopez"),
    "ggb": "GGB",
    "seg": "SEG",
    "ggb_seg": "GGB-SEG",
    "coale_demeny": _("Coale-Demeny"),
    "andreev_kingkade": _("Andreev-Kingkade"),
    "manual_iii": _("Manual III"),
    "feeney_rescaled": _("Feeney, rescaled"),
    "un_components": _("United Nations components"),
    "log_quadratic": _("Log-quadratic"),
    "mid_year": _("Mid-year"),
    "svd": _("Singular value decomposition"),
    "e0": "e0",
    "nmx": "nmx",
    "nqx": "nqx",
    "lx": "lx",
    "ex": "ex",
    "comparable_completeness": _("Comparable completeness"),
    "cohort_balance": _("Cohort balance"),
    "mother": _("Mothers"),
    "father": _("Fathers"),
    "both": _("Both sexes"),
    "male": _("Males"),
    "female": _("Females"),
    "zero_deaths": _("No deaths in a group"),
    "few_deaths": _("Few deaths"),
    "early_open_age": _("Early open age"),
    "ages_merged": _("Ages merged"),
    "under_five_split": _("Ages 0-4 split"),
    "implausible_level": _("Implausible level"),
    "implausible_open_group": _("Implausible open group"),
    "deaths_exceed_population": _("Deaths exceed population"),
    "implausible_completeness": _("Implausible completeness"),
    "low_completeness": _("Low completeness"),
    "poor_fit": _("Poor fit"),
    "assumed_value": _("Assumed value"),
    "outside_model": _("Outside the model"),
    "extrapolated": _("Extrapolated"),
    "reconstructed_model": _("Reconstructed model"),
    "ex_differs": _("Life expectancy differs"),
    "families_tied": _("Families tied"),
    "erratic_levels": _("Erratic levels"),
    "irregular_parities": _("Irregular parities"),
    "young_mothers": _("Young mothers"),
    "unconfirmed_coefficients": _("Unconfirmed coefficients"),
    "unknown_age": _("Unknown age"),
    "extreme_weights": _("Extreme weights"),
    "rows_ignored": _("Rows left out"),
}


def name_of(choice: object) -> str:
    """A family, a method, a sex, or a kind of error or warning, as a label."""
    word = str(choice)
    return translated(NAMES.get(word) or label_of(word))


def subject_of(answer: Answer) -> str:
    """Whom an answer is about and its model family, as far as its options say."""
    options = answer.options
    about = [name_of(options[name]) for name in ("sex", "parent") if name in options]
    compares = any("family" in table or "method" in table for table in answer.tables.values())
    if "family" in options and not compares:
        about.append(_("Model family: {family}").format(family=name_of(options["family"])))
    return joined(" · ", about)
