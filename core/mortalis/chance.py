"""Confidence limits of counts and shares, and the `confidence` that all limits take."""

import math

import numpy as np
from scipy.special import gammaincinv, ndtri

from mortalis.arrays import Floats
from mortalis.checks import between

CONFIDENCE = 0.95


def check_confidence(confidence: float) -> float:
    """The share of chance that limits are to hold."""
    return between("confidence", confidence, 0.5, 0.9999, "Write 95% as 0.95.")


def normal_quantile(confidence: float) -> float:
    """The standard errors either side of an estimate that hold this share of chance."""
    return float(ndtri(0.5 + check_confidence(confidence) / 2))


def poisson_limits(count: Floats, confidence: float) -> tuple[Floats, Floats]:
    """Garwood's (1936) exact limits of a Poisson mean."""
    tail = (1 - confidence) / 2
    high: Floats = np.asarray(gammaincinv(count + 1, 1 - tail), dtype=np.float64)
    return np.where(count > 0, gammaincinv(count, tail), 0), high


def wilson_limits(share: float, size: float, z: float) -> tuple[float, float]:
    """Wilson's (1927) limits, which stay sound when the share is near 1."""
    centre = (share * size + z**2 / 2) / (size + z**2)
    margin = z * math.sqrt(share * (1 - share) * size + z**2 / 4) / (size + z**2)
    return min(max(centre - margin, 0), share), max(min(centre + margin, 1), share)
