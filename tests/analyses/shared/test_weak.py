"""The rules for weak, and that no input of a fit is passed over in silence."""

import numpy as np
import pandas as pd
import pytest
import yaml
from pytest import approx

from tests.helpers import analyse, assessment, refusal, write_assessment, write_series, write_stock

RICKER = {"ricker": {"a": 0.5, "b": 0.001}}


def ricker_series(years, ssb_unit=1.0, **section):
    ssb = np.linspace(200, 2000, years)
    recruits = 0.5 * ssb * np.exp(-0.001 * ssb + 0.1 * (-1) ** np.arange(years))
    return write_series(ssb / ssb_unit, recruits, **section)


@pytest.mark.parametrize(("command", "quantity"), [("fit-sr", "a"), ("fit-sr", "autocorrelation"), ("brp", "Fmsy")])
def test_under_ten_years_are_too_few(command, quantity):
    nine, ten = (
        analyse(command, write_stock(stock_recruit=ricker_series(years)), model="ricker", draws=20).row(quantity)
        for years in (9, 10)
    )
    assert (nine["status"], ten["status"]) == ("weak", "ok") and "only 9 years" in nine["note"]


def test_a_series_in_the_wrong_unit_is_weak_and_the_note_says_so():
    stock = write_stock(stock_recruit=ricker_series(12, ssb_unit=1000))
    row = analyse("brp", stock, model="bevholt", uncertainty="none").row("Bmsy")
    assert row["status"] == "weak" and "check the units" in row["note"]


@pytest.mark.parametrize(("command", "quantity"), [("fit-sr", "steepness"), ("brp", "steepness"), ("brp", "B0")])
@pytest.mark.parametrize("ssb_unit", [1000, 0.001])
def test_a_wrong_unit_is_named_wherever_the_curve_meets_the_per_recruit_values(command, quantity, ssb_unit):
    result = analyse(command, write_stock(stock_recruit=ricker_series(12, ssb_unit)), model="ricker", draws=2)
    assert result.row(quantity)["status"] != "ok" and "check the units" in result.row(quantity)["note"]
    assert result.row("sigma")["status"] == "ok"


def test_a_listed_series_of_other_fish_is_weak_until_the_numbers_are_used():
    table = assessment()
    ssb = (table["n"] * table["stock_weight"] * table["maturity"]).groupby(table["year"]).sum()
    females = write_series(ssb.to_numpy()[:-1] / 2, table[table["age"] == 1]["n"].to_numpy()[1:], first_year=1990)
    listed, computed = (
        analyse("brp", write_assessment(stock_recruit=females | {"spawners": source}), model="ricker", draws=2)
        for source in ("table", "at_age")
    )
    assert "is 0.5 times that from the numbers" in listed.row("Fmsy")["note"]
    assert (listed.row("Fmsy")["status"], computed.row("Fmsy")["status"]) == ("weak", "ok")


@pytest.mark.parametrize(("command", "quantity"), [("fit-sr", "steepness"), ("brp", "B0"), ("brp", "B_F40%")])
def test_fished_spawners_below_the_recruit_age_are_a_doubt(command, quantity):
    stock = write_stock(stock_recruit=ricker_series(12, recruit_age=3))
    assert "both spawn and are fished" in analyse(command, stock, model="ricker", draws=2).row(quantity)["note"]


def test_a_given_curve_does_not_follow_a_rebuilt_stock():
    stock = write_assessment(stock_recruit={"parameters": {"ricker": {"a": 3, "b": 0.0011}}})
    rebuilt = {"at_age.multiply.m": 1.2, "at_age.rebuild": True}
    assert "former M" in analyse("brp", stock, rebuilt, model="ricker").row("MSY")["note"]
    assert analyse("brp", stock, rebuilt, model="ricker", refit=True, draws=2).row("MSY")["status"] == "ok"


def test_a_given_curve_is_held_to_the_observed_stock_too():
    near, far = (
        analyse("brp", write_stock(stock_recruit=ricker_series(12, unit, parameters=RICKER)), model="ricker").row("B0")
        for unit in (1, 10)
    )
    # B0 is 1851, against a highest SSB of 2000 or 200.
    assert near["status"] == "ok" and "9.3 times the highest observed SSB" in far["note"]


