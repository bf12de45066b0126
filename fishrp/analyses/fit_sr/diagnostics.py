"""The tables by which a fit is judged: the fitted curve, its residuals and their autocorrelation."""

from statistics import NormalDist
from typing import Any

import numpy as np

from fishrp.analyses.shared.estimates import FittedEstimate
from fishrp.analyses.shared.reporting import pairs_block
from fishrp.models import Reals
from fishrp.models.recruitment.curve import Curve
from fishrp.models.recruitment.log_errors import autocorrelation

_LAGS = np.arange(1, 9)


def fitted_block(estimate: FittedEstimate) -> dict[str, Any]:
    """The curve from zero to just past the data, with a 90% band."""
    spawners = np.linspace(0, 1.1 * estimate.sample.pairs.spawners.max(), 221)[1:]
    if estimate.posterior and estimate.draws:
        recruits = _median_recruits(estimate.draws, spawners)
    else:
        recruits = estimate.curve.recruits(spawners)
    lower = upper = np.full(len(spawners), np.nan)
    if estimate.draws:
        lower, upper = np.array([np.quantile(estimate.draws.recruits(size), [0.05, 0.95]) for size in spawners]).T
    return {**estimate.keys, "spawners": spawners, "recruits": recruits, "lower": lower, "upper": upper}


def residuals_of(estimate: FittedEstimate) -> Reals:
    """ln(observed/fitted recruits), about the median curve whether or not a bias correction was asked for."""
    pairs = estimate.sample.pairs
    if estimate.posterior:
        return np.log(pairs.recruits / _median_recruits(estimate.posterior.draws.curve, pairs.spawners))
    return pairs.residuals(estimate.best.curve)[0]


def _median_recruits(draws: Curve, spawners: Reals) -> Reals:
    # One stock size at a time, since all at once could fill the memory.
    return np.array([np.median(draws.recruits(size)) for size in spawners])


def residual_block(estimate: FittedEstimate, residuals: Reals) -> dict[str, Any]:
    shares = (np.argsort(np.argsort(residuals)) + 0.5) / len(residuals)
    if_normal = np.array([NormalDist().inv_cdf(share) for share in shares]) * residuals.std()
    return {**estimate.keys, **pairs_block(estimate.sample.pairs), "residual": residuals, "if_normal": if_normal}


def autocorrelation_block(estimate: FittedEstimate, residuals: Reals) -> dict[str, Any]:
    years = estimate.sample.pairs.years
    values = np.array([autocorrelation(residuals, years, int(lag)) for lag in _LAGS])
    return {**estimate.keys, "lag": _LAGS, "autocorrelation": values, "chance_limit": 1.96 / np.sqrt(len(years))}
