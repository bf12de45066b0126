"""The rows and tables that show how weight and maturity have followed density."""

import numpy as np
import pandas as pd

from fishrp.analyses.shared.density import SIGNIFICANT, DensityDependence, Slope
from fishrp.analyses.shared.reporting import stack
from fishrp.result import Summary
from fishrp.stock.stock import Stock

_UNIT = "per ln density"


def add_slope_rows(stock: Stock, dependence: DensityDependence, summary: Summary) -> None:
    for slope in dependence.slopes:
        _add_estimate(slope, dependence.effect, summary)
        weak = slope.doubt if slope.applied_fit else ""
        summary.add(f"{slope.trait}_slope_applied", slope.applied, _UNIT, note=_why(slope), weak=weak)
    response, unit = dependence.response, stock.units.biomass
    summary.add("reference_density", np.exp(response.reference), unit, note="felt by the fish of the biology years")
    summary.add("lowest_density", np.exp(response.lowest), unit, note="observed")
    summary.add("highest_density", np.exp(response.highest), unit, note="observed")


def _add_estimate(slope: Slope, effect: str, summary: Summary) -> None:
    quantity, fit = f"{slope.trait}_slope", slope.fit
    if fit is None:
        summary.add(quantity, np.nan, _UNIT, undefined=slope.why_no_fit)
        summary.add(f"{quantity}_P", np.nan, undefined=slope.why_no_fit)
        return
    scale = "ln weight" if slope.trait == "weight" else "the log odds of maturity"
    summary.add(
        quantity, fit.slope, _UNIT, interval=fit.interval(), note=f"of {scale}, {effect} effect", weak=slope.doubt
    )
    worth = f"{len(fit.years)} years, worth {fit.effective_years:.1f} independent ones"
    summary.add(f"{quantity}_P", fit.p, note=worth, undefined=slope.doubt)


def _why(slope: Slope) -> str:
    if slope.given is not None:
        return "given in the stock file"
    if slope.fit is None:
        return "there is no estimate"
    if slope.is_evidence:
        return f"the estimate is negative, with P below {SIGNIFICANT:g}"
    if slope.all_slopes:
        return "as estimated, by --all-slopes, although it is no evidence of density dependence"
    return f"only a negative estimate with P below {SIGNIFICANT:g} is applied"


def evidence_tables(dependence: DensityDependence) -> dict[str, pd.DataFrame]:
    """Density by year; and, for each slope that has an estimate, its statistics and the points behind it."""
    tables = {"density": pd.DataFrame({"year": dependence.years, "density": np.exp(dependence.log_density)})}
    statistics, points = [], []
    for slope in dependence.slopes:
        fit = slope.fit
        if fit is None:
            continue
        statistics.append(
            {
                "trait": slope.trait,
                "effect": dependence.effect,
                "slope": fit.slope,
                "standard_error": fit.standard_error,
                "p": fit.p,
                "years": len(fit.years),
                "effective_years": fit.effective_years,
                "slope_beside_trend": fit.slope_beside_trend,
                "applied": slope.applied,
            }
        )
        points.append(
            {
                "trait": slope.trait,
                "year": fit.years,
                "density": np.exp(fit.log_density),
                "anomaly": fit.anomalies,
                "fitted": fit.intercept + fit.slope * fit.log_density,
            }
        )
    if statistics:
        tables |= {"slopes": pd.DataFrame(statistics), "response": stack(points)}
    return tables
