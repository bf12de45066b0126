"""Rochet (2000), on spawning per recruit: density dependence turns each reference point into a range.

All rest on the reading of Table 1's fecundity row, which was chosen by comparison with Table 2.
"""

from collections.abc import Iterator, Mapping

from fishrp.batch.papers.findings.evidence import listed
from fishrp.batch.papers.paper import Independence
from fishrp.batch.papers.scorecard import Conclusion
from fishrp.result import Result, select

# Pairs of Figure 6's sets that differ in one hypothesis.
_COHORT_AND_YEAR_EFFECT = ((2, 8), (3, 9), (4, 10), (5, 11), (6, 12))
_RESPONDING_AND_FIXED_GROWTH = ((6, 3), (7, 1), (12, 9))


def conclusions(results: Mapping[str, Result]) -> Iterator[Conclusion]:
    cod = results["rochet-spr-sets/cod"]
    yield _cycles(results["rochet-spr-cycles/cod"])
    yield _within_window("cod", results["rochet-spr-noise/cod"], "set-3")
    later = "the observed points are from a later assessment, with {} recruits than the paper's thresholds imply"
    yield _within_window("sardine", results["rochet-spr-defaults/sardine"], "set-3", later.format("far more"))
    yield _within_window("sole", results["rochet-spr-growth/sole"], "set-1", later.format("fewer"))
    for stock, scenario in (("sardine", "set-3"), ("sole", "set-1")):
        rescaled = results[f"rochet-spr-{stock}-rescaled/{stock}"]
        yield _within_window(f"{stock}, with thresholds from the observed series,", rescaled, scenario)
    yield _sensitivity(results["rochet-spr-sensitivity/cod"])
    yield from _proportionality(cod, results["rochet-spr-table-3/sole"], results["rochet-spr-table-3/sardine"])
    yield _wider(cod, _COHORT_AND_YEAR_EFFECT, "under the cohort effect than under the year effect")
    yield _wider(cod, _RESPONDING_AND_FIXED_GROWTH, "when growth depends on density too")
    yield from _virgin_spr_and_f30(cod)


def _claim(claim: str, *, holds: bool, evidence: str, why_not: str = "") -> Conclusion:
    return Conclusion(
        claim=claim, holds=holds, evidence=evidence, independence=Independence.CALIBRATED, why_not=why_not
    )


def _cycles(cod: Result) -> Conclusion:
    period, levels = cod.value("cycle_years"), cod.tables["trajectories"]["level"].nunique()
    return _claim(
        "Without environmental variability, cod cycles through the three levels of abundance",
        holds=period > 0 and levels == 3,
        evidence=f"it visits {levels} levels, with a period of {period:.0f} years",
    )


def _within_window(stock: str, result: Result, scenario: str, why_not: str = "") -> Conclusion:
    run, observed = select(result.tables["trajectories"], scenario=scenario), result.tables["stock_recruit"]
    inside = run["ssb"].between(*observed["spawners"].agg(["min", "max"]))
    inside &= run["offspring"].between(*observed["recruits"].agg(["min", "max"]))
    ratio = run["offspring"].mean() / observed["recruits"].mean()
    return _claim(
        f"Simulated {stock} lie mostly within the observed range of SSB and recruitment",
        holds=inside.mean() > 0.5,
        evidence=f"{inside.mean():.0%} of years do, and mean recruitment is {ratio:.2g} times the observed",
        why_not=why_not,
    )


def _sensitivity(cod: Result) -> Conclusion:
    changes = cod.tables["sensitivity"].pivot(index="parameter", columns="outcome", values="percent_change").abs()
    orders = {outcome: list(changes[outcome].sort_values().index) for outcome in changes}
    return _claim(
        "The dynamics are most sensitive to q and r, and least to m",
        holds=all(set(order[:2]) == {"q", "r"} and order[-1] == "m" for order in orders.values()),
        evidence=" and ".join(f"for {outcome} the order is {', '.join(order)}" for outcome, order in orders.items()),
    )


def _proportionality(cod: Result, sole: Result, sardine: Result) -> Iterator[Conclusion]:
    """On the parameter sets of Figure 4. The slope of ln cohort SSB on ln recruits is 1 if they are proportional."""
    sets = ((cod, "set-4"), (sole, "set-1"), (sardine, "set-3"))
    rows = [result.row("cohort_slope", scenario=scenario) for result, scenario in sets]
    slopes = [row["value"] for row in rows]
    evidence = f"the slope of ln cohort SSB on ln recruits is {listed(slopes, 2)} for cod, sole and sardine"
    yield _claim(
        "Under the cohort effect, a cohort's SSB is less than proportional to its recruits, in all three stocks",
        holds=all(row["upper"] < 1 for row in rows),
        evidence=evidence,
    )
    yield _claim("The departure from proportion is largest for cod", holds=slopes[0] == min(slopes), evidence=evidence)
    year = cod.row("cohort_slope", scenario="set-10")
    yield _claim(
        "Under the year effect they are nearly proportional, with a slope within 5% of 1",
        holds=abs(year["value"] - 1) < 0.05,
        evidence=f"the slope is {year['value']:.3g}, and {year['lower']:.3g} to {year['upper']:.3g} in 90% of runs",
    )


def _wider(cod: Result, pairs: tuple[tuple[int, int], ...], when: str) -> Conclusion:
    def width(number: int) -> float:
        row = cod.row("CSPR", scenario=f"set-{number}")
        return row["upper"] - row["lower"]

    ratios = [width(wide) / width(narrow) for wide, narrow in pairs]
    return _claim(
        f"The range of current spawning per recruit is wider {when}",
        holds=min(ratios) > 1,
        evidence=f"by factors of {listed(ratios, 2)} in the matching sets",
    )


def _virgin_spr_and_f30(cod: Result) -> Iterator[Conclusion]:
    sets = cod.tables["parameter_sets"].set_index("scenario")
    classical = sets.loc["classical", "VSPR"]
    responding = sets.loc[[f"set-{number}" for number, _ in _RESPONDING_AND_FIXED_GROWTH]]
    fixed = sets.drop(index=[*responding.index, "classical"])
    yield _claim(
        "The classical analysis overestimates virgin spawning per recruit for cod",
        holds=classical > sets["VSPR_upper"].max(),
        evidence=f"it gives {classical:.3g} kg, and no simulated cohort passes {sets['VSPR_upper'].max():.3g}",
    )
    highest, lowest = responding["VSPR_upper"].max(), fixed["VSPR_lower"].min()
    yield _claim(
        "Density-dependent growth lowers virgin spawning per recruit much further",
        holds=highest < lowest,
        evidence=f"it is at most {highest:.3g} kg, and with fixed growth at least {lowest:.3g}",
    )
    lowest, highest = fixed["F30%_lower"].min(), fixed["F30%_upper"].max()
    with_growth = responding["F30%_upper"].max()
    yield _claim(
        "F30% is the same under every hypothesis except density-dependent growth",
        holds=lowest == highest < with_growth,
        evidence=f"it runs from {lowest:.2g} to {highest:.2g}, and with that up to {with_growth:.2g}",
    )
