"""The ICES sequence, against EqSim and on cases with known answers."""

import numpy as np
import pytest
from pytest import approx

from fishrp.models.projection.scan_points import capped, msy_range
from fishrp.output.headline import ices_rounded
from fishrp.result import select
from tests.helpers import analyse, assessment, peer_results, peer_stock, refusal, write_assessment

QUICK = {"draws": 120, "projection_years": 80, "keep_years": 30}


@pytest.mark.parametrize("name", ["ple4", "cod-ns", "sai-ns"])
def test_agreement_with_eqsim(name):
    eqsim = peer_results(name, "eqsim")
    result = analyse("advice", peer_stock(name), blim=eqsim["settings"]["Blim"], bpa=eqsim["settings"]["Bpa"])
    for seed in eqsim["seeds"]:
        runs = {run: own["summary"] for run, own in seed["runs"].items()}
        assert result.value("Fmsy_uncapped") == approx(runs["no_btrigger"]["fmsy_median_landings_loess"], abs=0.02)
        for end in ("lower", "upper"):
            expected = runs["no_btrigger"][f"f{end}_median_landings_loess"]
            assert result.value(f"Fmsy_{end}_uncapped") == approx(expected, rel=0.08)
        assert result.value("Fp05") == approx(runs["with_btrigger"]["fp05"], rel=0.05)
        assert result.value("Flim") == approx(runs["no_error_no_btrigger"]["f50"], rel=0.05)


@pytest.mark.parametrize("stock", ["cod", "icelandic-cod"])
def test_bundled_stocks_need_no_options_and_warn_that_blim_is_assumed(stock):
    result = analyse("advice", stock)
    assert result.value("Fmsy_lower") < result.value("Fmsy") <= result.value("Fmsy_upper") <= result.value("Fpa")
    assert result.value("Bpa") == result.value("MSY_Btrigger") == approx(result.value("Blim") * np.exp(1.645 * 0.2))
    assert any("Blim" in warning for warning in result.notes.warnings)
    for quantity in ("Blim", "Bpa", "Flim", "Fp05", "Fmsy"):
        assert "not declared" in result.row(quantity)["note"]
    assert "not declared" not in result.row("Fmsy_uncapped")["note"]
    assert result.tables["model_weights"]["weight"].sum() == approx(1)
    assert set(result.tables["quantiles"]["variable"]) == {"ssb", "recruits", "landings", "catch", "realised_f"}


def test_each_stock_type_gives_its_blim():
    pairs = analyse("fit-sr", "cod", model="segreg", draws=2)
    table = pairs.tables["stock_recruit"]
    lowest, large = table["spawners"].min(), table[table["recruits"] > table["recruits"].quantile(0.9)]
    expected = {1: large["spawners"].min(), 2: pairs.value("b"), 5: lowest, 6: lowest / np.exp(1.645 * 0.2)}
    for kind, blim in expected.items():
        result = analyse("advice", "cod", blim_type=kind, f_grid="0:1:0.5", **QUICK)
        assert result.value("Blim") == approx(blim) and not result.notes.warnings
    assert result.value("Bpa") == approx(lowest)
    assert "--blim" in refusal("advice", "cod", blim_type=3)
    assert "below Blim" in refusal("advice", "cod", blim=100_000, bpa=90_000)


def test_options_outrank_the_points_declared_in_the_stock_file():
    declared = {"advice": {"blim": 70_000, "bpa": 150_000}}
    result = analyse("advice", "cod", declared, blim=80_000, f_grid="0:1:0.5", **QUICK)
    assert (result.value("Blim"), result.value("Bpa")) == (80_000, 150_000)


def test_a_high_blim_caps_fmsy():
    result = analyse("advice", write_assessment(), blim=850, btrigger=1, **QUICK)
    assert result.value("Fmsy") == result.value("Fmsy_upper") == result.value("Fp05") < result.value("Fmsy_uncapped")
    assert result.value("Fmsy_lower") < result.value("Fmsy") and "capped" in result.row("Fmsy")["note"]


def test_with_blim_above_b0_nothing_is_precautionary():
    result = analyse("advice", write_assessment(), blim=20_000, **QUICK)
    for quantity in ("Fp05", "Fpa", "Flim"):
        assert result.row(quantity)["status"] == "undefined" and "without fishing" in result.row(quantity)["note"]
    assert result.row("Fmsy")["status"] == "undefined" and result.row("Fmsy_uncapped")["status"] != "undefined"


def test_the_end_of_a_fixed_grid_is_never_a_result():
    result = analyse("advice", "cod", blim=70_000, f_grid="0:0.15:0.05", **QUICK)
    assert set(select(result.summary, unit="per year")["status"]) == {"undefined"}


def test_the_monte_carlo_error_matches_the_scatter_between_seeds():
    stock = write_assessment()
    runs = [analyse("advice", stock, blim=250, seed=seed, f_grid="0.1:1.5:0.07", **QUICK) for seed in range(12)]
    for quantity in ("Fp05", "Flim", "Fmsy_lower_uncapped"):
        errors = [select(run.tables["monte_carlo"], quantity=quantity)["standard_error"].item() for run in runs]
        assert 0.5 < np.std([run.value(quantity) for run in runs], ddof=1) / np.mean(errors) < 2


def test_advice_error_has_its_stationary_spread():
    table = analyse("advice", "cod", blim=70_000, f_grid="0:1:0.5", draws=400).tables["quantiles"]
    row = select(table, run="advice error", variable="realised_f", f=0.5).iloc[0]
    assert np.log(row["p95"] / row["p05"]) / (2 * 1.645) == approx(0.212 / np.sqrt(1 - 0.423**2), rel=0.03)


@pytest.mark.parametrize(
    "option", ["average_biology", "average_selectivity", "no_autocorrelation", "flim_hockey_stick", "ssb_cv"]
)
def test_each_option_changes_the_projection(option):
    table = assessment_with_changing_selectivity()
    plain, changed = (
        analyse("advice", table, blim=400, f_grid="0:1:0.25", **QUICK, **extra) for extra in ({}, {option: 1})
    )
    assert not plain.tables["quantiles"].equals(changed.tables["quantiles"])


def assessment_with_changing_selectivity():
    table = assessment()
    return write_assessment(table.assign(f=table["f"] * np.where((table["age"] == 1) & (table["year"] % 2 == 0), 2, 1)))


def test_the_range_and_its_capping_on_a_parabola():
    f = np.linspace(0, 1, 401)
    yields = f * (1 - f)
    uncapped = msy_range(f, yields)
    assert uncapped == approx((0.5, 0.5 - np.sqrt(0.0125), 0.5 + np.sqrt(0.0125)), abs=1e-4)
    assert capped(f, yields, uncapped, 0.55) == (*uncapped[:2], 0.55)
    assert capped(f, yields, uncapped, 0.3) == approx((0.3, 0.5 - np.sqrt(0.25 - 0.95 * 0.21), 0.3), abs=1e-4)


def test_ices_rounding():
    assert [ices_rounded(f) for f in (0.3649, 0.1554, 1.234, 0.0876, 0.5)] == ["0.36", "0.155", "1.23", "0.088", "0.50"]
