"""Cohort balance."""

import mortalis
from mortalis.messages import _
from mortalis_schemas.completeness import CompletenessCohortBalanceSchema
from mortalis_service.declaration import Method, OutputTable, handover, questions
from mortalis_service.methods.completeness_cohort_balance.plot import cohort_losses
from mortalis_service.outputs import sentences, takes
from mortalis_service.outputs.completeness import (
    COMPLETENESS,
    COMPLETENESS_LIMITS,
    CORRECTED_RATES,
    CORRECTION_FACTOR,
    LIKELY_ERRORS,
)
from mortalis_service.outputs.kinds import ratio, text
from mortalis_service.outputs.life_tables import ADULT_MORTALITY
from mortalis_service.outputs.populations import COHORT_AGE

METHOD = Method(
    "/completeness/cohort-balance",
    mortalis.completeness_cohort_balance,
    CompletenessCohortBalanceSchema(),
    title=_("Cohort balance"),
    purpose=_(
        "Estimates the completeness of adult deaths from two censuses, with limits and "
        "the likely errors in the data. It is the number that turns deaths over the "
        "censuses' geometric mean into the true 45q15."
    ),
    assumptions=_(
        "Each cohort's loss between the censuses should be a multiple of its registered deaths. "
        "That multiple is fitted under every combination of migration, census coverage, age "
        "exaggeration, heaping, uneven completeness and noise, and the fits are averaged by how "
        "well each explains the data. It assumes that the errors have their usual age patterns, "
        "and that the counts are of persons in one unchanged area. "
        "If young adults' deaths are much worse registered than the old's, the estimate is too "
        "high, and two censuses' limits do not allow for it."
    ),
    reference=_(
        "this project's own method, described in its documentation. It has not been peer-reviewed."
    ),
    questions=[questions.TWO_CENSUSES],
    summary=[
        COMPLETENESS,
        CORRECTION_FACTOR,
        *COMPLETENESS_LIMITS,
        ADULT_MORTALITY,
    ],
    headline=COMPLETENESS,
    tables={
        "cohorts": OutputTable(
            _("Cohorts between the censuses"),
            [
                COHORT_AGE,
                ratio(
                    "loss",
                    _("Loss"),
                    _(
                        "The cohort's relative loss between the censuses, allowing for any given "
                        "migrants."
                    ),
                    decimals=4,
                ),
                ratio(
                    "deaths",
                    _("Registered deaths"),
                    _("The cohort's registered deaths between the censuses, relative to its size."),
                    decimals=4,
                ),
                ratio(
                    "fitted",
                    _("Fitted loss"),
                    _(
                        "The loss that the corrected deaths account for. The rest is attributed to "
                        "errors in the data."
                    ),
                    decimals=4,
                ),
            ],
        ),
        "errors": LIKELY_ERRORS,
        "evidence": OutputTable(
            _("The cohorts and the age pattern"),
            [
                text(
                    "evidence",
                    _("Evidence"),
                    _("The cohorts, as in the summary; the age pattern; or the two combined."),
                ),
                COMPLETENESS,
                *COMPLETENESS_LIMITS,
            ],
        ),
        "adjusted": CORRECTED_RATES,
    },
    main_table="cohorts",
    gives=[handover.Completeness(base="mean_census"), handover.AdultRates("adjusted")],
    takes=[takes.CENSUSES],
    sentences=[
        sentences.COMPLETENESS_WITH_LIMITS,
        sentences.NOT_PEER_REVIEWED,
        sentences.CORRECTED_ADULT_MORTALITY,
    ],
    plot=cohort_losses,
)
