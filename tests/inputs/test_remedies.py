"""The advice of each message, followed word for word, gives the right result."""

import re
from pathlib import Path

import numpy as np
import pytest
import yaml
from pytest import approx

from fishrp import load_stock
from tests.helpers import analyse, assessment, refusal, write_assessment, write_series, write_stock


def advised(message, key):
    """The setting of this key that a message gives."""
    value = re.search(rf"{re.escape(key)}: (\{{.*\}}|\[.*\]|\w+)", message)[1]
    return {key: yaml.safe_load(value)}


def values(stock, overrides=None):
    return analyse("spr", stock, overrides).summary["value"].to_numpy()


def same(expected):
    return approx(expected, nan_ok=True)


@pytest.mark.parametrize("maturity", [[0, 100, 100], {"values": [0, 100, 100], "source": "a survey"}])
def test_percentages_in_the_stock_file(maturity):
    stock = write_stock("percent", at_age={"maturity": maturity})
    assert values(stock, advised(refusal("spr", stock), "at_age.maturity")) == same(values(write_stock()))


def test_percentages_in_a_table():
    table = assessment()
    stock = write_assessment(table.assign(maturity=100 * table["maturity"]), "percent")
    assert values(stock, advised(refusal("spr", stock), "at_age.maturity")) == same(values(write_assessment()))


def test_a_share_that_is_no_percentage_is_not_called_one():
    table = assessment()
    table.loc[40, "maturity"] = 30
    for message in (
        refusal("spr", write_stock(at_age={"m_before_spawning": 1.4})),
        refusal("spr", write_stock(at_age={"m_before_spawning": 4})),
        refusal("spr", write_assessment(table)),
    ):
        assert "must be a proportion" in message and "percent" not in message
    assert "Lower at_age.multiply.maturity to 1 " in refusal("spr", write_stock(), {"at_age.multiply.maturity": 1.2})


def test_all_weights_in_grams():
    table = assessment()
    stock = write_assessment(table.assign(stock_weight=1000 * table["stock_weight"]), "grams")
    mended = advised(load_stock(stock).notes.warnings[0], "units.weight")
    assert analyse("spr", stock, mended).value("Fmed") == approx(analyse("spr", write_assessment()).value("Fmed"))
    assert not load_stock(stock, mended).notes.warnings


def test_one_weight_in_grams_leaves_ssb_alone():
    table = assessment()
    stock = write_assessment(table.assign(catch_weight=1000 * table["stock_weight"]), "grams")
    mended = advised(load_stock(stock).notes.warnings[0], "at_age.catch_weight")
    assert values(stock, mended) == same(values(write_assessment()))


def test_only_closed_years_chosen():
    table = assessment()
    table.loc[table["year"] >= 2018, "f"] = 0
    stock = write_assessment(table, settings={"selectivity_years": [2018, 2019]})
    mended = advised(refusal("spr", stock), "settings.selectivity_years")
    assert values(stock, mended) == same(values(write_assessment(), {"settings.selectivity_years": [2015, 2016, 2017]}))


def test_no_fishing_at_the_fbar_ages():
    stock = write_stock(ages={"fbar": [1, 1]}, at_age={"f": [0, 0.3, 0.3]})
    assert "Set ages.fbar within the ages that are fished, 2-3" in refusal("spr", stock)
    assert analyse("spr", stock, {"ages.fbar": [2, 3]}).value("Fsq") == approx(0.3)


@pytest.mark.parametrize(("name", "key"), [("stock_weight", "biology_years"), ("f", "selectivity_years")])
def test_a_cell_that_is_empty_in_all_the_averaging_years(name, key):
    table = assessment()
    table.loc[(table["year"] >= 2017) & (table["age"] == 3), name] = np.nan
    stock = write_assessment(table, "gap")
    message = refusal("spr", stock)
    assert f"gap.csv, line 139: {name} is empty for age 3 in 2017-2019" in message and "if_empty" not in message
    mended = advised(message, f"settings.{key}")
    assert analyse("spr", stock, mended).value("F40%") == approx(
        analyse("spr", write_assessment(), {f"settings.{key}": [2014, 2015, 2016]}).value("F40%")
    )


def test_assessed_years_without_a_catch():
    table = assessment().assign(catch_n=100.0, landings_n=60.0, catch_weight=lambda each: each["age"] / 2)
    expected = values(write_assessment(table, "whole"))
    table.loc[table["year"] >= 2017, ["catch_n", "landings_n", "catch_weight"]] = np.nan
    stock = write_assessment(table)
    assert values(stock, advised(load_stock(stock).notes.warnings[0], "settings.last_year")) == same(expected)


def test_zero_recruits_beside_years_that_are_excluded_already():
    ssb, recruits = np.arange(1, 9) * 100, [4, 6, 0, 8, 9, 7, 30, 8]
    stock = write_stock(stock_recruit=write_series(ssb, recruits, exclude=[2006]))
    mended = advised(refusal("spr", stock), "stock_recruit.exclude")
    assert analyse("spr", stock, mended).tables["stock_recruit"]["recruits"].tolist() == [4, 6, 8, 9, 7, 8]


def test_numbers_beyond_the_last_age():
    stock = write_assessment(name="short", ages={"last": 4})
    assert values(stock, advised(refusal("spr", stock), "ages.last")) == same(values(write_assessment()))


def test_the_example_for_fbar_keeps_the_stocks_ages():
    stock = write_stock(ages={"fbar": None})
    pasted = yaml.safe_load(refusal("spr", stock).split("for example:")[1])["ages"]
    assert analyse("spr", write_stock(ages=pasted)).value("SPR0") == approx(12.7312, rel=1e-5)


def test_a_listed_ssb_that_disagrees_with_the_numbers():
    past = analyse("brp", write_assessment(), model="ricker", uncertainty="none").tables["history"].dropna()
    stock = write_assessment(name="listed", stock_recruit=write_series(1.3 * past["SSB"], past["recruits"], 1990))
    mended = advised(load_stock(stock).notes.warnings[0], "stock_recruit.spawners")
    assert values(stock, mended) == same(values("made.yaml"))


def test_a_title_that_names_another_unit():
    numbers = assessment().pivot(index="year", columns="age", values="n") / 1000
    rows = numbers.to_csv(sep=" ", header=False, index=False)
    Path("n.dat").write_text(f"Stock numbers (millions)\n1 13\n1990 2019\n1 5\n1\n{rows}")
    stock = write_assessment(name="titled", at_age={"n": "n.dat"})
    mended = advised(load_stock(stock).notes.warnings[0], "at_age.n")
    assert load_stock(stock, mended).at_age["n"] == approx(load_stock(write_assessment()).at_age["n"])
    assert not load_stock(stock, mended).notes.warnings
