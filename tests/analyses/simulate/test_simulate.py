"""Rochet's self-regenerating population, against her numbers and an independent solution of her model."""

from functools import cache

import numpy as np
import pytest
from pytest import approx

from fishrp.result import select
from tests.helpers import analyse, peer_stock, refusal, write_assessment

LIFE_HISTORY = {
    "fecundity": {"a": 3.356, "b": 2.732},
    "length_weight": {"a": 0.0089, "b": 3.053},
    "egg_weight": 3.5e-6,
    "recruit_weight_sd": 0.004,
    "early_life": {"incubation_days": 18, "m": 0.25, "r": 0.2, "p": 0.38},
}


@cache
def every_set(stock):
    return analyse("simulate", stock, scenario="all", draws=21)


@pytest.mark.parametrize(
    ("stock", "f", "thresholds"),
    [
        ("cod", 0.6383, (703_631_431, 818_522_160)),
        ("sole", 0.4729, (241_830_858, 285_634_113)),
        ("sardine", 0.7044, (12_011_217_184, 13_718_785_797)),
    ],
)
def test_reference_f_and_thresholds_to_the_nearest_fish(stock, f, thresholds):
    result = every_set(stock)
    assert result.value("Fsq") == approx(f, abs=5e-5)
    assert [1000 * result.value(f"threshold_{end}") for end in ("low", "high")] == approx(thresholds, abs=1)


@pytest.mark.parametrize(
    ("stock", "expected"),
    [
        ("cod", [(1.5412, 3.7951, 1.29), (84.55, 80.72, 69.40), (9.611, 9.960, 10.887), (0.4684, 0.5231, 0.7152)]),
        ("sole", [(0.0663, 0.1820, 0.0805), (29.96, 29.19, 26.49), (4.374, 4.407, 4.492), (0.3064, 0.3304, 0.3955)]),
        ("sardine", [(5.077,) * 3, (16.20, 15.91, 15.07), (0.1310, 0.1336, 0.1399), (0.0424, 0.0448, 0.0505)]),
    ],
)
def test_traits_at_each_level(stock, expected):
    levels = select(every_set(stock).tables["levels"], scenario="set-1")
    for column, values in zip(("fecundity_a", "length_at_maturity", "VSPR", "CSPR"), expected, strict=True):
        assert list(levels[column]) == approx(values, rel=4e-4, abs=5e-5)


@pytest.mark.parametrize(
    ("stock", "scenario", "ratios"),
    [
        ("cod", "set-1", (0.17, 0.63, 1.14)),
        ("cod", "set-2", (0.52, 1.74, 3.06)),
        ("cod", "set-4", (0.25, 0.88, 1.57)),
        ("cod", "set-5", (0.31, 1.18, 2.20)),
        ("sole", "set-1", (0.24, 0.75, 1.09)),
        ("sole", "set-2", (0.21, 0.66, 0.95)),
        ("sole", "set-3", (0.28, 0.81, 1.14)),
        ("sardine", "set-1", (0.61, 0.66, 1.70)),
        ("sardine", "set-2", (0.54, 0.58, 1.51)),
        ("sardine", "set-3", (0.61, 0.62, 1.58)),
    ],
)
def test_replacement_ratios(stock, scenario, ratios):
    found = [every_set(stock).value(f"replacement_ratio_{level}", scenario=scenario) for level in (1, 2, 3)]
    assert found == approx(ratios, abs=0.0051)


def test_mean_levels_of_the_twelve_cod_sets():
    expected = (2.75, 1.55, 2.75, 2.32, 1.99, 2.74, 2.73, 1.39, 2.72, 2.15, 1.74, 2.76)
    assert list(select(every_set("cod").summary, quantity="mean_level")["value"]) == approx(expected, abs=0.02)


