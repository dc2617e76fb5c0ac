"""The parts of cohort balance, against identities and direct calculation."""

import numpy as np
import pytest
from scipy import integrate, stats

from benchmarks.accuracy import population
from mortalis.formulas.cohorts import Cohorts
from mortalis.formulas.generalized_least_squares import DEGREES_OF_FREEDOM, fit_through_origin
from mortalis.methods.completeness.cohort_balance.candidate_models import candidate_models
from mortalis.methods.completeness.cohort_balance.covariances import CohortData
from mortalis.methods.completeness.cohort_balance.error_kinds import (
    ERROR_KINDS,
    age_exaggeration,
    age_heaping,
    background_covariance,
)
from mortalis.methods.completeness.cohort_balance.moments import compute_moments

AGE = np.arange(5, 90, 5)


def true_counts(interval, seed=0, moving=population.no_migration, turbulent=False):
    """Faultless counts of a million people, and the person-years that they lived."""
    rng = np.random.default_rng(seed)
    truth = population.project(
        rng, interval, population.mortality(rng), moving, turbulent=turbulent
    )
    rows = [
        truth.population_1,
        truth.population_2,
        truth.deaths,
        truth.migrants,
        truth.person_years,
    ]
    grouped = np.add.reduceat(rows, 2 * AGE, axis=1) * 1e6 / truth.population_1.sum()
    return grouped[:4], grouped[4]


def test_whole_groups_are_followed_without_splitting():
    counts, _ = true_counts(10)
    cohorts = Cohorts(AGE, 10)
    accounts = cohorts.follow(counts)
    assert cohorts.age.tolist() == list(range(10, 80, 5))
    assert accounts.start == pytest.approx([*counts[0, 1:-3], counts[0, -3:].sum()])
    assert accounts.end == pytest.approx(counts[1, 3:])


@pytest.mark.parametrize("interval", [3, 7.5, 10, 12, 20])
def test_true_cohorts_balance_as_closely_as_the_method_claims(interval):
    scores = []
    for seed in range(20):
        data = CohortData(AGE, 1000 * true_counts(interval, seed)[0], interval)
        moments = compute_moments(data)
        response = moments.observed_response - moments.registered_response
        claimed = np.sqrt(
            np.diag(response @ background_covariance(data) @ response.T) + moments.misdating**2
        )
        scores.extend(((moments.observed - moments.registered) / claimed)[:-3])
    assert np.sqrt(np.mean(np.square(scores))) < 1


def test_migrants_are_followed_with_their_cohorts():
    counts, _ = true_counts(10, moving=lambda _: -0.02 * population.bell(27, 9))
    start, end, deaths, migrants = Cohorts(AGE, 10).follow(counts)
    assert end - start + deaths == pytest.approx(migrants, abs=0.03 * np.abs(migrants).max())


def test_each_death_past_the_youngest_cohort_is_given_to_exactly_one():
    counts, _ = true_counts(8.3)
    counts[2, AGE < 20] = 0
    counts[2, [6, 7, 9]] = 0
    deaths = Cohorts(AGE, 8.3).follow(counts).deaths
    assert deaths.sum() == pytest.approx(counts[2].sum())
    assert (deaths >= 0).all()


def test_person_years_beat_the_geometric_mean_when_cohorts_differ_in_size():
    ours, plain = [], []
    for seed in range(10):
        counts, lived = true_counts(10, seed, turbulent=True)
        ours.append(Cohorts(AGE, 10).person_years(counts) / lived[:-1] - 1)
        plain.append((10 * np.sqrt(counts[0] * counts[1]) / lived)[:-1] - 1)
    assert np.std(ours) < 0.9 * np.std(plain)


