"""Tolerances and verdicts follow from the three rules, and from nothing in a single row."""

from decimal import Decimal

import pandas as pd
import pytest
from pytest import approx

from fishrp.batch.papers.paper import LOST, Independence, Published, Source
from fishrp.batch.papers.scorecard import Conclusion, counts, score_conclusion, score_number
from fishrp.result import Result


def score(printed, computed, *, grid=0.0, runs=None, independence=Independence.INDEPENDENT, why_not="why"):
    lower, upper = runs or (computed, computed)
    table = pd.DataFrame({"value": [computed], "lower": lower, "upper": upper})
    source = Source(
        result="job/stock", table="summary", conditions={}, column="value", runs=("lower", "upper") if runs else ()
    )
    number = Published(
        place="Table 1",
        row="",
        column="r",
        printed=Decimal(printed),
        is_guess=False,
        reading="",
        source=source,
        grid_step=grid,
        independence=independence,
        note="",
        why_not=why_not,
    )
    return score_number("paper", number, {"job/stock": Result("", "", "", {"summary": table})})


@pytest.mark.parametrize(
    ("printed", "computed", "tolerance", "verdict", "nearness"),
    [
        ("0.60", 0.604, 0.005, "reproduced", "to the printed digits"),
        ("0.60", 0.611, 0.005, "differs", "within 2%"),
        ("0.6", 0.64, 0.05, "reproduced", "to the printed digits"),
        ("0.02", 0.0246, 0.005, "reproduced", "to the printed digits"),
        ("112e3", 102315, 500, "differs", "within 10%"),
        ("0.00", 0.006, 0.005, "differs", "over 10% off"),
    ],
)
def test_the_printed_digits_set_the_tolerance(printed, computed, tolerance, verdict, nearness):
    row = score(printed, computed)
    assert (row.tolerance, row.verdict, row.nearness, row.rule) == (approx(tolerance), verdict, nearness, "rounding")


def test_a_grid_adds_one_step():
    row = score("0.80", 0.757, grid=0.047)
    assert (row.verdict, row.rule, row.tolerance, row.nearness) == ("reproduced", "grid step", 0.052, "within 10%")


def test_one_random_run_may_lie_where_most_replicates_do():
    assert score("2.20", 2.30, runs=(2.15, 2.32)).verdict == "reproduced"
    assert score("2.40", 2.30, runs=(2.15, 2.32)).verdict == "differs"


@pytest.mark.parametrize("allowance", [{"grid": 0.0704}, {"runs": (0.0, 0.3)}])
def test_no_allowance_passes_a_number_that_is_over_a_tenth_off(allowance):
    row = score("0.07", 0.141, **allowance)
    assert (row.verdict, row.tolerance, row.rule) == ("differs", 0.007, "10% limit")


def test_a_number_that_differs_for_no_known_reason_is_lost():
    assert score("2.0", 2.2).note == "why"
    assert score("2.0", 2.0).note == ""
    assert score("2.0", 2.2, why_not="").note == score("2.0", float("nan"), why_not="").note == LOST


def test_only_independent_numbers_are_in_the_independent_count():
    scores = [score("2.0", 2.0, independence=independence) for independence in Independence]
    claim = Conclusion(claim="r rises", holds=False, evidence="it falls", independence=Independence.INDEPENDENT)
    scores += [score("2.0", 3.0), score_conclusion("paper", claim)]
    assert counts("paper", scores) == {
        "paper": "paper",
        "reproduced": 2,
        "calibrated": 1,
        "differs": 2,
        "no data": 0,
        "independent numbers": 2,
        "independent reproduced": 1,
        "conclusions": 1,
        "conclusions held": 0,
    }
    assert scores[-1].note == LOST
