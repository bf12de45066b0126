"""Where a stock has schedules, its growth rate and recovery time are those of its own life table."""

import numpy as np
import pandas as pd
import pytest
import yaml
from pytest import approx
from scipy.optimize import brentq

from tests.helpers import PEER_STOCKS, analyse, peer_stock, write_series, write_stock

TEN_PER_LIFE = {"slope": 10, "slope_meaning": "lifetime"}


def animal(maturity, *, plus_group, weights=None, m=0.4, **sections):
    count = len(maturity)
    ages = {"first": 1, "last": count, "plus_group": plus_group, "fbar": [1, count]}
    at_age = {"f": [0.3] * count, "m": m, "stock_weight": weights or [1] * count, "maturity": maturity}
    return write_stock(ages=ages, at_age=at_age, **sections)


def leslie_rate(output_per_fish, survival, lifetime_slope, *, plus_group):
    """ln of the leading eigenvalue, with fecundity scaled so that a recruit leaves `lifetime_slope` recruits."""
    count = len(output_per_fish)
    ageing = np.diag([survival] * (count - 1), k=-1)
    ageing[-1, -1] = survival if plus_group else 0
    births = np.zeros((count, count))
    births[0] = output_per_fish
    births *= lifetime_slope / (births @ np.linalg.inv(np.eye(count) - ageing))[0, 0]
    return np.log(np.abs(np.linalg.eigvals(ageing + births)).max())


def test_fish_that_first_spawn_at_two_mature_at_two():
    """Constant weight and M make Myers' equation exact: exp(2r) - p exp(r) = 10 (1 - p)."""
    p = np.exp(-0.4)
    rate = np.log((p + np.sqrt(p**2 + 40 * (1 - p))) / 2)
    result = analyse("rm", animal([0, 1, 1], plus_group=True), **TEN_PER_LIFE)
    assert (result.value("age_at_maturity"), result.value("adult_survival")) == approx((2, p))
    assert (result.value("rm"), result.value("recovery_time")) == approx((rate, np.log(5) / rate))


@pytest.mark.parametrize(("maturity", "plus_group"), [([0, 0, 1], False), ([0, 0, 1, 0], True)])
def test_a_fish_that_spawns_once_has_no_adult_survival(maturity, plus_group):
    result = analyse("rm", animal(maturity, plus_group=plus_group), **TEN_PER_LIFE)
    assert (result.value("age_at_maturity"), result.value("adult_survival")) == approx((3, 0))
    assert result.value("rm") == approx(np.log(10) / 3)


@pytest.mark.parametrize("plus_group", [False, True])
def test_a_growing_fish_has_the_rate_of_its_leslie_matrix(plus_group):
    maturity, weights = [0, 0.25, 0.75, 1, 1], [1, 2, 4, 7, 9]
    result = analyse("rm", animal(maturity, plus_group=plus_group, weights=weights, m=0.1), **TEN_PER_LIFE)
    rate = leslie_rate(np.multiply(maturity, weights), np.exp(-0.1), 10, plus_group=plus_group)
    assert (result.value("rm"), result.value("doubling_time")) == approx((rate, np.log(2) / rate))
    assert result.value("age_at_maturity") == approx(2 * 0.25 + 3 * 0.5 + 4 * 0.25)


def test_an_annual_slope_counts_only_the_years_that_a_fish_lives():
    """Two spawnings of 3 recruits each: 3/x^2 + 3p/x^3 = 1."""
    p = np.exp(-0.4)
    result = analyse("rm", animal([0, 1, 1], plus_group=False), slope=3, slope_meaning="annual")
    assert result.value("rm") == approx(np.log(np.roots([1, 0, -3, -3 * p]).real.max()))


def test_a_given_age_that_contradicts_the_schedules_is_weak_and_does_not_set_the_recovery_time():
    stock = animal([0, 0, 0, 1], plus_group=True, growth_rate={"age_at_maturity": 2, "spr0": 50})
    result = analyse("rm", stock, **TEN_PER_LIFE)
    assert result.row("rm")["status"] == "weak"
    rate = leslie_rate([0, 0, 0, 1], np.exp(-0.4), 10, plus_group=True)
    assert result.value("recovery_time") == approx(np.log(5) / rate)


def test_the_papers_option_keeps_the_age_at_half_maturity_and_its_own_rate():
    result = analyse("rm", animal([0, 1, 1], plus_group=False), slope=10, paper=True)
    p, r = np.exp(-0.4), result.value("rm")
    assert (result.value("age_at_maturity"), result.value("adult_survival")) == approx((1.5, p))
    assert np.exp(1.5 * r) - p * np.exp(0.5 * r) == approx(10 * p**0.5)
    assert result.value("recovery_time") == approx(np.log(5) / r)


