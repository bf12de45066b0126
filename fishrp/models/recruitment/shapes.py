"""The globally best shape of each stock-recruit curve, for many resamples at once.

Every curve is ln(R/S) = intercept + g(S), so the intercept is a mean and only g is searched.
`x` is ln S and `y` is ln(R/S), each centred, which makes the search the same in any units.
`position` is ln of the S at which the curve bends, on the scale of `x`.
"""

from typing import NamedTuple

import numpy as np

from fishrp.models import Array
from fishrp.models.recruitment.log_errors import Precision, row_sums

# The bend may lie a million times beyond the data, where the likelihood has reached its limit.
REACH = np.log(1e6)
EXPONENT_RANGE = (0.05, 20.0)


class Shape(NamedTuple):
    """Per resample: the bend's position, the exponent c, and g at each year."""

    position: Array
    exponent: Array
    g: Array


def ricker_shape(x: Array, y: Array, errors: Precision) -> Shape:
    """g = −bS is a linear regression, with b kept positive."""
    spawners = np.exp(x)[:, None]
    spread = errors.centred_products(spawners, spawners)[:, 0]
    b = -errors.centred_products(spawners, y[:, None])[:, 0] / np.where(spread > 1e-12, spread, np.inf)
    b = np.maximum(b, np.exp(-x.max() - REACH))
    return Shape(-np.log(b), np.ones_like(b), -b[:, None] * spawners.T)


def hockey_stick_shape(x: Array, y: Array, errors: Precision, fixed: float | None = None) -> Shape:
    """Between two neighbouring S the fit is linear in ln b, so solve every interval and keep the best."""
    position = _best_breakpoint(x, y, errors) if fixed is None else np.full(len(errors.diagonal), fixed)
    return Shape(position, np.ones_like(position), np.minimum(position[:, None] - x, 0.0))


def _best_breakpoint(x: Array, y: Array, errors: Precision) -> Array:
    edges = np.unique(x)
    on_plateau = (x[:, None] > edges[:-1]).astype(float)
    target = y[:, None] + x[:, None] * on_plateau
    spread = errors.centred_products(on_plateau, on_plateau)
    cross = errors.centred_products(on_plateau, target)
    # An interval outside a resample's own range of S says nothing about its breakpoint.
    inside = spread > 1e-9
    position = np.clip(cross / np.where(inside, spread, 1.0), edges[:-1], edges[1:])
    squares = errors.centred_products(target, target) - 2 * position * cross + position**2 * spread
    best = np.argmin(np.where(inside, squares, np.inf), axis=1)
    return position[np.arange(len(best)), best]


def shepherd_shape(x: Array, y: Array, errors: Precision, fixed: float | None = None) -> Shape:
    """g = −ln(1 + (S/b)^c): search a grid, then polish the best points. Beverton-Holt has c fixed at 1."""
    exponents = np.geomspace(*EXPONENT_RANGE, 20) if fixed is None else np.array([fixed])
    positions = _position_grid(x, exponents[-1])
    low, high = np.array([[positions[0], exponents[0]], [positions[-1], exponents[-1]]])
    starts = _best_on_grid(x, y, errors, positions, exponents)
    polished = [_polish(x, y, errors, start, low, high) for start in starts]
    best = np.argmin([squares for _, squares in polished], axis=0)
    position, exponent = np.array([point for point, _ in polished])[best, np.arange(len(best))].T
    return Shape(position, exponent, -_softplus(exponent[:, None] * (x - position[:, None])))


def _position_grid(x: Array, steepest: float) -> Array:
    """Fine enough within the data to resolve the sharpest bend, and coarse beyond them."""
    low, high = x.min(), x.max()
    within = np.linspace(low, high, int(np.clip(2 * steepest * (high - low), 12, 240)))
    beyond = np.geomspace(0.04, REACH, 18)
    return np.concatenate([low - beyond[::-1], within, high + beyond])


