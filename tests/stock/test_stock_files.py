"""The schema, its messages, and the checks on tables."""

import json
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from fishrp import load_stock
from fishrp.analyses import COMMANDS
from tests.helpers import (
    ROOT,
    STOCK_T,
    analyse,
    assessment,
    cell,
    cli,
    refusal,
    warnings,
    write_assessment,
    write_series,
    write_stock,
)

TEXT = """format: 1
units: {numbers: thousands, weight: kg, biomass: tonnes}
ages: {first: 1, last: 3, plus_group: no, fbar: [1, 3]}
at_age:
  f: 0.3
  m: 1e-6
  stock_weight: [1, 2, 3]
  maturity: [0, 1, 1]
"""


def written(text):
    Path("t.yaml").write_text(text)
    return "t.yaml"


def test_yamls_own_traps():
    stock = load_stock(written(TEXT))
    assert stock.at_age["m"].max() == 1e-6 and stock.ages.plus_group is False
    assert "at_age.f is given twice" in refusal("spr", written(TEXT + "  f: 0.4\n"))
    assert "line 5" in refusal("spr", written(TEXT.replace("  f:", "\tf:")))


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("maturity", "matrity", "line 8: at_age.matrity is not a known key. Did you mean 'maturity'?"),
        ("[1, 2, 3]", "[1, 2]", "line 7: at_age.stock_weight has 2 values, but ages 1 to 3 need 3"),
        ("0.3", "-0.3", "line 5: f is negative"),
        ("0.3", "0,3", "decimal point"),
        ("[0, 1, 1]", "[0, 50, 100]", "percent"),
        ("fbar: [1, 3]", "fbar: [2, 6]", "within 1 to 3"),
        ("weight: kg", "weight: stone", "not a unit"),
        ("format: 1", "format: 2", "Upgrade fishrp"),
        ("[1, 2, 3]", "weights.csv", "weights.csv: no such file"),
    ],
)
def test_a_mistake_is_named_with_its_place_and_remedy(old, new, words):
    assert words in refusal("spr", written(TEXT.replace(old, new)))


@pytest.mark.parametrize("command", COMMANDS)
def test_a_command_that_lacks_a_section_gives_lines_to_paste(command):
    message = refusal(command, written("format: 1\n"))
    assert "this needs" in message and "for example:\n  " in message


def test_named_curves():
    ages = np.arange(1, 4)
    length = {"curve": "von-bertalanffy", "linf": 100, "k": 0.3, "t0": -0.5}
    weight = {"curve": "length-weight", "a": 0.01, "b": 3, "unit": "g"}
    maturity = {"curve": "logistic", "of": "length", "midpoint": 50, "slope": 0.2}
    at_age = load_stock(write_stock(at_age={"length": length, "stock_weight": weight, "maturity": maturity})).at_age
    lengths = 100 * (1 - np.exp(-0.3 * (ages + 0.5)))
    assert at_age["stock_weight"][0] == approx(1e-5 * lengths**3)
    assert at_age["maturity"][0] == approx(1 / (1 + np.exp(-0.2 * (lengths - 50))))


def test_units_reach_every_label():
    stock = write_stock(
        units={"numbers": "millions", "weight": "g", "biomass": "kt"},
        stock_recruit={"parameters": {"bevholt": {"h": 0.8, "r0": 1000}}},
    )
    result = analyse("brp", stock)
    assert result.row("B0")[["value", "unit"]].tolist() == [approx(12.7312, rel=1e-5), "kt"]
    assert result.row("SPR0")["unit"] == "g per recruit" and result.labels["spawners SSB"] == "SSB (kt)"


def test_each_default_taken_is_listed():
    defaults = " ".join(analyse("spr", write_assessment()).notes.defaults)
    assert all(name in defaults for name in ("catch_weight", "landed_fraction", "f_before_spawning", "2017-2019"))


