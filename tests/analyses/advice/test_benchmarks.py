"""The choices that working groups make at a benchmark, typed or kept in the advice section."""

import os
from pathlib import Path

import joblib
import numpy as np
import pandas as pd
import pytest
from pytest import approx

from fishrp.analyses.advice import sequence
from fishrp.result import select
from tests.helpers import analyse, assessment, cli, contents, program, reference, refusal, write_assessment, write_stock

QUICK = {"draws": 40, "projection_years": 60, "keep_years": 20}
COARSE = QUICK | {"f_grid": "0:1.5:0.25"}
CURVE = {"parameters": {"beverton-holt": {"a": 1000, "b": 2000}}}
WITHOUT_CHANCE = {"given_curves": True, "recruitment_sd": 0, "fcv": 0, "draws": 2, "keep_years": 2}


def observed():
    """SSB and the recruits that it gave, by year class."""
    table = assessment()
    ssb = (table["n"] * table["stock_weight"] * table["maturity"]).groupby(table["year"]).sum()
    return pd.DataFrame({"ssb": ssb, "recruits": table[table["age"] == 1].set_index("year")["n"].shift(-1)})


def stock_t_equilibrium(f):
    """SSB and yield of stock T on CURVE."""
    survival = np.exp(-0.2 - f)
    spr = 2 * survival + 3 * survival**2 / (1 - survival)
    ssb = 1000 * spr - 2000
    return ssb, ssb / spr * (1 + spr) * f / (f + 0.2) * (1 - survival)


def scan(result, run):
    return select(result.tables["quantiles"], run=run).reset_index(drop=True)


def test_western_horse_mackerel_gives_its_published_points():
    source = reference("faults", "advice-no-breakpoint-at-blim", "whom.rds")
    assert cli("init", source, "-o", "whom.yaml").code == 0
    section = {"blim": 834480, "bpa": 1168272, "model": "segreg", "breakpoint": "Blim", "no_autocorrelation": True}
    result = analyse("advice", "whom.yaml", {"advice": section}, draws=300)
    for quantity, published in {"Flim": 0.110, "Fmsy_uncapped": 0.091, "Fp05": 0.081}.items():
        assert result.value(quantity) == approx(published, rel=0.08)


def test_a_given_curve_without_chance_gives_the_equilibrium_points():
    result = analyse("advice", write_stock(stock_recruit=CURVE), blim=stock_t_equilibrium(0.3)[0], **WITHOUT_CHANCE)
    f = np.linspace(0.01, 0.6, 5901)
    ssb, yields = stock_t_equilibrium(f)
    assert result.value("Fmsy_uncapped") == approx(f[yields.argmax()], rel=0.01)
    assert (result.value("MSY"), result.value("Bmsy")) == approx((yields.max(), ssb[yields.argmax()]), rel=0.01)
    assert result.value("Flim") == approx(0.3, rel=0.02)


def test_a_stock_with_only_a_given_curve_passes_check_and_is_told_how_to_run():
    stock = write_stock(stock_recruit=CURVE)
    assert cli("check", stock).code == 0 and "--given-curves" in refusal("advice", stock)


def test_a_given_sd_is_that_of_the_recruits():
    flat = write_stock(stock_recruit={"parameters": {"hockey-stick": {"a": 1000, "b": 1}}})
    options = {"given_curves": True, "blim": 100, "f_grid": "0:0.2:0.1", "draws": 300, "projection_years": 60}
    assert "recruitment_sd" in refusal("advice", flat, **options)
    row = select(analyse("advice", flat, recruitment_sd=0.5, **options).tables["quantiles"], variable="recruits").iloc[
        0
    ]
    assert (row["p50"], np.log(row["p95"] / row["p05"]) / 3.29) == approx((1000, 0.5), rel=0.03)


def test_a_given_autocorrelation_widens_the_spread_of_ssb():
    results = [analyse("advice", write_assessment(), blim=300, rho=rho, **COARSE) for rho in (0, 0.8)]
    narrow, wide = (select(each.tables["quantiles"], variable="ssb", f=0.5).iloc[0] for each in results)
    assert wide["p95"] / wide["p05"] > 1.2 * narrow["p95"] / narrow["p05"]
    independent = analyse("advice", write_assessment(), blim=300, no_autocorrelation=True, **COARSE)
    assert independent.tables["quantiles"].equals(results[0].tables["quantiles"])


@pytest.mark.parametrize("setting", ["blim", "Bloss", 650])
def test_a_fixed_breakpoint_is_where_the_curve_levels_off(setting):
    breakpoint = {"blim": 500, "Bloss": observed()["ssb"].min(), 650: 650}[setting]
    curve = analyse("advice", write_assessment(), blim=500, model="segreg", breakpoint=setting, **COARSE).tables[
        "fitted"
    ]
    slopes = curve["recruits"] / np.minimum(curve["spawners"], breakpoint)
    assert slopes.to_numpy() == approx(slopes[0])


