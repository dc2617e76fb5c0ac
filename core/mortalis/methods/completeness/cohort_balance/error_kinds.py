"""The kinds of error that are modelled, each with its variants.

The prior scales are standard deviations, tuned on the accuracy study's real and simulated data.
They are not published coefficients. If a kind is present, its variants are equally likely.
"""

from collections.abc import Callable

import numpy as np

from mortalis.arrays import Floats
from mortalis.formulas.cohorts import FIRST, SECOND
from mortalis.methods.completeness.cohort_balance.covariances import (
    ALL_RECORDS,
    BETWEEN_CENSUSES,
    BOTH_CENSUSES,
    CENSUS_1,
    CENSUS_2,
    MIGRATION,
    REGISTER,
    CohortData,
    ErrorVariant,
    bell,
    correlated,
    independent,
    miscounted,
    misplaced,
    moved_up,
    ramp,
    smooth,
    zero_mean,
)
from mortalis.methods.completeness.counts import WIDTH

# Yearly net migration at the peak age: a settled country, and one of heavy emigration.
MIGRATION_SCALES = (0.0035, 0.012)
# The same at 90, where only the old move: to a warmer place, to their children or into care.
OLD_AGE_MIGRATION_SCALE = 0.012
# The gap between the censuses' coverage: two fair censuses, and one that went badly.
COVERAGE_SCALES = (0.015, 0.07)
# The same at 80, when it grows with age.
DRIFTING_COVERAGE_SCALE = 0.04
# The error in one census's open group at 85+, and the share of its oldest in the wrong group.
OPEN_GROUP_SCALE, OLDEST_MISPLACED_SCALE = 0.2, 0.06
# The share of those aged 75-79 who are recorded as 80 or over.
EXAGGERATION_SCALES = (0.1, 0.25)
# The share of old people whose age is rounded.
HEAPING_SCALES = (0.07, 0.2)
# How much completeness changes over forty years of age.
UNEVENNESS_SCALES = (0.1,)
# The random error in each group's count.
NOISE_SCALES = (0.006, 0.02)
# Both censuses count mostly the same people, so only part of their Poisson variance is felt.
CENSUS_CHANCE = 0.5


def migration(data: CohortData) -> list[ErrorVariant]:
    """Net migration that was not supplied: labour, regional, of households or sunbelt."""
    age = data.middle
    # Young adults leave home at different ages, and settle faster or slower.
    peaks = np.array(
        [
            _labour_peak(age, onset, fall)
            for onset in (14, 17, 20, 24, 28)
            for fall in (0.06, 0.1, 0.15)
        ]
    )
    children = correlated(0.3 * bell(age, 5, 7))
    families = correlated(peaks) + children
    # Few of these move after 70, so the oldest cohorts still show the register's completeness.
    workers = correlated(peaks + 0.02) + children + smooth(age, 0.2 - 0.16 * ramp(age, 30, 65), 7)
    returners = smooth(age, 0.2 * bell(age, 55, 12), 8)
    students = smooth(age, 2.8 * bell(age, 23, 7), 4)
    pensioners = correlated(np.array([bell(age, peak, 6) for peak in (58, 63, 66)]))
    all_but_oldest = correlated(0.6 * (1 - np.array([ramp(age, 65, 85), ramp(age, 45, 90)])))

    labour = workers + returners
    # A region may lose its students, and win them back a few years older.
    regional = workers / 4 + students + 2 * returners + pensioners / 10
    # Whole households take the old along, at nearly the rate of the young.
    households = families + 0.7**2 + smooth(age, 0.1, 30)
    # Pensioners lead the move to a warmer place. A slight one is like any other region's.
    sunbelt = families / 2 + pensioners + all_but_oldest + smooth(age, 0.1, 7)
    streams = [s**2 * who for who in (labour, regional, households) for s in MIGRATION_SCALES]
    streams.append(MIGRATION_SCALES[-1] ** 2 * sunbelt)
    return [zero_mean(_migrating(data, stream)) for stream in streams]