def test_without_noise_cod_cycles_through_all_levels_in_twenty_years():
    result = analyse("simulate", "cod", {"simulation.scenarios.set-1.early_life.q": 0.055}, scenario="set-1", draws=1)
    run = result.tables["trajectories"]
    assert result.value("cycle_years") == approx(20, abs=2.5) and set(run["level"]) == {1, 2, 3}
    assert result.value("mean_level") == approx(2.475)
    assert (run["recruits"].min(), run["recruits"].max()) == approx((191e3, 526e3), rel=0.005)
    assert [result.value(f"replacement_ratio_{level}") for level in (1, 2, 3)] == approx((0.21, 0.78, 1.43), abs=0.005)


def test_cohort_ssb_is_not_proportional_to_recruits_under_the_cohort_effect():
    assert every_set("cod").value("cohort_slope", scenario="set-4") == approx(0.64, abs=0.03)
    assert every_set("cod").value("cohort_slope", scenario="set-10") == approx(0.99, abs=0.02)
    assert every_set("sole").value("cohort_slope", scenario="set-1") == approx(0.70, abs=0.03)
    assert every_set("sardine").value("cohort_slope", scenario="set-3") == approx(0.68, abs=0.03)


def test_density_dependent_growth_sharply_lowers_virgin_spr():
    assert every_set("cod").value("VSPR", scenario="set-7") == approx(4.06, abs=0.005)
    assert "no growth rate" in refusal("simulate", "sardine", {"simulation.density_dependent_growth": True})


@pytest.mark.parametrize("stock", ["cod", "sole", "sardine"])
def test_with_density_dependence_off_spr_is_that_of_the_spr_command(stock):
    off = {"simulation.density_dependence": False, "simulation.variability": False, "simulation.slopes": None}
    off["at_age.f_before_spawning"] = off["at_age.m_before_spawning"] = 0.3
    result, classical = analyse("simulate", stock, off, draws=1, f_grid="0:3:0.02"), analyse("spr", stock, off)
    scenario = result.summary["scenario"][0]
    for own, other in (("VSPR", "SPR0"), ("CSPR", "SPRsq")):
        row = result.row(own, scenario=scenario)
        assert [row["lower"], row["value"], row["upper"]] == approx([classical.value(other)] * 3, rel=1e-12)
    assert result.value("Fmed", scenario=scenario) == approx(classical.value("Fmed"), rel=1e-3)


def test_the_stock_stays_at_an_equilibrium_that_replaces_itself():
    off = {"simulation.density_dependence": False, "simulation.variability": False, "simulation.effect": "year"}
    result = analyse("simulate", "sole", off, draws=1, calibrate=True)
    assert result.value("replacement_ratio_3") == approx(1, abs=1e-4)
    assert list(result.tables["trajectories"]["recruits"]) == approx([50_388] * 80, rel=2e-3)


def test_table_2():
    table = analyse("simulate", "cod", sensitivity=True, draws=41, f_grid="0:1:1").tables["sensitivity"]
    for outcome, expected in (("growth", (-46, 700, 17, -11, 600)), ("extinction", (15, -2200, -5, 4, -50))):
        gaps = np.abs(select(table, outcome=outcome)["percent_change"].to_numpy() - expected)
        assert (gaps <= (1, 50, 1, 1, 10)).all()


def test_rounding_to_the_grid_gives_the_ranges_of_table_3():
    result = analyse("simulate", "sole", round_to_grid=True, draws=21)
    for quantity, ends in (
        ("Flow", (0.43, 0.47)),
        ("Fmed", (0.61, 0.66)),
        ("Fhigh", (0.76, 0.85)),
        ("F30%", (0.14, 0.14)),
    ):
        assert result.row(quantity, scenario="set-1")[["lower", "upper"]].tolist() == approx(ends, abs=0.0051)


def test_a_population_that_dies_out_says_so():
    row = every_set("sole").row("CSPR", scenario="set-2")
    assert row["status"] == "weak" and "dies out" in row["note"]


