"""The normal likelihood of log residuals, for many resamples at once.

A resample is a row of weights: how often each year's term enters the likelihood. With AR(1) errors
a term is a year's residual given the one before it, so resampling keeps the autocorrelation.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fishrp.models import Integers, Reals

# A curve through every point has no variance, and would have an infinite likelihood.
LEAST_VARIANCE = 1e-24


class Level(NamedTuple):
    mean: Reals
    variance: Reals
    loglik: Reals


@dataclass(frozen=True)
class Precision:
    """A tridiagonal precision matrix for each resample, in units of the stationary variance.

    `diagonal` is (resamples, years). `neighbour` links each year to the next; None if errors are
    independent. `log_variance` sums the log of each term's relative variance.
    """

    diagonal: Reals
    neighbour: Reals | None
    log_variance: Reals

    @classmethod
    def independent(cls, weights: Reals) -> "Precision":
        return cls(weights, None, np.zeros(len(weights)))

    @classmethod
    def autocorrelated(cls, weights: Reals, years: Integers, rho: Reals) -> "Precision":
        """AR(1) errors: residuals k years apart correlate by rho^k, so gaps are bridged exactly."""
        gaps, gap_of_year = np.unique(np.diff(years), return_inverse=True)
        link = (rho[:, None] ** gaps)[:, gap_of_year]
        variance = 1 - link**2
        later = weights[:, 1:] / variance
        diagonal = np.concatenate([weights[:, :1], later], axis=1)
        diagonal[:, :-1] += later * link**2
        return cls(diagonal, -later * link, np.sum(weights[:, 1:] * np.log(variance), axis=1))

    def rows(self, keep: Integers) -> "Precision":
        neighbour = None if self.neighbour is None else self.neighbour[keep]
        return Precision(self.diagonal[keep], neighbour, self.log_variance[keep])

    def times(self, values: Reals) -> Reals:
        """Each resample's matrix times its own row of `values`."""
        product = self.diagonal * values
        if self.neighbour is not None:
            product[:, :-1] += self.neighbour * values[..., 1:]
            product[:, 1:] += self.neighbour * values[..., :-1]
        return product

    def mean_weights(self) -> Reals:
        """The weights, summing to one, of each resample's best estimate of a mean."""
        weights = self.times(np.ones(self.diagonal.shape[1]))
        return weights / weights.sum(axis=1, keepdims=True)

    def level(self, residuals: Reals) -> Level:
        """The best mean and variance of each resample's own row of residuals."""
        mean = row_sums(self.mean_weights(), residuals)
        centred, count = residuals - mean[:, None], residuals.shape[1]
        variance = np.maximum(row_sums(self.times(centred), centred) / count, LEAST_VARIANCE)
        return Level(mean, variance, log_likelihood(variance, count, self.log_variance))

    def centred_products(self, first: Reals, second: Reals) -> Reals:
        """Sums of products about the mean, as (resamples, columns), for (years, columns) shared by all."""
        products = self.diagonal @ (first * second)
        if self.neighbour is not None:
            products += self.neighbour @ (first[:-1] * second[1:] + first[1:] * second[:-1])
        weights = self.times(np.ones(len(first)))
        sums = weights @ first
        sums *= sums if second is first else weights @ second
        sums /= weights.sum(axis=1, keepdims=True)
        products -= sums
        return products


def row_sums(first: Reals, second: Reals) -> Reals:
    return np.einsum("ij,ij->i", first, second)


def log_likelihood(variance: Reals, count: int, log_variance: Reals | float = 0.0) -> Reals:
    """The log-likelihood of `count` log recruitments at the maximum-likelihood variance; no Jacobian."""
    return -count / 2 * (np.log(2 * np.pi * np.maximum(variance, LEAST_VARIANCE)) + 1) - log_variance / 2


def aicc(loglik: float, parameters: int, count: int) -> float:
    """Akaike's criterion for small samples; +inf with too few points. Hurvich and Tsai (1989)."""
    spare = count - parameters - 1
    return -2 * loglik + 2 * parameters * count / spare if spare > 0 else np.inf


def akaike_weights(criteria: Reals) -> Reals:
    """Each model's share of the support. Burnham and Anderson (2002)."""
    support = np.exp((criteria.min() - criteria) / 2)
    return support / support.sum()


def autocorrelation(residuals: Reals, years: Integers, lag: int = 1) -> Reals:
    """Pearson's r between residuals exactly `lag` years apart, along the last axis; NaN if undefined."""
    _, later, earlier = np.intersect1d(years, years + lag, return_indices=True)
    if len(later) < 3:
        return np.full(residuals.shape[:-1], np.nan)
    x, y = residuals[..., earlier], residuals[..., later]
    x, y = x - x.mean(axis=-1, keepdims=True), y - y.mean(axis=-1, keepdims=True)
    with np.errstate(invalid="ignore", divide="ignore"):
        return np.sum(x * y, axis=-1) / np.sqrt(np.sum(x * x, axis=-1) * np.sum(y * y, axis=-1))


def resample_weights(count: int, draws: int, rng: np.random.Generator) -> Reals:
    """How often each of `count` years is picked in each bootstrap resample. Efron (1979)."""
    picks = rng.integers(count, size=(draws, count)) + count * np.arange(draws)[:, None]
    return np.bincount(picks.ravel(), minlength=draws * count).reshape(draws, count).astype(float)
