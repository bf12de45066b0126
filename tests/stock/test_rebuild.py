"""Another natural mortality, with and without the same catches."""

import numpy as np
import pytest
from pytest import approx

from fishrp import load_stock
from tests.helpers import (
    analyse,
    assessment,
    history,
    peer_results,
    peer_stock,
    refusal,
    write_assessment,
    write_series,
    write_stock,
)

REBUILT = {"at_age.multiply.m": 1.5, "at_age.rebuild": True}


def catches(table):
    z = table["f"] + table["m"]
    return table["n"] * table["f"] / z * (1 - np.exp(-z))


@pytest.mark.parametrize("name", ["ple4", "cod-ns", "sai-ns", "her-ns"])
def test_rebuilt_stocks_match_the_direct_solutions(name):
    expected, stock = peer_results(name, "direct")["rebuilt_m_1.5"], load_stock(peer_stock(name), REBUILT)
    row = history(peer_stock(name), REBUILT).loc[expected["year"]]
    assert [row["SSB"], row["fbar"]] == approx([expected["SSB"], expected["fbar"]], rel=1e-5)
    assert stock.at_age["n"][stock.at_age.years == expected["year"], 0] == approx(expected["n_first_age"], rel=1e-5)


def test_herring_keeps_most_of_its_msy_with_the_same_catches():
    result = analyse("brp", peer_stock("her-ns"), REBUILT, model="ricker", uncertainty="none")
    assert result.value("MSY") == approx(312_000, abs=500)


def test_the_catches_stay_and_the_cohorts_add_up_through_a_closure():
    table = assessment()
    table.loc[table["year"] == 2005, "f"] = 0
    before, stock = load_stock(write_assessment(table)).at_age, load_stock("made.yaml", REBUILT)
    after = stock.at_age
    assert stock.is_rebuilt and stock.m_factor == 1.5 and after["m"] == approx(0.3)
    assert catches(after) == approx(catches(before))

    def process_error(each):
        return each["n"][1:, 1:4] / (each["n"] * np.exp(-each["f"] - each["m"]))[:-1, :3]

    assert process_error(after) == approx(process_error(before))
    assert after["f"][-1] == approx(before["f"][-1]) and after["f"][:, 3:] == approx(before["f"][:, 3:])


def test_a_factor_of_one_changes_nothing():
    stock = write_assessment()
    same = load_stock(stock, REBUILT | {"at_age.multiply.m": 1})
    assert (same.at_age["n"] == load_stock(stock).at_age["n"]).all() and not same.notes.warnings


@pytest.mark.parametrize("change", [{"at_age.multiply.m": 1.5}, {"at_age.m": 0.3}])
def test_a_change_of_m_is_explained_and_the_remedy_keeps_the_catches(change):
    stock = write_assessment()
    (warning,) = load_stock(stock, change).notes.warnings
    assert "M changes from now on" in warning and "at_age.rebuild: true" in warning
    rebuilt = load_stock(stock, change | {"at_age.rebuild": True})
    assert not rebuilt.notes.warnings and catches(rebuilt.at_age) == approx(catches(load_stock(stock).at_age))


def test_a_listed_series_follows_the_rebuilt_numbers():
    past, expected = history(write_assessment()).dropna(), history("made.yaml", REBUILT).dropna()
    listed = write_assessment(name="listed", stock_recruit=write_series(past["SSB"], past["recruits"], 1990))
    for column in ("SSB", "recruits"):
        assert history(listed, REBUILT).dropna()[column].to_numpy() == approx(expected[column].to_numpy())


def test_a_listed_year_beyond_the_numbers_changes_as_the_last_and_later_ones_are_named():
    ssb, recruits = np.linspace(400, 900, 32), np.linspace(800, 1200, 32)
    stock = write_assessment(stock_recruit=write_series(ssb, recruits, 1990))
    ratios = history(stock, REBUILT)["SSB"] / history(stock)["SSB"]
    assert ratios[2020] == approx(ratios[2019]) and ratios[2019] > 1 and np.isnan(ratios[2021])
    assert any("no numbers to rebuild for 2021" in each for each in analyse("spr", stock, REBUILT).notes.warnings)


def test_each_group_is_rebuilt():
    table, groups = assessment(), {}
    for name, share in (("north", 0.3), ("south", 0.7)):
        table.assign(n=table["n"] * share).to_csv(f"{name}.csv", index=False)
        groups[name] = {"at_age": {"table": f"{name}.csv"}}
    split = history(write_assessment(name="split", at_age=None, groups=groups), REBUILT)
    assert split.to_numpy() == approx(history(write_assessment(), REBUILT).to_numpy(), nan_ok=True)


def test_a_stock_without_numbers_cannot_be_rebuilt():
    stock = write_stock(stock_recruit=write_series([1, 2, 3], [2, 3, 3]))
    assert "needs the assessment's n by year" in refusal("spr", stock, REBUILT)
    assert "M changes from now on" in load_stock(stock, {"at_age.multiply.m": 1.5}).notes.warnings[0]


def test_setting_another_m_than_the_stock_files_own_is_explained():
    stock = write_assessment(assessment().drop(columns="m"), at_age={"m": 0.2})
    assert "M changes from now on" in load_stock(stock, {"at_age.m": 0.3}).notes.warnings[0]
    assert not load_stock(stock, {"at_age.m": 0.2}).notes.warnings
