"""The length model against Cerviño et al., and against an independent solution of the same model."""

from functools import cache

import numpy as np
import pytest
from pytest import approx

from fishrp import load_stock
from fishrp.inputs.schedules import schedules
from fishrp.result import Notes, select
from tests.helpers import analyse, refusal, write_stock

INDICES = ("SSB", "fSSB", "EPct", "EPexp")
# The independent solution, by quantity and curve, to its printed digits.
SOLVED = {
    ("F30%", ""): (0.233, 0.218, 0.195, 0.171),
    ("F35%", ""): (0.199, 0.187, 0.168, 0.147),
    ("F40%", ""): (0.170, 0.160, 0.144, 0.127),
    ("steepness", "ricker"): (4.42, 5.17, 6.87, 8.74),
    ("steepness", "beverton-holt"): (0.963, 0.979, 0.990, 0.993),
    ("MSY", "ricker"): (14.84, 15.49, 16.55, 17.21),
    ("Fmsy", "ricker"): (0.560, 0.579, 0.601, 0.604),
    ("Fcrash", "ricker"): (1.151, 1.045, 0.978, 0.956),
    ("SPRmsy", "ricker"): (0.091, 0.070, 0.046, 0.033),
    ("MSY", "beverton-holt"): (22.69, 21.47, 20.62, 20.54),
    ("Fmsy", "beverton-holt"): (0.231, 0.236, 0.239, 0.239),
    ("Fcrash", "beverton-holt"): (1.561, 1.529, 1.525, 1.515),
    ("SPRmsy", "beverton-holt"): (0.303, 0.276, 0.237, 0.199),
}


@cache
def hake():
    return analyse("brp", "hake", model=["ricker", "beverton-holt"])


def by_index(result, quantity, **where):
    return [result.value(quantity, index=index, **where) for index in INDICES]


@pytest.mark.parametrize(("quantity", "model"), SOLVED)
def test_table_3(quantity, model):
    assert by_index(hake(), quantity, model=model) == approx(SOLVED[quantity, model], rel=2e-3, abs=6e-4)


def test_yield_points_and_mean_lengths():
    assert (hake().value("Fmax"), hake().value("F0.1")) == approx((0.244, 0.165), abs=6e-4)
    for level, lengths in (("unfished", (84.2, 96.7)), ("half effort", (67.8, 82.5)), ("status quo", (58.5, 73.4))):
        assert by_index(hake(), "mean_length", scenario=level)[::3] == approx(lengths, abs=0.06)


def test_from_ssb_to_eggs_f35_falls_while_steepness_and_ricker_fmsy_rise():
    assert (np.diff(by_index(hake(), "F35%")) < 0).all()
    assert (np.diff(by_index(hake(), "steepness", model="ricker")) > 0).all()
    assert (np.diff(by_index(hake(), "Fmsy", model="ricker")) > 0).all()


def test_each_index_has_its_own_unit():
    assert list(select(hake().summary, quantity="Bmsy", model="ricker")["unit"]) == [
        "kt",
        "kt",
        "billion eggs",
        "billion eggs",
    ]
    assert hake().row("SPR0", index="EPexp")[["value", "unit"]].tolist() == [
        approx(234_100, rel=1e-3),
        "eggs per recruit",
    ]


def test_the_reconstructed_series_give_the_expected_ricker_fits():
    result = analyse("fit-sr", "hake", model="ricker", uncertainty="none")
    assert by_index(result, "a") == approx((16.46, 22.48, 0.637, 0.574), rel=3e-3)
    assert by_index(result, "b") == approx((0.0697, 0.0887, 0.00225, 0.00192), rel=4e-3)


def test_interpolated_curves_equal_the_model_run_directly():
    stock = load_stock("hake")
    model, f = schedules(stock, [stock.recipes["SSB"]], Notes()).model, np.array([0, 0.037, 0.4, 1.9, 8.0])
    assert model.at(f).spawning[0] == approx(model.spawners_at_length(f) @ model.output[0], rel=1e-7)


def test_with_flat_selectivity_a_length_model_is_an_age_model():
    flat = {"stock_weight": 1, "maturity": 1, "selectivity": 1}
    model = {
        "m": 0.2,
        "steps_per_year": 1,
        "growth": {"linf": 30, "k": 0.2, "beta": 20},
        "recruits": {"length": 5, "sd": 1},
    }
    stock = write_stock(
        ages={"first": 0, "last": 4}, at_age=None, lengths={"first": 1, "last": 40}, at_length=flat, length_model=model
    )
    curve = analyse("spr", stock, at_f=0.3).tables["per_recruit"].set_index("f")
    assert curve["spr"][0.3] == approx(1 / (1 - np.exp(-0.5)))
    assert curve["ypr"][0.3] == approx(0.3 / 0.5)


@pytest.mark.parametrize("command", ["advice", "simulate"])
def test_commands_that_need_ages_say_so(command):
    assert "not supported for a length-based stock" in refusal(command, "hake")