def test_a_fixed_breakpoint_can_be_averaged_with_other_curves():
    result = analyse("advice", write_assessment(), blim=500, model=["ricker", "segreg"], breakpoint="blim", **COARSE)
    assert 0 < result.value("weight", model="hockey-stick") < 1


@pytest.mark.parametrize(
    ("for_flim", "for_all"),
    [
        ({"flim_model": "ricker"}, {"model": "ricker"}),
        ({"flim_hockey_stick": True}, {"model": "segreg", "breakpoint": "blim"}),
        ({"flim_years": "2000-2018"}, {"years": "2000-2018"}),
        ({"flim_biology_years": "1990-1994"}, {"biology_years": "1990-1994"}),
        ({"flim_average": "both"}, {"average_biology": True, "average_selectivity": True}),
    ],
)
def test_the_flim_step_alone_takes_its_own_settings(for_flim, for_all):
    plain, mixed, changed = (
        analyse("advice", write_assessment(), blim=300, **COARSE, **options) for options in ({}, for_flim, for_all)
    )
    assert mixed.value("Flim") == changed.value("Flim") != plain.value("Flim")
    assert len(scan(plain, "no error or trigger"))
    assert scan(mixed, "advice error and trigger").equals(scan(plain, "advice error and trigger"))


def test_blim_can_come_from_other_years_than_the_fit():
    result = analyse("advice", write_assessment(), blim_type=5, blim_years="1997-2003", years="2004-2018", **COARSE)
    assert result.value("Blim") == approx(observed()["ssb"].loc[1997:2003].min())
    assert result.tables["stock_recruit"]["year"].tolist() == list(range(2004, 2019))


def test_blim_as_the_mean_of_the_lowest_stocks_with_good_recruitment():
    pairs = observed().dropna()
    expected = pairs[pairs["recruits"] > pairs["recruits"].median()]["ssb"].nsmallest(3).mean()
    assert analyse("advice", write_assessment(), blim_mean_of=3, **COARSE).value("Blim") == approx(expected)


def test_blim_as_a_share_of_b0_or_bmsy():
    stock, options = write_stock(stock_recruit=CURVE), WITHOUT_CHANCE | {"f_grid": "0:1:0.5", "projection_years": 9}
    ssb, yields = stock_t_equilibrium(np.linspace(0, 0.6, 60001))
    assert analyse("advice", stock, blim_b0=0.2, **options).value("Blim") == approx(0.2 * ssb[0])
    half_bmsy = approx(0.5 * ssb[yields.argmax()], rel=1e-4)
    assert analyse("advice", stock, blim_bmsy=0.5, **options).value("Blim") == half_bmsy
    assert analyse("advice", stock, {"management.Blim": "0.5 Bmsy"}, **options).value("Blim") == half_bmsy


def test_fpa_from_flim_caps_fmsy():
    result = analyse("advice", write_assessment(), blim=600, fpa_from_flim=True, sigma_f=0.4, **QUICK)
    assert result.value("Fpa") == approx(result.value("Flim") * np.exp(-1.645 * 0.4))
    assert result.value("Fmsy") == result.value("Fpa") < result.value("Fmsy_uncapped")


def test_the_fifth_percentile_is_adopted_in_the_same_run():
    stock = write_assessment()
    first = analyse("advice", stock, blim=150, btrigger_in_force=240, **QUICK)
    candidates = first.tables["btrigger_candidates"].set_index("candidate")["btrigger"]
    percentile, buffer = first.value("Bmsy_p05_uncapped"), np.exp(1.645 * 0.2)
    assert candidates.tolist() == approx([150 * buffer, percentile, 240, observed()["ssb"].iloc[-1] / buffer])
    adopted, second = (analyse("advice", stock, blim=150, btrigger=each, **QUICK) for each in ("p05", percentile))
    assert adopted.value("MSY_Btrigger") == percentile
    assert adopted.value("Fp05") == second.value("Fp05") > first.value("Fp05")
    assert analyse("advice", stock, blim=150, bpa=2000, btrigger="p05", **QUICK).value("MSY_Btrigger") == 2000


def test_the_assessments_sd_of_ln_ssb_gives_bpa_unless_sigma_is_declared():
    stock = write_assessment(ssb_log_sd=0.1)
    assert analyse("advice", stock, blim=300, **COARSE).value("Bpa") == approx(300 * np.exp(0.1645))
    assert analyse("advice", stock, {"advice.sigma": 0.3}, blim=300, **COARSE).value("Bpa") == approx(491.412, abs=0.01)


