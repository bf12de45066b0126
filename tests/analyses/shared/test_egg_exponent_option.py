"""--egg-exponent stands for the stock file's key, in every command that takes an index."""

import numpy as np
import pytest
from pytest import approx

from fishrp.result import select
from tests.helpers import analyse, cli, refusal, saved, write_assessment, write_series, write_stock


def test_eggs_per_recruit_follow_the_power_of_weight():
    def eggs_per_recruit(f):
        survival = np.exp(-f - 0.2)
        return 2**1.5 * survival + 3**1.5 * survival**2 / (1 - survival)

    assert cli("spr", write_stock(), "--egg-exponent", 1.5, "--no-figures").code == 0
    f = saved("results/t/spr").value("F40%", index="REP")
    assert eggs_per_recruit(f) / eggs_per_recruit(0) == approx(0.4, rel=1e-4)


@pytest.mark.parametrize(
    ("command", "quantity", "options"),
    [("fit-sr", "steepness", {}), ("brp", "Fmsy", {}), ("advice", "Fmsy", {"blim_type": 5})],
)
def test_an_exponent_of_one_gives_the_points_of_ssb(command, quantity, options):
    result = analyse(command, write_assessment(), egg_exponent=1, model="ricker", draws=20, **options)
    on_eggs, on_ssb = (select(result.summary, quantity=quantity, index=name) for name in ("REP", "SSB"))
    assert on_eggs["value"].iloc[0] == approx(on_ssb["value"].iloc[0], rel=2e-3)


def test_the_option_outranks_the_stock_file_and_takes_a_species():
    by_option = analyse("spr", write_stock(egg_exponent=2), egg_exponent="Cod")
    assert by_option.value("F40%", index="REP") == analyse("spr", write_stock(egg_exponent=1.17)).value(
        "F40%", index="REP"
    )


def test_a_bad_value_names_the_option():
    assert "--egg-exponent is 3.4" in refusal("spr", write_stock(), egg_exponent=3.4)


def test_an_exponent_that_no_result_uses_is_named():
    result = analyse("spr", write_stock(), egg_exponent=1.2, index="SSB")
    assert "Add --index REP" in result.notes.warnings[0]


@pytest.mark.parametrize("command", ["fit-sr", "brp"])
def test_a_fit_on_eggs_asks_for_numbers_by_year(command):
    ssb = np.linspace(200, 2000, 12)
    stock = write_stock(stock_recruit=write_series(ssb, 0.5 * ssb * np.exp(-0.001 * ssb)))
    assert "numbers by year and age" in refusal(command, stock, egg_exponent=1.2, index="REP")
