"""Lognormal maximum-likelihood fits of stock-recruit curves, and their bootstrap."""

from dataclasses import dataclass, replace

import numpy as np

from fishrp.models import Integers, Reals
from fishrp.models.recruitment.curve import Curve
from fishrp.models.recruitment.log_errors import Precision, log_likelihood, row_sums
from fishrp.models.recruitment.shapes import CentredLogs
from fishrp.models.solvers import bracket_peak, find_peak

RHO_LIMIT = 0.99

_CELLS_PER_BLOCK = 120_000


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
    logs = CentredLogs.of(pairs.spawners, pairs.recruits)
    blocks = np.array_split(weights, -(-weights.size // _CELLS_PER_BLOCK))
    columns = [_fit_block(kind, logs, pairs.years, block, ar1=ar1, fixed=fixed) for block in blocks]
    position, exponent, intercept, variance, loglik, rho = np.concatenate(columns, axis=1)
    curve = kind.from_bend(intercept + logs.y_centre, position + logs.x_centre, exponent)
    return Fit(curve=curve.with_limits_marked(position, logs), sigma=np.sqrt(variance), rho=rho, loglik=loglik)


def _fit_block(
    kind: type[Curve], logs: CentredLogs, years: Integers, weights: Reals, *, ar1: bool, fixed: float | None
) -> Reals:
    def best_given(errors: Precision) -> tuple[Reals, ...]:
        shape = kind.best_shape(logs, errors, fixed)
        intercept = row_sums(errors.mean_weights(), logs.y - shape.g)
        residuals = logs.y - shape.g - intercept[:, None]
        # A curve through every point has no variance, and would have an infinite likelihood.
        variance = np.maximum(row_sums(errors.times(residuals), residuals) / len(years), 1e-24)
        loglik = log_likelihood(variance, len(years), errors.log_variance)
        return shape.position, shape.exponent, intercept, variance, loglik

    if not ar1:
        return np.array([*best_given(Precision.independent(weights)), np.zeros(len(weights))])

    def profile(rho: Reals) -> Reals:
        return best_given(Precision.autocorrelated(weights, years, rho))[-1]

    grid = np.linspace(-RHO_LIMIT, RHO_LIMIT, 13)
    on_grid = np.stack([profile(np.full(len(weights), rho)) for rho in grid], axis=-1)
    # An interval needs fewer digits of rho than an estimate does.
    rho, _ = find_peak(profile, *bracket_peak(on_grid, grid), steps=30 if len(weights) == 1 else 10)
    return np.array([*best_given(Precision.autocorrelated(weights, years, rho)), rho])
