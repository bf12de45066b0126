"""The sigmoid Beverton-Holt curve, against answers worked out by hand and by brute force."""

import numpy as np
import pytest
from pytest import approx

from fishrp.models.recruitment.curves import CURVE_NAMES, curve_class
from fishrp.models.recruitment.curves.beverton_holt import BevertonHolt
from fishrp.models.recruitment.curves.depensatory import Depensatory
from fishrp.models.recruitment.fit import Pairs, fit_curve


def test_with_c_of_2_the_equilibria_are_the_roots_of_a_quadratic():
    # S² − a·SPR·S + b² = 0, which for a·SPR = 1000 and b = 300 has roots 900 and 100.
    curve, spr = Depensatory.of(100, 300, 2), np.array([[10.0], [6.0], [5.9]])
    assert curve.equilibrium(spr)[:, 0] == approx([900, 300, 0], rel=1e-6)
    assert curve.collapse_spawners(spr)[:, 0] == approx([100, 300, np.inf], rel=1e-6)
    assert curve.greatest_survival() == approx(1 / 6) and curve.slope() == 0


def test_with_c_of_1_it_is_beverton_holt():
    sigmoid, plain, spr = Depensatory.of(100, 300, 1), BevertonHolt.of(100, 300), np.array([[10.0], [3.1], [2.0]])
    assert sigmoid.equilibrium(spr) == approx(plain.equilibrium(spr))
    assert sigmoid.greatest_survival() == approx(plain.slope())
    assert sigmoid.collapse_spawners(spr)[0] == 0


@pytest.mark.parametrize("c", [0.05, 0.5, 0.999, 1.001, 1.5, 20])
def test_generations_settle_on_the_equilibrium_from_above_the_threshold_and_die_out_below_it(c):
    curve, spr = Depensatory.of(100, 300, c), np.array(7.0)
    threshold = curve.collapse_spawners(spr)[0]
    spawners = np.array([5000, max(1.01 * threshold, 1e-3), 0.99 * threshold])
    for _ in range(500):
        spawners = spr * 100 * spawners**c / (300**c + spawners**c)
    assert spawners == approx([*curve.equilibrium(spr), *curve.equilibrium(spr), 0])


def dense_search(spawners, recruits):
    """The least SD of log residuals over a fine grid of b and c."""
    b = np.geomspace(spawners.min() / 100, spawners.max() * 100, 500)[:, None, None]
    c = np.geomspace(0.05, 20, 80)[:, None]
    return np.log(recruits * (1 + (b / spawners) ** c)).std(axis=-1).min()


@pytest.mark.parametrize("seed", range(12))
def test_the_fit_is_the_global_optimum(seed):
    rng = np.random.default_rng(seed)
    spawners = rng.lognormal(5, 0.8, rng.integers(7, 35))
    median = 1000 / (1 + (rng.uniform(20, 400) / spawners) ** rng.uniform(0.3, 4))
    recruits = median * rng.lognormal(0, 0.7, len(spawners))
    pairs = Pairs(np.arange(len(spawners)), spawners, recruits)
    fit = fit_curve(Depensatory, pairs)
    assert fit.sigma[0] <= dense_search(spawners, recruits) + 1e-6
    assert pairs.residuals(fit.curve).std() == approx(fit.sigma[0])


def test_exact_data_give_back_their_parameters():
    spawners = np.geomspace(20, 2000, 15)
    curve = fit_curve(Depensatory, Pairs(np.arange(15), spawners, 100 * spawners**3 / (300**3 + spawners**3))).curve
    assert (curve.a[0], curve.b[0], curve.c[0]) == approx((100, 300, 3), rel=1e-6)


@pytest.mark.parametrize("name", CURVE_NAMES)
@pytest.mark.parametrize("c", [0.3, 1.0, 20.0])
def test_every_projection_form_is_its_curve_even_in_single_precision(name, c):
    curve = curve_class(name).of(100, 0.8, c)
    spawners = np.array([[0], [1e-9], [0.1], [1], [7], [1e6]])
    assert curve.projection_form().recruits(spawners) == approx(curve.recruits(spawners))
    single = curve.projection_form().single_precision(2.0, 50.0).recruits((spawners / 2).astype(np.float32))
    assert single.dtype == np.float32 and 50 * single == approx(curve.recruits(spawners), rel=1e-4, abs=1e-9)