def old_age_migration(data: CohortData) -> list[ErrorVariant]:
    """Net migration that grows with age, which cohorts can hardly tell from deaths."""
    age = data.middle
    early, late = ramp(age, 55, 85), ramp(age, 70, 90)
    who = correlated(np.array([early, late])) + smooth(age, 0.3 * early, 7)
    return [zero_mean(OLD_AGE_MIGRATION_SCALE**2 * _migrating(data, who))]


def oldest_miscounted(data: CohortData) -> list[ErrorVariant]:
    """One census has too few or too many at the oldest ages, as when it changes its editing rules.

    The oldest cohorts say most about completeness. This lets the others outvote them.
    """
    age = data.middle
    in_open_group = correlated(OPEN_GROUP_SCALE * ramp(age, 70, 87.5) * (age == age[-1]))
    moved = smooth(age, OLDEST_MISPLACED_SCALE * ramp(data.next_age, 65, 85), 8)
    covariance = sum(
        miscounted(data.counts, census, in_open_group) + misplaced(data.counts, census, moved)
        for census in (CENSUS_1, CENSUS_2)
    )
    return [zero_mean(np.asarray(covariance))]


def census_coverage(data: CohortData) -> list[ErrorVariant]:
    """One census missed more people than the other, or both missed young adults.

    What both miss at all ages alike does no harm, since completeness is relative to the censuses.
    """
    age = data.middle
    # Young adults are the hardest to count, and more so in one census than in another.
    young = smooth(age, 0.9 * bell(age, 25, 9), 12)
    usual = miscounted(data.counts, BOTH_CENSUSES, young) + miscounted(
        data.counts, BETWEEN_CENSUSES, 1 + smooth(age, 0.1, 25) + young / 2
    )
    # A gap that grows with age mimics mortality, and is worse.
    drift = miscounted(data.counts, BETWEEN_CENSUSES, correlated(ramp(age, 0, 80)))
    return [zero_mean(scale**2 * usual) for scale in COVERAGE_SCALES] + [
        zero_mean(DRIFTING_COVERAGE_SCALE**2 * (drift + usual / 16))
    ]


def age_exaggeration(data: CohortData) -> list[ErrorVariant]:
    """From some age between 40 and 70, more and more people are said to be older than they are."""
    shares = np.array(
        [np.clip((data.next_age - onset) / (80 - onset), 0, 1.3) for onset in (40, 50, 60, 68)]
    )
    share = shares.mean(axis=0)
    unknown_onset = correlated(shares - share)
    return [_misreporting(data, scale, share, unknown_onset) for scale in EXAGGERATION_SCALES]


def age_heaping(data: CohortData) -> list[ErrorVariant]:
    """Ages are rounded to those ending in 0 or 5, which open the groups: so people move up."""
    rounding = ramp(data.next_age, 10, 60)
    share = rounding * np.where(data.next_age % 10 == 0, 0.7, 0.2)
    # Only the excess of tens over fives shows as a zigzag. What they have in common is unseen.
    unknown_fives = smooth(data.next_age, 0.3 * rounding, 40)
    return [_misreporting(data, scale, share, unknown_fives) for scale in HEAPING_SCALES]


def uneven_completeness(data: CohortData) -> list[ErrorVariant]:
    """The register is better at some ages than at others: a steady drift, with bends."""
    drift = correlated((data.middle - 50) / 40)
    covariance = miscounted(data.counts, REGISTER, drift + smooth(data.middle, 0.45, 12))
    return [zero_mean(scale**2 * covariance) for scale in UNEVENNESS_SCALES]


def noise(data: CohortData) -> list[ErrorVariant]:
    """Random errors: people missed in one group, or put in the next."""
    covariance = sum(
        miscounted(data.counts, source, independent(data.middle, 1))
        + misplaced(data.counts, source, independent(data.middle, 0.6))
        for source in (CENSUS_1, CENSUS_2, REGISTER)
    )
    return [zero_mean(scale**2 * np.asarray(covariance)) for scale in NOISE_SCALES]


