"""Marshall et al. (2003): SSB is not proportional to egg production, and other indices can explain recruits better."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from fishrp.batch.papers.findings.evidence import SIGNIFICANT
from fishrp.batch.papers.paper import Independence
from fishrp.batch.papers.scorecard import Conclusion
from fishrp.models.statistics import straight_line, two_sided_p
from fishrp.result import Result, select

_ARCTIC_2005, _ARCTIC_2018 = "marshall-arctic-2005/arctic-cod", "marshall-arctic/arctic-cod"
_ICELAND, _FLEMISH_CAP = "marshall-iceland/icelandic-cod", "marshall-flemish-cap/flemish-cap-cod"
_CAPELIN = "marshall-capelin/arctic-cod"

# The highest r² of SSB and egg production that the paper still calls highly variable (Baltic cod).
_HIGHLY_VARIABLE = 0.8
_NO_SEX_RATIOS = (
    "the paper's main result does not come out without its yearly sex ratios, female maturity and lengths, "
    "which are not at hand: with half the fish female, egg production is nearly SSB over again"
)


def derived(results: Mapping[str, Result]) -> dict[str, pd.DataFrame]:
    arctic, iceland = results[_ARCTIC_2005], results[_ICELAND]
    of_arctic = {"lowest SSB": _series(arctic, "SSB", 1946, 2000).min()}
    for index in ("SSB", "SSB_constant", "TEP"):
        of_arctic[f"{index} df"] = arctic.value("n", index=index) - 2
        of_arctic[f"{index} P"] = _p_with_unit_dispersion(arctic, index)
    ssb = _series(iceland, "SSB", 1955, 2000)
    of_iceland = {"lowest SSB": ssb.min(), "median SSB": ssb.median()}
    years = results[_CAPELIN].tables["series"].dropna(subset="capelin")
    of_capelin = {"P": straight_line(years["capelin"].to_numpy(), years["eggs_at_70_cm"].to_numpy()).p(len(years))}
    return {
        address: pd.DataFrame(list(values.items()), columns=["quantity", "value"])
        for address, values in ((_ARCTIC_2005, of_arctic), (_ICELAND, of_iceland), (_CAPELIN, of_capelin))
    }


def _series(result: Result, index: str, first: int, last: int) -> pd.Series:
    return result.tables["series"].set_index("year").loc[first:last, index]


def _p_with_unit_dispersion(result: Result, index: str) -> float:
    """Figure 6's P values follow if the fall in deviance is taken as F, without dividing it by the dispersion."""
    recruits = select(result.tables["judged"], index=index)["recruits"]
    null_deviance = -2 * np.log(recruits / recruits.mean()).sum()
    return two_sided_p(np.sqrt(result.value("PED", index=index) * null_deviance), len(recruits) - 2)


def conclusions(results: Mapping[str, Result]) -> Iterator[Conclusion]:
    yield from _egg_production(results[_ARCTIC_2018], results[_ARCTIC_2005])
    p = results[_ARCTIC_2005].value("glm_P", index="SSB")
    yield _claim(
        "Recruitment of Northeast Arctic cod is not significantly related to SSB",
        holds=p > SIGNIFICANT,
        evidence=f"P = {p:.2g} by the usual F test",
    )
    with_h, with_ssb = (results[_ICELAND].value("r2", index=index) for index in ("H", "SSB"))
    yield _claim(
        "Age diversity explains the recruitment of Icelandic cod better than SSB does",
        holds=with_h > with_ssb,
        evidence=f"r2 is {with_h:.2g} against {with_ssb:.2g}",
    )
    r, p = (results[_FLEMISH_CAP].value(f"residual_{name}", index="H") for name in ("r", "P"))
    yield _claim(
        "For Flemish Cap cod with yearly biology, residuals rise with age diversity, but not significantly",
        holds=r > 0 and p > SIGNIFICANT,
        evidence=f"r = {r:.2g}, P = {p:.2g}",
    )


def _egg_production(later: Result, of_2005: Result) -> Iterator[Conclusion]:
    r2 = later.value("baseline_r2", index="TEP")
    yield _claim(
        "Egg production of Northeast Arctic cod is far from proportional to SSB",
        holds=r2 <= _HIGHLY_VARIABLE,
        evidence=f"r2 is {r2:.3g}, where the paper has 0.26",
        why_not=_NO_SEX_RATIOS,
    )
    with_eggs, with_ssb = (of_2005.value("PED", index=index) for index in ("TEP", "SSB"))
    yield _claim(
        "Its egg production explains more of its recruitment than SSB does",
        holds=round(with_eggs, 2) > round(with_ssb, 2),
        evidence=f"PED is {with_eggs:.2f} against {with_ssb:.2f}",
        why_not=_NO_SEX_RATIOS,
    )
    highest = _series(later, "TEP", 1980, 1989).max()
    yield _claim(
        "Its egg production in the 1980s was below 100,000 billion eggs",
        holds=highest < 1e5,
        evidence=f"the highest is {highest:,.0f} billion",
    )


def _claim(claim: str, *, holds: bool, evidence: str, why_not: str = "") -> Conclusion:
    return Conclusion(
        claim=claim, holds=holds, evidence=evidence, independence=Independence.INDEPENDENT, why_not=why_not
    )
