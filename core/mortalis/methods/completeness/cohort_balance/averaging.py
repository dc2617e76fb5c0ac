"""Fitting the cohorts under every candidate model, and averaging by posterior probability."""

from dataclasses import dataclass

import numpy as np

from mortalis.arrays import Floats, Ints
from mortalis.errors import NoSolutionError
from mortalis.formulas.generalized_least_squares import (
    GlsFits,
    fit_through_origin,
    mixture_quantile,
)
from mortalis.messages import Message
from mortalis.methods.completeness.cohort_balance.candidate_models import candidate_models
from mortalis.methods.completeness.cohort_balance.covariances import CohortData, ErrorVariant
from mortalis.methods.completeness.cohort_balance.error_kinds import (
    ERROR_KINDS,
    RARE_KINDS,
    background_covariance,
)
from mortalis.methods.completeness.cohort_balance.moments import Moments, compute_moments
from mortalis.result import Table

# An error in the deaths is multiplied by K, so the covariances need the K that they serve to find.
# A few rounds with the average model give a good first estimate.
FIRST_ROUNDS = 4
# What no kind of error describes, such as person-years that two censuses cannot show.
UNMODELLED_ERROR = 0.01
# With a greater probability that K is not positive, completeness has no upper limit.
LARGEST_PROBABILITY_OF_NO_SLOPE = 0.05
# Most models fit so badly that they would add nothing to the mixture but time.
NEGLIGIBLE_WEIGHT = 1e-8

OUT_OF_SCALE = Message(
    "cohort_counts_out_of_scale",
    "deaths, or some group's count, is so far out of scale with the censuses that no line can be "
    "fitted to the cohorts. Check that all the columns are counts of persons, and look for a "
    "misplaced decimal point.",
)
NO_SLOPE = Message(
    "cohort_losses_do_not_rise",
    "The cohorts' losses between the censuses do not rise clearly with their registered deaths, so "
    "completeness cannot be measured. Check that population_1 and population_2 are not swapped and "
    "that all the columns cover the same area. Otherwise migration or random variation hides the "
    "deaths: give migrants, use a later open age or join small areas.",
)


@dataclass(frozen=True)
class CohortBalance:
    """The answer, averaged over the candidate models."""

    weights: Floats
    log_completeness: Floats
    spread: Floats
    """With the last two, each model's posterior probability and its normal distribution."""
    slope: float
    p_value: float
    cohort_age: Ints
    loss: Floats
    deaths: Floats
    errors: Table
    """Each kind of error, with its probability after and before the data."""

    def quantile(self, share: float) -> float:
        """The completeness that has this posterior probability of being too high."""
        z = mixture_quantile(share, self.weights, self.log_completeness, self.spread)
        return float(np.exp(z))


def balance_cohorts(data: CohortData) -> CohortBalance:
    """The posterior distribution of completeness, with what it rests on."""
    moments = compute_moments(data)
    kinds = [kind(data) for kind in ERROR_KINDS]
    models = candidate_models(tuple(map(len, kinds)), RARE_KINDS)
    variants = [variant for kind in kinds for variant in kind]
    regression = _Regression(moments, variants, background_covariance(data))
    cohorts = len(moments.cohort_age)
    loss, deaths = moments.observed[:cohorts], moments.registered[:cohorts]

    slope = float(abs(loss[-1]) / deaths[-1])
    average_model = (models.prior @ models.variants)[None]
    try:
        for _ in range(FIRST_ROUNDS):
            slope = abs(regression.fit(average_model, slope).slope.item())
        fits = regression.fit(models.variants, slope)
    except np.linalg.LinAlgError:  # only absurd counts make a covariance singular
        raise NoSolutionError("deaths", OUT_OF_SCALE) from None
    if not np.isfinite(fits.log_likelihood + fits.log_product + fits.log_product_error).all():
        raise NoSolutionError("deaths", OUT_OF_SCALE)
    weights = _weigh(fits, models.prior)

    likely = weights > NEGLIGIBLE_WEIGHT
    return CohortBalance(
        weights=weights[likely] / weights[likely].sum(),
        log_completeness=-fits.log_product[likely],
        spread=np.hypot(fits.log_product_error[likely], UNMODELLED_ERROR),
        slope=float(weights @ fits.slope),
        p_value=float(weights @ fits.p_value),
        cohort_age=moments.cohort_age,
        loss=loss,
        deaths=deaths,
        errors={
            "error": [kind.__name__ for kind in ERROR_KINDS],
            "probability": np.minimum(weights @ models.kinds, 1),
            "prior_probability": models.prior @ models.kinds,
        },
    )


class _Regression:
    """The moments, and the errors that may affect them."""

    def __init__(self, moments: Moments, variants: list[ErrorVariant], background: Floats) -> None:
        self._moments, self._background = moments, background
        self._means = np.array([variant.mean for variant in variants])
        self._covariances = np.array([variant.covariance for variant in variants])

    def fit(self, models: Floats, slope: float) -> GlsFits:
        """Take each model's expected errors out of the moments, and fit what is left."""
        moments = self._moments
        response = moments.observed_response - slope * moments.registered_response
        covariance = np.tensordot(models, response @ self._covariances @ response.T, axes=1)
        covariance += (
            response @ self._background @ response.T
            + np.diag(moments.natural)
            + slope**2 * np.outer(moments.misdating, moments.misdating)
        )
        return fit_through_origin(
            moments.observed - models @ (self._means @ moments.observed_response.T),
            moments.registered - models @ (self._means @ moments.registered_response.T),
            covariance,
        )


def _weigh(fits: GlsFits, prior: Floats) -> Floats:
    """Each model's posterior probability."""
    from scipy.special import ndtr, softmax

    weights = softmax(np.log(prior) + fits.log_likelihood)
    if weights @ ndtr(-fits.slope / fits.slope_error) > LARGEST_PROBABILITY_OF_NO_SLOPE:
        raise NoSolutionError("deaths", NO_SLOPE)
    usable: Floats = weights * (fits.slope > 0) / (weights @ (fits.slope > 0))
    return usable
