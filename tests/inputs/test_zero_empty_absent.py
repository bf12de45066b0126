"""Closed fisheries, moving plus groups, gaps and forecasts."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from fishrp import load_stock
from tests.helpers import (
    analyse,
    assessment,
    cell,
    cli,
    history,
    reference,
    refusal,
    ssb_of,
    warnings,
    write_assessment,
    write_series,
    write_stock,
)

POINTS = ("SPR0", "F0.1", "F40%", "SPRsq", "Fsq")


def points(stock, overrides=None):
    result = analyse("spr", stock, overrides)
    return [result.value(name) for name in POINTS]


def closed(years):
    table = assessment()
    table.loc[table["year"].isin(years), "f"] = 0
    return table


def test_closed_last_years_count_for_ssb_and_recruits():
    table = closed([2017, 2018, 2019])
    stock = write_assessment(table, settings={"last_year": 2019}, management={"MBAL": 600, "Ftarget": 0.3})
    result = analyse("brp", stock, model="ricker", uncertainty="none")
    assert result.value("SSB/MBAL") == approx(ssb_of(table)[2019] / 600) and result.value("F/Ftarget") == 0
    assert result.tables["history"]["recruits"].count() == 30
    assert points(stock) == approx(points(stock, {"settings.selectivity_years": [2014, 2015, 2016]}))
    assert "closed in 2017-2019" in warnings(stock)


def test_a_closed_year_among_the_chosen_is_passed_over():
    stock = write_assessment(closed([2016]))
    chosen = points(stock, {"settings.selectivity_years": {"from": 2015, "to": 2018}})
    assert chosen == approx(points(stock, {"settings.selectivity_years": [2015, 2017, 2018]}))


def test_advice_runs_through_a_closed_year_and_keeps_every_past_ssb():
    table = closed([2016])
    result = analyse("advice", write_assessment(table, at_age={"f_before_spawning": 0.8}), draws=40, blim_type=5)
    assert result.value("Blim") == approx(ssb_of(table.assign(n=table["n"] * np.exp(-0.8 * table["f"]))).min())


def test_zero_catch_weights_of_a_closure_stay_out_of_the_means():
    table = closed([2017, 2018, 2019]).assign(catch_weight=lambda each: each["age"] / 2, landed_fraction=0.8)
    expected = points(write_assessment(table))
    table.loc[table["f"] == 0, ["catch_weight", "landed_fraction"]] = 0
    assert points(write_assessment(table)) == approx(expected)
    assert "The value of the nearest year" in warnings("made.yaml")


@pytest.mark.parametrize("closed_in", [[2018], [2017, 2018, 2019]])
def test_one_group_may_close_while_the_other_is_fished(closed_in):
    table = assessment().assign(f=0.3)
    table.to_csv("north.csv", index=False)
    table.assign(f=np.where(table["year"].isin(closed_in), 0, 0.3)).to_csv("south.csv", index=False)
    groups = {name: {"at_age": {"table": f"{name}.csv"}} for name in ("north", "south")}
    schedules = analyse("spr", write_assessment(at_age=None, groups=groups)).tables["schedule"]
    north, south = schedules.groupby("group")["selectivity"].mean()
    assert (south < north) if len(closed_in) == 1 else south == 0


def test_years_closed_in_every_group_are_passed_over():
    groups = {name: {"recruit_share": 0.5} for name in ("north", "south")}
    assert points(write_assessment(closed([2018, 2019]), "split", groups=groups)) == approx(
        points(write_assessment(closed([2018, 2019]))), rel=1e-5
    )


def lowered(table, years, blank):
    """Age 4 takes in age 5 in these years."""
    table, chosen = table.copy(), table["year"].isin(years)
    table.loc[chosen & (table["age"] == 4), "n"] += table.loc[chosen & (table["age"] == 5), "n"].to_numpy()
    table.loc[chosen & (table["age"] == 5), ["n", "f", "stock_weight"]] = blank
    return table


@pytest.mark.parametrize("blank", [0, np.nan])
def test_a_lowered_plus_group_gives_the_points_of_the_shorter_ages(blank):
    table = lowered(assessment(), range(2015, 2020), blank)
    shorter = write_assessment(table[table["age"] < 5], "shorter", ages={"last": 4})
    assert points(write_assessment(table)) == approx(points(shorter))
    assert "end at age 4 in 2015-2019" in warnings("made.yaml")


@pytest.mark.parametrize("blank", [0, np.nan])
@pytest.mark.parametrize("years", [range(1990, 2000), [2005], [2019]])
def test_a_plus_group_that_moves_loses_no_ssb(years, blank):
    table = lowered(assessment(), years, blank)
    assert history(write_assessment(table))["SSB"].dropna().to_numpy() == approx(ssb_of(table).to_numpy())
    assert load_stock("made.yaml").plus_group_cells.sum() == 30 + len(years)


def test_a_missing_row_or_an_extinct_year_class_does_not_move_the_plus_group():
    table = assessment()
    table.loc[cell(table, 2019, 5), "n"] = 0
    stock = write_assessment(table[~cell(table, 2005, 5)])
    assert points(stock) == approx(points(write_assessment(name="whole")))
    assert np.isnan(history(stock).loc[2005, "SSB"]) and "missing for the year class 2005" in warnings(stock)


def test_a_plus_group_formed_on_request_keeps_numbers_survivors_and_ssb():
    table = assessment()
    table["f"] *= 1 + table["age"] / 10
    stock = write_assessment(table, ages={"fbar": [2, 2]}, at_age={"f_before_spawning": 0.4, "m_before_spawning": 0.5})
    assert "ages.form_plus_group: true" in refusal("spr", stock, {"ages.last": 3})
    formed = {"ages.last": 3, "ages.form_plus_group": True}
    assert history(stock, formed)["SSB"].to_numpy() == approx(history(stock)["SSB"].to_numpy(), nan_ok=True)
    merged, old = load_stock(stock, formed).at_age, table[table["age"] >= 3]
    assert merged["n"][:, -1] == approx(old.groupby("year")["n"].sum())
    survivors = (old["n"] * np.exp(-old["f"] - old["m"])).groupby(old["year"]).sum()
    assert (merged["n"] * np.exp(-merged["f"] - merged["m"]))[:, -1] == approx(survivors)


def test_the_landed_share_of_no_catch_stays_out_of_the_mean():
    table = assessment().assign(landings_n=30.0, discards_n=70.0)
    expected = points(write_assessment(table))
    table.loc[cell(table, 2018, 2), ["landings_n", "discards_n"]] = 0
    assert points(write_assessment(table)) == approx(expected)


def test_negative_catches_are_missing_and_null_removes_them():
    table = assessment().assign(catch_n=100.0, landings_n=30.0)
    expected = points(write_assessment(table))
    table.loc[table["year"].isin([1995, 2018]), ["catch_n", "landings_n"]] = -1
    stock = write_assessment(table)
    assert points(stock) == approx(expected) and "taken as missing" in warnings(stock)
    removed = points(stock, {"at_age.catch_n": None, "at_age.landings_n": None})
    assert removed == approx(points(write_assessment(name="plain")))


@pytest.mark.parametrize("name", ["stock_weight", "maturity", "m"])
def test_one_empty_cell_among_the_averaging_years_is_passed_over(name):
    table = assessment()
    table.loc[cell(table, 2018, 3), name] = table.loc[cell(table, 2017, 3) | cell(table, 2019, 3), name].mean()
    expected = points(write_assessment(table))
    table.loc[cell(table, 2018, 3), name] = np.nan
    assert points(write_assessment(table)) == approx(expected)
    ran = cli("spr", "made.yaml", "--no-figures", "--quiet")
    assert f"line 144: {name} is empty for age 3 in 2018, so its mean" in " ".join(ran.err.split())


def test_a_year_with_an_empty_mean_f_is_passed_over():
    table = assessment()
    expected = points(write_assessment(table), {"settings.selectivity_years": [2017, 2019]})
    table.loc[cell(table, 2018, 3), "f"] = np.nan
    assert points(write_assessment(table)) == approx(expected) and "left out of the selectivity" in warnings(
        "made.yaml"
    )


@pytest.mark.parametrize("sign", ["recruitment", "copied f", "tiny f", "zero f"])
def test_years_that_look_projected_draw_a_warning_that_names_last_year(sign):
    table = assessment()
    late = table["year"] >= 2018
    if sign == "recruitment":
        table.loc[late & (table["age"] == 1), "n"] = 900
    else:
        copied = np.tile(table.loc[table["year"] == 2017, "f"], 2)
        table.loc[late, "f"] = {"copied f": copied, "tiny f": 1e-6, "zero f": 0}[sign]
    stock = write_assessment(table)
    assert "set settings.last_year: 2017" in warnings(stock)
    assert points(stock, {"settings.last_year": 2017}) == approx(points(write_assessment(table[~late], "cut")))
    assert "forecast" not in warnings(stock, {"settings.last_year": 2019})


def test_a_table_that_never_varies_is_no_forecast():
    assert not warnings(write_assessment(assessment().assign(f=0.3, n=1000)))


@pytest.mark.parametrize(
    ("fault", "file", "words"),
    [
        ("forecast-years-used", "sole.rds", "set settings.last_year: 2021"),
        ("minus-one-catch", "turbot.rds", "taken as missing"),
        ("herring-lag-zero", "nsas.rds", "winter rings"),
    ],
)
def test_real_assessments_run_and_say_what_is_odd(fault, file, words):
    assert cli("init", reference("faults", fault, file), "-o", "s.yaml").code == 0
    assert words in warnings("s.yaml", {"stock_recruit.lag": None, "settings.last_year": None})


def test_survivors_without_an_f_are_kept_for_projections():
    table = assessment()
    table.loc[table["year"] == 2019, "f"] = np.nan
    stock = load_stock(write_assessment(table))
    assert stock.at_age.years[-1] == 2018 and stock.next_n == approx(table.loc[table["year"] == 2019, "n"])


def test_an_f_of_zero_in_a_plus_group_without_fish_is_not_taken_for_selectivity():
    years = np.repeat(np.arange(2016, 2022), 4)
    table = pd.DataFrame({"year": years, "age": [1, 2, 3, 4] * 6, "n": 500.0, "f": [0.12, 0.3, 0.3, 0.3] * 6})
    table.loc[(years >= 2019) & (table["age"] == 4), ["n", "f"]] = 0
    table.to_csv("a.csv", index=False)
    biology = {"f": None, "m": 0.25, "stock_weight": [0.5, 1.5, 3, 3], "maturity": [0, 0.5, 1, 1]}
    result = analyse("spr", write_stock(ages={"last": 4, "fbar": [2, 3]}, at_age=biology | {"table": "a.csv"}))
    assert [result.value(name) for name in ("F40%", "F0.1", "Fmax")] == approx([0.2785, 0.2963, 0.5576], abs=1e-4)


def test_a_series_that_ends_in_an_assumed_recruitment_draws_a_warning():
    stock = write_stock(stock_recruit=write_series(np.arange(1, 10) * 100, [4, 6, 3, 8, 9, 7, 5.5, 5.5, 5.5]))
    assert "the same in 2006-2008" in warnings(stock) and "settings.last_year: 2005" in warnings(stock)
    assert len(analyse("spr", stock, {"settings.last_year": 2005}).tables["stock_recruit"]) == 6