def test_the_section_gives_what_the_same_options_give_and_they_outrank_it():
    choices = COARSE | {"blim_mean_of": 2, "model": ["ricker", "segreg"], "breakpoint": "blim", "rho": 0.3}
    choices |= {"flim_breakpoint": "free", "selectivity_years": "2015-2019", "fcv": 0.3, "fpa_from_flim": True}
    typed, on_record = analyse("advice", write_assessment(), **choices), write_assessment(advice=choices)
    assert analyse("advice", on_record).summary.equals(typed.summary)
    assert analyse("advice", on_record, blim=333, no_autocorrelation=True).value("Blim") == 333


def test_the_advice_sheet_and_a_terminal_of_one_screen():
    ran = cli("advice", write_assessment(), "--draws", 60, "--blim", 300.4, "--no-figures", "--report")
    sheet = pd.read_csv("results/made/advice/reference_points.csv", dtype=str).set_index("point")
    assert sheet.loc["Blim", "value"] == "300" and sheet["technical_basis"].str.endswith(".").all()
    assert {"MSY Btrigger", "FMSY", "Blim", "Bpa", "Flim", "Fpa"} <= set(sheet.index)
    report = Path("results/made/advice/report.html").read_text(encoding="utf-8")
    assert all(title in report and title not in ran.out for title in ("Reference points", "Steps", "Blim candidates"))
    assert len(ran.out.splitlines()) <= 27


def test_the_bytes_are_the_same_on_any_number_of_cores(monkeypatch):
    monkeypatch.setattr(sequence, "_CELLS_WORTH_WORKERS", 0)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0, 1, 2}, raising=False)
    stock = write_assessment(advice=QUICK | {"blim": 300, "btrigger": "p05"})
    for cores in (1, 2, 3):
        assert cli("advice", stock, "--no-figures", "-j", cores, "-o", cores).code == 0
    assert contents("1", "*.csv") == contents("2", "*.csv") == contents("3", "*.csv") != {}


@pytest.mark.skipif(joblib.cpu_count() < 2, reason="-j is held to the one core that there is")
def test_the_bytes_are_the_same_when_the_workers_that_draw_share_the_scans():
    stock = write_assessment(advice={"draws": 500, "blim": 300})
    for cores in (1, 2):
        assert program("advice", stock, "-j", cores, "-o", cores).code == 0
    for pattern in ("*.csv", "*.png"):
        assert contents("1", pattern) == contents("2", pattern) != {}


@pytest.mark.parametrize(
    ("section", "options", "words", "remedy"),
    [
        ({}, {"breakpoint": "blim", "model": "ricker"}, "add --model hockey-stick", {"model": ["ricker", "segreg"]}),
        ({"model": "ricker"}, {"breakpoint": 400}, "Add --model hockey-stick", {"model": "hockey-stick"}),
        ({}, {"blim_b0": 0.2, "breakpoint": "blim"}, "Set --breakpoint to bloss", {"breakpoint": "bloss"}),
        ({}, {"blim_mean_of": 20}, "lower --good-percentile", {"good_percentile": 10}),
        ({"years": "1950-1960"}, {}, "advice.years picks none of the year classes 1990-2018", {"years": "1990-2018"}),
        (
            {},
            {"flim_biology_years": "1950-1995"},
            "--flim-biology-years asks for 1950",
            {"flim_biology_years": "1990-"},
        ),
        ({}, {"flim_model": "ricker", "flim_breakpoint": 9}, "add --flim-model hockey-stick", {"flim_model": "segreg"}),
        ({"blim": 300, "blim_b0": 0.2}, {}, "both set Blim", None),
        ({}, {"given_curves": True}, "stock_recruit:", None),
        ({}, {"breakpoint": "bpa"}, "a stock size above zero, or blim", {"breakpoint": "blim"}),
    ],
)
def test_choices_that_cannot_be_run_are_refused_with_a_remedy_that_works(section, options, words, remedy):
    stock = write_assessment(advice=section | COARSE)
    assert words in refusal("advice", stock, **options)
    if remedy:
        assert analyse("advice", stock, **options | remedy).value("Blim") > 0


def test_a_choice_that_does_nothing_is_named():
    stock = write_assessment(advice=COARSE | {"blim": 300, "breakpoint": "blim", "sigma_f": 0.3})
    notes = analyse("advice", stock, model="ricker", recruitment_sd=0.4, good_percentile=60).notes
    for unused in ("advice.breakpoint", "advice.sigma_f"):
        assert any(f"{unused} is not used" in method for method in notes.methods)
    for unused in ("--recruitment-sd", "--good-percentile"):
        assert any(f"{unused} is not used" in warning for warning in notes.warnings)
