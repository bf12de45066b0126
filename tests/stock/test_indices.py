"""Eggs from weight, curves of weight, and spawning output that is not biomass."""

import numpy as np
import pytest
from pytest import approx

from fishrp import load_stock
from tests.helpers import analyse, assessment, peer_results, peer_stock, refusal, write_assessment, write_stock

# The unfished survivors of stock T at ages 1, 2 and 3+.
UNFISHED = np.array([1, np.exp(-0.2), np.exp(-0.4) / (1 - np.exp(-0.2))])


@pytest.mark.parametrize("name", ["ple4", "cod-ns", "sai-ns", "her-ns"])
def test_f40_on_eggs_matches_the_direct_solutions(name):
    result = analyse("spr", peer_stock(name), {"egg_exponent": "all"})
    assert result.value("F40%", index="REP") == approx(peer_results(name, "direct")["eggs_1.22"]["F40%"], rel=1e-5)


def test_the_power_is_taken_in_each_year_before_averaging():
    table = assessment()
    result = analyse("spr", write_assessment(table, egg_exponent=2))
    last = table[table["year"] >= 2017]
    eggs = (last["maturity"] * last["stock_weight"] ** 2).groupby(last["age"]).mean()
    survivors = np.exp(-0.2 * np.arange(5)) / [1, 1, 1, 1, 1 - np.exp(-0.2)]
    assert result.value("SPR0", index="REP") == approx(survivors @ eggs)


def test_an_exponent_of_one_gives_ssb_and_the_unit_of_weight_does_not_matter():
    result = analyse("brp", write_assessment(egg_exponent=1), model="ricker", uncertainty="none")
    assert result.value("Bmsy", index="REP") == approx(result.value("Bmsy", index="SSB"))
    grams = write_stock(units={"weight": "g"}, at_age={"stock_weight": [1000, 2000, 3000]}, egg_exponent=1.5)
    assert analyse("spr", grams).value("SPR0", index="REP") == approx(UNFISHED @ [0, 2**1.5, 3**1.5])


@pytest.mark.parametrize("name", ["herring", "Atlantic Herring", "clupea-harengus"])
def test_a_species_brings_its_credit_and_caution(name):
    notes = analyse("spr", write_stock(egg_exponent=name)).notes
    assert any("what-if" in note and "1.55" in note and "Barneche" in note for note in notes.methods)
    assert "1.24" in notes.warnings[0]


def test_a_wrong_exponent_is_refused_with_a_remedy():
    assert "Did you mean 'herring'" in refusal("spr", write_stock(egg_exponent="hering"))
    assert "exponent of weight" in refusal("spr", write_stock(egg_exponent=3.4))
    assert "--egg-exponent" in refusal("spr", write_stock(), index="REP")


def test_males_add_nothing_to_rep():
    groups = {"female": {"recruit_share": 0.6}, "male": {"recruit_share": 0.4}}
    result = analyse("spr", write_stock(groups=groups, egg_exponent=2))
    assert result.value("SPR0", index="REP") == approx(0.6 * UNFISHED @ [0, 4, 9])


def test_a_curve_may_be_of_weight():
    stock = write_stock(at_age={"fecundity": {"curve": "Power", "of": "Weight", "a": 100, "b": 1.3}})
    assert analyse("spr", stock).value("SPR0", index="TEP") == approx(0.5 * 100 * UNFISHED @ [0, 2**1.3, 3**1.3])
    assert load_stock(stock).recipes["TEP"].weight_power == 1.3
    itself = write_stock(at_age={"stock_weight": {"curve": "power", "of": "weight", "a": 1, "b": 1}})
    assert "a curve of itself" in refusal("spr", itself)


def test_spawning_output_takes_the_place_of_ssb_with_its_own_label():
    stock = write_stock(
        units={"spawning_output": "million eggs"}, at_age={"maturity": None, "spawning_output": [0, 5, 9]}
    )
    row = analyse("spr", stock).row("SPR0")
    assert row["value"] == approx(UNFISHED @ [0, 5, 9]) and row["unit"] == "million eggs per thousand recruits"


@pytest.mark.parametrize(
    ("output", "factors", "ratio", "is_warned_of"),
    [
        ([0, 5, 9], {"maturity": 0.5}, 1, True),
        ([0, 5, 9], {"stock_weight": 0.5}, 1, True),
        ([0, 5, 9], {"stock_weight": 0.5, "spawning_output": 0.5}, 0.5, False),
        ({"curve": "power", "of": "weight", "a": 1, "b": 2}, {"stock_weight": 0.5}, 0.25, False),
    ],
)
def test_a_factor_that_does_not_reach_spawning_output_is_warned_of(output, factors, ratio, is_warned_of):
    stock = write_stock(at_age={"spawning_output": output})
    result = analyse("spr", stock, {"at_age.multiply": factors})
    assert result.value("SPR0") == approx(ratio * analyse("spr", stock).value("SPR0"))
    assert ("does not change SSB" in " ".join(result.notes.warnings)) == is_warned_of
