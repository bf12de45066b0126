"""Stocks with several groups, and a bycatch that does not scale with effort."""

import numpy as np
import pytest
from scipy.optimize import brentq

from tests.helpers import analyse, assessment, refusal, write_assessment, write_stock

FEMALE = {"f": [0.1, 0.3, 0.3], "m": 0.2, "stock_weight": [1, 2, 3], "maturity": [0, 1, 1]}
MALE = {"f": [0.05, 0.1, 0.2], "m": 0.35, "stock_weight": [1, 1.5, 2], "maturity": [0, 0, 0]}


def two_sexes(female=FEMALE, male=MALE, shares=(0.6, 0.4), **sections):
    groups = {
        "female": {"recruit_share": shares[0], "at_age": female},
        "male": {"recruit_share": shares[1], "at_age": male},
    }
    return write_stock(groups=groups, **sections)


def one_recruit(group, effort, bycatch=0.0):
    """Numbers, F, M, SSB and directed yield, following the plus group for 400 years."""
    f, m, weight, maturity = (np.broadcast_to(group[key], 3) for key in ("f", "m", "stock_weight", "maturity"))
    directed = (f - bycatch) * effort
    numbers, alive = np.zeros(3), 1.0
    for age in range(400):
        numbers[min(age, 2)] += alive
        alive *= np.exp(-(directed + bycatch + m)[min(age, 2)])
    z = directed + bycatch + m
    caught = numbers * directed / z * (1 - np.exp(-z))
    return numbers, z - m, m, numbers @ (weight * maturity), caught @ weight


def both_sexes(effort):
    """Pooled mean F, SSB and yield per recruit."""
    parts = [(0.6, one_recruit(FEMALE, effort)), (0.4, one_recruit(MALE, effort))]
    unfished = sum(share * n * np.exp(-m) for share, (n, _, m, _, _) in parts)
    fished = sum(share * n * np.exp(-m - f) for share, (n, f, m, _, _) in parts)
    totals = (sum(share * part[column] for share, part in parts) for column in (3, 4))
    return np.log(unfished / fished).mean(), *totals


def test_the_sexes_add_up_under_one_effort():
    result = analyse("spr", two_sexes())
    effort = brentq(lambda effort: both_sexes(effort)[1] / both_sexes(0)[1] - 0.4, 0, 10)
    assert result.value("SPR0") == pytest.approx(both_sexes(0)[1])
    assert result.value("Fsq") == pytest.approx(both_sexes(1)[0])
    assert result.value("F40%") == pytest.approx(both_sexes(effort)[0], rel=1e-5)


def test_msy_of_two_sexes_is_the_peak_of_their_summed_yield():
    curve = {"parameters": {"SSB": {"beverton-holt": {"a": 1000, "b": 500}}}}
    result = analyse("brp", two_sexes(stock_recruit=curve))
    rows = np.array([both_sexes(effort) for effort in np.linspace(0.3, 2, 341)])
    yields = rows[:, 2] * (1000 - 500 / rows[:, 1])
    assert 0 < yields.argmax() < 340
    assert result.value("MSY") == pytest.approx(yields.max(), rel=1e-4)
    assert result.value("Fmsy") == pytest.approx(rows[yields.argmax(), 0], abs=2e-3)


def test_two_equal_groups_are_the_stock_itself():
    table = assessment()
    whole = analyse("brp", write_assessment(table), uncertainty="none")
    groups = {}
    for name, share in (("north", 0.3), ("south", 0.7)):
        table.assign(n=table["n"] * share).to_csv(f"{name}.csv", index=False)
        groups[name] = {"at_age": {"table": f"{name}.csv"}}
    split = analyse("brp", write_assessment(name="split", at_age=None, groups=groups), uncertainty="none")
    assert list(split.summary["quantity"]) == list(whole.summary["quantity"])
    assert split.summary["value"].to_numpy() == pytest.approx(whole.summary["value"].to_numpy(), rel=1e-4, nan_ok=True)


def test_only_females_lay_eggs():
    result = analyse("spr", two_sexes(female=FEMALE | {"fecundity": [0, 10, 30]}))
    numbers = one_recruit(FEMALE, 0)[0]
    assert result.value("SPR0", index="TEP") == pytest.approx(0.6 * numbers @ [0, 10, 30])


def test_a_bycatch_stays_when_the_effort_changes():
    result = analyse("spr", write_stock(at_age=FEMALE | {"bycatch_f": 0.05}))
    unfished = one_recruit(FEMALE | {"f": 0}, 0)[3]
    effort = brentq(lambda effort: one_recruit(FEMALE, effort, 0.05)[3] / unfished - 0.4, 0, 10)
    assert result.value("SPR0") == pytest.approx(unfished)
    assert result.value("F40%") == pytest.approx(one_recruit(FEMALE, effort, 0.05)[1].mean(), rel=1e-5)


def test_a_group_may_be_closed_to_fishing():
    result = analyse("spr", two_sexes(male=MALE | {"f": 0}))
    assert result.value("SPRsq") == pytest.approx(0.6 * one_recruit(FEMALE, 1)[3])
    assert any("all but unfished" in warning for warning in result.notes.warnings)


def test_a_command_that_cannot_take_groups_says_so():
    groups = {name: {"recruit_share": 0.5} for name in ("north", "south")}
    assert "cannot yet take a stock with the groups north, south" in refusal(
        "simulate", write_assessment(groups=groups)
    )


def test_shares_must_add_up_and_a_groups_fault_names_it():
    assert "add up to 0.9" in refusal("spr", two_sexes(shares=(0.5, 0.4)))
    assert "In the group male" in refusal("spr", two_sexes(male=MALE | {"maturity": [0, 1]}))
    assert "is above f at age 1" in refusal("spr", write_stock(at_age=FEMALE | {"bycatch_f": 0.2}))
