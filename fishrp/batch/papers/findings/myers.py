"""Myers, Mertz and Fowlow (1996): cod grow faster in warm water, because they mature earlier."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from fishrp.batch.papers.findings.evidence import SIGNIFICANT
from fishrp.batch.papers.paper import Independence
from fishrp.batch.papers.scorecard import Conclusion
from fishrp.models.demography.growth_rate import euler_lotka
from fishrp.models.statistics import straight_line
from fishrp.result import Result, select


def conclusions(results: Mapping[str, Result]) -> Iterator[Conclusion]:
    stocks = _with_lifetime_rates(results["myers-paper/_all"])
    printed, ricker, median = (select(stocks, model=model) for model in ("given", "ricker", "median"))
    temperature, age = printed["temperature_celsius"], printed["age_at_maturity"]
    claim = "r_m rises with temperature, on Table 1's slopes and the paper's reading of them"
    yield _regression(claim, temperature, printed["rm"], sign=1, independence=Independence.CALIBRATED)
    for rates, slopes in ((ricker, "refitted Ricker slopes"), (median, "the median slopes of the lowest years")):
        claim = f"r_m rises with temperature, on {slopes} taken as lifetime totals"
        yield _regression(claim, temperature, rates["lifetime_rm"], sign=1)
    yield _regression("r_m falls with age at maturity", age, ricker["lifetime_rm"], sign=-1)
    yield _regression("Age at maturity falls with temperature", temperature, age, sign=-1)
    claim = "The slope at the origin is unrelated to"
    why_not = "the paper's own Table 2 also has P = 0.04 over all stocks"
    yield _regression(f"{claim} temperature, on Table 1", temperature, printed["alpha_tilde"], sign=0, why_not=why_not)
    yield _regression(f"{claim} temperature, on the median slopes", temperature, median["alpha_tilde"], sign=0)
    yield _regression(f"{claim} age at maturity, on Table 1", age, printed["alpha_tilde"], sign=0)
    higher = int((ricker["alpha_tilde"] > median["alpha_tilde"]).sum())
    yield Conclusion(
        claim="Ricker slopes are mostly above the median slopes",
        holds=higher > len(ricker) / 2,
        evidence=f"in {higher} of {len(ricker)} stocks",
        independence=Independence.INDEPENDENT,
    )
    steepest = ricker["alpha_tilde"].nlargest(2)
    yield Conclusion(
        claim="The Irish Sea has the highest Ricker slope",
        holds=steepest.index[0] == "15-irish-sea",
        evidence=", ".join(f"{stock} has {slope:.0f}" for stock, slope in steepest.items()),
        independence=Independence.CALIBRATED,
    )


def _with_lifetime_rates(result: Result) -> pd.DataFrame:
    """Adds the rate that `rm` gives without --paper, which owes nothing to the paper's results."""
    survival = select(result.summary, quantity="adult_survival").set_index("stock")["value"]
    stocks = result.tables["stocks"].set_index("stock")
    rates = [
        euler_lotka(np.array([slope * (1 - survival[stock])]), age, survival[stock])[0]
        for stock, slope, age in zip(stocks.index, stocks["alpha_tilde"], stocks["age_at_maturity"], strict=True)
    ]
    return stocks.assign(lifetime_rm=rates)


def _regression(
    claim: str,
    x: pd.Series,
    y: pd.Series,
    *,
    sign: int,
    independence: Independence = Independence.INDEPENDENT,
    why_not: str = "",
) -> Conclusion:
    """`sign` is that of the claimed slope, and 0 claims that there is no significant one."""
    line = straight_line(x.to_numpy(), y.to_numpy())
    p = line.p(len(x))
    return Conclusion(
        claim=claim,
        holds=sign == (np.sign(line.slope) if p < SIGNIFICANT else 0),
        evidence=f"slope {line.slope:.2g}, P = {p:.1g}, over all {len(x)} stocks",
        independence=independence,
        why_not=why_not,
    )
