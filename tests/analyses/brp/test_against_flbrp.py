"""Ten real assessments, against the exact solutions that FLBRP's answers were checked with."""

import json

import numpy as np
import pytest
from pytest import approx

from fishrp.result import select
from tests.helpers import PEER_STOCKS, analyse, cli, peer_results, peer_stock, saved

MODELS = {"ricker": "ricker", "bevholt": "beverton-holt", "segreg": "hockey-stick", "shepherd": "shepherd"}
POINTS = {"fmsy": "Fmsy", "msy": "MSY", "bmsy": "Bmsy", "rmsy": "Rmsy", "b0": "B0", "fcrash": "Fcrash"}


def assert_matches(row, expected):
    if expected["exact"] is None:
        assert row["status"] == "undefined" and row["note"], row
    else:
        assert row["value"] == approx(expected["exact"], rel=1e-5), row


@pytest.mark.parametrize("kind", ["landings", "catch"])
@pytest.mark.parametrize("name", PEER_STOCKS)
def test_the_command_gives_the_exact_reference_points(name, kind):
    expected = peer_results(name)
    own = expected[f"yield_{kind}"]
    for cases in (list(MODELS), ["shepherd_c2"]):
        curves = {case.removesuffix("_c2"): own["msy"][case] for case in cases}
        parameters = json.dumps({model: curve["params"] for model, curve in curves.items()})
        settings = ["--set", f"settings.yield={kind}", "--set", f"stock_recruit.parameters={parameters}"]
        assert cli("brp", peer_stock(name), *settings, "--no-figures", "--uncertainty", "none").code == 0
        result = saved(f"results/{name}/brp")
        for model, curve in curves.items():
            for key, quantity in POINTS.items():
                assert_matches(result.row(quantity, model=MODELS[model]), curve[key])
    assert_matches(result.row("F0.1"), own["f01"])
    assert_matches(result.row("Fmax"), own["fmax"])
    for percent, point in expected["f_spr"].items():
        assert_matches(result.row(f"F{percent}%"), point)
    for key, point in expected["f_replacement"].items():
        assert_matches(result.row(key.capitalize()), point)
    past = result.tables["history"].set_index("year").loc[expected["series"]["year"]]
    assert list(past["SSB"]) == approx(expected["series"]["ssb"], rel=1e-8)
    assert list(past["fbar"]) == approx(expected["series"]["fbar"], rel=1e-8)
    curves = result.tables["per_recruit"].set_index("f").loc[own["per_recruit"]["fbar"]]
    assert list(curves["spr"]) == approx(own["per_recruit"]["spr"], rel=1e-8)
    assert list(curves["ypr"]) == approx(own["per_recruit"]["ypr"], rel=1e-8)


@pytest.mark.parametrize("name", PEER_STOCKS)
def test_every_fit_reaches_the_global_optimum_and_boundary_fits_are_weak(name):
    result = analyse("fit-sr", peer_stock(name), model=list(MODELS), uncertainty="none")
    for key, model in MODELS.items():
        best = peer_results(name)["sr_fits"][key]["best"]
        assert result.value("loglik", model=model) >= best["loglik"] - 1e-4
        assert result.value("a", model=model) > 0 and result.value("b", model=model) > 0
        assert (result.row("a", model=model)["status"] == "weak") == best["status"].startswith("boundary"), model


@pytest.mark.parametrize("name", ["ple4", "cod-eb", "her-ns"])
@pytest.mark.parametrize("key", ["ricker", "bevholt"])
def test_posterior_quantiles_match_the_quadrature_that_jags_was_checked_with(name, key):
    jags = peer_results(name, "jags")
    expected = jags["models"][key]
    priors = {"stock_recruit.priors": {key: {"log_a_mean": 0, "b_max": expected["upper"]}}}
    result = analyse("fit-sr", peer_stock(name), priors, model=key, uncertainty="bayes", draws=40_000)
    draws = select(result.tables["draws"], model=MODELS[key]).assign(loga=lambda table: np.log(table["a"]))
    for parameter, quantiles in expected["quadrature"]["quantiles"].items():
        gaps = np.quantile(draws[parameter], jags["quantile_levels"]) - quantiles
        assert np.abs(gaps).max() < 0.05 * expected["posterior"][parameter]["sd"], parameter
