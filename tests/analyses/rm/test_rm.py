"""The maximum growth rate, against Myers, Mertz and Fowlow."""

import numpy as np
import pytest
from pytest import approx

import fishrp
from fishrp.models.demography.growth_rate import euler_lotka
from fishrp.result import select
from fishrp.stock.bundled import find_stocks
from tests.helpers import PEER_STOCKS, analyse, cli, peer_stock, refusal, saved, write_series, write_stock

PUBLISHED = (
    0.44,
    0.36,
    0.49,
    0.39,
    0.53,
    0.33,
    0.58,
    0.72,
    1.24,
    1.20,
    0.97,
    1.07,
    0.78,
    0.43,
    1.52,
    0.97,
    0.44,
    0.90,
    1.29,
    1.36,
)


def test_tables_1_and_2_under_the_papers_option():
    assert cli("rm", "atlantic-cod", "--paper", "--no-figures", "--draws", 10).code == 0
    result = saved("results/_all/rm")
    rates = select(result.summary, quantity="rm", model="given")
    assert list(rates["value"].round(2)) == approx(PUBLISHED, abs=0.0101)
    assert set(rates["note"]) == {"slope taken as annual, discounted to maturity"}
    ages = select(result.tables["regressions"], response="age_at_maturity")
    assert list(ages["slope"].round(2)) == [-0.62, -0.45, -0.47] and list(ages["r2"].round(2)) == [0.92, 0.34, 0.65]
    assert [float(f"{p:.1g}") for p in ages["p"]] == [0.00005, 0.06, 0.00002]


@pytest.mark.parametrize("number", [2, 3, 4, 5, 6, 7, 8, 19])
def test_series_of_the_papers_vintage_give_its_slopes(number):
    result = analyse("rm", find_stocks("atlantic-cod")[number - 1], draws=2)
    assert round(result.value("alpha_tilde", model="ricker")) == result.value("alpha_tilde", model="given")


def test_each_meaning_of_the_slope_for_labrador():
    readings = {0.255: {}, 0.459: {"slope_meaning": "annual"}, 0.361: {"paper": True}}
    for rate, options in readings.items():
        result = analyse("rm", "02-labrador", draws=2, **options)
        assert result.value("rm", model="given") == approx(rate, abs=5e-4)
        assert result.value("rm_simple", model="given") == approx(0.355, abs=5e-4)
        assert result.value("recovery_time", model="given") == approx(np.log(5) / rate, rel=2e-3)
    journal = analyse("rm", "16-kattegat", slope=3.8, slope_meaning="annual", discount_to_maturity=True, draws=2)
    assert journal.value("rm", model="given") == approx(0.531, abs=5e-4)


def test_a_stock_that_exactly_replaces_itself_does_not_grow():
    spr0 = analyse("spr", write_stock()).value("SPR0")
    ssb = np.array([10, 20, 30, 40, 50, 60, 70.0])
    result = analyse("rm", write_stock(stock_recruit=write_series(ssb, ssb / spr0)), slope=1, slope_meaning="lifetime")
    for quantity in ("rm", "rm_age_structured"):
        assert list(select(result.summary, quantity=quantity)["value"]) == approx([0] * 4, abs=1e-10)
    assert set(select(result.summary, quantity="doubling_time")["status"]) == {"undefined"}


def test_a_declining_stock_has_a_negative_rate_and_no_recovery():
    result = analyse("rm", write_stock(), slope=0.5, slope_meaning="lifetime")
    assert result.value("rm") < 0 and "does not grow" in result.row("recovery_time")["note"]


def test_the_age_structured_rate_is_that_of_a_leslie_matrix():
    result = analyse("rm", write_stock(stock_recruit={"parameters": {"ricker": {"a": 0.5, "b": 0.001}}}))
    p = np.exp(-0.2)
    leslie = np.array([[0, 0.5 * 2, 0.5 * 3], [p, 0, 0], [0, p, p]])
    assert result.value("rm_age_structured") == approx(np.log(np.abs(np.linalg.eigvals(leslie)).max()))


def test_slopes_from_the_six_lowest_years():
    ssb, recruits = np.arange(10, 90, 10.0), np.array([5, 12, 9, 30, 20, 33, 1, 1.0])
    result = analyse("rm", write_stock(stock_recruit=write_series(ssb, recruits)))
    assert result.value("alpha", model="median") == approx(np.median(recruits[:6] / ssb[:6]))
    assert result.value("alpha", model="origin") == approx(ssb[:6] @ recruits[:6] / (ssb[:6] @ ssb[:6]))
    row = result.row("rm", model="ricker")
    assert row["lower"] < row["value"] < row["upper"]


def test_a_slope_needs_its_meaning():
    assert "--slope-meaning" in refusal("rm", "cod", slope=12)
    assert "meaning is missing" in refusal("rm", "cod", {"growth_rate.slope.value": 12})


@pytest.mark.parametrize("name", ["hake", "sole", "sardine", "plaice", *PEER_STOCKS])
def test_rm_works_wherever_brp_does(name):
    result = analyse("rm", peer_stock(name) if name in PEER_STOCKS else name, draws=20)
    assert 0 < result.value("rm", model="ricker") < 3
    assert name == "plaice" or 0 < result.value("rm_age_structured", model="ricker") < 3


def test_the_rounding_of_each_printed_slope_covers_the_gap_to_its_printed_rate():
    for path, published in zip(find_stocks("atlantic-cod"), PUBLISHED, strict=True):
        stock = fishrp.load_stock(path)
        age, survival = stock.growth_rate.age_at_maturity, np.exp(-0.2)
        slopes = stock.growth_rate.slope.value + np.array([-0.5, 0.5])
        lowest, highest = euler_lotka(slopes * survival ** (age - stock.recruitment.age), age, survival)
        assert lowest - 0.005 <= published <= highest + 0.005


@pytest.mark.parametrize("lag", [1, 2])
def test_the_discount_covers_the_same_year_of_life_whatever_the_lag(lag):
    """Stock T spawns one year after it recruits, which is lag + 1 years after it was spawned."""
    stock = write_stock(stock_recruit={"lag": lag})
    result = analyse("rm", stock, slope=10, slope_meaning="annual", discount_to_maturity=True)
    rate, age, survival = result.value("rm"), lag + 1, np.exp(-0.2)
    assert np.exp(rate * age) - survival * np.exp(rate * (age - 1)) == approx(10 * survival)


def test_the_start_of_recovery_is_stated_in_full():
    result = analyse("rm", write_stock(), slope=10, slope_meaning="annual", depletion=0.025)
    assert any("from 2.5% to" in method for method in result.notes.methods)