@pytest.mark.parametrize(("years", "status"), [(9, "weak"), (10, "ok")])
def test_a_short_series_is_weak(years, status):
    ssb = np.linspace(5, 200, years)
    stock = write_stock(stock_recruit=write_series(ssb, 2 * ssb * np.exp(-0.02 * ssb)))
    assert analyse("rm", stock, draws=5).row("rm", model="median")["status"] == status


def test_two_sexes_grow_at_the_rate_of_their_summed_spawning():
    """Females spawn at 2 and 3, and males once, at 1."""
    groups = {
        "female": {"recruit_share": 0.6, "at_age": {"m": 0.2, "maturity": [0, 1, 1]}},
        "male": {"recruit_share": 0.4, "at_age": {"m": 0.5, "maturity": [1, 0, 0]}},
    }
    result = analyse("rm", animal([0, 1, 1], plus_group=False, weights=[1, 2, 3], groups=groups), **TEN_PER_LIFE)
    output = np.array([0.4, 0.6 * 2 * np.exp(-0.2), 0.6 * 3 * np.exp(-0.4)])
    growth = np.roots([1, *(-10 * output / output.sum())]).real.max()
    assert (result.value("rm"), result.value("SPR0")) == approx((np.log(growth), output.sum()))
    assert result.value("adult_survival") == approx(output[1] * np.exp(-0.2) / output.sum())


def euler_lotka_from_the_table(name):
    """The Ricker slope and the last three years' biology, with the plus group followed for 2000 years."""
    ages = yaml.safe_load(peer_stock(name).read_text())["ages"]
    table = pd.read_csv(peer_stock(name).with_name("at_age.csv"))
    dying = table["f"] * table["f_before_spawning"] + table["m"] * table["m_before_spawning"]
    ssb = (table["n"] * np.exp(-dying) * table["stock_weight"] * table["maturity"]).groupby(table["year"]).sum()
    recruits = table[table["age"] == ages["first"]]["n"].to_numpy()[ages["first"] :]
    spawners = ssb.to_numpy()[: len(recruits)]
    (_, intercept), (squares,), *_ = np.polyfit(spawners, np.log(recruits / spawners), 1, full=True)
    alpha = np.exp(intercept + squares / (len(recruits) - 2) / 2)
    years_of_age = np.arange(ages["first"], 2000 if ages["plus_group"] else ages["last"] + 1)
    recent = table[table["year"] > table["year"].max() - 3].groupby("age").mean()
    life = recent.loc[np.minimum(years_of_age, ages["last"])]
    m = life["m"].to_numpy()
    alive = np.exp(m - np.cumsum(m) - m * life["m_before_spawning"].to_numpy())
    offspring = alpha * alive * (life["stock_weight"] * life["maturity"]).to_numpy()
    return brentq(lambda r: offspring @ np.exp(-r * years_of_age) - 1, 0, 5, xtol=1e-12)


@pytest.mark.parametrize("name", PEER_STOCKS)
def test_real_stocks_recover_at_the_exact_rate(name):
    result, exact = analyse("rm", peer_stock(name), draws=2), euler_lotka_from_the_table(name)
    assert result.value("rm", model="ricker") == approx(exact, rel=1e-6)
    assert result.value("recovery_time", model="ricker") == approx(np.log(5) / exact, rel=1e-6)


def test_fish_that_spawn_before_they_recruit_do_so_at_their_own_age():
    """Ages 1 and 2 are unfished, so counting recruits at 3 must change nothing."""
    at_age = {"f": [0, 0, 0.3, 0.3], "m": 0.25, "stock_weight": [1, 1.5, 2, 2.5], "maturity": [0.5, 1, 1, 1]}
    ages = {"first": 1, "last": 4, "plus_group": True, "fbar": [3, 4]}
    curve = {"recruit_age": 3, "parameters": {"ricker": {"a": 2 * float(np.exp(-0.5)), "b": 0.001}}}
    result = analyse("rm", write_stock(ages=ages, at_age=at_age, stock_recruit=curve))
    p = np.exp(-0.25)
    leslie = np.array([[2 * 0.5, 2 * 1.5, 2 * 2, 2 * 2.5], [p, 0, 0, 0], [0, p, 0, 0], [0, 0, p, p]])
    assert result.value("rm") == approx(np.log(np.abs(np.linalg.eigvals(leslie)).max()))


def test_a_series_in_the_wrong_unit_is_weak():
    ssb = np.linspace(5, 200, 12)
    stock = write_stock(stock_recruit=write_series(ssb / 1000, 2 * ssb * np.exp(-0.02 * ssb)))
    row = analyse("rm", stock, draws=5).row("recovery_time", model="median")
    assert row["status"] == "weak" and "unit" in row["note"]
