"""Each input is used or named as unused, and each year that is left out is listed."""

import numpy as np
import pytest
from pytest import approx

from fishrp import load_stock
from tests.helpers import analyse, assessment, cli, refusal, write_assessment, write_series, write_stock

SSB = [900, 1100, 800, 700, 600, 500, 450, 400, 420, 480, 300, 200]
RECRUITS = [700, 820, 640, 660, 520, 560, 430, 470, 390, 500, 350, np.nan]


def with_series(**section):
    return write_stock(stock_recruit=write_series(SSB, RECRUITS, first_year=2010, **section))


def brp(stock, overrides=None):
    return analyse("brp", stock, overrides, model="ricker", uncertainty="none")


def said(result):
    return " ".join([*result.notes.warnings, *result.notes.methods])


def test_the_weight_of_discards_is_taken_out_of_the_landings():
    weights = {"catch_weight": [0.5, 1.5, 3], "discards_weight": [0.3, 0.6, 1], "landed_fraction": [0.2, 0.5, 1]}
    result = analyse("spr", write_stock(ages={"fbar": [2, 3]}, at_age=weights))
    assert [result.value("F0.1"), result.value("Fmax")] == approx([0.1920, 0.3102], abs=1e-4)
    assert "would weigh more than the whole catch" in refusal("spr", "t.yaml", {"at_age.discards_weight": 2})


@pytest.mark.parametrize(
    ("overrides", "words"),
    [
        ({"at_age.discards_weight": 0.3}, "discards_weight is not used without landed_fraction"),
        ({"at_age.discards_n": 10}, "discards_n is not used without catch_n or landings_n"),
        ({"at_age.liver_index": 0.05}, "liver_index is not used without liver_energy"),
        ({"at_age.bycatch_weight": 1}, "bycatch_weight is not used without bycatch_f"),
        ({"at_age.fecundity": 9, "at_age.eggs_per_gram": 3}, "eggs_per_gram is not used"),
        ({"at_age.landed_fraction": 1, "at_age.catch_n": 5, "at_age.multiply.catch_n": 2}, "does not change"),
        ({"at_age.catch_weight": 1, "at_age.landings_weight": 1, "at_age.multiply.catch_weight": 2}, "is landings"),
        ({"settings.biology_years": [2001]}, "settings.biology_years is not used"),
        ({"stock_recruit.recruits_by": "year_class"}, "recruits_by is not used"),
        ({"lengths": {"first": 1, "last": 9}}, "lengths is not used"),
        ({"units": {"numbers": "thousands", "weight": "kg"}}, "drops its biomass"),
        ({"at_age.multiply.maturity": 1, "at_age.multiply.maturty": None}, "removes nothing. Did you mean 'maturity'"),
    ],
)
def test_an_input_with_no_effect_is_named_even_when_quiet(overrides, words):
    notes = load_stock(write_stock(), overrides).notes
    assert any(words in warning for warning in set(notes.warnings) - set(notes.harmless))


def test_a_mistyped_key_is_found_even_without_a_value():
    stock = with_series(exclude=[2015])
    assert "exlude is not a known key. Did you mean 'exclude'?" in refusal("spr", stock, {"stock_recruit.exlude": None})
    assert not load_stock(stock, {"stock_recruit.exclude": None, "stock_recruit.lag": None}).notes.warnings
    assert "exlude is not a known key" in load_stock(with_series(exlude=None)).notes.warnings[0]


@pytest.mark.parametrize("key", ["exclude", "years"])
def test_a_year_that_is_not_in_the_series_is_named(key):
    stock = with_series(**{key: [2012, 2013, 2014, 2015, 2050]})
    assert "has 2050, which is not in the series" in " ".join(brp(stock).notes.warnings)


def test_the_last_years_run_on_to_the_last_ssb():
    last_ten, from_2011 = (brp(with_series(years=years)) for years in ({"last": 10}, {"from": 2011}))
    assert last_ten.value("Bloss") == from_2011.value("Bloss") == 200
    assert last_ten.value("Fmsy") == from_2011.value("Fmsy")
    assert "leave 2010 out of the stock-recruit pairs" in said(last_ten)
    assert "pairs leave out 2021" in said(last_ten)


def test_a_lower_ssb_that_is_excluded_is_a_warning():
    result = brp(with_series(exclude=[2020, 2021]))
    assert result.value("Bloss") == 400
    assert "leave out 2020-2021, when SSB fell to 200" in " ".join(result.notes.warnings)


@pytest.mark.parametrize("year", [1990, 2005, 2019])
def test_a_year_without_ssb_is_listed_at_either_end_too(year):
    table = assessment()
    table.loc[(table["year"] == year) & (table["age"] == 4), "stock_weight"] = np.nan
    ran = cli("brp", write_assessment(table), "--model", "ricker", "--uncertainty", "none", "--no-figures", "--quiet")
    assert ran.code == 0 and f"SSB is missing or zero in {year}" in " ".join(ran.err.split())


def test_columns_and_ages_that_are_not_read_are_named():
    notes = load_stock(write_assessment(assessment().assign(share_early=0.3), ages={"first": 2})).notes
    visible = " ".join(set(notes.warnings) - set(notes.harmless))
    assert "'share_early' is not used" in visible and "Those fish add nothing" in visible


def test_a_known_oddity_becomes_a_note():
    oddity = {"about": "'comment' is not used", "reason": "It is text."}
    notes = analyse("spr", write_assessment(assessment().assign(comment="a"), known_oddities=[oddity])).notes
    assert not notes.warnings and any(note.endswith("This is known: It is text.") for note in notes.methods)


def test_a_unit_that_cannot_apply_is_refused():
    assert "converts no unit" in refusal("spr", write_stock(at_age={"m": {"values": 20, "unit": "percent"}}))


def test_choices_take_any_letter_case_and_numbers_may_be_quoted():
    stock = load_stock(write_stock(at_age={"m": "0.25"}, settings={"yield": "CATCH"}))
    assert stock.yield_kind == "catch" and stock.at_age["m"].max() == 0.25
