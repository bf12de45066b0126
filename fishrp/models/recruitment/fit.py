"""Lognormal maximum-likelihood fits of stock-recruit curves, and their bootstrap."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from fishrp.models import Integers, Reals
from fishrp.models.recruitment.ar1_errors import Ar1Errors
from fishrp.models.recruitment.curve import Curve
from fishrp.models.recruitment.log_errors import Precision, resample_weights
from fishrp.models.recruitment.shapes import CentredLogs

_CELLS_PER_BLOCK = 120_000
_MOST_PER_BLOCK = 4000
# Its exponential is still a finite number.
_WIDEST_INTERCEPT = 600.0


@dataclass(frozen=True)
class Pairs:
    """Spawners and the recruits they produced, all positive, by rising spawning year."""

    years: Integers
    spawners: Reals
    recruits: Reals

    def __len__(self) -> int:
        return len(self.years)

    def residuals(self, curve: Curve) -> Reals:
        """ln(observed/predicted recruits), as (draws, years)."""
        return np.log(self.recruits[:, None] / curve.recruits(self.spawners[:, None])).T


@dataclass(frozen=True)
class Fit:
    """Per draw: the median curve, the stationary SD of log residuals, and their AR(1) coefficient."""

    curve: Curve
    sigma: Reals
    rho: Reals
    loglik: Reals

    def mean_curve(self) -> Curve:
        """The curve of mean rather than median recruitment: a times exp(σ²/2)."""
        return replace(self.curve, a=self.curve.a * np.exp(self.sigma**2 / 2))


def fit_curve(
    kind: type[Curve],
    pairs: Pairs,
    weights: Reals | None = None,
    *,
    ar1: bool = False,
    fixed: float | None = None,
) -> Fit:
    """The global maximum for the data, or for each row of bootstrap `weights`, in the units of the pairs.

    `fixed` holds the curve's `fixable` parameter at a value. S must vary.
    """
    weights = np.ones((1, len(pairs))) if weights is None else weights
    blocks = (weights[rows] for rows in _blocks(len(weights), len(pairs)))
    return _fit_blocks(kind, pairs, blocks, ar1=ar1, fixed=fixed)


def bootstrap_curve(
    kind: type[Curve],
    pairs: Pairs,
    draws: int,
    rng: np.random.Generator,
    *,
    ar1: bool = False,
    fixed: float | None = None,
) -> Fit:
    """The fit to each of `draws` resamples of the years. They are drawn a block at a time, to bound the memory."""
    blocks = (resample_weights(len(pairs), len(rows), rng) for rows in _blocks(draws, len(pairs)))
    return _fit_blocks(kind, pairs, blocks, ar1=ar1, fixed=fixed)


def _blocks(resamples: int, years: int) -> list[Integers]:
    per_block = min(max(_CELLS_PER_BLOCK // years, 1), _MOST_PER_BLOCK)
    return np.array_split(np.arange(resamples), math.ceil(resamples / per_block))


def _fit_blocks(kind: type[Curve], pairs: Pairs, blocks: Iterable[Reals], *, ar1: bool, fixed: float | None) -> Fit:
    logs = CentredLogs.of(pairs.spawners, pairs.recruits)
    columns = [_fit_block(kind, logs, pairs.years, weights, ar1=ar1, fixed=fixed) for weights in blocks]
    position, exponent, intercept, variance, loglik, rho = np.concatenate(columns, axis=1)
    # With rho at its limit, a resample of a very short series can leave the level of the curve all but free.
    intercept = np.clip(intercept, -_WIDEST_INTERCEPT, _WIDEST_INTERCEPT)
    curve = kind.from_bend(intercept + logs.y_centre, position + logs.x_centre, exponent)
    return Fit(curve=curve.with_limits_marked(position, logs), sigma=np.sqrt(variance), rho=rho, loglik=loglik)


def _fit_block(
    kind: type[Curve], logs: CentredLogs, years: Integers, weights: Reals, *, ar1: bool, fixed: float | None
) -> Reals:
    if ar1:
        errors = Ar1Errors(weights, years)
        shape = kind.best_ar1_shape(logs, errors, fixed)
        rho, _ = errors.best_rho(errors.loglik_of(logs.y - shape.g))
        precision = errors.at(rho)
    else:
        rho, precision = np.zeros(len(weights)), Precision.independent(weights)
        shape = kind.best_shape(logs, precision, fixed)
    return np.array([shape.position, shape.exponent, *precision.level(logs.y - shape.g), rho])
