"""Stocks on which `advice` could give a wrong or unsupported number."""

import numpy as np
import pytest
from pytest import approx

from fishrp.result import select
from tests.helpers import analyse, assessment, refusal, write_assessment, write_series, write_stock

QUICK = {"draws": 40, "projection_years": 60, "keep_years": 20}
COARSE = QUICK | {"f_grid": "0:1.5:0.25"}
F_POINTS = ("Fmsy", "Fmsy_lower", "Fmsy_upper", "Fp05", "Fpa", "Flim", "Fmsy_uncapped")


def on_curve(curve, ssb, noise=0.2, **sections):
    recruits = curve(ssb) * np.exp(np.random.default_rng(1).normal(0, noise, len(ssb)))
    return write_stock(stock_recruit=write_series(ssb, recruits), **sections)


def test_a_bmsy_far_beyond_the_data_is_weak_with_a_hint_on_units():
    in_thousand_tonnes = on_curve(lambda ssb: 1000 * ssb / (1 + ssb), np.linspace(0.3, 3.5, 12))
    result = analyse("advice", in_thousand_tonnes, model="bevholt", blim_type=5, **QUICK)
    for quantity in ("Fmsy", "Fmsy_uncapped", "MSY", "Bmsy"):
        assert result.row(quantity)["status"] == "weak" and "check the units" in result.row(quantity)["note"]


def test_few_years_make_every_estimated_point_weak():
    result = analyse("advice", write_assessment(assessment(range(2010, 2019))), blim_type=5, **QUICK)
    for quantity in (*F_POINTS, "Blim", "Bpa", "MSY"):
        assert result.row(quantity)["status"] != "ok"
    assert "only 8 years" in result.row("Fmsy")["note"]


def long_lived():
    """Mature and fished from age 30, with M of 0.03."""
    from_30 = np.where(np.arange(1, 41) >= 30, 1.0, 0.0)
    at_age = {"m": 0.03, "stock_weight": 1, "maturity": from_30.tolist(), "f": (0.03 * from_30).tolist()}
    ages = {"last": 40, "fbar": [30, 40]}
    return on_curve(
        lambda ssb: 1400 * ssb / (5600 + ssb), np.linspace(2000, 12000, 20), 0.002, ages=ages, at_age=at_age
    )


def test_a_run_that_has_not_settled_is_lengthened():
    f = np.linspace(0.001, 0.1, 9901)
    spr = np.exp(-0.03 * 29) / (1 - np.exp(-0.03 - f))
    ssb = 1400 * spr - 5600
    yields = ssb * f / (f + 0.03) * (1 - np.exp(-0.03 - f))
    result = analyse("advice", long_lived(), model="bevholt", draws=6, fcv=0, blim=2000, f_grid="0.02:0.06:0.002")
    assert result.value("Fmsy_uncapped") == approx(f[yields.argmax()], rel=0.02)
    assert result.value("Flim") == approx(np.interp(-2000, -ssb, f), rel=0.025)
    assert result.row("Flim")["status"] == "ok" and any("lengthened" in method for method in result.notes.methods)


def test_a_fixed_length_that_is_too_short_is_kept_and_weak():
    options = {"model": "bevholt", "draws": 6, "fcv": 0, "blim": 2000, "f_grid": "0.02:0.07:0.005"}
    result = analyse("advice", long_lived(), projection_years=200, **options)
    assert result.row("Fmsy_uncapped")["status"] == "weak" and "not settled in 200" in result.row("Flim")["note"]
    assert any("Leave out --projection-years" in warning for warning in result.notes.warnings)


def test_where_recruitment_rises_throughout_blim_is_not_bloss():
    stock = on_curve(lambda ssb: 0.3 * ssb, np.linspace(2000, 12000, 25), noise=0)
    row = analyse("advice", stock, **COARSE).row("Blim")
    assert (row["value"], row["status"]) == (approx(12000), "weak") and "type 3" in row["note"]
    assert analyse("advice", stock, blim_type=5, **COARSE).row("Blim")["status"] == "weak"


def test_fpa_above_flim_is_explained():
    result = analyse("advice", write_assessment(), blim=200, bpa=700, **QUICK)
    assert result.value("Fpa") > result.value("Flim") and "above Flim, because" in result.row("Fpa")["note"]
    assert any("above Flim" in method for method in result.notes.methods)


def test_a_closed_year_is_left_out_of_the_selectivity_years():
    table = assessment()
    closed = write_assessment(table.assign(f=table["f"].where(table["year"] != 2016, 0)))
    skipping = {"settings.selectivity_years": [year for year in range(2010, 2020) if year != 2016]}
    result = analyse("advice", closed, blim=300, **COARSE)
    expected = analyse("advice", write_assessment(), skipping, blim=300, **COARSE)
    medians = [each.tables["quantiles"]["p50"].to_numpy() for each in (result, expected)]
    assert medians[0] == approx(medians[1], rel=0.01)


