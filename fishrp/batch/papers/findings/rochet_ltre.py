"""Rochet (2000), on life-history traits as indices of viability: which traits offset fishing.

All but the last are tested on the inputs as printed, with the paper's first-order contributions to lambda.
"""

from collections.abc import Iterator, Mapping

import pandas as pd

from fishrp.batch.papers.findings.evidence import listed
from fishrp.batch.papers.paper import Independence
from fishrp.batch.papers.scorecard import Conclusion
from fishrp.result import Result, select

_STOCKS = ("plaice", "dover-sole", "greenland-halibut")


def conclusions(results: Mapping[str, Result]) -> Iterator[Conclusion]:
    parts, split = _contributions(results, "fecundity"), _contributions(results, "length")
    # Fishing acts through juvenile survival and adult mortality.
    fishing = parts["P1"] + parts["Z"]
    against_fishing = f"against {listed(fishing, 2)} from P1 and Z, for plaice, sole and halibut"
    yield _printed(
        "Age at maturity offsets the change in fishing mortality, in all three stocks",
        holds=(parts["age_at_maturity"] * fishing < 0).all(),
        evidence=f"it adds {listed(parts['age_at_maturity'], 2)}, {against_fishing}",
    )
    yield _printed(
        "Early survival P0 never offsets it",
        holds=(parts["P0"] * fishing > 0).all(),
        evidence=f"it adds {listed(parts['P0'], 2)}, {against_fishing}",
    )
    yield _printed(
        "Early survival moves with adult survival, in all three stocks",
        holds=(parts["P0"] * parts["Z"] > 0).all(),
        evidence=f"P0 adds {listed(parts['P0'], 2)}, and Z {listed(parts['Z'], 2)}",
        why_not="in halibut it moves with juvenile survival, by the paper's own appendix",
    )
    yield _printed(
        "Fecundity does most to offset mortality in plaice",
        holds=parts.loc["plaice"].idxmax() == "fecundity",
        evidence=f"{parts.loc['plaice'].idxmax()} adds {parts.loc['plaice'].max():.2g}",
    )
    for stock, parameter, words in (
        ("dover-sole", "fecundity", "Fecundity has the largest contribution in Dover sole"),
        ("greenland-halibut", "P1", "Juvenile survival has the largest contribution in halibut"),
    ):
        largest = parts.loc[stock].abs().idxmax()
        yield _printed(words, holds=largest == parameter, evidence=f"{largest} adds {parts.loc[stock, largest]:.2g}")
    yield _printed(
        "The fecundity parameters a and b always contribute in opposite directions",
        holds=(split["a"] * split["b"] < 0).all(),
        evidence=f"a adds {listed(split['a'], 2)}, and b {listed(split['b'], 2)}",
    )
    yield _fecundity_peak(results["rochet-ltre-contributions/plaice"])


def _contributions(results: Mapping[str, Result], form: str) -> pd.DataFrame:
    """Stocks by parameters."""
    by_stock = {}
    for stock in _STOCKS:
        table = results[f"rochet-ltre-printed/{stock}"].tables["contributions"]
        by_stock[stock] = select(table, outcome="lambda", parameterisation=form).set_index("parameter")["first_order"]
    return pd.DataFrame(by_stock).T.drop(columns=["remainder", "change"])


def _printed(claim: str, *, holds: bool, evidence: str, why_not: str = "") -> Conclusion:
    return Conclusion(
        claim=claim, holds=holds, evidence=evidence, independence=Independence.INDEPENDENT, why_not=why_not
    )


def _fecundity_peak(plaice: Result) -> Conclusion:
    by_age = select(plaice.tables["contributions_by_age"], outcome="lambda", parameter="fecundity")
    parts = by_age.set_index("years_since_maturity")["first_order"]
    return Conclusion(
        claim="Plaice fecundity contributes most in the year after maturity",
        holds=parts.idxmax() == 1,
        evidence=f"from the year of maturity on, it adds {listed(parts.iloc[:4], 2)}",
        independence=Independence.CALIBRATED,
    )
