"""Generalized least squares through the origin, for a stack of covariances at once."""

from dataclasses import dataclass

import numpy as np

from mortalis.arrays import Floats

# The errors are Student's t, not normal, so the prior scales need not be exact: data that fit worse
# than a model expects widen its interval, and data that fit better narrow it.
DEGREES_OF_FREEDOM = 6
# Tails that heavy would excuse a mistyped count, so the test of fit has lighter ones.
FREEDOM_OF_TEST = 12


@dataclass(frozen=True)
class GlsFits:
    """One fit for each covariance."""

    slope: Floats
    slope_error: Floats
    log_likelihood: Floats  # marginal, with a flat prior on the slope, up to a constant
    p_value: Floats  # the probability of residuals at least this large
    log_product: Floats  # of the slope and the true level
    log_product_error: Floats


def fit_through_origin(observed: Floats, registered: Floats, covariance: Floats) -> GlsFits:
    """Fit `observed = slope * registered` to all columns but the last, which is the log of a level.

    With x and y those columns, Σ their covariance, n their number and nu `DEGREES_OF_FREEDOM`:

        slope = x'Σ⁻¹y / x'Σ⁻¹x
        Q = (y − slope·x)'Σ⁻¹(y − slope·x)
        likelihood ∝ |Σ|^(−1/2) · (x'Σ⁻¹x)^(−1/2) · (1 + Q/nu)^(−(nu + n − 1)/2)

    The level's error is correlated with the others', so the residuals tell how to correct it.
    """
    from scipy.special import fdtrc

    n, nu = observed.shape[1] - 1, DEGREES_OF_FREEDOM
    root = np.asarray(np.linalg.cholesky(covariance[:, :-1, :-1]), float)
    columns = np.stack([registered[:, :-1], observed[:, :-1], covariance[:, -1, :-1]], axis=-1)
    x, y, link = np.moveaxis(_solve_lower(root, columns), -1, 0)

    precision = np.vecdot(x, x)
    slope = np.vecdot(x, y) / precision
    residuals = y - slope[:, None] * x
    Q = np.vecdot(residuals, residuals)
    scale = (nu + Q) / (nu + n - 3)
    log_determinant = 2 * np.log(np.linalg.diagonal(root)).sum(axis=1)

    # A slope that is not positive has no log. The caller gives such a fit no weight.
    factor = np.where(slope > 0, slope, 1)
    variance = (
        covariance[:, -1, -1]
        - np.vecdot(link, link)
        + (1 / factor + np.vecdot(link, x)) ** 2 / precision
    )
    return GlsFits(
        slope=slope,
        slope_error=np.sqrt(scale / precision),
        log_likelihood=-(log_determinant + np.log(precision) + (nu + n - 1) * np.log1p(Q / nu)) / 2,
        p_value=fdtrc(n - 1, FREEDOM_OF_TEST, Q / (n - 1)),
        log_product=np.log(factor) + observed[:, -1] - np.vecdot(link, residuals),
        log_product_error=np.sqrt(scale * variance),
    )


def mixture_quantile(share: float, weights: Floats, means: Floats, deviations: Floats) -> float:
    """The z at which a mixture of normal distributions has `Σ weight·Φ((z − mean)/sd) = share`."""
    from scipy.optimize import brentq
    from scipy.special import ndtr

    def excess(z: float) -> float:
        return float(weights @ ndtr((z - means) / deviations)) - share

    return float(brentq(excess, (means - 5 * deviations).min(), (means + 5 * deviations).max()))


def _solve_lower(root: Floats, columns: Floats) -> Floats:
    """Forward substitution in all the systems at once: numpy's and scipy's solvers are slower."""
    solved = np.empty_like(columns)
    for row in range(root.shape[1]):
        known = (root[:, row, None, :row] @ solved[:, :row])[:, 0]
        solved[:, row] = (columns[:, row] - known) / root[:, row, row, None]
    return solved
