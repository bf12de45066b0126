"""`spr`, `fit-sr` and `brp` on stock T: ages 1, 2, 3+; M 0.2; weights 1, 2, 3; mature from 2."""

import numpy as np
import pytest
from pytest import approx

from fishrp.result import select
from tests.helpers import analyse, assessment, refusal, write_assessment, write_series, write_stock

F_POINTS = ("F0.1", "Fmax", "F20%", "F40%")


def test_per_recruit_arithmetic():
    result = analyse("spr", write_stock())
    expected = {"SPR0": 12.7312, "F40%": 0.21988, "F0.1": 0.24705, "Fmax": 0.50256, "SPRsq": 4.01795}
    assert {name: result.value(name) for name in expected} == approx(expected, rel=3e-5)


def test_without_a_plus_group_fish_end_at_the_last_age():
    assert analyse("spr", write_stock(ages={"plus_group": False})).value("SPR0") == approx(3.6484, abs=1e-4)


def test_zero_numbers_at_the_oldest_age_do_not_move_the_plus_group():
    table = assessment()
    whole = analyse("spr", write_assessment(table)).value("SPR0")
    table.loc[table["age"] == 5, "n"] = 0
    assert analyse("spr", write_assessment(table)).value("SPR0") == whole


def test_mortality_before_spawning_lowers_spr():
    stock = write_stock(at_age={"f_before_spawning": 0.5, "m_before_spawning": 0.5})
    assert analyse("spr", stock).value("SPRsq") == approx(3.12918, abs=1e-5)


def test_reference_f_does_not_depend_on_the_scale_of_f_at_age():
    single, double = (analyse("spr", write_stock(at_age={"f": f})) for f in (0.3, 0.6))
    assert [single.value(name) for name in F_POINTS] == approx([double.value(name) for name in F_POINTS])


def test_discards_die_but_are_not_landed():
    landings = analyse("spr", write_stock(at_age={"landed_fraction": [0, 1, 1]}))
    catch = analyse("spr", "t.yaml", {"settings.yield": "catch"})
    assert landings.value("F40%") == catch.value("F40%")
    assert landings.value("Fmax") < catch.value("Fmax") == approx(0.50256, abs=1e-5)


def test_yield_without_a_peak_has_no_fmax():
    result = analyse("spr", write_stock(at_age={"stock_weight": 1}))
    assert result.value("F0.1") == approx(0.43246, abs=1e-5)
    assert result.row("Fmax")["status"] == "undefined" and "no peak" in result.row("Fmax")["note"]


def test_ricker_equilibrium_from_given_parameters():
    result = analyse("brp", write_stock(stock_recruit={"parameters": {"ricker": {"a": 0.5, "b": 0.001}}}))
    assert (result.value("B0"), result.value("Fcrash")) == approx((1850.9, 0.59964), rel=3e-5)
    assert "given" in result.row("Fmsy")["note"]


def test_a_stock_that_cannot_replace_itself_has_nothing_negative():
    result = analyse("brp", write_stock(stock_recruit={"parameters": {"ricker": {"a": 0.05, "b": 0.001}}}))
    for quantity in ("Fmsy", "MSY", "B0", "Fcrash"):
        assert "no viable stock" in result.row(quantity)["note"] and np.isnan(result.value(quantity))
    assert not (result.summary["value"] < 0).any()
    assert not (result.tables["equilibrium"][["spawners", "recruits", "yield"]] < 0).any(axis=None)


def test_with_steepness_one_fmsy_is_fmax():
    result = analyse("brp", write_stock(stock_recruit={"parameters": {"bevholt": {"steepness": 1, "r0": 100}}}))
    assert result.value("Fmsy") == approx(result.value("Fmax"), rel=1e-6)
    assert result.value("R0") == approx(100)


