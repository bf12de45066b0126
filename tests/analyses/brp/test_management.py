"""Proxies for MSY, declared points and the Kobe table, mostly on stock T: ages 1, 2, 3+; M 0.2; mature from 2."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import fishrp
from fishrp.analyses.shared.management.declared import declared_point
from fishrp.result import Notes, select
from tests.analyses.by_hand import ypr_of_t
from tests.helpers import analyse, assessment, cli, refusal, write_assessment, write_series, write_stock

SPR0, F40 = 12.7312, 0.21988
# R0 is 100 and B0 1273.12.
BEVERTON_HOLT = {"parameters": {"bevholt": {"steepness": 0.6, "r0": 100}}}
RECRUITS = np.array([80, 120, 90, 150, 60, 100, 130, 70, 110, 90, 200, 160])


def series(**section):
    return write_series(np.linspace(300, 1200, 12), RECRUITS, **section)


def test_the_stock_and_yield_at_f40_need_no_curve():
    result = analyse("brp", write_stock(management={"recruits": 50}))
    assert result.value("B_F40%") == approx(50 * 0.4 * SPR0, rel=1e-5)
    assert result.value("yield_F40%") == approx(50 * ypr_of_t(F40), rel=1e-4)
    assert "Fmsy" not in set(result.summary["quantity"])


def test_mean_recruitment_is_over_the_years_stated():
    stock = write_stock(stock_recruit=series(), management={"fit_curves": False})
    whole = analyse("brp", stock).row("mean_recruits")
    assert whole["value"] == approx(RECRUITS.mean()) and whole["status"] == "ok" and "2000-2011" in whole["note"]
    in_file = {"management.recruitment_years": {"last": 2}}
    assert analyse("brp", stock, in_file).value("mean_recruits") == 180
    row = analyse("brp", stock, in_file, recruitment_years="2000-2001", percent=55).row("B_F55%")
    assert row["value"] == approx(100 * 0.55 * SPR0, rel=1e-5) and "only 2 years" in row["note"]
    assert "known year classes are 2000-2011" in refusal("brp", stock, recruitment_years="1990-2005")


def test_the_f_that_leaves_a_share_of_b0():
    result = analyse("brp", write_stock(stock_recruit=BEVERTON_HOLT), depletion=25)
    # At a quarter of B0, R/R0 = 4h·x/(1 − h + (5h − 1)·x) = 2/3, so SPR is 37.5% of unfished.
    f = analyse("spr", "t.yaml", percent=37.5).value("F37.5%")
    assert (result.value("F_25%B0"), result.value("yield_25%B0")) == approx((f, 200 / 3 * ypr_of_t(f)))


def test_a_declared_share_of_b0_brings_its_f():
    result = analyse("brp", write_stock(stock_recruit=BEVERTON_HOLT, management={"Btarget": "0.25 B0"}))
    assert result.value("F_25%B0") == approx(analyse("spr", "t.yaml", percent=37.5).value("F37.5%"))


def test_the_stock_and_yield_at_a_named_spr_follow_the_curve():
    stock = write_stock(stock_recruit=BEVERTON_HOLT, management={"Btarget": "Beq_F37.5%"})
    result = analyse("brp", stock, percent=10)
    assert (result.value("Btarget"), result.value("yieldeq_F37.5%")) == approx(
        (25 * SPR0, 200 / 3 * ypr_of_t(result.value("F37.5%"))), rel=1e-5
    )
    # A steepness of 0.6 needs a sixth of unfished SPR.
    assert "collapses at F10%" in result.row("Beq_F10%")["note"]


@pytest.mark.parametrize("curve", [{"segreg": {"a": 0.15, "b": 700}}, {"depensatory": {"a": 100, "b": 600, "c": 4}}])
def test_no_f_leaves_a_share_of_b0_at_which_the_stock_is_unstable(curve):
    row = analyse("brp", write_stock(stock_recruit={"parameters": curve})).row("F_40%B0")
    assert row["status"] == "undefined" and "until it collapses" in row["note"]


def test_generation_time_counts_every_age_of_the_plus_group():
    ages = np.arange(1, 500)
    output = np.exp(-0.2 * ages) * np.minimum(ages, 3) * (ages > 1)
    for plus_group, last in ((True, None), (False, 3)):
        stock = write_stock(ages={"plus_group": plus_group}, stock_recruit=BEVERTON_HOLT)
        assert analyse("brp", stock).value("generation_time") == approx(np.average(ages[:last], weights=output[:last]))


def test_declared_points_can_be_multiples_of_computed_ones():
    management = {"Blim": "0.3 Bmsy", "Btarget": "40% of B0", "Ftarget": "0.75*F40%", "Flim": "f25%", "MBAL": 200}
    result = analyse("brp", write_stock(stock_recruit=series(**BEVERTON_HOLT), management=management), model="bevholt")
    assert result.value("Blim") == approx(0.3 * result.value("Bmsy")) and "0.3 Bmsy" in result.row("Blim")["note"]
    assert (result.value("Btarget"), result.value("Ftarget")) == approx((40 * SPR0, 0.75 * F40), rel=3e-5)
    assert result.value("Flim") == result.value("F25%")
    assert (result.value("SSB/Btarget"), result.value("SSB/MBAL")) == approx((1200 / (40 * SPR0), 6), rel=1e-5)


def test_a_multiple_keeps_the_interval_and_the_doubts_of_its_point():
    result = analyse("brp", "cod", {"management.Blim": "0.5 Bmsy"}, draws=20)
    for model in ("ricker", "beverton-holt"):
        blim, bmsy = result.row("Blim", model=model), result.row("Bmsy", model=model)
        assert (blim["lower"], blim["status"]) == (bmsy["lower"] / 2, bmsy["status"])
    assert result.row("SSB/Blim", model="beverton-holt")["status"] == "weak"


def test_a_multiple_follows_the_declared_curve_whichever_is_run():
    stock = write_assessment(management={"Blim": "0.3 Bmsy", "model": "ricker"})
    bmsy = analyse("brp", stock, model="ricker", uncertainty="none").value("Bmsy")
    assert analyse("brp", stock, model="segreg", draws=2).value("Blim") == approx(0.3 * bmsy)
    assert declared_point(fishrp.load_stock(stock), "Blim", Notes()).value == approx(0.3 * bmsy)


def test_one_value_of_a_multiple_needs_one_curve():
    stock = fishrp.load_stock(write_assessment(management={"Blim": "0.3 Bmsy", "Ftarget": "F0.1"}))
    with pytest.raises(fishrp.InputError, match=r"management\.model"):
        declared_point(stock, "Blim", Notes())
    assert declared_point(stock, "Blim", Notes(), model="ricker").model == "ricker"
    assert declared_point(stock, "Ftarget", Notes()).value == analyse("spr", "made.yaml").value("F0.1")
    assert declared_point(stock, "Btarget", Notes()) is None


def test_a_multiple_of_an_undefined_point_is_undefined():
    flat = write_stock(at_age={"stock_weight": 1}, management={"recruits": 5, "Ftarget": "Fmax", "Blim": "0.2 B0"})
    result = analyse("brp", flat)
    assert "no peak" in result.row("Ftarget")["note"] and "needs a stock-recruit curve" in result.row("Blim")["note"]


@pytest.mark.parametrize(
    ("management", "words"),
    [
        ({"Blim": "0.3 Fmsy"}, "is a stock size"),
        ({"Ftarget": "0.3 Bmsy"}, "is a fishing mortality"),
        ({"Blim": "0.3 Bmsi"}, "Did you mean 'Bmsy'"),
        ({"Blim": "0,3 Bmsy"}, "such as 0.3 Bmsy"),
        ({"Ftarget": "F140%"}, "below 100"),
        ({"Blim": -1}, "greater than 0"),
        ({"index": "SBB"}, "Did you mean 'SSB'"),
    ],
)
def test_a_bad_declaration_is_refused(management, words):
    assert words in refusal("brp", write_stock(stock_recruit=BEVERTON_HOLT, management=management))


def test_without_fits_only_the_given_curve_is_reported():
    stock = write_stock(stock_recruit=series(**BEVERTON_HOLT), management={"fit_curves": False})
    assert analyse("brp", stock).value("R0") == approx(100)
    assert len(select(analyse("brp", stock, refit=True, uncertainty="none").summary, quantity="R0")) == 3


def test_the_kobe_track_is_the_history_over_the_declared_targets():
    table = assessment()
    result = analyse("brp", write_assessment(table, management={"Btarget": 800, "Ftarget": 0.4}), uncertainty="none")
    track = result.tables["kobe"].head(30)
    ssb = (table["n"] * table["stock_weight"] * table["maturity"]).groupby(table["year"]).sum()
    fbar = table[table["age"].between(2, 4)].groupby("year")["f"].mean()
    assert list(track["size_ratio"]) == approx(list(ssb / 800)) and list(track["f_ratio"]) == approx(list(fbar / 0.4))
    assert result.value("F/Fmsy", model="ricker") == approx(fbar[2019] / result.value("Fmsy", model="ricker"))


def test_a_stock_without_curves_still_gets_its_figures(tmp_path):
    assert cli("brp", write_assessment(management={"fit_curves": False}), "-j", 1).code == 0
    assert {"kobe.png", "history.png"} <= {path.name for path in tmp_path.rglob("*.png")}


def test_a_breakpoint_in_the_unit_of_another_index_stays_out_of_the_declared_points():
    """Recruits level off at an SSB of 600, which is an fSSB of 300."""
    ssb = np.linspace(100, 1550, 30)
    write_series(ssb, np.minimum(ssb, 600), 1990)
    pd.read_csv("sr.csv").assign(fSSB=ssb / 2).to_csv("sr.csv", index=False)
    stock = write_assessment(
        assessment().drop(columns="n"),
        at_age={"female_fraction": 0.5},
        stock_recruit={"table": "sr.csv", "recruits_by": "year_class"},
        management={"Blim": "0.5 B50%R"},
    )
    options = {"model": "hockey-stick", "uncertainty": "none"}
    result = analyse("brp", stock, index="fSSB", breakpoint=300, **options)
    assert result.value("Blim") == approx(0.5 * 600 / 2, rel=1e-4)
    assert any("--breakpoint is in the unit of fSSB" in warning for warning in result.notes.warnings)
    assert analyse("brp", stock, index="ssb", breakpoint=400, **options).value("Blim") == approx(0.5 * 400 / 2)


@pytest.mark.parametrize(
    ("management", "options"),
    [
        ({"Blim": "Bloss"}, {"index": "REP", "depletion": 30, "model": "ricker", "draws": 20}),
        ({"Blim": "0.2 B0", "model": "ricker"}, {"index": "SSB", "model": "hockey-stick", "breakpoint": 400}),
    ],
)
def test_an_option_is_not_called_idle_because_a_declared_point_does_not_need_it(management, options):
    result = analyse("brp", write_assessment(management=management, egg_exponent=1.2), **{"draws": 20} | options)
    assert result.value("Blim") > 0 and not any("does nothing" in warning for warning in result.notes.warnings)
