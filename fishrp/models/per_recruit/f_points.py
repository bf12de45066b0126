"""Reference F values that need only a per-recruit model. Every F is a mean F, per year.

A point that does not exist is −inf if it would be negative and +inf if it lies beyond `F_LIMIT`.
"""

from functools import partial

import numpy as np

from fishrp.models import TINY, Mask, Reals
from fishrp.models.per_recruit.by_age import PerRecruit
from fishrp.models.solvers import bracket_peak, find_peak, first_crossing

F_LIMIT = 10.0
SEARCH_GRID = np.concatenate([[0.0], np.geomspace(1e-3, F_LIMIT, 200)])

_SLOPE_STEP = 1e-6


def spr_at(model: PerRecruit, index_position: int, f: Reals | float) -> Reals:
    """Spawning output per recruit for one index, in the model's unit."""
    return model.at(np.asarray(f, dtype=float)).spawning[index_position]


def f_at_spr(model: PerRecruit, index_position: int, spr: Reals | float) -> Reals:
    """The F that leaves this spawning output per recruit, in the model's unit.

    With spr = 1/(recruits per spawner) it is a replacement F. Sissenwine and Shepherd (1987).
    """
    # On a log scale the curve is nearly straight, so the search takes few steps.
    with np.errstate(divide="ignore"):
        target = np.log(spr)
    return first_crossing(lambda f: np.log(spr_at(model, index_position, f) + TINY), target, SEARCH_GRID)


def f_max(model: PerRecruit) -> float:
    """The F at which yield per recruit is largest. Beverton and Holt (1957)."""
    on_grid = model.at(SEARCH_GRID).yields
    f, height = find_peak(lambda f: model.at(f).yields, *bracket_peak(on_grid, SEARCH_GRID))
    return float(f) if is_true_peak(height, on_grid[-1]) else np.inf


def is_true_peak(height: Reals, at_limit: Reals) -> Mask:
    """Whether a maximum stands above the value at `F_LIMIT` by more than rounding error."""
    return height > at_limit * (1 + 1e-10)


def yield_slope(model: PerRecruit, f: Reals) -> Reals:
    """The change in yield per recruit for a unit of F."""
    return (model.at(f + _SLOPE_STEP).yields - model.at(f - _SLOPE_STEP).yields) / (2 * _SLOPE_STEP)


def f_tenth(model: PerRecruit) -> float:
    """F0.1, where the slope of yield per recruit is a tenth of that at zero. Gulland and Boerema (1973)."""
    slope = partial(yield_slope, model)
    # With a fixed bycatch, the first slope is that at which directed fishing starts.
    start = model.lowest_f + 2 * _SLOPE_STEP if model.lowest_f else 0.0
    grid = np.append(start, SEARCH_GRID[start < SEARCH_GRID])
    initial = float(slope(np.array(start)))
    return float(first_crossing(slope, initial / 10, grid)) if initial > 0 else np.inf