def test_untidy_assessments_run_with_warnings_that_name_the_cells():
    table = assessment().assign(catch_weight=lambda own: own["stock_weight"])
    table.loc[table["age"] == 1, "f"] = 0
    clean = analyse("spr", write_assessment(table[table["year"] < 2019])).summary
    table.loc[cell(table, 2018, 1), "catch_weight"] = np.nan
    table.loc[cell(table, 1995, 2), "catch_weight"] = 0
    table.loc[table["year"] == 2019, "f"] = np.nan
    result = analyse("spr", write_assessment(table))
    assert result.summary.equals(clean)
    for words in ("empty for age 1 in 2018", "zero for age 2 in 1995", "2019, which is taken as a forecast"):
        assert words in " ".join(result.notes.warnings)
    table.loc[cell(table, 2018, 5), "maturity"] = 1.002
    assert "above 1 (up to 1.002) for age 5 in 2018" in warnings(write_assessment(table))


def test_years_after_the_last_catch_are_a_forecast_unless_declared():
    table = assessment()
    stock = write_assessment(table.assign(catch_n=table["n"].where(table["year"] < 2016) / 4))
    assert "2016-2019 is taken as a forecast" in warnings(stock) and "2013-2015" in " ".join(
        analyse("spr", stock).notes.defaults
    )
    assert "2017-2019" in " ".join(analyse("spr", stock, {"settings.last_year": 2019}).notes.defaults)


def test_tables_may_cover_different_years_and_ages():
    table = assessment()
    wide = table.pivot(index="year", columns="age", values="stock_weight")
    wide.reindex(index=range(1980, 2025), columns=range(6), fill_value=0.1).to_csv("w.csv")
    stock = write_assessment(table)
    assert analyse("spr", stock, {"at_age.stock_weight": "w.csv"}).summary.equals(analyse("spr", stock).summary)


def test_plausible_mistakes_are_warned_of():
    table = assessment()
    assert not warnings(write_assessment(table))
    past = analyse("brp", "made.yaml", uncertainty="none").tables["history"].dropna()
    assert "units.weight: g" in warnings(write_assessment(table.assign(stock_weight=1000 * table["stock_weight"])))
    for ssb, recruits, words in (
        (1.3 * past["SSB"], past["recruits"], "times the listed SSB"),
        (past["SSB"], past["recruits"].shift(), "misaligned"),
    ):
        assert words in warnings(write_assessment(table, stock_recruit=write_series(ssb, recruits, first_year=1990)))
    undeclared = cli("check", "icelandic-cod", "--set", "known_oddities=[]")
    assert "line 82: stock_weight is far from the years beside it (0.75) for age 11 in 1961" in undeclared.err


def test_check_reports_all_problems_at_once():
    Path("w.csv").write_text("year,1,2,3\n2000,1,two,3\n2001,1,2,3kg\n")
    Path("sr.csv").write_text("year,ssb,recruits\n2000,5,-1\n")
    ran = cli("check", write_stock(at_age={"stock_weight": "w.csv", "m": "m.csv"}, stock_recruit={"table": "sr.csv"}))
    assert ran.code == 2
    assert all(
        place in ran.err for place in ("w.csv, line 2", "w.csv, line 3", "m.csv: no such file", "sr.csv, line 2")
    )


def test_init_writes_a_template_that_runs_and_never_overwrites():
    assert cli("init").code == 0 and cli("brp", "stock.yaml", "--no-figures", "--quiet") == (0, "", "")
    before = Path("stock.yaml").read_text()
    assert cli("init").code == 2 and Path("stock.yaml").read_text() == before


def test_init_points_at_the_users_files_and_declares_each_guess():
    Path("data").mkdir()
    table = assessment()
    for name, file in (("n", "natage"), ("f", "fatage"), ("stock_weight", "wstock"), ("maturity", "maturity")):
        (table.pivot(index="year", columns="age", values=name) * (1000 if file == "wstock" else 1)).to_csv(
            f"data/{file}.csv"
        )
    ran = cli("init", "data", "-o", "a.yaml")
    assert "at_age.m" in ran.out and "ages.fbar" in ran.out and "units.weight is a guess (g" in ran.err
    ran = cli("init", "data", "-o", "b.yaml", "--fbar", "2-4", "--set", "at_age.m=0.2", "--set", "units.weight=g")
    assert "Next: fishrp brp b.yaml" in ran.out and "units.weight" not in ran.err
    assert "n: data/natage.csv" in Path("b.yaml").read_text()
    assert analyse("spr", "b.yaml").value("Fmed") == approx(analyse("spr", write_assessment()).value("Fmed"))


