"""The search with autocorrelated errors, and the bootstrap in blocks."""

import numpy as np
import pytest
from pytest import approx
from scipy import optimize

from fishrp.models.recruitment.curves import curve_class
from fishrp.models.recruitment.fit import Pairs, bootstrap_curve, fit_curve
from fishrp.models.recruitment.log_errors import resample_weights

LOG_CURVES = {
    "beverton-holt": lambda s, b, c: np.log(s / (b + s)),
    "shepherd": lambda s, b, c: np.log(s / (1 + (s / b) ** c)),
    "depensatory": lambda s, b, c: -np.log1p((b / s) ** c),
}


def autocorrelated_pairs(rho, count=40):
    rng = np.random.default_rng(4)
    years = np.delete(np.arange(count), [7, 8, 20])
    spawners = rng.lognormal(0, 0.8, len(years))
    errors = rng.multivariate_normal(np.zeros(len(years)), 0.1 * rho ** np.abs(years[:, None] - years))
    return Pairs(years, spawners, spawners / (0.7 + spawners) * np.exp(errors))


@pytest.mark.parametrize("rho", [-0.5, 0.85])
@pytest.mark.parametrize("model", LOG_CURVES)
def test_a_smooth_curve_and_rho_maximise_the_full_likelihood(model, rho):
    pairs = autocorrelated_pairs(rho)
    apart = np.abs(pairs.years[:, None] - pairs.years)

    def cost(p):
        residuals = np.log(pairs.recruits) - p[0] - LOG_CURVES[model](pairs.spawners, *np.exp(p[1:3]))
        covariance = np.exp(2 * p[3]) * np.tanh(p[4]) ** apart
        return (residuals @ np.linalg.solve(covariance, residuals) + np.linalg.slogdet(2 * np.pi * covariance)[1]) / 2

    best = optimize.minimize(cost, [0, 0, 0, -1, 0])
    fit = fit_curve(curve_class(model), pairs, ar1=True)
    assert (fit.loglik[0], fit.rho[0], fit.curve.b[0]) == approx(
        (-best.fun, np.tanh(best.x[4]), np.exp(best.x[1])), rel=1e-3
    )


def test_resamples_reach_their_optimum_together_as_they_do_alone():
    pairs, shepherd = autocorrelated_pairs(0.6), curve_class("shepherd")
    weights = resample_weights(len(pairs), 5, np.random.default_rng(1))
    alone = [fit_curve(shepherd, pairs, row[None], ar1=True).loglik[0] for row in weights]
    assert list(fit_curve(shepherd, pairs, weights, ar1=True).loglik) == approx(alone)


def test_resamples_drawn_in_blocks_are_those_drawn_at_once():
    pairs, ricker = autocorrelated_pairs(0.0, count=204), curve_class("ricker")
    at_once = fit_curve(ricker, pairs, resample_weights(len(pairs), 1501, np.random.default_rng(1)))
    assert bootstrap_curve(ricker, pairs, 1501, np.random.default_rng(1)).curve.a == approx(at_once.curve.a)
