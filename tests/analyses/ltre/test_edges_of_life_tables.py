"""Life tables with a single spawning, and with an uncertain age at maturity that is whole."""

import pytest
from pytest import approx

from tests.helpers import analyse, cli, refusal, write_stock

PERIOD = {
    "p0": 1e-4,
    "p1": 0.6,
    "age_at_maturity": 3,
    "fecundity": {"a": 0.5, "b": 3},
    "lengths": [40, 45, 50],
    "z": 0.3,
}
ONCE = PERIOD | {"age_at_maturity": 4, "lengths": [60], "z": None}


def life_table(**periods):
    return write_stock("s", {"format": 1}, life_table={"recruit_age": 1, "periods": periods})


@pytest.mark.parametrize("age", [4, 4.5])
@pytest.mark.parametrize("z", [None, 0.3])
def test_fish_that_spawn_once(age, z):
    result = analyse("ltre", life_table(early=ONCE | {"age_at_maturity": age, "z": z}))
    assert result.value("lambda") == approx((1e-4 * 0.6 ** (age - 1) * 0.5 * 60**3) ** (1 / age))
    assert result.value("PRS") == 0
    assert any("z is not used" in warning for warning in result.notes.warnings) == bool(z)


@pytest.mark.parametrize("later", [ONCE | {"p1": 0.5, "cv": {"p1": 0.1, "z": 0.1}}, PERIOD | {"age_at_maturity": 3.4}])
@pytest.mark.parametrize("midpoint", ["plain", "re-split"])
def test_a_single_spawning_can_be_compared_with_any_life(later, midpoint):
    result = analyse("ltre", life_table(early=ONCE, late=later), draws=20, midpoint=midpoint)
    rows = result.summary[result.summary["quantity"].str.startswith("lambda_from")]
    change = result.value("lambda", scenario="late") - result.value("lambda", scenario="early")
    assert rows["value"].sum() == approx(change) and set(rows["status"]) == {"ok"}


def test_single_spawnings_can_be_drawn():
    assert cli("ltre", life_table(early=ONCE, late=ONCE | {"p1": 0.5}), "-o", "out").code == 0


def test_several_lengths_still_need_z():
    assert "needs z" in refusal("ltre", life_table(early=PERIOD | {"z": None}))


@pytest.mark.parametrize("age", [3, 3.001, 3.5, 3.999])
def test_a_tiny_error_in_age_at_maturity_gives_a_tiny_interval(age):
    period = PERIOD | {"age_at_maturity": age, "cv": {"age_at_maturity": 0.001}}
    result = analyse("ltre", life_table(early=period, late=PERIOD | {"p1": 0.5}), draws=200)
    for row in (
        result.row("lambda", scenario="early"),
        result.row("PS", scenario="early"),
        result.row("lambda_change"),
    ):
        assert row["lower"] < row["value"] < row["upper"] < row["lower"] + 0.004
    exact = result.row("lambda_from_age_at_maturity")
    assert exact["upper"] - exact["lower"] < 0.004


def test_an_age_just_under_a_whole_one_is_queried_because_the_lengths_then_start_a_year_earlier():
    result = analyse("ltre", life_table(early=PERIOD | {"age_at_maturity": 2.999}))
    assert "If the lengths start at age 3, give 3" in result.notes.warnings[0]