# Users see these functions' names, in the table of errors.
ERROR_KINDS: tuple[Callable[[CohortData], list[ErrorVariant]], ...] = (
    migration,
    census_coverage,
    age_exaggeration,
    age_heaping,
    uneven_completeness,
    noise,
    old_age_migration,
    oldest_miscounted,
)
RARE_KINDS = 2
"""How many of the last kinds are rare, in good data and in poor alike."""


def background_covariance(data: CohortData) -> Floats:
    """The covariance of the errors that the best of data have."""
    age, counts = data.middle, data.counts
    # Poisson, with half a person more so that a group without deaths is not taken as certain.
    poisson = np.diag(
        (np.array([CENSUS_CHANCE, CENSUS_CHANCE, 1, 0])[:, None] * (counts + 0.5)).ravel()
    )
    counting = sum(
        miscounted(counts, census, independent(age, 0.001)) for census in (CENSUS_1, CENSUS_2)
    )
    # Unless the interval is a multiple of five years, the second census's groups must be split,
    # and single birth years differ in size by a few per cent.
    part = data.interval % WIDTH / WIDTH
    splitting = misplaced(counts, CENSUS_2, independent(age, 0.028 * part * (1 - part)))
    # At some ages mortality falls 0.7% a year faster or slower than at others. That moves the mean
    # date of death by 0.7% of the dates' variance, T²/12, and deaths into a neighbouring cohort.
    misdated = 0.007 * data.interval**2 / 12 / WIDTH
    dating = misplaced(counts, REGISTER, smooth(age, misdated, 15))
    # The young die of other causes than the old, and these reach the register by other ways.
    # The cohorts can hardly show it, so it is always allowed for.
    registering = miscounted(
        counts, REGISTER, correlated(0.05 * bell(age, 25, 13)) + independent(age, 0.005)
    )
    # Supplied migrants are taken to be right within a quarter overall, and a tenth by age.
    migrants = miscounted(counts, MIGRATION, 0.25**2 + smooth(age, 0.1, 10) + independent(age, 0.1))
    covariance: Floats = poisson + counting + splitting + dating + registering + migrants
    return covariance


def _migrating(data: CohortData, yearly_rates: Floats) -> Floats:
    """The covariance of the counts, from that of the rates of net migration by age."""
    person_years = data.interval * np.sqrt(data.counts[FIRST] * data.counts[SECOND])
    return miscounted(person_years, MIGRATION, yearly_rates)


def _labour_peak(age: Floats, onset: float, fall: float) -> Floats:
    """The labour-force term of Rogers and Castro's migration schedule, with a height of 1."""
    rise = 0.3
    height = (fall / rise) ** (fall / rise) * np.exp(-fall / rise)
    curve: Floats = np.exp(-fall * (age - onset) - np.exp(-rise * (age - onset))) / height
    return curve


def _misreporting(
    data: CohortData, scale: float, share: Floats, unknown_form: Floats
) -> ErrorVariant:
    """About `scale * share` of each group is recorded in the next, in every source."""
    # The dead cannot be asked their age, so the register tends to err a little more.
    moving = scale * share * np.array([1, 1, 1.1, 0])[:, None]
    # The shares apply to the true counts, which are estimated by moving people back.
    true = np.maximum(data.counts - moved_up(moving * data.counts), data.counts / 2)
    # The strength is known to about a third, and may differ that much between the sources.
    strength = (correlated(share) + smooth(data.next_age, 0.35 * share, 15)) / 3**2
    covariance = (
        misplaced(true, ALL_RECORDS, strength + unknown_form)
        + misplaced(true, REGISTER, strength)
        + misplaced(true, BETWEEN_CENSUSES, 2 * strength)
    )
    return ErrorVariant(moved_up(moving * true).ravel(), scale**2 * covariance)
