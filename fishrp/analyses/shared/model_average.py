"""Bootstrap model averaging: each resample keeps the stock-recruit curve that fits it best."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from fishrp.models import Integers, Mask, Reals
from fishrp.models.recruitment.curves import curve_class
from fishrp.models.recruitment.fit import RHO_LIMIT, Fit, Pairs, fit_curve
from fishrp.models.recruitment.log_errors import autocorrelation, resample_weights
from fishrp.models.recruitment.projection_form import ProjectionForm

# Log-likelihoods this close are a tie.
_TIE = 1e-3
_MOST_CURVES_DRAWN = 2000


@dataclass(frozen=True)
class Replicates:
    """For each replicate: the position in `models` of the curve that won, that curve, and its errors.

    `unbounded` marks curves on which recruitment never levels off.
    """

    models: list[str]
    winners: Integers
    recruitment: ProjectionForm
    sigma: Reals
    rho: Reals
    unbounded: Mask

    def weights(self) -> Reals:
        return np.bincount(self.winners, minlength=len(self.models)) / len(self.winners)


def bootstrap(pairs: Pairs, models: list[str], draws: int, seed: int, breakpoint: float | None = None) -> Replicates:
    weights = resample_weights(len(pairs), draws, np.random.default_rng(seed))
    kinds = [curve_class(model) for model in models]
    fits = [fit_curve(kind, pairs, weights, fixed=kind.fixed_value(breakpoint=breakpoint)) for kind in kinds]
    winners = np.argmax([_score(fit) for fit in fits], axis=0)
    forms = [fit.curve.projection_form() for fit in fits]
    recruitment = ProjectionForm(*(_of_winners(parameter, winners) for parameter in zip(*forms, strict=True)))
    predicted = np.maximum(recruitment.recruits(pairs.spawners[:, None]).T, np.finfo(float).tiny)
    rho = np.nan_to_num(autocorrelation(np.log(pairs.recruits) - np.log(predicted), pairs.years))
    return Replicates(
        models=models,
        winners=winners,
        recruitment=recruitment,
        sigma=_of_winners((fit.sigma for fit in fits), winners),
        rho=np.clip(rho, -RHO_LIMIT, RHO_LIMIT),
        unbounded=_of_winners((fit.curve.no_plateau for fit in fits), winners).astype(bool),
    )


def _score(fit: Fit) -> Reals:
    """The log-likelihood, less one for each of the curve's parameters."""
    score = fit.loglik - len(fit.curve.parameters)
    return score + _TIE if fit.curve.wins_ties else score


def _of_winners(by_model: Iterable[Reals | Mask], winners: Integers) -> Reals:
    """For each replicate, the value that belongs to its winning model."""
    values = np.array([np.broadcast_to(of_model, len(winners)) for of_model in by_model])
    return values[winners, np.arange(len(winners))]


def fitted_block(pairs: Pairs, replicates: Replicates, seed: int) -> dict[str, Reals]:
    """The median curve, with 90% bands for the curve and for a single year class."""
    spawners = np.linspace(0, 1.1 * pairs.spawners.max(), 111)[1:]
    drawn = slice(_MOST_CURVES_DRAWN)
    curves = replicates.recruitment.part(drawn).recruits(spawners[:, None])
    errors = np.exp(np.random.default_rng(seed).standard_normal(curves.shape[1]) * replicates.sigma[drawn])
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
