"""Bootstrap model averaging: each resample keeps the stock-recruit curve that fits it best."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from fishrp.models import Array
from fishrp.models.projection.population import Recruitment
from fishrp.models.recruitment.fit import RHO_LIMIT, Pairs, fit_curve
from fishrp.models.recruitment.log_errors import autocorrelation, resample_weights
from fishrp.models.recruitment.stock_recruit import CURVES, HockeyStick

# At its limits every curve fits alike. A hockey stick then wins, as it alone does not extrapolate the limit.
_TIE = 1e-3


@dataclass(frozen=True)
class Replicates:
    """Per replicate: the position in `models` of the curve that won, that curve, and its errors.

    `unbounded` marks curves on which recruitment never levels off.
    """

    models: list[str]
    winners: Array
    recruitment: Recruitment
    sigma: Array
    rho: Array
    unbounded: Array

    def weights(self) -> Array:
        return np.bincount(self.winners, minlength=len(self.models)) / len(self.winners)


def bootstrap(pairs: Pairs, models: list[str], draws: int, seed: int, breakpoint: float | None = None) -> Replicates:
    weights = resample_weights(len(pairs), draws, np.random.default_rng(seed))
    fits = [fit_curve(CURVES[model], pairs, weights, fixed=breakpoint) for model in models]
    scores = [fit.loglik - len(fit.curve.parameters) + _TIE * isinstance(fit.curve, HockeyStick) for fit in fits]
    winners, each = np.argmax(scores, axis=0), np.arange(draws)

    def winning(values: Any) -> Array:
        return np.array([np.broadcast_to(one, draws) for one in values])[winners, each]

    curves = zip(*(Recruitment.of(fit.curve) for fit in fits), strict=True)
    recruitment = Recruitment(*(winning(values) for values in curves))
    predicted = np.maximum(recruitment.recruits(pairs.spawners[:, None]).T, np.finfo(float).tiny)
    rho = np.nan_to_num(autocorrelation(np.log(pairs.recruits) - np.log(predicted), pairs.years))
    sigma, unbounded = winning(fit.sigma for fit in fits), winning(fit.curve.no_plateau for fit in fits)
    return Replicates(models, winners, recruitment, sigma, np.clip(rho, -RHO_LIMIT, RHO_LIMIT), unbounded)


def fitted_block(pairs: Pairs, replicates: Replicates, seed: int) -> dict[str, Array]:
    """The median curve, with 90% bands for the curve and for a single year class."""
    spawners = np.linspace(0, 1.1 * pairs.spawners.max(), 111)[1:]
    some = slice(2000)
    curves = Recruitment(*(values[some] for values in replicates.recruitment)).recruits(spawners[:, None])
    errors = np.exp(np.random.default_rng(seed).standard_normal(curves.shape[1]) * replicates.sigma[some])
    lower, middle, upper = np.quantile(curves, (0.05, 0.5, 0.95), axis=1)
    poor, good = np.quantile(curves * errors, (0.05, 0.95), axis=1)
    return {
        "spawners": spawners,
        "recruits": middle,
        "lower": lower,
        "upper": upper,
        "year_p05": poor,
        "year_p95": good,
    }
