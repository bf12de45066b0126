"""One-dimensional solvers that work on every draw at once.

They are here, not taken from scipy, because importing its optimisers takes longer than a whole `brp`.
"""

from collections.abc import Callable

import numpy as np

from fishrp.models import Reals

Function = Callable[[Reals], Reals]

_GOLDEN = (np.sqrt(5.0) - 1) / 2


def find_root(function: Function, low: Reals, high: Reals) -> Reals:
    """The root in each bracket [low, high], by the Illinois method. The ends must differ in sign."""
    at_low, at_high = function(low), function(high)
    for _ in range(200):
        gap = np.where(at_high == at_low, np.inf, at_high - at_low)
        step = at_high * (high - low) / gap
        guess = high - step
        if np.all(np.abs(step) <= 1e-11 * np.abs(guess) + 1e-15):
            return guess
        at_guess = function(guess)
        crossed = np.sign(at_guess) != np.sign(at_high)
        low, at_low = np.where(crossed, high, low), np.where(crossed, at_high, at_low / 2)
        high, at_high = guess, at_guess
    raise ArithmeticError("the root search did not converge")


def first_crossing(function: Function, target: Reals | float, grid: Reals) -> Reals:
    """Where `function` first falls to each target: −inf if it starts below, +inf if it stays above."""
    target = np.asarray(target, dtype=float)
    on_grid = function(grid)
    after = np.searchsorted(-np.minimum.accumulate(on_grid), -target)
    inside = (after > 0) & (after < len(grid))
    roots = np.where(after > 0, np.inf, np.where(target == on_grid[0], grid[0], -np.inf))
    roots[inside] = find_root(lambda x: function(x) - target[inside], grid[after[inside] - 1], grid[after[inside]])
    return roots


def find_peak(function: Function, low: Reals, high: Reals, steps: int = 30) -> tuple[Reals, Reals]:
    """The position and height of the peak in each bracket, by golden section.

    Each step shrinks the bracket by 0.618. The point returned is the best one evaluated.
    """
    best = low + _GOLDEN * (high - low)
    height = function(best)
    far, near = low, high
    for _ in range(steps):
        guess = near + _GOLDEN * (far - near)
        at_guess = function(guess)
        better = at_guess > height
        far, near = np.where(better, far, near), np.where(better, best, guess)
        best, height = np.where(better, guess, best), np.where(better, at_guess, height)
    return best, height


def peak_up_to(edge: Reals, function: Function, on_grid: Reals, grid: Reals) -> tuple[Reals, Reals, Reals]:
    """Where a function is highest up to each `edge`; the height of its peak; and its height at the edge.

    `on_grid` is (grid points, draws). The function may rise right up to the edge, and drop there.
    """
    low, high = bracket_peak(on_grid.T, grid)
    peak, height = find_peak(function, low, np.minimum(high, edge))
    at_edge = function(edge)
    return np.where(at_edge > height, edge, peak), height, at_edge


def bracket_peak(on_grid: Reals, grid: Reals) -> tuple[Reals, Reals]:
    """The grid points on either side of the highest value along the last axis."""
    top = np.argmax(on_grid, axis=-1)
    return grid[np.maximum(top - 1, 0)], grid[np.minimum(top + 1, len(grid) - 1)]
