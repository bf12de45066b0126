"""What is read off simulated cohorts: reference F values, proportionality, and cycles. Rochet (2000)."""

import numpy as np

from fishrp.models import TINY, Reals


def falls_to(curves: Reals, target: Reals | float, grid: Reals) -> Reals:
    """Where each positive curve (last axis) first falls below its target, interpolating its logarithm.

    −inf if it starts below, and +inf if it stays above to the end of the grid.
    """
    excess = np.log(np.maximum(curves, TINY) / np.asarray(target)[..., None])
    after = np.argmax(excess < 0, axis=-1)
    before = np.maximum(after - 1, 0)
    above = np.take_along_axis(excess, before[..., None], axis=-1)[..., 0]
    below = np.take_along_axis(excess, after[..., None], axis=-1)[..., 0]
    crossing = grid[before] + (grid[after] - grid[before]) * above / np.where(after > 0, above - below, 1.0)
    return np.where(after > 0, crossing, np.where(excess[..., 0] < 0, -np.inf, np.inf))


def nearest_on_grid(values: Reals, grid: Reals) -> Reals:
    finite = np.isfinite(values)
    return np.where(finite, grid[np.argmin(np.abs(np.where(finite, values, 0)[..., None] - grid), axis=-1)], values)


def rounded_inward(lower: Reals, upper: Reals, grid: Reals) -> tuple[Reals, Reals]:
    """The outermost grid points within each range, or the nearest ones if it holds none."""
    first, last = np.searchsorted(grid, lower), np.searchsorted(grid, upper, side="right") - 1
    holds = first <= last
    low = np.where(holds & np.isfinite(lower), grid.take(first, mode="clip"), nearest_on_grid(lower, grid))
    high = np.where(holds & np.isfinite(upper), grid.take(last, mode="clip"), nearest_on_grid(upper, grid))
    return low, high


def cohort_slope(recruits: Reals, spr: Reals) -> Reals:
    """The slope of ln cohort SSB on ln recruits, over the first axis. It is 1 if SPR is a constant."""
    x = np.log(recruits) - np.log(recruits).mean(axis=0)
    spread = np.sum(x**2, axis=0)
    log_spr = np.log(np.maximum(spr, TINY))
    return 1 + np.sum(x * log_spr, axis=0) / np.where(spread > 1e-12, spread, np.nan)


def cycle_years(recruits: Reals) -> Reals:
    """The strongest period of ln recruits about their trend, over the first axis; NaN if none repeats."""
    years = np.arange(len(recruits)) - (len(recruits) - 1) / 2
    logs = np.moveaxis(np.log(recruits), 0, -1)
    logs = logs - logs.mean(axis=-1, keepdims=True) - (logs @ years / (years @ years))[..., None] * years
    padded = 8 * len(years)
    peak = np.argmax(np.abs(np.fft.rfft(logs, padded)), axis=-1)
    period = padded / np.maximum(peak, 1)
    return np.where((period <= len(years) / 2) & (logs.std(axis=-1) > 0.01), period, np.nan)
