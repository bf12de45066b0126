"""What must hold for any stock."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import optimize, stats

from fishrp.models.demography.decomposition import exact, with_fecundity_at_age
from fishrp.models.demography.growth_rate import euler_lotka
from fishrp.models.demography.life_table import OUTCOMES, LifeTable, fecundity
from fishrp.models.per_recruit.by_age import AgeModel
from fishrp.models.per_recruit.f_points import SEARCH_GRID, f_at_spr, spr_at
from fishrp.models.recruitment.curves import CURVE_NAMES, curve_class
from fishrp.models.recruitment.curves.ricker import Ricker
from fishrp.models.recruitment.equilibrium import equilibrium, reference_points
from fishrp.models.recruitment.fit import Pairs, fit_curve
from fishrp.models.recruitment.log_errors import resample_weights

generators = st.integers(0, 2**32).map(np.random.default_rng)
kinds = st.sampled_from([curve_class(name) for name in CURVE_NAMES])


def age_model(rng):
    ages = rng.integers(2, 15)
    weight = np.cumsum(rng.uniform(0.05, 1, ages))
    return AgeModel(
        rng.uniform(0.05, 1.5, ages), rng.uniform(0.05, 0.8, ages), weight * rng.uniform(0.5, 1, ages),
        (weight * np.sort(rng.uniform(0, 1, ages)))[None], *rng.uniform(0, 1, (2, ages)), bool(rng.integers(2)),
    )  # fmt: skip


def pairs(rng):
    spawners = rng.lognormal(5, 0.7, rng.integers(6, 40))
    recruits = spawners / (1 + spawners / rng.uniform(30, 600)) * rng.lognormal(0, 0.5, len(spawners))
    return Pairs(np.arange(len(spawners)), spawners, recruits)


@given(generators)
def test_spr_never_rises_with_f(rng):
    assert (np.diff(spr_at(age_model(rng), 0, SEARCH_GRID)) <= 0).all()


@given(generators, st.floats(0.01, 5))
def test_f_is_recovered_from_its_spr(rng, f):
    model = age_model(rng)
    assert f_at_spr(model, 0, spr_at(model, 0, np.array([f])))[0] == approx(f, rel=1e-8)


@given(generators, kinds, st.floats(0.21, 0.99))
def test_fmsy_is_the_best_f_and_at_most_fcrash(rng, kind, steepness):
    model = age_model(rng)
    spr0 = float(spr_at(model, 0, 0.0))
    curve = kind.from_steepness(steepness, 1000, spr0, c=1.5)
    points = reference_points(model, 0, curve)
    assert curve.steepness(spr0)[0] == approx(steepness) and points["R0"][0] == approx(1000)
    assert points["Fmsy"] <= points["Fcrash"]
    assert points["MSY"] >= equilibrium(model, 0, curve, np.linspace(0, 10, 2001)[:, None]).yields.max() * (1 - 1e-9)


@given(generators, kinds, st.floats(-6, 6), st.floats(-6, 6))
def test_fits_do_not_depend_on_units(rng, kind, log_s, log_r):
    own = pairs(rng)
    scaled = Pairs(own.years, own.spawners * 10**log_s, own.recruits * 10**log_r)
    plain, other = fit_curve(kind, own), fit_curve(kind, scaled)
    assert other.loglik == approx(plain.loglik, abs=1e-6)
    assert other.curve.recruits(scaled.spawners) == approx(plain.curve.recruits(own.spawners) * 10**log_r, rel=1e-3)


@given(generators, kinds)
def test_no_other_parameters_fit_better(rng, kind):
    own = pairs(rng)
    b = own.spawners.mean() * rng.lognormal(0, 2, 3000)
    rivals = own.residuals(
        kind(np.ones(3000), np.minimum(1 / b, 0.05) if kind is Ricker else b, rng.uniform(0.1, 10, 3000))
    )
    assert fit_curve(kind, own).sigma[0] <= rivals.std(axis=1).min() + 1e-6


@given(generators, kinds)
def test_a_weighted_fit_equals_the_fit_to_its_resample(rng, kind):
    own = pairs(rng)
    weights = resample_weights(len(own), 1, rng)
    picks = np.repeat(np.arange(len(own)), weights[0].astype(int))
    direct = fit_curve(kind, Pairs(own.years, own.spawners[picks], own.recruits[picks]))
    assert fit_curve(kind, own, weights).sigma == approx(direct.sigma, abs=1e-3)


def test_the_ar1_fit_maximises_the_full_likelihood_across_a_gap():
    rng = np.random.default_rng(2)
    years = np.delete(np.arange(40), [7, 8, 20])
    spawners = rng.lognormal(0, 0.5, len(years))
    apart = np.abs(years[:, None] - years)
    log_survival = 1 - 0.6 * spawners + rng.multivariate_normal(0 * spawners, 0.2 * 0.6**apart)

    def cost(p):
        return -stats.multivariate_normal.logpdf(
            log_survival, p[0] - p[1] * spawners, np.exp(2 * p[2]) * np.tanh(p[3]) ** apart
        )

    best = optimize.minimize(cost, [1, 0.5, -1, 0.3])
    fit = fit_curve(Ricker, Pairs(years, spawners, spawners * np.exp(log_survival)), ar1=True)
    assert (fit.loglik[0], fit.rho[0], fit.curve.b[0]) == approx((-best.fun, np.tanh(best.x[3]), best.x[1]), abs=1e-4)


@given(st.floats(1e-3, 1e4), st.floats(1, 30), st.floats(0, 0.99))
def test_the_growth_rate_solves_euler_lotka_for_any_real_age(annual, age, survival):
    r = euler_lotka(np.array([annual]), age, survival)[0]
    assert np.exp(r * age) - survival * np.exp(r * (age - 1)) == approx(annual, rel=1e-6)


def life_table(rng, stages=None):
    stages = stages or rng.integers(2, 12)
    scalars = {
        "recruit_age": 2,
        "whole": rng.integers(2, 9),
        "fraction": rng.uniform(0, 0.99),
        "p0": 10 ** rng.uniform(-6, -3),
        "p1": rng.uniform(0.3, 1),
        "a": 10 ** rng.uniform(-2, 1),
        "b": rng.uniform(2.5, 4),
    }
    return {key: np.array([float(value)]) for key, value in scalars.items()} | {
        "length": 20 + np.cumsum(rng.uniform(0, 5, stages)),
        "z": rng.uniform(0.05, 1.2, stages - 1),
        "present": np.ones(stages),
    }


@given(generators)
def test_lambda_and_the_stable_structure_are_those_of_the_matrix(rng):
    own = life_table(rng)
    young, adults = int(own["whole"][0]) - 1, len(own["length"])
    survival = np.concatenate([np.ones(1), np.repeat(own["p1"], young - 1), np.exp(-own["z"])])
    matrix = np.diag(survival, -1)
    matrix[0, young:] = own["p0"] * fecundity(own) * np.append(1 - own["fraction"], np.ones(adults - 1))
    values, vectors = np.linalg.eig(matrix)
    table, top = LifeTable(own), np.argmax(values.real)
    assert table.growth[0] == approx(values[top].real, rel=1e-8)
    stable = np.abs(vectors[[1, *range(young, young + adults)], top])
    assert table.stable_structure() == approx(stable / stable.sum(), abs=1e-7)


@pytest.mark.parametrize("outcome", OUTCOMES)
@given(generators, st.booleans(), st.booleans())
def test_every_derivative_agrees_with_finite_differences(outcome, rng, at_age, as_table_2):
    own = with_fecundity_at_age(life_table(rng)) if at_age else life_table(rng)
    for key, slopes in LifeTable(own, as_table_2).derivatives(outcome).items():
        steps = np.diag(1e-6 * np.maximum(own[key], 0.1 * (key == "fraction")))
        many = {name: np.tile(values, (len(steps), 1)) for name, values in own.items()}
        up, down = (
            LifeTable(many | {key: own[key] + sign * steps}, as_table_2).outcome(outcome)[:, 0] for sign in (1, -1)
        )
        assert slopes * np.diag(steps) == approx((up - down) / 2, rel=1e-4, abs=1e-12), key


@given(generators, st.booleans(), st.booleans())
def test_exact_contributions_sum_to_the_change(rng, at_age, as_table_2):
    ends = [with_fecundity_at_age(own) if at_age else own for own in (life_table(rng, 6), life_table(rng, 6))]
    for outcome, parts in exact(*ends, as_table_2).items():
        before, after = (LifeTable(own, as_table_2).outcome(outcome)[0] for own in ends)
        assert sum(part.sum() for part in parts.values()) == approx(after - before, abs=1e-6)
