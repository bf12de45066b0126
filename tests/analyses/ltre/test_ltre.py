"""Rochet's flatfish, against her Table 2 and an independent solution of her model."""

import pytest
from pytest import approx

from fishrp.result import select
from tests.helpers import analyse, refusal

# Lambda, PS and PRS of the earlier and then the later period.
PRINTED = {
    "plaice": (1.3263, 0.5009, 0.5585, 1.1426, 0.5243, 0.4846),
    "dover-sole": (0.9572, 0.7891, 0.7889, 0.9529, 0.8915, 0.8934),
    "greenland-halibut": (1.0196, 0.0164, 0.3944, 0.8831, 0.0225, 0.7162),
}
RECONSTRUCTED = {
    "plaice": (1.3100, 0.4811, 0.5101, 1.1330, 0.5040, 0.3389),
    "dover-sole": (0.9558, 0.7818, 0.7793, 0.9528, 0.8913, 0.8931),
    "greenland-halibut": (0.9858, 0.0134, 0.0571, 0.8794, 0.0209, 0.6877),
}
EARLY = "life_table.periods.1947-49"


def levels(result):
    return list(result.summary[result.summary["quantity"].isin(["lambda", "PS", "PRS"])]["value"])


@pytest.mark.parametrize("stock", PRINTED)
def test_both_sets_of_inputs(stock):
    printed = analyse("ltre", stock)
    assert levels(printed) == approx(PRINTED[stock], abs=6e-5) and "Inputs: printed" in printed.notes.methods[0]
    assert levels(analyse("ltre", stock, inputs="reconstructed", structure="table-2")) == approx(
        RECONSTRUCTED[stock], abs=6e-5
    )


@pytest.mark.parametrize(
    ("stock", "form", "method", "expected"),
    [
        ("plaice", "fecundity", "first_order", (0.1286, -0.2529, -0.1154, 0.1899, -0.1109, -0.0230)),
        ("plaice", "fecundity", "exact", (0.1251, -0.2771, -0.1116, 0.1921, -0.1122, 0)),
        ("dover-sole", "fecundity", "exact", (-0.0116, 0.0390, 0.0168, -0.1162, 0.0676, 0)),
        ("dover-sole", "length", "first_order", (-0.0563, 0.0738, 0.0335, 0.2704, -1.0759, -0.1269, 0.0510, 0.8260)),
        ("dover-sole", "length", "exact", (-0.0098, 0.0379, 0.0163, 0.5070, -0.5508, -0.0714, 0.0665, 0)),
        ("greenland-halibut", "length", "exact", (0.1201, -0.0809, -0.2180, -0.1860, 0.2007, -0.0308, 0.0583, 0)),
    ],
)
def test_contributions_to_lambda(stock, form, method, expected):
    rows = select(analyse("ltre", stock).tables["contributions"], outcome="lambda", parameterisation=form).set_index(
        "parameter"
    )
    eggs = ["fecundity"] if form == "fecundity" else ["a", "b", "length"]
    assert list(rows[method][["age_at_maturity", "P0", "P1", *eggs, "Z", "remainder"]]) == approx(expected, abs=1e-4)


@pytest.mark.parametrize("stock", PRINTED)
def test_exact_contributions_add_up_grouped_and_by_age(stock):
    result = analyse("ltre", stock, inputs="reconstructed")
    for (outcome, _), rows in result.tables["contributions_by_age"].groupby(["outcome", "parameterisation"]):
        assert rows["exact"].sum() == approx(result.value(f"{outcome}_change"), abs=1e-9)


def test_the_derivatives_that_the_paper_misprints():
    rows = select(
        analyse("ltre", "plaice", inputs="reconstructed").tables["sensitivities"], scenario="1947-49", outcome="lambda"
    )
    first = rows.drop_duplicates("parameter").set_index("parameter")["sensitivity"]
    expected = {
        "maturity_whole_years": -0.081078, "maturity_fraction": -0.062689, "P0": 2874.56, "P1": 0.465529,
        "a": 0.549548, "b": 0.729806, "length": 0.005069, "Z": -0.159141, "fecundity": 2.8788e-6,
    }  # fmt: skip
    assert first.to_dict() == approx(expected, rel=1e-4)


def test_p0_is_solved_from_an_observed_lambda():
    result = analyse("ltre", "plaice", {f"{EARLY}.p0": None, f"{EARLY}.lambda": 1.31})
    assert result.value("P0", scenario="1947-49") == approx(6.62e-5, rel=1e-3)
    assert result.value("lambda", scenario="1947-49") == approx(1.31)


def test_any_two_periods_can_be_compared_even_with_different_lifespans():
    short = {
        "p0": 5e-5,
        "p1": 0.8,
        "age_at_maturity": 3.5,
        "fecundity": {"a": 1, "b": 3},
        "lengths": [30, 34, 37],
        "z": 0.5,
    }
    added = {"life_table.periods.later": short}
    assert len(select(analyse("ltre", "plaice", added).summary, quantity="lambda_change")) == 2
    result = analyse("ltre", "plaice", added, **{"from": "1947-49", "to": "later"})
    assert result.value("lambda_change") == approx(result.value("lambda", scenario="later") - 1.3263, abs=1e-4)
    assert result.value("lambda_from_lifespan") < 0
    assert select(result.tables["contributions"], parameter="remainder")["exact"].abs().max() < 1e-9


def test_uncertainty_in_a_period_reaches_lambda_and_each_contribution():
    result = analyse("ltre", "plaice", {f"{EARLY}.cv": {"p0": 0.05}})
    elasticity = select(result.tables["sensitivities"], scenario="1947-49", outcome="lambda", parameter="P0")[
        "elasticity"
    ].item()
    row = result.row("lambda", scenario="1947-49")
    assert row["upper"] / row["lower"] - 1 == approx(2 * 1.645 * 0.05 * elasticity, rel=0.1)
    rows = select(result.tables["contributions"], outcome="lambda", parameter="P0")
    assert ((rows["exact_lower"] < rows["exact"]) & (rows["exact"] < rows["exact_upper"])).all()


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [
        ("p1", 1.2, "p1 is 1.2, but is a survival"),
        ("p0", 3, "p0 is 3, but is a survival"),
        ("age_at_maturity", 1.5, "maturity before recruitment"),
        ("z", [0.3, 0.3], "15 lengths and 2 values of z"),
        ("z", -0.1, "z is -0.1"),
        ("lambda", 1.3, "either p0, or the lambda"),
    ],
)
def test_impossible_inputs_are_refused_by_name(key, value, words):
    message = refusal("ltre", "plaice", {f"{EARLY}.{key}": value})
    assert words in message and "1947-49" in message
