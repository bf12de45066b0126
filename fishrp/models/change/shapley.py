"""Splits a change exactly among the causes that changed together. Shapley (1953)."""

from math import comb

import numpy as np

from fishrp.models import Mask, Reals

_NOISE = 1e-7


def mixtures(causes: int) -> Mask:
    """Every way of switching some causes to the later period, as (mixtures, causes). None first, and all last."""
    return (np.arange(2**causes)[:, None] >> np.arange(causes)) & 1 == 1


def shapley_values(outcomes: Reals) -> Reals:
    """What each cause adds, averaged over every order of switching them, given the outcome of each of `mixtures`.

    The values sum to the last outcome less the first. All are NaN if any mixture has no outcome.
    """
    causes = len(outcomes).bit_length() - 1
    if not np.isfinite(outcomes).all():
        return np.full(causes, np.nan)
    switched = mixtures(causes)
    values = np.zeros(causes)
    for cause in range(causes):
        without = np.flatnonzero(~switched[:, cause])
        share_of_orders = [1 / (causes * comb(causes - 1, others)) for others in switched[without].sum(axis=1)]
        values[cause] = (outcomes[without + 2**cause] - outcomes[without]) @ share_of_orders
    # A cause that did not change can still differ in its last digit, and a search for a peak magnifies that.
    noise = np.abs(values) < _NOISE * np.abs(outcomes).max()
    if not noise.all():
        values[np.abs(values).argmax()] += values[noise].sum()
    return np.where(noise, 0.0, values)
