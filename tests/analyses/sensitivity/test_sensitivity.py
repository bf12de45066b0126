"""`sensitivity` varies what a stock allows, and each change is a run that a user could repeat."""

import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from fishrp.analyses.sensitivity.declared_sizes import same_rank
from tests.helpers import (
    PEER_STOCKS,
    analyse,
    assessment,
    cli,
    peer_stock,
    saved,
    write_assessment,
    write_series,
    write_stock,
)

SUBJECTS = {
    "Stock-recruit curve",
    "Measure of reproduction",
    "Density dependence",
    "Natural mortality",
    "Biology years",
    "Selectivity years",
    "Recruitment regime",
    "Latest year classes",
}


def effects_on(result, quantity):
    effects = result.tables["effects"]
    return effects[effects["quantity"] == quantity].set_index("change")


def test_every_change_can_be_repeated_on_the_command_line():
    stock = write_assessment()
    result = analyse("sensitivity", stock, draws=20)
    assert len(result.tables["tried"]) >= 10
    for change, _, run in result.tables["tried"].itertuples(index=False):
        command, *arguments = shlex.split(run)
        assert cli(command, stock, *arguments, "--no-figures", "-j", 1, "--force").code == 0, run
        scenario = "density-dependent" if command == "density" else ""
        repeated = saved(f"results/made/{command}").value("Fmsy", scenario=scenario)
        assert result.value("Fmsy", scenario=change) == pytest.approx(repeated, rel=1e-5, nan_ok=True), change


def test_changes_are_ranked_against_the_interval_of_the_base():
    result = analyse("sensitivity", write_assessment(), draws=50, model="ricker")
    base, effects = result.row("Fmsy", scenario="base"), effects_on(result, "Fmsy").dropna(subset="value")
    assert (np.diff(np.abs(np.log(effects["value"] / base["value"]))) <= 1e-12).all()
    outside = (effects["value"] < base["lower"]) | (effects["value"] > base["upper"])
    assert 0 < outside.sum() < len(effects)
    assert ((effects["times_interval"] > 1) == outside).all()
    assert f"“{effects.index[0]}” ({effects['percent'].iloc[0]:+.0f}%" in " ".join(result.presentation.opening)


def test_a_planted_fall_in_recruitment_is_one_of_the_changes():
    ssb = np.tile([300.0, 900, 500, 1400, 700], 8)
    noise = np.exp(np.random.default_rng(1).normal(0, 0.05, 40))
    recruits = 1000 * ssb / (200 + ssb) * noise * np.where(np.arange(40) < 25, 1, 0.5)
    result = analyse("sensitivity", write_stock(stock_recruit=write_series(ssb, recruits)), draws=10, model="bevholt")
    # The fit runs through the mean of both regimes, and with a bend this low B0 is nearly proportional to recruits.
    assert effects_on(result, "B0").loc["Recruitment as since 2025", "percent"] == pytest.approx(
        100 * (0.5 ** (25 / 40) - 1), abs=2
    )


def test_a_stock_without_a_curve_has_its_per_recruit_points_varied():
    result = analyse("sensitivity", write_stock())
    assert list(result.tables["tried"]["change"]) == ["Eggs from weight in place of SSB"]
    assert effects_on(result, "F40%")["percent"].iloc[0] < 0
    reasons = result.tables["not_tried"].set_index("change")["reason"]
    assert "numbers by year and age" in reasons["Natural mortality"]


def test_a_new_fit_is_measured_from_a_fit_and_not_from_the_given_curve():
    stock = write_assessment(stock_recruit={"parameters": {"ricker": {"a": 9, "b": 0.004}}})
    result = analyse("sensitivity", stock, draws=10)
    effects = effects_on(result, "Fmsy")
    assert effects.loc["M 20% higher", "base"] == result.value("Fmsy", scenario="Curve refitted")
    assert effects.loc["Biology of the last 5 years", "base"] == result.value("Fmsy", scenario="base")


def test_a_short_series_is_said_to_be_weak():
    result = analyse("sensitivity", write_assessment(assessment(range(2000, 2009))), draws=10, model="ricker")
    assert "That value is weak: it rests on only 8 years" in " ".join(result.presentation.opening)
    assert set(effects_on(result, "Fmsy")["status"]) <= {"weak", "undefined"}


def test_a_declared_size_keeps_its_rank():
    before, after = np.array([400.0, 100, np.nan, 200]), np.array([1200.0, 200, 5, 500])
    assert [same_rank(size, before, after) for size in (50, 200, 800)] == [100, 500, 2400]


