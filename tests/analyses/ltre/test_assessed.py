"""`ltre` on an assessment, against direct solutions and a stock that really grows at a constant rate."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from tests.analyses.by_hand import SOLVED_DIRECTLY
from tests.helpers import (
    PEER_STOCKS,
    analyse,
    assessment,
    cli,
    peer_results,
    peer_stock,
    refusal,
    write_assessment,
    write_series,
)

CAUSES = ("f", "m", "weight", "maturity", "recruitment")
WEIGHT, MATURITY = np.array([0.2, 0.6, 1.1, 1.7, 2.4]), np.array([0, 0.3, 0.8, 0.9, 1])
F = np.array([0.1, 0.3, 0.4, 0.4, 0.4])


def growing(f, plus_group=True):
    """Recruits are in proportion to SSB, so after a run-in the stock grows by one factor each year."""
    n, rows = np.ones(5), []
    for year in range(1900, 2020):
        rows += zip([year] * 5, range(1, 6), n, f, [0.2] * 5, WEIGHT, MATURITY, [0.25] * 5, strict=True)
        ssb, left = (n * np.exp(-0.25 * 0.2)) @ (WEIGHT * MATURITY), n * np.exp(-f - 0.2)
        n = np.array([0.8 * ssb, *left[:3], left[3] + plus_group * left[4]])
    columns = ["year", "age", "n", "f", "m", "stock_weight", "maturity", "m_before_spawning"]
    table = pd.DataFrame(rows, columns=columns).query("year >= 1995")
    return table.assign(n=1000 * table["n"] / table["n"].iloc[0])


@pytest.mark.parametrize("name", PEER_STOCKS)
def test_real_stocks_match_direct_solutions_and_contributions_sum_to_the_change(name):
    halves = analyse("ltre", peer_stock(name))
    for outcome in ("lambda", "PS", "PRS"):
        parts = [halves.value(f"{outcome}_from_{cause}") for cause in CAUSES]
        assert sum(parts) == approx(halves.value(f"{outcome}_change"), abs=1e-12)
    if name in SOLVED_DIRECTLY:
        direct = peer_results(name, "direct")["ltre"]
        periods = [f"{first}-{last}" for first, last in direct["periods"]]
        result = analyse("ltre", peer_stock(name), years=periods)
        assert [result.value("lambda", scenario=period) for period in periods] == approx(direct["lambda"], rel=1e-6)
        parts = {cause: result.value(f"lambda_from_{cause}") for cause in CAUSES}
        assert parts == approx(direct["lambda_from"], rel=1e-5)


@pytest.mark.parametrize(
    ("f", "plus_group", "recruit_age"), [(F, True, 1), (F, False, 1), (0 * F, True, 1), (F, True, 3)]
)
def test_a_steadily_growing_stock_gives_its_own_growth_and_structure(f, plus_group, recruit_age):
    table = growing(f, plus_group)
    stock = write_assessment(table, ages={"plus_group": plus_group}, stock_recruit={"recruit_age": recruit_age})
    result = analyse("ltre", stock, years="2000-2011")
    before, now = (table[table["year"] == year]["n"].to_numpy() for year in (2009, 2010))
    assert result.value("lambda") == approx(now.sum() / before.sum()) == result.value("lambda_observed")
    assert result.value("PS") == approx(now @ MATURITY / now.sum())
    surviving_spawners = before * MATURITY * np.exp(-f - 0.2)
    repeating = surviving_spawners.sum() if plus_group else surviving_spawners[:-1].sum()
    assert result.value("PRS") == approx(repeating / (now @ MATURITY))


def test_spawning_output_in_eggs_gives_the_same_growth_and_spawners():
    table = growing(F)
    in_weight = analyse("ltre", write_assessment(table), years="2000-2011")
    eggs = {"spawning_output": (7 * MATURITY * WEIGHT**1.3).tolist()}
    in_eggs = analyse(
        "ltre", write_assessment(table, at_age=eggs, units={"spawning_output": "eggs"}), years="2000-2011"
    )
    assert in_eggs.row("recruits_per_spawner")["unit"].endswith("/ eggs")
    for quantity in ("lambda", "PS", "PRS"):
        assert in_eggs.value(quantity) == approx(in_weight.value(quantity))


def test_rates_that_do_not_explain_the_numbers_are_weak():
    table = growing(F)
    table["f"] *= 4
    row = analyse("ltre", write_assessment(table)).row("lambda_change")
    assert row["status"] == "weak" and "SSB grew" in row["note"]


def test_a_listed_ssb_that_counts_other_fish_makes_growth_weak():
    table = growing(F)
    ssb = (table["n"] * table["stock_weight"] * table["maturity"]).groupby(table["year"]).sum()
    recruits = table.query("age == 1")["n"].to_numpy()[1:]
    series = write_series(1.4 * ssb.to_numpy()[:-1], recruits, 1995)
    assert analyse("ltre", write_assessment(table, stock_recruit=series)).row("lambda_change")["status"] == "weak"


def test_closed_years_count_in_the_mean_f():
    table = assessment()
    table.loc[table["year"].between(2000, 2004), "f"] = 0
    result = analyse("ltre", write_assessment(table), years="2000-2009")
    expected = table[table["year"].between(2000, 2009)].groupby("age")["f"].mean()
    assert list(result.tables["rates"]["f"]) == approx(list(expected))


def test_the_default_is_the_two_halves_and_short_periods_are_weak():
    stock = write_assessment()
    assert analyse("ltre", stock).row("lambda_change")[["scenario", "status"]].tolist() == [
        "1990-2003 to 2004-2018",
        "ok",
    ]
    result = analyse("ltre", stock, years=["1990-2001", "2002-2011", "2015-2019"])
    assert result.row("lambda_from_f", scenario="1990-2001 to 2002-2011")["status"] == "ok"
    assert "only 4 years" in result.row("lambda_from_f", scenario="2002-2011 to 2015-2019")["note"]


def test_what_cannot_be_done_is_said():
    stock = write_assessment()
    assert "no year class of 2019" in refusal("ltre", stock, years="2019-2019")
    assert "--structure is for a life_table" in analyse("ltre", stock, structure="table-2").notes.warnings[-1]
    groups = {"female": {"recruit_share": 0.5}, "male": {"recruit_share": 0.5}}
    assert "cannot yet take a stock with the groups" in refusal("ltre", write_assessment(groups=groups))


def test_the_command_draws_its_figures(tmp_path):
    assert cli("ltre", write_assessment(), "-o", "out").code == 0
    assert {path.stem for path in tmp_path.glob("out/made/ltre/*.png")} == {"growth", "causes"}
