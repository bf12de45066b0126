"""Indices of how a spawning stock is made up. Marshall et al. (2003). Arrays are (years, classes)."""

import numpy as np

from fishrp.models import Reals


def shares(parts: Reals) -> Reals:
    """Each class's share of its year; NaN in a year with nothing."""
    total = parts.sum(axis=-1, keepdims=True)
    return parts / np.where(total > 0, total, np.nan)


def diversity(parts: Reals, base: float) -> Reals:
    """Shannon's index: base 10 on mature numbers is equation 7, and base 2 on eggs is equation 2."""
    share = shares(parts)
    return -np.sum(share * np.log(np.where(share > 0, share, 1.0)), axis=-1) / np.log(base)


def weighted_mean(values: Reals, parts: Reals) -> Reals:
    """The mean of a value over classes. A class with no part need not have one."""
    share = shares(parts)
    return np.sum(np.where(share == 0, 0.0, share * values), axis=-1)


def first_time_share(biomass: Reals, maturity: Reals, earlier_maturity: Reals) -> Reals:
    """The share of spawning biomass that spawns for the first time: equation 6.

    `earlier_maturity` is the same cohort's a year before.
    """
    newly_mature = np.clip(1 - earlier_maturity / np.where(maturity > 0, maturity, np.nan), 0.0, 1.0)
    return weighted_mean(newly_mature, biomass)


def fulton_k(grams: Reals, length: Reals) -> Reals:
    """Condition, 100·W/L³, with W in g and L in cm. Fulton (1904)."""
    return 100 * grams / np.where(length > 0, length, np.nan) ** 3


def weight_at_length(weights: Reals, lengths: Reals, reference: float) -> Reals:
    """Each year's weight at a reference length, from that year's line of ln weight on ln length."""
    predicted = np.full(len(weights), np.nan)
    for year, (weight, length) in enumerate(zip(weights, np.broadcast_to(lengths, weights.shape), strict=True)):
        known = (weight > 0) & (length > 0)
        if len(np.unique(length[known])) > 1:
            predicted[year] = np.exp(np.polyfit(np.log(length[known] / reference), np.log(weight[known]), 1)[1])
    return predicted