def test_the_ices_points_are_varied_and_a_declared_blim_follows_the_stock():
    short_run = {"blim": 300, "projection_years": 40, "keep_years": 10, "f_grid": "0:2:0.2", "model": ["ricker"]}
    result = analyse("sensitivity", write_assessment(advice=short_run), advice=True, draws=10)
    blim = effects_on(result, "Blim")["value"]
    assert blim["M 20% lower"] < blim["Biology of the last 5 years"] == 300 < blim["M 20% higher"]
    assert "Eggs from weight in place of SSB" in effects_on(result, "Flim").index
    assert "Ricker curve alone" not in blim


def test_one_command_writes_the_tornado_and_a_report_that_opens_with_words():
    ran = cli("sensitivity", write_assessment(), "--draws", 10, "-j", 1)
    assert ran.code == 0, ran.err
    folder = Path("results/made/sensitivity")
    assert (folder / "tornado.png").exists()
    report = (folder / "report.html").read_text(encoding="utf-8")
    assert report.index("Fmsy is ") < report.index("<table")
    assert "M 20% higher" in set(pd.read_csv(folder / "summary.csv")["scenario"])


@pytest.mark.parametrize("name", PEER_STOCKS)
def test_an_assessment_is_all_that_it_needs(name):
    result = analyse("sensitivity", peer_stock(name), draws=10)
    not_tried = set(result.tables["not_tried"]["change"])
    assert not_tried <= {"Density dependence", "Recruitment regime"}
    assert set(result.tables["effects"]["subject"]) | not_tried == SUBJECTS


def test_curves_are_fitted_where_the_stock_file_would_have_none_but_there_is_a_series():
    result = analyse("sensitivity", write_assessment(management={"fit_curves": False}), draws=10)
    assert "M 20% higher" in effects_on(result, "Fmsy").index


def two_areas(north=None, south=None):
    return {"north": {"recruit_share": 0.5, "at_age": north}, "south": {"recruit_share": 0.5, "at_age": south}}


@pytest.mark.parametrize("area", ["north", "south"])
def test_a_groups_own_factor_on_m_is_applied_once(area):
    groups = two_areas(**{area: {"multiply": {"m": 1.5}}})
    stock = write_assessment(groups=groups, at_age={"multiply": {"m": 1.1}, "rebuild": True})
    result = analyse("sensitivity", stock, draws=10)
    runs = result.tables["tried"].set_index("change")["run"]
    assert "at_age.multiply.m=0.88 " in runs["M 20% lower"] and "at_age.multiply.m=1.32 " in runs["M 20% higher"]
    percent = effects_on(result, "F0.1")["percent"]
    assert percent["M 20% lower"] < 0 < percent["M 20% higher"]


@pytest.mark.parametrize(
    "sections",
    [
        {"at_age": {"multiply": {"m": 1.5}}},
        {"at_age": {"m": 0.3}},
        {"groups": two_areas(south={"multiply": {"m": 1.5}})},
        {"groups": two_areas(north={"multiply": {"m": 1.2}, "rebuild": True}, south={"m": 0.3})},
    ],
)
def test_m_is_not_varied_where_the_rebuilding_would_count_as_its_effect(sections):
    result = analyse("sensitivity", write_assessment(**sections), draws=10)
    assert "already changes M" in result.tables["not_tried"].set_index("change").loc["Natural mortality", "reason"]


def test_another_curve_is_measured_from_the_refit_unless_it_is_given_too():
    given = {"ricker": {"a": 9, "b": 0.004}, "beverton-holt": {"a": 1500, "b": 300}}
    result = analyse("sensitivity", write_assessment(stock_recruit={"parameters": given}), draws=10, model="ricker")
    starts = effects_on(result, "Fmsy")["compared_with"]
    assert starts["Hockey-stick curve"] == "Curve refitted" and starts["Beverton-Holt curve"] == "base"


def test_a_base_that_is_not_the_managers_curve_draws_a_warning_unless_it_was_asked_for():
    given = {"parameters": {"ricker": {"a": 9, "b": 0.004}}}

    def warnings(managers, **options):
        stock = write_stock(stock_recruit=given, management={"model": managers})
        return " ".join(analyse("sensitivity", stock, **options).notes.warnings)

    assert "base is the Ricker curve. To change that, add --model beverton-holt" in warnings("beverton-holt")
    assert "--model" not in warnings("beverton-holt", model="ricker") + warnings("ricker")


def test_biology_years_are_varied_when_they_are_written_as_text():
    result = analyse("sensitivity", write_assessment(settings={"biology_years": "2005-2010"}), draws=10)
    assert {f"Biology of the last {count} years" for count in (3, 5, 10)} <= set(result.tables["tried"]["change"])