@pytest.mark.parametrize(
    ("q", "words"), [(1e-6, "grows without bound"), (0.1, "grows without bound"), (0.2, "dies out"), (50, "dies out")]
)
def test_a_runaway_population_has_no_ranges_and_no_overflow(q, words):
    result = analyse("simulate", "cod", {"simulation.scenarios.set-4.early_life.q": q}, draws=3)
    rows = select(result.summary, scenario="set-4")
    assert result.row("CSPR", scenario="set-4")["status"] == "undefined" and words in result.notes.warnings[0]
    assert np.isfinite(rows[rows["status"] != "undefined"]["value"]).all()


def test_other_readings_of_the_fecundity_row():
    for reading, level in (("one-plus", 1.87), ("exponential", 1.89), ("multiply", 1.0)):
        result = analyse("simulate", "cod", {"simulation.fecundity_reading": reading}, draws=40, f_grid="0:1:1")
        assert result.value("mean_level") == approx(level, abs=0.02)


def test_q_can_be_calibrated_to_a_printed_mean_level():
    result = analyse("simulate", "sole", scenario="set-2", target_level=2.675, draws=40, f_grid="0:1:1")
    assert result.value("q") == approx(0.0790, abs=1e-4) and "calibrated" in result.row("q")["note"]


@pytest.mark.parametrize("name", ["ple4", "made"])
def test_any_stock_can_be_simulated_with_a_stated_life_history(name):
    """North Sea plaice's fecundity is Rochet's for 1977-85; the other inputs are round assumptions."""
    stock = peer_stock(name) if name == "ple4" else write_assessment()
    assert "--calibrate" in refusal("simulate", stock, {"simulation": LIFE_HISTORY})
    result = analyse("simulate", stock, {"simulation": LIFE_HISTORY}, calibrate=True, draws=20)
    assert result.value("mean_recruits") == approx(result.tables["stock_recruit"]["recruits"].mean(), rel=0.01)
    assert result.value("replacement_ratio_1") < 1 and result.value("CSPR", scenario="") > 0
    assert "calibrated" in result.row("q")["note"] and any("thresholds" in text for text in result.notes.defaults)


def test_a_scenario_does_not_depend_on_what_runs_beside_it():
    alone = analyse("simulate", "cod", scenario="set-10", draws=21)
    for quantity in ("mean_level", "CSPR", "Fmed"):
        assert alone.value(quantity, scenario="set-10") == approx(
            every_set("cod").value(quantity, scenario="set-10"), rel=1e-12
        )


@pytest.mark.parametrize("variability", [False, True])
def test_a_steady_calibrated_population_is_not_said_to_die_out(variability):
    overrides = {"simulation.variability": variability}
    result = analyse("simulate", "sole", overrides, calibrate=True, draws=10, f_grid="0:1:1")
    assert result.value("replacement_ratio_3") == approx(1, abs=0.01)
    assert not result.notes.warnings and result.row("CSPR", scenario="set-1")["status"] == "ok"


def test_replacement_points_from_a_short_series_are_weak():
    result = analyse("simulate", "cod", {"stock_recruit.years": "1990-1997"}, draws=1)
    for scenario in ("set-4", "classical"):
        assert "only 8 years" in result.row("Fmed", scenario=scenario)["note"]
        assert result.row("CSPR", scenario=scenario)["status"] == "ok"


def test_without_its_section_it_points_to_density():
    assert "fishrp density" in refusal("simulate", "icelandic-cod")


def test_calibrating_as_the_warning_advises_gives_a_regulated_population():
    options = {"scenario": "set-2", "draws": 10, "f_grid": "0:1:1"}
    assert "--calibrate" in analyse("simulate", "sole", **options).notes.warnings[0]
    result = analyse("simulate", "sole", calibrate=True, **options)
    assert result.notes.warnings == [] and result.row("CSPR", scenario="set-2")["status"] == "ok"
    assert result.value("mean_recruits") == approx(50388, rel=0.05)