def test_a_breakpoint_far_from_the_data_is_weak():
    stock = write_stock(stock_recruit=ricker_series(12))
    assert "fixed breakpoint" in analyse("brp", stock, model="segreg", breakpoint=0.8, draws=2).row("Fmsy")["note"]


@pytest.mark.parametrize(
    ("command", "section", "options", "words"),
    [
        ("brp", {}, {"uncertainty": "none", "draws": 5}, "--draws does nothing"),
        ("brp", {"priors": {"ricker": {"b_max": 1}}}, {}, "priors is not used"),
        ("brp", {"priors": {"ricker": {"c_max": 2}}}, {"uncertainty": "bayes"}, "ricker does not have"),
        ("brp", {"parameters": {"TEP": RICKER}}, {}, "given for TEP is not used"),
        ("fit-sr", {"parameters": RICKER}, {}, "parameters is not used"),
        (
            "brp",
            {"parameters": {"shepherd": {"a": 0.5, "b": 900, "c": 2}}},
            {"model": "shepherd", "exponent": 3},
            "--exponent does nothing",
        ),
    ],
)
def test_an_input_without_effect_is_named(command, section, options, words):
    stock = write_stock(stock_recruit=ricker_series(12, **section))
    notes = analyse(command, stock, **{"model": "ricker", "draws": 5} | options).notes
    assert words in " ".join(notes.warnings + notes.methods)


@pytest.mark.parametrize("index", ["SSB", "TEP"])
def test_the_curves_that_the_error_offers_can_be_pasted(index):
    options, biology = {"model": ["bevholt", "shepherd", "depensatory"], "index": index}, {"fecundity": [0, 1e5, 3e5]}
    offered = yaml.safe_load(refusal("brp", write_stock(at_age=biology), **options).split("in place of a series:")[1])
    result = analyse("brp", write_stock(at_age=biology, **offered), **options)
    assert [result.value("R0", model=model) for model in ("beverton-holt", "shepherd")] == approx([1000, 1000])


def test_the_column_that_the_error_asks_for_gives_an_index_its_series():
    stock = write_stock(at_age={"fecundity": [0, 1e5, 3e5]}, stock_recruit=ricker_series(12))
    assert "year, ssb, recruits, TEP" in refusal("fit-sr", stock, index="TEP")
    pd.read_csv("sr.csv").eval("TEP = 2 * ssb").to_csv("sr.csv", index=False)
    result = analyse("fit-sr", stock, index=["SSB", "TEP"], model="ricker", uncertainty="none")
    assert result.value("a", index="TEP") == approx(result.value("a", index="SSB") / 2)


def test_giving_the_curve_mends_a_series_that_cannot_be_fitted():
    section = write_series([500] * 6, [90, 140, 160, 120, 200, 150])
    assert "stock_recruit.parameters" in refusal("brp", write_stock(stock_recruit=section))
    result = analyse("brp", write_stock(stock_recruit=section | {"parameters": RICKER}))
    assert result.value("B0") == approx(1850.9, rel=3e-5)


@pytest.mark.parametrize(("factor", "words"), [(0.001, "only 0.001 of"), (0.5, ""), (2, ""), (4, "4 times")])
@pytest.mark.parametrize(
    ("command", "quantity", "options"),
    [
        ("brp", "Floss", {"model": "ricker"}),
        ("project", "max_risk_Blim", {"f": 0.2, "blim": 300, "horizon": 1, "draws": 20}),
        ("project", "max_risk_Blim", {"f": 0.2, "blim": 300, "horizon": 1, "deterministic": True}),
        ("advice", "Fmsy", {"given_curves": True, "blim": 300, "draws": 20}),
    ],
)
def test_a_given_curve_far_from_the_observed_recruits_is_weak(command, quantity, options, factor, words):
    ssb = np.linspace(200, 2000, 30)
    curve = {"ricker": {"a": 3 * factor, "b": 1 / 900}}
    stock = write_assessment(stock_recruit=write_series(ssb, 3 * ssb * np.exp(-ssb / 900), 1990, parameters=curve))
    result = analyse(command, stock, **options)
    doubted = [row for row in result.rows if "the observed recruits" in row.reason]
    assert bool(doubted) == bool(words)
    assert all(f"predicts {words} the observed recruits" in row.reason for row in doubted)
    if words:
        assert result.row(quantity)["status"] != "ok"
