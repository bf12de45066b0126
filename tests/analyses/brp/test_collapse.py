"""The depensatory curve through the commands, on stock T."""

import numpy as np
import pytest
from pytest import approx
from scipy import optimize

from fishrp.result import select
from tests.analyses.by_hand import spr_of_t
from tests.helpers import analyse, refusal, write_series, write_stock


def given(**parameters):
    return write_stock(stock_recruit={"parameters": {"depensatory": parameters}})


def sigmoid_series():
    rng = np.random.default_rng(3)
    ssb = rng.permutation(np.geomspace(40, 1500, 30))
    return write_stock(stock_recruit=write_series(ssb, 100 / (1 + (250 / ssb) ** 2.5) * rng.lognormal(0, 0.15, 30)))


def test_fcrash_is_where_the_two_equilibria_meet():
    result = analyse("brp", given(a=100, b=300, c=2))

    def roots(f):
        return sorted(np.roots([1, -100 * spr_of_t(f), 300**2]))

    assert result.value("Fcrash") == approx(optimize.brentq(lambda f: 100 * spr_of_t(f) - 600, 0, 2))
    assert [result.value("Bcollapse"), result.value("B0")] == approx(roots(0))
    assert [result.value("Bcollapse_Fmsy"), result.value("Bmsy")] == approx(roots(result.value("Fmsy")))
    f = np.linspace(0.001, result.value("Fcrash") - 1e-6, 2000)
    # Every age has the same F and is weighed at the start of the year.
    yields = [roots(x)[1] / spr_of_t(x) * (1 + spr_of_t(x)) * x / (x + 0.2) * -np.expm1(-x - 0.2) for x in f]
    assert (result.value("Fmsy"), result.value("MSY")) == approx((f[np.argmax(yields)], max(yields)), rel=1e-3)


def test_without_depensation_there_is_no_threshold():
    result = analyse("brp", given(a=100, b=300, c=0.7))
    assert "recovers from any size" in result.row("Bcollapse")["note"]
    assert result.row("Fcrash")["status"] == "undefined" and result.value("B0") > 0


def test_a_stock_below_the_tangent_is_not_viable():
    result = analyse("brp", given(a=40, b=300, c=2))
    assert all("no viable stock" in result.row(name)["note"] for name in ("Bcollapse", "Bcollapse_Fmsy", "B0", "Fmsy"))


def test_it_can_be_given_by_its_steepness():
    result = analyse("brp", given(steepness=0.6, r0=100, c=2))
    assert (result.value("steepness"), result.value("R0")) == approx((0.6, 100))
    assert "above 0.4472" in refusal("brp", given(steepness=0.4, r0=100, c=0.5))


@pytest.mark.parametrize("options", [{}, {"ar1": True}, {"uncertainty": "bayes"}, {"exponent": 2.5}])
def test_a_planted_threshold_is_found(options):
    truth = optimize.brentq(lambda s: 100 * spr_of_t(0) / (1 + (250 / s) ** 2.5) - s, 10, 250)
    for command in ("fit-sr", "brp"):
        row = analyse(command, sigmoid_series(), model="depensatory", draws=40, **options).row("Bcollapse")
        assert row["status"] == "ok" and row["lower"] < row["value"] < row["upper"]
        assert row["value"] == approx(truth, rel=0.08)


def test_floss_says_when_bloss_is_on_the_unstable_branch():
    result = analyse("brp", sigmoid_series(), {"stock_recruit.years": {"last": 8}}, model="depensatory", draws=2)
    assert "unstable" in result.row("Floss")["note"]


def test_advice_projects_on_it():
    """With little noise about the curve, the stock is lost near the F at which its equilibrium vanishes."""
    stock = sigmoid_series()
    crash = analyse("brp", stock, model="depensatory", uncertainty="none")
    advice = analyse("advice", stock, {"advice.blim": 150}, model="depensatory", draws=60)
    assert advice.value("Flim") == approx(crash.value("Fcrash"), rel=0.1)


def test_it_is_never_a_default():
    assert select(analyse("brp", sigmoid_series(), uncertainty="none").summary, model="depensatory").empty


def test_flat_recruitment_says_nothing_of_c():
    ssb = np.linspace(200, 2000, 12)
    result = analyse(
        "fit-sr", write_stock(stock_recruit=write_series(ssb, 100 - ssb / 100)), model="depensatory", draws=9
    )
    assert (result.row("c")["status"], result.row("Bcollapse")["status"]) == ("undefined", "undefined")