def test_chosen_years_that_were_all_closed_are_refused_under_their_own_name():
    table = assessment()
    closed = write_assessment(
        table.assign(f=table["f"].where(table["year"] != 2016, 0)), advice={"selectivity_years": 2016}
    )
    assert "advice.selectivity_years takes the place" in refusal("advice", closed)
    assert analyse("advice", closed, {"advice.selectivity_years": 2015}, **COARSE).value("Fmsy_uncapped") > 0


def test_fish_that_spawn_before_they_recruit_count_in_the_stock():
    at_age = {"f": [0, 0.3, 0.3], "maturity": [0.5, 1, 1]}
    stock = write_stock(
        ages={"fbar": [2, 3]},
        at_age=at_age,
        stock_recruit={"recruit_age": 2, "parameters": {"bevholt": {"a": 1000, "b": 500}}},
    )
    options = {"given_curves": True, "recruitment_sd": 0, "fcv": 0, "draws": 2, "keep_years": 2, "blim": 500}
    scan = analyse("advice", stock, f_grid="0:0.4:0.4", **options).tables["quantiles"]
    survival = np.exp(-0.2 - np.array([0, 0.4]))
    spr = 0.5 * np.exp(0.2) + 2 + 3 * survival / (1 - survival)
    assert select(scan, run="advice error", variable="ssb")["p50"].to_numpy() == approx(1000 * spr - 500, rel=1e-4)


def test_a_gap_among_the_resampled_years_takes_the_mean_of_the_others():
    table = assessment()
    cell = (table["year"] == 2014) & (table["age"] == 3)
    mean = table["stock_weight"][(table["year"] >= 2010) & (table["age"] == 3) & ~cell].mean()
    with_gap, filled = (
        analyse(
            "advice", write_assessment(table.assign(catch_weight=table["stock_weight"].mask(cell, value))), **COARSE
        )
        for value in (np.nan, mean)
    )
    assert with_gap.tables["quantiles"]["p50"].to_numpy() == approx(filled.tables["quantiles"]["p50"].to_numpy())
    assert any("catch_weight" in warning and "2014" in warning for warning in with_gap.notes.warnings)


def test_under_depensation_the_stock_collapses_where_its_stable_equilibrium_vanishes():
    """With c = 2, that is where SPR = 2b/a."""
    stock = write_stock(stock_recruit={"parameters": {"depensatory": {"a": 1000, "b": 2000, "c": 2}}})
    f = np.linspace(0, 1, 10001)
    survival = np.exp(-0.2 - f)
    crash = np.interp(-4, -(2 * survival + 3 * survival**2 / (1 - survival)), f)
    options = {"given_curves": True, "recruitment_sd": 0, "fcv": 0, "draws": 2, "keep_years": 2, "blim": 1000}
    assert analyse("advice", stock, **options).value("Flim") == approx(crash, rel=0.03)


def test_a_fitted_depensatory_curve_joins_the_average():
    stock = on_curve(lambda ssb: 1000 / (1 + (2000 / ssb) ** 3), np.linspace(800, 9000, 30))
    result = analyse("advice", stock, model=["depensatory", "bevholt"], blim=2500, **QUICK)
    assert result.value("weight", model="depensatory") > 0.9 and 0 < result.value("Fmsy") < result.value("Flim")


@pytest.mark.parametrize("bycatch", [{}, {"bycatch_f": [0.05, 0.02, 0], "bycatch_weight": [1, 1, 2]}])
def test_groups_and_bycatch_settle_on_the_equilibrium_of_brp(bycatch):
    male = {"f": [0.06, 0.1, 0.2], "m": 0.35, "stock_weight": [1, 1.5, 2], "maturity": [0, 0, 0]}
    groups = {"female": {"recruit_share": 0.6}, "male": {"recruit_share": 0.4, "at_age": male}}
    curve = {"parameters": {"beverton-holt": {"a": 1000, "b": 500}}}
    stock, grid = write_stock(groups=groups, stock_recruit=curve, at_age=bycatch), "0:0.4:0.1"
    options = {"given_curves": True, "recruitment_sd": 0, "fcv": 0, "draws": 2, "keep_years": 2, "blim": 500}
    scan = select(analyse("advice", stock, f_grid=grid, **options).tables["quantiles"], run="advice error")
    equilibrium = analyse("brp", stock, f_grid=grid).tables["equilibrium"]
    for variable, column in (("ssb", "spawners"), ("landings", "yield")):
        assert select(scan, variable=variable)["p50"].to_numpy() == approx(equilibrium[column].to_numpy(), rel=2e-4)