def _best_on_grid(x: Array, y: Array, errors: Precision, positions: Array, exponents: Array) -> list[Array]:
    """Starting (position, exponent) for each resample: its best in each band of exponents."""
    starts = []
    for band in np.array_split(exponents, min(len(exponents), 5)):
        points = np.stack(np.meshgrid(positions, band), axis=-1).reshape(-1, 2)
        residuals = y[:, None] + _softplus(points[:, 1] * (x[:, None] - points[:, 0]))
        residuals -= residuals.mean(axis=0)
        starts.append(points[np.argmin(errors.centred_products(residuals, residuals), axis=1)])
    return starts


def _polish(x: Array, y: Array, errors: Precision, start: Array, low: Array, high: Array) -> tuple[Array, Array]:
    """Damped Newton steps within bounds, on the resamples that still move. Gives points and sums of squares."""
    free = 1 if low[1] == high[1] else 2
    point = start.copy()
    squares, gradient, hessian = _derivatives(x, y, errors, point, free)
    damping = np.full(len(point), 1e-4)
    moving = np.arange(len(point))
    for _ in range(200):
        step = _newton_step(point[moving, :free], gradient[moving], hessian[moving], damping[moving], low, high)
        worthwhile = -row_sums(step, gradient[moving]) > 1e-13 * squares[moving] + 1e-24
        moving, step = moving[worthwhile], step[worthwhile]
        if not len(moving):
            break
        trial = point[moving]
        trial[:, :free] = np.clip(trial[:, :free] + step, low[:free], high[:free])
        at_trial = _derivatives(x, y, errors.rows(moving), trial, free)
        better = at_trial[0] < squares[moving]
        for kept, tried in zip((point, squares, gradient, hessian), (trial, *at_trial), strict=True):
            kept[moving[better]] = tried[better]
        damping[moving] = np.where(better, damping[moving] / 5, np.maximum(damping[moving] * 8, 0.01))
    return point, squares


def _newton_step(point: Array, gradient: Array, hessian: Array, damping: Array, low: Array, high: Array) -> Array:
    free = point.shape[1]
    pinned = ((point <= low[:free]) & (gradient > 0)) | ((point >= high[:free]) & (gradient < 0))
    gradient = gradient * ~pinned
    hessian = hessian * ~(pinned[:, :, None] | pinned[:, None, :])
    # Curvature is taken by its size, so that every step runs downhill, even from a saddle.
    curvature, axes = np.linalg.eigh(hessian)
    along = np.einsum("dij,di->dj", axes, gradient)
    step = -along / (np.abs(curvature) + np.abs(along) / 4 + 1e-300) / (1 + damping[:, None])
    return np.einsum("dij,dj->di", axes, step)


def _derivatives(x: Array, y: Array, errors: Precision, point: Array, free: int) -> tuple[Array, Array, Array]:
    """The sum of squares, and the gradient and Hessian of half of it in the first `free` parameters."""
    mean_weights = errors.mean_weights()

    def centred(values: Array) -> Array:
        return values - row_sums(mean_weights, values)[:, None]

    distance, exponent = x - point[:, :1], point[:, 1:]
    z = exponent * distance
    softplus = _softplus(z)
    rise = np.exp(z - softplus)
    residuals = centred(y + softplus)
    pull = errors.times(residuals)
    z_by = [-exponent, distance][:free]
    slopes = [centred(rise * part) for part in z_by]
    bend = pull * rise * (1 - rise)
    hessian = np.empty((len(point), free, free))
    for i in range(free):
        for j in range(i + 1):
            second = np.sum(bend * z_by[i] * z_by[j], axis=1) - (row_sums(pull, rise) if i != j else 0.0)
            hessian[:, i, j] = hessian[:, j, i] = row_sums(errors.times(slopes[i]), slopes[j]) + second
    gradient = np.stack([row_sums(pull, slope) for slope in slopes], axis=1)
    return row_sums(pull, residuals), gradient, hessian


def _softplus(z: Array) -> Array:
    """ln(1 + e^z), several times faster than `np.logaddexp`."""
    return np.maximum(z, 0.0) + np.log1p(np.exp(-np.abs(z)))