def test_the_response_predicts_what_a_small_error_does():
    counts, _ = true_counts(9)
    error = counts * np.random.default_rng(1).normal(0, 1e-4, counts.shape)
    before, after = (compute_moments(CohortData(AGE, c, 9)) for c in (counts, counts + error))
    moments = slice(None, -1)  # the last row is relative to the counts that it is given
    change = (after.observed - after.registered - before.observed + before.registered)[moments]
    predicted = ((before.observed_response - before.registered_response) @ error.ravel())[moments]
    assert change == pytest.approx(predicted, abs=0.02 * np.abs(change).max())


@pytest.mark.parametrize("kind", [age_exaggeration, age_heaping])
def test_misreporting_moves_people_up_and_loses_none(kind):
    for shape in kind(CohortData(AGE, true_counts(10)[0], 10)):
        mean = shape.mean.reshape(4, -1)
        assert mean.sum(axis=1) == pytest.approx(0, abs=1e-6)
        assert (mean[:3] @ AGE > 0).all()
        assert shape.covariance.reshape(-1, 4, len(AGE)).sum(axis=2) == pytest.approx(0, abs=1e-3)


def test_every_covariance_is_one():
    data = CohortData(AGE, true_counts(7.5)[0], 7.5)
    variants = [shape.covariance for kind in ERROR_KINDS for shape in kind(data)]
    for covariance in [*variants, background_covariance(data)]:
        assert np.allclose(covariance, covariance.T)
        eigenvalues = np.linalg.eigvalsh(covariance)
        assert eigenvalues[0] > -1e-10 * eigenvalues[-1]


def test_the_prior_adds_to_one_and_errors_come_together():
    models = candidate_models((3, 1, 2))
    assert len(np.unique(models.variants, axis=0)) == 4 * 2 * 3
    assert models.prior.sum() == pytest.approx(1)
    first, second, _ = models.prior @ models.kinds
    assert first == pytest.approx(second)
    assert models.prior @ models.kinds[:, :2].all(axis=1) > first * second


def test_rare_errors_come_one_at_a_time():
    models = candidate_models((3, 1, 2), rare=2)
    assert len(models.prior) == 4 * (1 + 1 + 2)
    assert not models.kinds[:, 1:].all(axis=1).any()
    assert models.prior.sum() == pytest.approx(1)


@pytest.fixture
def regression():
    rng = np.random.default_rng(2)
    roots = rng.normal(0, 0.02, (2, 7, 12))
    x = np.r_[np.linspace(0.1, 1, 6), 0]
    y = 1.5 * x + rng.normal(0, 0.07, 7)
    covariance = roots @ roots.transpose(0, 2, 1)
    return x, y, covariance, fit_through_origin(np.array([y, y]), np.array([x, x]), covariance)


def test_the_fit_is_generalized_least_squares(regression):
    x, y, covariances, fits = regression
    for model, covariance in enumerate(covariances):
        # The true level is a second unknown, which only the last row measures.
        design = np.column_stack([x, np.eye(7)[-1]])
        weighted = np.linalg.solve(covariance, design).T
        slope, level = np.linalg.solve(weighted @ design, weighted @ y)
        gradient = np.array([1 / slope, 1])
        unknowns = np.linalg.inv(weighted @ design)
        assert fits.slope[model] == pytest.approx(slope)
        assert fits.log_product[model] == pytest.approx(np.log(slope) + level)
        assert (fits.log_product_error[model] / fits.slope_error[model]) ** 2 == pytest.approx(
            gradient @ unknowns @ gradient / unknowns[0, 0]
        )


def test_the_likelihood_is_the_integral_over_the_slope(regression):
    x, y, covariances, fits = regression

    def integral(covariance):
        errors = stats.multivariate_t(shape=covariance[:-1, :-1], df=DEGREES_OF_FREEDOM)
        return integrate.quad(lambda k: errors.pdf((y - k * x)[:-1]), -2, 5, points=[1.5])[0]

    ratio = integral(covariances[0]) / integral(covariances[1])
    assert fits.log_likelihood[0] - fits.log_likelihood[1] == pytest.approx(np.log(ratio))
