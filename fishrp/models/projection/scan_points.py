"""Reference F values read off simulated curves of yield and risk against a rising grid of F.

A point that lies before the grid is −inf, and one beyond it +inf. ICES (2021), category 1 stocks.
"""

from typing import NamedTuple

import numpy as np

from fishrp.models import Reals

RANGE_SHARE = 0.95
# The risks of being below Blim that define Flim and Fp05.
LIMIT_RISK, PRECAUTIONARY_RISK = 0.5, 0.05


class MsyRange(NamedTuple):
    """Fmsy, and the lowest and highest F that give 95% of its yield."""

    best: float
    lower: float
    upper: float


def precautionary_buffer(sigma: float) -> float:
    """Bpa over Blim, for an SD of ln SSB: a stock estimated at Bpa is above Blim with 95% probability."""
    return float(np.exp(1.645 * sigma))


def rises_to(f: Reals, values: Reals, level: float) -> float:
    """The first F at which a curve passes a level, on straight lines between its points."""
    above = np.flatnonzero(values > level)
    if len(above) == 0:
        return np.inf
    if above[0] == 0:
        return -np.inf
    around = slice(above[0] - 1, above[0] + 1)
    return float(np.interp(level, values[around], f[around]))


def peak(f: Reals, yields: Reals) -> float:
    """The F of greatest yield. A cubic through the top of the curve smooths its Monte Carlo noise."""
    top = int(np.argmax(yields))
    if top == 0:
        return -np.inf
    if top == len(f) - 1:
        return np.inf
    near_top = np.flatnonzero(yields >= 0.98 * yields[top])
    summit = slice(min(near_top[0], top - 1), max(near_top[-1], top + 1) + 1)
    degree = 3 if len(f[summit]) > 4 else 2
    smooth = np.polyfit(f[summit] - f[top], yields[summit], degree)
    fine = np.linspace(f[summit][0], f[summit][-1], 2001)
    return float(fine[np.argmax(np.polyval(smooth, fine - f[top]))])


def msy_range(f: Reals, yields: Reals) -> MsyRange:
    """All three are undefined if yield has no peak."""
    best = peak(f, yields)
    if not np.isfinite(best):
        return MsyRange(best, best, best)
    level = RANGE_SHARE * yields.max()
    return MsyRange(best, lower=rises_to(f, yields, level), upper=-rises_to(-f[::-1], yields[::-1], level))


def capped(f: Reals, yields: Reals, uncapped: MsyRange, cap: float) -> MsyRange:
    """The range held at or below a precautionary F."""
    if cap == -np.inf:
        return MsyRange(cap, cap, cap)
    upper = min(uncapped.upper, cap)
    if uncapped.best <= cap:
        return uncapped._replace(upper=upper)
    yield_at_cap = float(np.interp(cap, f, yields))
    return MsyRange(cap, lower=rises_to(f, yields, RANGE_SHARE * yield_at_cap), upper=upper)


def finer(f: Reals, low: float, high: float, step: float) -> Reals:
    """New points that split any gap between `low` and `high` that is wider than `step` times its F."""
    in_range = (f[1:] >= low) & (f[:-1] <= high)
    too_wide = np.diff(f) > np.maximum(step * f[1:], 0.001)
    new: list[float] = []
    for gap in np.flatnonzero(in_range & too_wide):
        count = min(int((1 - f[gap] / f[gap + 1]) / step) + 2, 5)
        new.extend(np.linspace(f[gap], f[gap + 1], count)[1:-1])
    return np.round(new, 5)
