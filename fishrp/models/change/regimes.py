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
# A test beside a second shift must pass at a tenth of the level, so that it adds few false alarms.
_PENALTY_FOR_SECOND_LOOK = 10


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
    split = _tested_split(years, values, rng, shifts=1)
    if split.p < LEVEL or len(years) < 3 * SHORTEST_REGIME:
        return split
    # A second shift passes for autocorrelation, and so can hide the first however large they both are.
    beside_another = _tested_split(years, values, rng, shifts=2)
    return Split(split.position, min(split.p, beside_another.p * _PENALTY_FOR_SECOND_LOOK))


def _tested_split(years: Integers, values: Reals, rng: np.random.Generator, *, shifts: int) -> Split:
    position, clarity, rho = _clearest_shifts(years, values[None, :], shifts)
    simulated = _autocorrelated_series(years, _unbiased(float(rho[0]), len(years), shifts), rng)
    as_clear = np.sum(_clearest_shifts(years, simulated, shifts)[1] >= clarity[0])
    return Split(int(position[0]), float(as_clear + 1) / (_SIMULATIONS + 1))


def _clearest_shifts(years: Integers, series: Reals, shifts: int) -> tuple[Integers, Reals, Reals]:
    """For each row: the first split, the gain of all over the long-run variance that they leave, and the ρ left."""
    centred = series - series.mean(axis=1, keepdims=True)
    position, left = _best_shift(centred, np.zeros((len(series), 1), dtype=int))
    if shifts == 2:
        left = _best_shift(left, position)[1]
    variance = np.maximum(np.mean(left**2, axis=1), 1e-300)
    neighbours = np.diff(years) == 1
    covariance = (left[:, 1:] * left[:, :-1]) @ neighbours / (neighbours.sum() + 1)
    rho = np.clip(covariance / variance, -_HIGHEST_RHO, _HIGHEST_RHO)
    gain = np.mean(centred**2, axis=1) - variance
    return position[:, 0], gain / (variance * (1 + rho) / (1 - rho)), rho


def _best_shift(series: Reals, cut: Integers) -> tuple[Integers, Reals]:
    """Each row's best split, and what it leaves. A row has a mean of zero on both sides of its earlier `cut`."""
    places = np.arange(series.shape[1])
    start, stop = np.where(places < cut, 0, cut), np.where(places < cut, cut, len(places))
    before, after = np.maximum(places - start, 1), stop - places
    sums = np.where(np.minimum(before, after) >= SHORTEST_REGIME, np.cumsum(series, axis=1) - series, 0.0)
    position = (sums**2 * (1 / before + 1 / after)).argmax(axis=1, keepdims=True)
    total, first, end = (np.take_along_axis(each, position, axis=1) for each in (sums, start, stop))
    means = np.where(places < position, total / np.maximum(position - first, 1), -total / (end - position))
    return position, series - np.where(start == first, means, 0.0)


def _unbiased(rho: float, count: int, shifts: int) -> float:
    """Fitting a mean lowers a correlation by about (1 + 3ρ)/n (Kendall 1954), and seeking shifts lowers it more.

    The multiple was set by simulation, to keep false alarms near `LEVEL`.
    """
    return float(np.clip(rho + (3 + 2 * shifts) * (1 + 3 * rho) / count, 0.0, _HIGHEST_RHO))


def _autocorrelated_series(years: Integers, rho: float, rng: np.random.Generator) -> Reals:
    """Stationary AR(1) series at these years, as (simulations, years)."""
    series = rng.standard_normal((len(years), _SIMULATIONS))
    for row, link in enumerate(rho ** np.diff(years), start=1):
        series[row] = link * series[row - 1] + np.sqrt(1 - link**2) * series[row]
    return series.T
