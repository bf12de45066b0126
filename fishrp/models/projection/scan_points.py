"""Reference F values read off simulated curves of yield and risk against a rising grid of F.

A point that lies before the grid is −inf, and one beyond it +inf. ICES (2021), category 1 stocks.
"""

import numpy as np

from fishrp.models import Array

RANGE_SHARE = 0.95


def rises_to(f: Array, values: Array, level: float) -> float:
    """The first F at which a curve passes a level, on straight lines between its points."""
    above = np.flatnonzero(values > level)
    if not len(above) or above[0] == 0:
        return -np.inf if len(above) else np.inf
    around = slice(above[0] - 1, above[0] + 1)
    return float(np.interp(level, values[around], f[around]))


def peak(f: Array, yields: Array) -> float:
    """The F of greatest yield. A cubic through the top of the curve smooths its Monte Carlo noise."""
    top = int(np.argmax(yields))
    if top == len(f) - 1 or top == 0:
        return np.inf if top else -np.inf
    high = np.flatnonzero(yields >= 0.98 * yields[top])
    first, last = min(high[0], top - 1), max(high[-1], top + 1)
    x, y = f[first : last + 1], yields[first : last + 1]
    fine = np.linspace(x[0], x[-1], 2001)
    return float(fine[np.argmax(np.polynomial.Polynomial.fit(x, y, 3 if len(x) > 4 else 2)(fine))])


def msy_range(f: Array, yields: Array) -> tuple[float, float, float]:
    """Fmsy, and the lowest and highest F that give 95% of its yield. Undefined if yield has no peak."""
    best, level = peak(f, yields), RANGE_SHARE * yields.max()
    if not np.isfinite(best):
        return best, best, best
    return best, rises_to(f, yields, level), -rises_to(-f[::-1], yields[::-1], level)


def capped(f: Array, yields: Array, uncapped: tuple[float, float, float], cap: float) -> tuple[float, float, float]:
    """The same three, held at or below a precautionary F."""
    best, lower, upper = uncapped
    if cap == -np.inf:
        return cap, cap, cap
    if best > cap:
        best, lower = cap, rises_to(f, yields, RANGE_SHARE * float(np.interp(cap, f, yields)))
    return best, lower, min(upper, cap)


def finer(f: Array, low: float, high: float, step: float) -> Array:
    """New points that split any gap between `low` and `high` that is wider than `step` times its F."""
    gaps = np.flatnonzero((f[1:] >= low) & (f[:-1] <= high) & (np.diff(f) > np.maximum(step * f[1:], 0.001)))
    parts = (np.linspace(f[at], f[at + 1], min(int((1 - f[at] / f[at + 1]) / step) + 2, 5))[1:-1] for at in gaps)
    return np.round(np.concatenate([np.zeros(0), *parts]), 5)
