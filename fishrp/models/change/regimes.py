"""Shifts in the mean of an autocorrelated series, such as the log residuals of a stock-recruit curve.

The best single split is tested against simulated AR(1) series, and then each part is searched in turn
(binary segmentation; Scott and Knott 1974).
"""

from dataclasses import dataclass

import numpy as np

from fishrp.models import Integers, Reals

SHORTEST_REGIME = 8
LEVEL = 0.05
_SIMULATIONS = 1999
_HIGHEST_RHO = 0.95


@dataclass(frozen=True)
class Split:
    """The best place for a shift: the position of the first later value, and the chance of one so clear."""

    position: int
    p: float


@dataclass(frozen=True)
class Regime:
    """A run of years with one mean. `p` is that of the shift which began it; NaN for the first."""

    first_year: int
    last_year: int
    mean: float
    p: float

    @property
    def multiplier(self) -> float:
        """What the regime multiplies a curve by, if the series is its log residuals."""
        return float(np.exp(self.mean))


def find_regimes(years: Integers, values: Reals, rng: np.random.Generator) -> list[Regime]:
    """The regimes of a series, in order; one if it has no shift. `years` rise, and may have gaps."""

    def within(start: int, stop: int, p: float) -> list[Regime]:
        split = best_split(years[start:stop], values[start:stop], rng)
        if split is None or split.p >= LEVEL:
            return [Regime(int(years[start]), int(years[stop - 1]), float(values[start:stop].mean()), p)]
        middle = start + split.position
        return within(start, middle, p) + within(middle, stop, split.p)

    return within(0, len(years), np.nan)


def best_split(years: Integers, values: Reals, rng: np.random.Generator) -> Split | None:
    """None if the series is too short for two regimes, or does not vary."""
    if len(years) < 2 * SHORTEST_REGIME or np.ptp(values) < 1e-6:
        return None
    position, clarity, rho = _clearest_shift(years, values[None, :])
    simulated = _autocorrelated_series(years, _unbiased(float(rho[0]), len(years)), rng)
    as_clear = np.sum(_clearest_shift(years, simulated)[1] >= clarity[0])
    return Split(int(position[0]), float(as_clear + 1) / (_SIMULATIONS + 1))


def _clearest_shift(years: Integers, series: Reals) -> tuple[Integers, Reals, Reals]:
    """For each row: the best split, its gain over the long-run variance of what it leaves, and that remainder's ρ."""
    count = len(years)
    centred = series - series.mean(axis=1, keepdims=True)
    sizes = np.arange(SHORTEST_REGIME, count - SHORTEST_REGIME + 1)
    sums = np.cumsum(centred, axis=1)[:, sizes - 1]
    gains = sums**2 * count / (sizes * (count - sizes))
    best = gains.argmax(axis=1)
    position, total = sizes[best, None], np.take_along_axis(sums, best[:, None], axis=1)
    left = centred - np.where(np.arange(count) < position, total / position, -total / (count - position))
    variance = np.maximum(np.mean(left**2, axis=1), 1e-300)
    neighbours = np.diff(years) == 1
    covariance = (left[:, 1:] * left[:, :-1]) @ neighbours / (neighbours.sum() + 1)
    rho = np.clip(covariance / variance, -_HIGHEST_RHO, _HIGHEST_RHO)
    return position[:, 0], gains.max(axis=1) / (variance * (1 + rho) / (1 - rho)), rho


def _unbiased(rho: float, count: int) -> float:
    """Fitting a mean lowers a correlation by about (1 + 3ρ)/n (Kendall 1954), and a split fits three numbers."""
    return float(np.clip(rho + 3 * (1 + 3 * rho) / count, 0.0, _HIGHEST_RHO))


def _autocorrelated_series(years: Integers, rho: float, rng: np.random.Generator) -> Reals:
    """Stationary AR(1) series at these years, as (simulations, years)."""
    series = rng.standard_normal((len(years), _SIMULATIONS))
    for row, link in enumerate(rho ** np.diff(years), start=1):
        series[row] = link * series[row - 1] + np.sqrt(1 - link**2) * series[row]
    return series.T
