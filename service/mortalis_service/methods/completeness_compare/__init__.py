"""Completeness by every method."""

import mortalis
from mortalis.messages import _
from mortalis_schemas.completeness import CompletenessCompareSchema
from mortalis_service.declaration import Method, OutputTable, handover, questions
from mortalis_service.methods.completeness_compare.plot import methods_side_by_side
from mortalis_service.outputs import sentences, takes
from mortalis_service.outputs.completeness import COMPLETENESS, LIKELY_ERRORS
from mortalis_service.outputs.kinds import probability, proportion, text

METHOD = Method(
    "/completeness/compare",
    mortalis.completeness_compare,
    CompletenessCompareSchema(),
    title=_("Completeness by every method"),
    purpose=_(
        "Runs every method of estimating the completeness of adult deaths that one census "
        "or two allow, and recommends one estimate."
    ),
    assumptions=_(
        "Each method runs with its defaults and keeps its own assumptions. The summary is "
        "relative to the census, moved to `deaths_date` if that is given, or to two "
        "censuses' geometric mean. "
        "If young adults' deaths are much worse registered than the old's, the estimate is too "
        "high, and two censuses' limits do not allow for it."
    ),
    reference=_(
        "each method's own. Cohort balance and the age pattern are this project's, and have not "
        "been peer-reviewed."
    ),
    questions=[questions.ONE_CENSUS, questions.TWO_CENSUSES],
    first_for=[questions.TWO_CENSUSES],
    summary=[
        COMPLETENESS,
        proportion(
            "completeness_low",
            _("Completeness, low"),
            _("The lower confidence limit, or the lowest estimate where reason says so."),
        ),
        proportion(
            "completeness_high",
            _("Completeness, high"),
            _("The upper confidence limit, or the highest estimate where reason says so."),
        ),
        text(
            "method", _("Method"), _("The recommended method, or median for the median of several.")
        ),
        text("reason", _("Reason"), _("Why this estimate was chosen, and how reliable it is.")),
    ],
    headline=COMPLETENESS,
    tables={
        "methods": OutputTable(
            _("Completeness by method"),
            [
                text(
                    "method",
                    _("Method"),
                    _("A method, or expected for registered over expected deaths."),
                ),
                proportion(
                    "completeness",
                    _("Completeness"),
                    _(
                        "The estimate as the method's own route states it; the note says against "
                        "what."
                    ),
                    null=_("Null if the method gives none."),
                ),
                proportion(
                    "comparable_completeness",
                    _("Comparable completeness"),
                    _("The estimate restated against the same population as the summary."),
                    null=_("Null if the method gives none."),
                ),
                probability(
                    "adult_mortality",
                    _("Adult mortality"),
                    _("45q15 from the method's corrected rates."),
                    null=_("Null if it gives none, or the ages do not span 15 to 60."),
                ),
                text(
                    "note",
                    _("Note"),
                    _(
                        "What the estimate is stated against and the method's warnings, or why it "
                        "gives none."
                    ),
                ),
            ],
        ),
        "errors": LIKELY_ERRORS,
    },
    main_table="methods",
    gives=[handover.Completeness(base="mean_census")],
    takes=[takes.POPULATION, takes.UNDER_FIVE],
    sentences=[
        (
            sentences.COMPLETENESS_WITH_LIMITS,
            _(
                "Death registration is estimated to be {completeness:percent} complete, within a "
                "range of {completeness_low:percent} to {completeness_high:percent}."
            ),
        ),
        _("{reason}"),
    ],
    plot=methods_side_by_side,
)
