"""Lognormal maximum-likelihood fits of stock-recruit curves, and their bootstrap."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from fishrp.models import Array
from fishrp.models.recruitment.log_errors import Precision, log_likelihood, row_sums
from fishrp.models.recruitment.shapes import Shape, hockey_stick_shape, ricker_shape, shepherd_shape
from fishrp.models.recruitment.stock_recruit import BevertonHolt, Curve, HockeyStick, Ricker
from fishrp.models.solvers import bracket_peak, find_peak

RHO_LIMIT = 0.99

# A bend a thousand times beyond the data changes the curve by 0.1%: no series can tell it from none.
_INVISIBLE = np.log(1e3)
_CELLS_PER_BLOCK = 120_000

ShapeFinder = Callable[[Array, Array, Precision], Shape]


@dataclass(frozen=True)
class Pairs:
    """Spawners and the recruits they produced, all positive, by rising spawning year."""

    years: Array
    spawners: Array
    recruits: Array

    def __len__(self) -> int:
        return len(self.years)

    def residuals(self, curve: Curve) -> Array:
        """ln(observed/predicted recruits), as (draws, years)."""
        return np.log(self.recruits[:, None] / curve.recruits(self.spawners[:, None])).T


@dataclass(frozen=True)
class Fit:
    """Per draw: the median curve, the stationary SD of log residuals, and their AR(1) coefficient."""

    curve: Curve
    sigma: Array
    rho: Array
    loglik: Array

    def mean_curve(self) -> Curve:
        """The curve of mean rather than median recruitment: a times exp(σ²/2)."""
        return replace(self.curve, a=self.curve.a * np.exp(self.sigma**2 / 2))


def fit_curve(
    kind: type[Curve],
    pairs: Pairs,
    weights: Array | None = None,
    *,
    ar1: bool = False,
    fixed: float | None = None,
) -> Fit:
    """The global maximum for the data, or for each row of bootstrap `weights`, in the units of the pairs.

    `fixed` holds a hockey stick's breakpoint or a Shepherd curve's exponent. S must vary.
    """
    weights = np.ones((1, len(pairs))) if weights is None else weights
    log_s, log_survival = np.log(pairs.spawners), np.log(pairs.recruits / pairs.spawners)
    x, y = log_s - log_s.mean(), log_survival - log_survival.mean()
    find_shape = _shape_finder(kind, fixed, log_s.mean())
    blocks = np.array_split(weights, -(-weights.size // _CELLS_PER_BLOCK))
    columns = [_fit_block(find_shape, x, y, pairs.years, block, ar1) for block in blocks]
    position, exponent, intercept, variance, loglik, rho = np.concatenate(columns, axis=1)
    curve = curve_from_bend(kind, intercept + log_survival.mean(), position + log_s.mean(), exponent)
    if kind is not HockeyStick:
        # A steep Shepherd curve is invisible sooner than a gentle one.
        reach = _INVISIBLE / np.maximum(exponent, 1.0)
        curve = replace(curve, no_decline=position < x.min() - reach, no_plateau=position > x.max() + reach)
    return Fit(curve, np.sqrt(variance), rho, loglik)


def curve_from_bend(kind: type[Curve], log_slope: Array, log_bend: Array, exponent: Array) -> Curve:
    """A curve from ln of its slope at the origin and ln of the S at which it bends."""
    a = np.exp(log_slope + log_bend if kind is BevertonHolt else log_slope)
    return kind(a, np.exp(-log_bend if kind is Ricker else log_bend), exponent)


def _shape_finder(kind: type[Curve], fixed: float | None, centre: float) -> ShapeFinder:
    if kind is Ricker:
        return ricker_shape
    if kind is HockeyStick:
        return partial(hockey_stick_shape, fixed=None if fixed is None else np.log(fixed) - centre)
    return partial(shepherd_shape, fixed=1.0 if kind is BevertonHolt else fixed)


def _fit_block(find_shape: ShapeFinder, x: Array, y: Array, years: Array, weights: Array, ar1: bool) -> Array:
    def best_given(errors: Precision) -> tuple[Array, ...]:
        shape = find_shape(x, y, errors)
        intercept = row_sums(errors.mean_weights(), y - shape.g)
        residuals = y - shape.g - intercept[:, None]
        # A curve through every point has no variance, and would have an infinite likelihood.
        variance = np.maximum(row_sums(errors.times(residuals), residuals) / len(x), 1e-24)
        loglik = log_likelihood(variance, len(x), errors.log_variance)
        return shape.position, shape.exponent, intercept, variance, loglik

    if not ar1:
        return np.array([*best_given(Precision.independent(weights)), np.zeros(len(weights))])

    def profile(rho: Array) -> Array:
        return best_given(Precision.autocorrelated(weights, years, rho))[-1]

    grid = np.linspace(-RHO_LIMIT, RHO_LIMIT, 13)
    on_grid = np.stack([profile(np.full(len(weights), rho)) for rho in grid], axis=-1)
    # An interval needs fewer digits of rho than an estimate does.
    rho, _ = find_peak(profile, *bracket_peak(on_grid, grid), steps=30 if len(weights) == 1 else 10)
    return np.array([*best_given(Precision.autocorrelated(weights, years, rho)), rho])