@pytest.mark.parametrize(
    ("by", "pairs"),
    [("year", [(10, 3), (20, 4), (30, 5)]), ("year_class", [(10, 1), (20, 2), (30, 3), (40, 4), (50, 5)])],
)
def test_recruits_are_lagged_once(by, pairs):
    section = write_series([10, 20, 30, 40, 50], [1, 2, 3, 4, 5], recruits_by=by, recruit_age=2)
    table = analyse("spr", write_stock(stock_recruit=section)).tables["stock_recruit"]
    assert list(zip(table["spawners"], table["recruits"], strict=True)) == pairs


def test_per_recruit_values_count_from_the_age_of_the_series():
    section = write_series([10, 20, 30, 40, 50, 60], [4, 6, 3, 8, 9, 7], recruit_age=2)
    young = {"stock_weight": [0.1, 0.5, 1, 2, 3], "maturity": [0, 0, 0, 1, 1]}
    from_0 = write_stock("a", ages={"first": 0, "last": 4, "fbar": [2, 4]}, at_age=young, stock_recruit=section)
    from_2 = write_stock("b", ages={"first": 2, "last": 4, "fbar": [2, 4]}, stock_recruit=section)
    first, second = (analyse("brp", stock, model="ricker", uncertainty="none") for stock in (from_0, from_2))
    for quantity in ("Fmed", "Fcrash", "B0", "steepness", "Fmsy"):
        assert first.value(quantity) == approx(second.value(quantity))


def test_the_hockey_stick_passes_a_local_optimum():
    stock = write_stock(stock_recruit=write_series([10, 20, 30, 40, 50, 60], [4, 6, 3, 8, 9, 7]))
    assert analyse("fit-sr", stock, model="segreg").value("b") == approx(15.47, abs=0.005)
    assert analyse("fit-sr", stock, model="segreg", breakpoint=34.76).value("b") == approx(34.76)


def test_recruitment_that_falls_with_ssb_is_a_boundary_fit():
    result = analyse("brp", write_stock(stock_recruit=write_series([10, 20, 30, 40], [9, 7, 6, 4])), model="bevholt")
    assert result.row("b")["status"] == "weak" and result.value("b") > 0
    assert result.row("Fcrash")["status"] == "undefined"


def test_recruitment_that_never_levels_off_gives_no_sound_msy():
    result = analyse("brp", write_stock(stock_recruit=write_series([10, 20, 30, 40], [10, 21, 32, 44])))
    assert result.value("b", model="ricker") > 0
    for quantity in ("Bmsy", "MSY"):
        assert "ok" not in set(select(result.summary, quantity=quantity)["status"])


@pytest.mark.parametrize("uncertainty", ["bootstrap", "bayes"])
def test_f_points_do_not_depend_on_units(uncertainty):
    table = assessment()
    options = {"model": ["ricker", "bevholt", "segreg", "shepherd"], "uncertainty": uncertainty, "draws": 50}
    plain = analyse("brp", write_assessment(table), **options).summary
    restated = table.assign(n=table["n"] * 1000, stock_weight=table["stock_weight"] * 1000)
    other = analyse(
        "brp", write_assessment(restated, units={"numbers": "ones", "weight": "g", "biomass": "kg"}), **options
    ).summary
    for unit, factor in (("per year", 1), ("tonnes", 1000)):
        own = plain["unit"] == unit
        for column in ("value", "lower", "upper"):
            assert list(other[own][column]) == approx(list(plain[own][column] * factor), rel=1e-4, nan_ok=True)


def test_zero_recruits_stop_the_run_and_name_the_year():
    message = refusal("fit-sr", write_stock(stock_recruit=write_series([10, 20, 30, 40, 50], [4, 6, 0, 8, 9])))
    assert "sr.csv, line 4" in message and "2002" in message


