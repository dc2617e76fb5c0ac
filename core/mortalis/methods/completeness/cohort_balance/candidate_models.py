"""Every combination of errors, and its prior probability."""

import functools
import itertools
from dataclasses import dataclass

import numpy as np

from mortalis.arrays import Floats, Mask

# Errors come together: where one is found, the others are likely too. So data are taken to be of
# good or of poor quality, and each kind of error to occur with a probability that depends on which.
SHARE_OF_POOR_DATA = 0.8
PROBABILITY_IN_GOOD_DATA = 0.2
PROBABILITY_IN_POOR_DATA = 0.8
PROBABILITY_IF_RARE = 0.1


@dataclass(frozen=True)
class CandidateModels:
    """A row for each model, in which every kind of error is absent or in one of its variants."""

    variants: Floats  # a column for each variant of each kind: 1 if the model has it
    kinds: Mask  # a column for each kind: whether the model has it
    prior: Floats


@functools.cache
def candidate_models(variants_per_kind: tuple[int, ...], rare: int = 0) -> CandidateModels:
    """The models for kinds of error that have these numbers of variants. The last are `rare`."""
    choice = np.array(list(itertools.product(*(range(n + 1) for n in variants_per_kind))))
    # Two rare errors at once are too unlikely to be worth a fit.
    choice = choice[np.count_nonzero(choice[:, len(variants_per_kind) - rare :], axis=1) <= 1]
    present = choice > 0

    def prior(usual: float) -> Floats:
        p = np.repeat([usual, PROBABILITY_IF_RARE], [len(variants_per_kind) - rare, rare])
        joint = np.where(present, p / np.array(variants_per_kind), 1 - p).prod(axis=1)
        return np.asarray(joint / joint.sum())

    return CandidateModels(
        np.hstack([np.eye(n + 1)[choice[:, kind], 1:] for kind, n in enumerate(variants_per_kind)]),
        present,
        (1 - SHARE_OF_POOR_DATA) * prior(PROBABILITY_IN_GOOD_DATA)
        + SHARE_OF_POOR_DATA * prior(PROBABILITY_IN_POOR_DATA),
    )
