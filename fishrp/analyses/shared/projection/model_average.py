"""A stock-recruit curve for each replicate: the best fit to its bootstrap resample, or one that is given."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from fishrp.models import TINY, Integers, Mask, Reals
from fishrp.models.recruitment.ar1_errors import RHO_LIMIT
from fishrp.models.recruitment.curve import Curve
from fishrp.models.recruitment.curves import curve_class
from fishrp.models.recruitment.fit import Fit, Pairs, fit_curve
from fishrp.models.recruitment.log_errors import autocorrelation
from fishrp.models.recruitment.projection_form import ProjectionForm

# Log-likelihoods this close are a tie.
_TIE = 1e-3


@dataclass(frozen=True)
class Replicates:
    """`curves` holds every model's draws. Each replicate has its model's position, its curve and its errors."""

    curves: list[Curve]
    winners: Integers
    recruitment: ProjectionForm
    sigma: Reals
    rho: Reals

    @property
    def models(self) -> list[str]:
        return [curve.name for curve in self.curves]

    def weights(self) -> Reals:
        return np.bincount(self.winners, minlength=len(self.curves)) / len(self.winners)

    def of_winners(self, by_model: Iterable[Reals | Mask]) -> Reals:
        return of_winners(by_model, self.winners)


def best_fitting(pairs: Pairs, models: list[str], weights: Reals, breakpoint: float | None) -> Replicates:
    """Each row of `weights` is a resample of the pairs, and keeps the curve that fits it best."""
    kinds = [curve_class(model) for model in models]
    fits = [fit_curve(kind, pairs, weights, fixed=kind.fixed_value(breakpoint=breakpoint)) for kind in kinds]
    winners = np.argmax([_score(fit) for fit in fits], axis=0)
    curves = [fit.curve for fit in fits]
    recruitment = _joined(curves, winners)
    sigma = of_winners((fit.sigma for fit in fits), winners)
    return Replicates(curves, winners, recruitment, sigma, _rho(recruitment, pairs))


def in_equal_shares(curves: list[Curve], count: int, pairs: Pairs | None) -> Replicates:
    """The replicates take these curves in turn. Errors follow their residuals, and are zero without pairs."""
    winners = np.arange(count) % len(curves)
    recruitment = _joined(curves, winners)
    if pairs is None:
        return Replicates(curves, winners, recruitment, sigma=np.zeros(count), rho=np.zeros(count))
    sigma = np.sqrt(np.mean(residuals(recruitment, pairs) ** 2, axis=1))
    return Replicates(curves, winners, recruitment, sigma, _rho(recruitment, pairs))


def residuals(recruitment: ProjectionForm, pairs: Pairs) -> Reals:
    """ln(observed/predicted recruits), as (replicates, years)."""
    predicted = np.maximum(recruitment.recruits(pairs.spawners[:, None]).T, TINY)
    return np.log(pairs.recruits) - np.log(predicted)


def _rho(recruitment: ProjectionForm, pairs: Pairs) -> Reals:
    rho = np.nan_to_num(autocorrelation(residuals(recruitment, pairs), pairs.years))
    return np.clip(rho, -RHO_LIMIT, RHO_LIMIT)


def _score(fit: Fit) -> Reals:
    """The log-likelihood, less one for each of the curve's parameters. As in EqSim, fixing one earns nothing."""
    score = fit.loglik - len(fit.curve.parameters)
    return score + _TIE if fit.curve.wins_ties else score


def _joined(curves: list[Curve], winners: Integers) -> ProjectionForm:
    forms = [curve.projection_form() for curve in curves]
    return ProjectionForm(*(of_winners(parameter, winners) for parameter in zip(*forms, strict=True)))


def of_winners(by_model: Iterable[Reals | Mask], winners: Integers) -> Reals:
    """For each replicate, the value that belongs to its model."""
    values = np.array([np.broadcast_to(of_model, len(winners)) for of_model in by_model])
    return values[winners, np.arange(len(winners))]
