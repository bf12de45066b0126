"""The stochastic projection, with chance switched off so that the answers are known."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from fishrp.models.projection.chance import Errors, autocorrelated, draw_chance
from fishrp.models.recruitment.curves import curve_class
from fishrp.models.recruitment.curves.ricker import Ricker
from fishrp.models.recruitment.equilibrium import equilibrium, reference_points
from tests.models.projection.stock_t import stock_t


@pytest.mark.parametrize("lag", [0, 1, 5])
@pytest.mark.parametrize("more", [{}, {"maturity": (0.3, 1, 1), "before_spawning": 0.5}, {"plus_group": False}])
def test_a_stock_at_equilibrium_stays_there_from_the_first_year(lag, more):
    curve = Ricker.of(0.6, 0.001)
    model, projection = stock_t(curve, lag, start=0.2, years=40, **more)
    expected = equilibrium(model, 0, curve, np.array(0.2))
    kept = projection.at(np.array([0.2]))
    assert kept.ssb[0, 0] == approx(expected.spawners[0], rel=1e-5)
    assert kept.landings[0, 0] == approx(expected.yields[0], rel=1e-5)


@pytest.mark.parametrize("model_name", ["ricker", "beverton-holt", "hockey-stick", "shepherd"])
def test_at_the_equilibrium_fmsy_it_converges_to_bmsy_and_msy(model_name):
    curve = curve_class(model_name).from_steepness(0.9, 100, 12.7312, c=1.5)
    model, projection = stock_t(curve, 1, start=0.0, years=600, keep=1)
    points = reference_points(model, 0, curve)
    kept = projection.at(points["Fmsy"])
    assert (kept.ssb.item(), kept.catch.item()) == approx((points["Bmsy"][0], points["MSY"][0]), rel=1e-4)


def test_at_half_the_trigger_f_is_half_the_target():
    curve = Ricker.of(0.5, 0.001)
    model, projection = stock_t(curve, 1, start=0.15, keep=1)
    ssb = equilibrium(model, 0, curve, np.array(0.15)).spawners[0]
    kept = replace(projection, trigger=2 * ssb).at(np.array([0.3]))
    assert (kept.ssb.item(), kept.realised_f.item()) == approx((ssb, 0.15), rel=1e-5)
    assert replace(projection, trigger=1.0).at(np.array([0.3])).realised_f.item() == approx(0.3)


def test_results_do_not_depend_on_the_order_or_company_of_f_values():
    """With recruits at age 0 that are partly mature, EqSim's do."""
    rng, replicates = np.random.default_rng(1), 3000
    _, projection = stock_t(Ricker.of(0.5, 0.001), 0, start=0.2, maturity=(0.2, 1, 1), before_spawning=0.3)
    errors = Errors(np.full(replicates, 0.4), recruitment_rho=0.5, advice_sd=0.3, advice_rho=0.5, assessment_sd=0.4)
    noisy = replace(
        projection,
        recruitment=projection.recruitment.part(np.zeros(replicates, dtype=int)),
        chance=draw_chance(projection.biology, errors, years=30, seed=1),
        start_recruits=projection.start_recruits.repeat(replicates),
        kept_years=5,
        trigger=800,
    )
    f = np.linspace(0, 1, 11)
    order = rng.permutation(11)
    assert np.array_equal(np.array(noisy.at(f))[:, order], noisy.at(f[order]))
    assert np.array_equal(np.array(noisy.at(f))[:, 3:4], noisy.at(f[3:4]))


def test_autocorrelated_errors_are_stationary():
    errors = autocorrelated((3, 200_000), 0.5, 0.7, np.random.default_rng(1))
    assert errors.std(axis=1) == approx(0.5, rel=0.01) and np.corrcoef(errors)[1, 2] == approx(0.7, abs=0.01)
