"""Working groups' SAM fits and FLStocks, through `init` and `brp`, against the values that R gives for them."""

import json
from pathlib import Path

import pandas as pd
import pytest
import yaml
from pytest import approx

from tests.helpers import analyse, cli, reference

FITS = (
    *("blue-whiting-2024-final", "blue-whiting-2025", "cod-ns-2021"),
    *("herring-ns-4-fleets", "plaice-ns-2022", "saithe-ns-2025"),
)


def history_of(path, *options):
    """With a lag of zero, recruits stand in the year in which they are counted."""
    ran = cli("init", path, "-q", *options)
    assert ran.code == 0, ran.err
    result = analyse("brp", "stock.yaml", {"stock_recruit.lag": 0}, model=["ricker"], uncertainty="none")
    return result.tables["history"].set_index("year")


@pytest.mark.parametrize("name", FITS)
def test_a_sam_fit_gives_its_own_series(name):
    expected = json.loads(reference("formats/sam", name, "expected.json").read_text())
    history = history_of(reference("formats/sam", name)).loc[expected["years"]]
    for column, key in (("SSB", "ssb"), ("recruits", "recruits"), ("fbar", "fbar")):
        years = history.index <= (expected["last_year_with_catch"] if column == "fbar" else 9999)
        assert list(history[column][years]) == approx(expected[key][: years.sum()], rel=1e-6)
    written = yaml.safe_load(Path("stock.yaml").read_text())
    first, last = expected["ages"]
    assert written["ages"] == {"first": first, "last": last, "plus_group": True, "fbar": expected["fbar_ages"]}
    assert written["ssb_log_sd"] == approx(expected["sd_log_ssb_last_year"], rel=1e-4)


def test_a_last_year_without_catch_is_no_selectivity_year():
    history = history_of(reference("formats/sam/cod-ns-2021"))
    assert analyse("spr", "stock.yaml").value("Fsq") == approx(history.loc[2018:2020, "fbar"].mean())


@pytest.mark.parametrize("name", ["turbot-2018", "sole-2024-flsam"])
def test_an_flstock_takes_its_results_from_its_flsam_fit(name):
    expected = pd.read_csv(reference("formats/flstock", name, "expected.csv")).set_index("year")
    history = history_of(reference("formats/flstock", name)).loc[expected.index]
    assert history[["SSB", "fbar", "recruits"]].to_numpy() == approx(
        expected[["ssb", "fbar", "n_first_age"]].to_numpy(), rel=1e-6
    )


@pytest.mark.parametrize("name", ["horse-mackerel-10-iters", "anglerfish-2-sexes-5-iters"])
def test_one_iteration_gives_its_own_ssb(name):
    expected = pd.read_csv(reference("formats/flstock", name, "expected.csv")).query("iter == 3")
    history = history_of(reference("formats/flstock", name, "stock.rds"), "--iteration", 3)
    assert list(history.loc[expected["year"], "SSB"]) == approx(list(expected["ssb"]), rel=1e-6)


@pytest.mark.parametrize("file", ["with-raw.RData", "with-base-namespace.RData"])
def test_a_stock_is_read_beside_objects_that_are_not_data(file):
    assert list(history_of(reference("faults/r-workspace-unparsed", file)).index) == list(range(2008, 2023))


def test_turbot_s_lowest_ssb_is_its_published_blim():
    assert history_of(reference("faults/results-in-other-object/turbot.RData"))["SSB"].min() == approx(2974, abs=0.5)
