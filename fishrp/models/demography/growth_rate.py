"""The maximum growth rate of a population, r per year. Myers, Mertz and Fowlow (1996)."""

import numpy as np

from fishrp.models import Reals
from fishrp.models.solvers import find_root

LOWEST_YEARS = 6


def ricker_line(spawners: Reals, recruits: Reals, weights: Reals) -> tuple[Reals, Reals]:
    """α (R per S) and β (per S) of the mean Ricker curve, for each row of bootstrap `weights`.

    ln(R/S) is regressed on S, and α is exp(intercept + σ²/2), with σ² on n − 2 degrees of freedom.
    A resample with a single S has no line, and gives NaN.
    """
    scale, count = spawners.mean(), len(spawners)
    x, y = spawners / scale, np.log(recruits / spawners)
    mean_x, mean_y = weights @ x / count, weights @ y / count
    spread = weights @ x**2 - count * mean_x**2
    slope = (weights @ (x * y) - count * mean_x * mean_y) / np.where(spread > 1e-12, spread, np.nan)
    variance = np.maximum(weights @ y**2 - count * mean_y**2 - slope**2 * spread, 0.0) / (count - 2)
    return np.exp(np.minimum(mean_y - slope * mean_x + variance / 2, 300.0)), -slope / scale


def median_slope(spawners: Reals, recruits: Reals) -> Reals:
    """The median R per S along the last axis."""
    return np.median(recruits / spawners, axis=-1)


def slope_through_origin(spawners: Reals, recruits: Reals) -> Reals:
    """The least-squares R per S along the last axis."""
    return np.sum(spawners * recruits, axis=-1) / np.sum(spawners**2, axis=-1)


def euler_lotka(annual: Reals, age_at_maturity: float, adult_survival: float) -> Reals:
    """The root of exp(r·a) − p·exp(r·(a − 1)) = A: the paper's equation 8.

    `annual` (A) is new spawners per spawner per year, and the age a is any real number from 1.
    """
    log_annual = np.log(annual)

    def excess(r: Reals) -> Reals:
        return np.logaddexp(log_annual - r * age_at_maturity, np.log(max(adult_survival, 1e-300)) - r)

    low = log_annual / age_at_maturity
    return find_root(excess, low - 1e-6, np.maximum(low, 0.0) + 1.0)


def years_to_grow(rate: Reals, factor: float) -> Reals:
    """Years to multiply by `factor` with no fishing or density dependence; +inf if the stock does not grow.

    A rate that is unknown or unbounded gives NaN.
    """
    years = np.where(rate > 1e-10, np.log(factor) / np.maximum(rate, 1e-10), np.inf)
    return np.where(rate < np.inf, years, np.nan)