def test_the_published_json_schema_is_current():
    """Versions of pydantic word a schema differently, so only its keys, defaults and descriptions count."""

    def keys(text):
        schema = json.loads(text)
        return {
            (name, key): (entry.get("default"), entry.get("description"), key in section.get("required", ()))
            for name, section in {"": schema, **schema["$defs"]}.items()
            for key, entry in section.get("properties", {}).items()
        }

    assert keys(cli("schema").out) == keys((ROOT / "docs" / "stock.schema.json").read_text(encoding="utf-8"))


def test_a_factor_for_the_whole_stock_reaches_a_group_with_no_factors_of_its_own():
    groups = {
        "north": {"recruit_share": 0.5, "at_age": {"multiply": {"m": 1.5}}},
        "south": {"recruit_share": 0.5, "at_age": {"multiply": {}}},
    }
    north, south = load_stock(write_stock(groups=groups, at_age={"multiply": {"m": 2}})).members
    assert north.at_age["m"] == approx(0.6) and south.at_age["m"] == approx(0.4)


@pytest.mark.parametrize(
    ("written_as", "key", "value", "span"),
    [
        ("1995-2010", "to", 1998, (None, 1995, 1998)),
        ("1995:", "to", 1998, (None, 1995, 1998)),
        ("1995-2010", "last", 5, (5, None, None)),
        ("1995", "last", 5, (5, None, None)),
    ],
)
def test_a_part_of_years_that_are_written_as_text_can_be_set(written_as, key, value, span):
    stock = write_assessment(stock_recruit={"years": written_as})
    years = load_stock(stock, {f"stock_recruit.years.{key}": value}).recruitment.years
    assert (years.last, years.first, years.to) == span


def test_assumed_units_are_warned_of_when_only_the_groups_have_tables():
    groups = {name: {"recruit_share": 0.5, "at_age": STOCK_T["at_age"]} for name in ("north", "south")}
    stock = write_stock(units=None, at_age=None, groups=groups)
    assert "units.weight is not given, and is taken to be kg" in warnings(stock)


@pytest.mark.parametrize("term", ["covariate_slope", "covariate_exponent"])
def test_a_covariates_term_without_the_covariate_is_warned_of(term):
    stock = write_stock(at_age={"fecundity": {"curve": "power", "of": "weight", "a": 1, "b": 1, term: 0.5}})
    assert f"at_age.fecundity.{term} is not used without covariate" in warnings(stock)


def test_a_known_key_that_cannot_be_used_is_not_offered_as_its_own_remedy():
    stock = write_stock(stock_recruit={"parameters": {"ricker": {"steepness": 0.8, "r0": 1000}}})
    assert "steepness and h are the same key" in refusal("brp", stock, {"stock_recruit.parameters.ricker.h": 0.7})
    logistic = {"curve": "logistic", "midpoint": 2, "slope": 1, "sd": 1}
    assert "maturity.sd does not go with the other keys" in refusal("spr", stock, {"at_age.maturity": logistic})


@pytest.mark.parametrize(("ssb", "recruits"), [(100, 1e-310), (1e-310, 100)])
def test_a_series_value_too_small_to_divide_by_counts_as_zero(ssb, recruits):
    stock = write_stock(stock_recruit=write_series([200, ssb, 300], [50, recruits, 70]))
    assert "is zero for the year class 2001" in refusal("spr", stock)


def test_the_bounds_of_a_polynomial_may_come_in_either_order():
    maturity = {"curve": "polynomial", "coefficients": [0, 0.25], "within": [2.5, 1.5]}
    assert load_stock(write_stock(at_age={"maturity": maturity})).at_age["maturity"][0] == approx([0.375, 0.5, 0.625])