def test_a_missing_year_is_dropped_listed_and_skipped_by_the_autocorrelation():
    recruits = [4, 6, 3, np.nan, 9, 7, 12, 5, 8]
    stock = write_stock(stock_recruit=write_series(10 * np.arange(1, 10), recruits))
    result = analyse("fit-sr", stock, model="ricker", uncertainty="none")
    assert any("2003" in warning for warning in result.notes.warnings)
    residuals = result.tables["residuals"].set_index("year")["residual"].reindex(range(2000, 2009))
    assert result.value("autocorrelation") == approx(residuals.autocorr())


def test_every_year_of_a_list_is_used():
    stock = write_assessment()
    listed, ranged, ends = (
        analyse("spr", stock, {"settings.biology_years": years}).value("SPR0")
        for years in ([2015, 2016, 2017], {"from": 2015, "to": 2017}, [2015, 2017])
    )
    assert listed == ranged != ends


def test_regimes_are_fitted_apart():
    both = analyse("fit-sr", "cod", model="ricker", years=["1963-1986", "1987-2001"], uncertainty="none")
    late = analyse("fit-sr", "cod", {"stock_recruit.years": {"from": 1987}}, model="ricker", uncertainty="none")
    assert both.value("a", scenario="1987-2001") == late.value("a") != both.value("a", scenario="1963-1986")


def test_bias_correction_is_off_unless_asked_and_says_so():
    plain, corrected = (analyse("fit-sr", "cod", model="ricker", bias_correction=on, draws=2) for on in (False, True))
    assert corrected.value("a") == approx(plain.value("a") * np.exp(plain.value("sigma") ** 2 / 2))
    assert "no bias correction" in plain.row("a")["note"] and "bias-corrected" in corrected.row("a")["note"]


def test_the_share_of_undefined_draws_is_reported():
    result = analyse("brp", "cod", model="bevholt")
    share = select(result.tables["uncertainty"], quantity="Bmsy")["share_undefined"].item()
    assert share > 0 and f"undefined in {100 * share:.3g}% of draws" in result.row("Bmsy")["note"]


def test_points_far_outside_the_observed_range_are_weak():
    for stock, model, words in (
        ("cod", "beverton-holt", "highest observed SSB"),
        ("sardine", "ricker", "highest observed F"),
    ):
        row = analyse("brp", stock, model=model, uncertainty="none").row("Fmsy")
        assert row["status"] == "weak" and words in row["note"]


def test_floss_meets_the_curve_at_the_lowest_ssb():
    result = analyse("brp", "cod", model="ricker", uncertainty="none")
    survival = result.value("a") * np.exp(-result.value("b") * result.value("Bloss"))
    at_floss = analyse("spr", "cod", f_grid=f"{result.value('Floss')}:2:0.5").tables["per_recruit"]["spr"][0]
    assert survival * at_floss == approx(1)


def test_the_stock_is_shown_against_management_points():
    result = analyse("brp", "cod", {"management.MBAL": 150_000}, uncertainty="none")
    assert result.value("SSB/MBAL") == approx(37_600 / 150_000)


@pytest.mark.parametrize("model", ["ricker", "beverton-holt", "hockey-stick", "shepherd"])
def test_each_posterior_draw_is_carried_to_msy(model):
    result = analyse("brp", "icelandic-cod", model=model, uncertainty="bayes", draws=201)
    draws = result.tables["draws"]
    assert len(draws) == 201 and {"MSY", "Fmsy", "Bmsy", "SPRmsy", "Fcrash", "tau"} <= set(draws)
    assert result.value("tau") == approx(draws["tau"].median()) and np.isfinite(result.value("DIC"))
    assert result.row("Fmsy")["lower"] <= result.value("Fmsy") <= result.row("Fmsy")["upper"]


def test_a_posterior_that_presses_on_its_prior_is_weak():
    tight = {"stock_recruit.priors.ricker.b_max": 1e-6}
    assert (
        "upper bound of b"
        in analyse("fit-sr", "icelandic-cod", tight, model="ricker", uncertainty="bayes").row("b")["note"]
    )
    assert analyse("fit-sr", "icelandic-cod", model="ricker", uncertainty="bayes").row("b")["status"] == "ok"
