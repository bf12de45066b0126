"""The globally best smooth bend, g = −ln(1 + (S/b)^c), for many resamples at once."""

import numpy as np

from fishrp.models import Reals
from fishrp.models.recruitment.ar1_errors import RHO_LIMIT, Ar1Errors
from fishrp.models.recruitment.curves import GREATEST_EXPONENT, LEAST_EXPONENT
from fishrp.models.recruitment.log_errors import Precision, log_likelihood, row_sums
from fishrp.models.recruitment.shapes import REACH, Shape

# Even steps in arcsin(rho) are even steps in how well data can tell one rho from the next.
_RHO_STARTS = np.sin(np.linspace(-1, 1, 9) * np.arcsin(RHO_LIMIT))


def best_bend(x: Reals, y: Reals, errors: Precision | Ar1Errors, exponent: float | None = None) -> Shape:
    """Search a grid, then polish its best point in each band of exponents. c is free unless `exponent` is given."""
    exponents = np.geomspace(LEAST_EXPONENT, GREATEST_EXPONENT, 20) if exponent is None else np.array([exponent])
    positions = _position_grid(x, exponents[-1])
    low, high = np.array([[positions[0], exponents[0]], [positions[-1], exponents[-1]]])
    bands = [
        np.stack(np.meshgrid(positions, band), axis=-1).reshape(-1, 2)
        for band in np.array_split(exponents, min(len(exponents), 5))
    ]
    if isinstance(errors, Ar1Errors):
        points, misfits = _search_with_rho(x, y, errors, bands, low, high)
    else:
        starts = [_best_on_grid(_residuals(x, y, band), errors, band)[0] for band in bands]
        polished = [_polish(x, y, errors, start, low, high) for start in starts]
        points, misfits = np.array([point for point, _ in polished]), np.array([squares for _, squares in polished])
    best = np.argmin(misfits, axis=0)
    position, c = points[best, np.arange(len(best))].T
    return Shape(position=position, exponent=c, g=-softplus(c[:, None] * (x - position[:, None])))


def _search_with_rho(
    x: Reals, y: Reals, errors: Ar1Errors, bands: list[Reals], low: Reals, high: Reals
) -> tuple[Reals, Reals]:
    """Each band's best points and their negative log-likelihoods, as (bands, resamples).

    The bend and rho are improved in turn. Normal errors make them nearly independent, so a few turns are enough.
    """
    precisions = [errors.at(rho) for rho in _RHO_STARTS]
    starts = [_best_on_grid_with_rho(_residuals(x, y, band), precisions, band) for band in bands]
    points, rho, loglik = (np.concatenate(parts) for parts in zip(*starts, strict=True))
    moving = np.arange(len(points))
    for _ in range(200):
        moving_errors = errors.rows(moving % len(errors))
        points[moving], _ = _polish(x, y, moving_errors.at(rho[moving]), points[moving], low, high)
        rho[moving], reached = moving_errors.best_rho(moving_errors.loglik_of(_residuals(x, y, points[moving]).T))
        gain, loglik[moving] = reached - loglik[moving], reached
        leader = loglik.reshape(len(bands), -1).max(axis=0)[moving % len(errors)]
        can_catch_up = reached + 20 * gain >= leader
        moving = moving[can_catch_up & (gain > 1e-10)]
        if not len(moving):
            break
    return points.reshape(len(bands), -1, 2), -loglik.reshape(len(bands), -1)


def _position_grid(x: Reals, steepest: float) -> Reals:
    """Fine enough within the data to resolve the sharpest bend, and coarse beyond them."""
    low, high = x.min(), x.max()
    within = np.linspace(low, high, int(np.clip(2 * steepest * (high - low), 12, 240)))
    beyond = np.geomspace(0.04, REACH, 18)
    return np.concatenate([low - beyond[::-1], within, high + beyond])


def _residuals(x: Reals, y: Reals, points: Reals) -> Reals:
    """About their mean, as (years, points), for rows of (position, exponent)."""
    residuals = y[:, None] + softplus(points[:, 1] * (x[:, None] - points[:, 0]))
    return residuals - residuals.mean(axis=0)


def _best_on_grid(residuals: Reals, errors: Precision, points: Reals) -> tuple[Reals, Reals]:
    """Each resample's best point, and its sum of squares."""
    squares = errors.centred_products(residuals, residuals)
    best = np.argmin(squares, axis=1)
    return points[best], squares[np.arange(len(best)), best]


def _best_on_grid_with_rho(residuals: Reals, precisions: list[Precision], points: Reals) -> tuple[Reals, Reals, Reals]:
    """Each resample's best point, with its rho and its log-likelihood. There is a precision for each starting rho."""
    years, starts, logliks = len(residuals), [], []
    for precision in precisions:
        start, squares = _best_on_grid(residuals, precision, points)
        starts.append(start)
        logliks.append(log_likelihood(squares / years, years, precision.log_variance))
    best = np.argmax(logliks, axis=0)
    return np.array(starts)[best, np.arange(len(best))], _RHO_STARTS[best], np.max(logliks, axis=0)


def _polish(x: Reals, y: Reals, errors: Precision, start: Reals, low: Reals, high: Reals) -> tuple[Reals, Reals]:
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


def _newton_step(point: Reals, gradient: Reals, hessian: Reals, damping: Reals, low: Reals, high: Reals) -> Reals:
    free = point.shape[1]
    pinned = ((point <= low[:free]) & (gradient > 0)) | ((point >= high[:free]) & (gradient < 0))
    gradient = np.where(pinned, 0.0, gradient)
    hessian = np.where(pinned[:, :, None] | pinned[:, None, :], 0.0, hessian)
    # Curvature is taken by its size, so that every step runs downhill, even from a saddle.
    curvature, axes = np.linalg.eigh(hessian)
    along = np.einsum("dij,di->dj", axes, gradient)
    step = -along / (np.abs(curvature) + np.abs(along) / 4 + 1e-300) / (1 + damping[:, None])
    return np.einsum("dij,dj->di", axes, step)


def _derivatives(x: Reals, y: Reals, errors: Precision, point: Reals, free: int) -> tuple[Reals, Reals, Reals]:
    """The sum of squares, and the gradient and Hessian of half of it in the first `free` parameters."""
    mean_weights = errors.mean_weights()

    def centred(values: Reals) -> Reals:
        return values - row_sums(mean_weights, values)[:, None]

    distance, exponent = x - point[:, :1], point[:, 1:]
    z = exponent * distance
    bent = softplus(z)
    rise = np.exp(z - bent)
    residuals = centred(y + bent)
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


def softplus(z: Reals) -> Reals:
    """ln(1 + e^z), several times faster than `np.logaddexp`."""
    return np.maximum(z, 0.0) + np.log1p(np.exp(-np.abs(z)))
