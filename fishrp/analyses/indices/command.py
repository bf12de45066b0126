"""`indices`: reproductive potential through time, and how well each index explains recruitment."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np
import pandas as pd

from fishrp.analyses.indices.comparisons import Comparison, add_correlation
from fishrp.analyses.indices.options import Options
from fishrp.analyses.indices.potential import Potential, reproductive_potential
from fishrp.analyses.indices.spawners import EggShares, Series
from fishrp.analyses.shared.estimates import chosen_models
from fishrp.analyses.shared.reporting import axis_labels, stack
from fishrp.errors import InputError, suggest
from fishrp.inputs.history import History, history
from fishrp.models import Mask, Reals
from fishrp.models.recruitment.fit import Pairs
from fishrp.models.statistics import straight_line, varies
from fishrp.result import Notes, Presentation, Result, Summary
from fishrp.stock.stock import Stock

_IN_PLACE = ["n", "r2", "P_effective", "PED", "delta_AICc"]
_BESIDE = ["residual_r", "residual_P_effective", "survey_r2", "survey_P_effective"]


@dataclass(frozen=True)
class Inputs:
    """`series` holds the indices asked for. `baseline` is the one that they are held against: SSB, if there is one."""

    history: History
    potential: Potential
    series: dict[str, Series]
    baseline: str
    pairs: Pairs | None


def gather(stock: Stock, options: Options, notes: Notes) -> Inputs:
    stock_history = history(stock, notes)
    potential = reproductive_potential(stock, stock_history, notes)
    if not stock_history.indices:
        raise stock.lacks(
            "numbers, weights and maturity by year, or a stock-recruit series",
            "at_age:\n  table: at_age.csv  # year, age, n, stock_weight, maturity",
        )
    baseline, series = stock_history.indices[0], potential.series
    if options.index:
        names = [baseline, *(_index_name(stock, potential, typed) for typed in options.index)]
        series = {name: series[name] for name in names}
    pairs = stock_history.pairs(baseline, options.years) if stock_history.has_pairs(baseline) else None
    return Inputs(history=stock_history, potential=potential, series=series, baseline=baseline, pairs=pairs)


def _index_name(stock: Stock, potential: Potential, typed: str) -> str:
    """The index that a user means, whatever its case."""
    if typed in potential.series:
        return typed
    names = {name.lower(): name for name in (*potential.needs, *potential.series)}
    name = names.get(typed.lower())
    if name is None:
        raise InputError(f"{stock.document.source} has no index '{typed}'. {suggest(typed, names.values())}")
    if name not in potential.series:
        raise InputError(f"{stock.document.source}: {typed} needs {potential.needs[name]}. Add that.")
    return name


def run(stock: Stock, options: Options) -> Result:
    notes, summary = stock.notes.copy(), Summary(stock.id)
    inputs = gather(stock, options, notes)
    judged_years, egg_shares = inputs.history.chosen(options.years), inputs.potential.egg_shares
    fitted, judged, curves = [], [], []
    for name, series in inputs.series.items():
        rows = summary.within(index=name)
        _add_levels(inputs, name, judged_years, rows)
        if inputs.pairs is None:
            rows.add("r2", np.nan, undefined="there is no series of recruits")
            continue
        comparison = _comparison(inputs, inputs.pairs, series, chosen_models(options.model))
        band = comparison.add_in_place(rows, additive=series.additive)
        if band:
            residuals = None if name == inputs.baseline else comparison.add_beside(rows)
            if name == inputs.baseline:
                curves.append(comparison.baseline_curve())
            fitted.append({"index": name} | band)
            judged.append(
                {
                    "index": name,
                    "year": comparison.pairs.years,
                    "value": comparison.values,
                    "recruits": comparison.pairs.recruits,
                    "residual": np.nan if residuals is None else residuals,
                }
            )

    columns = {name: series.values for name, series in inputs.series.items()}
    if "recruits" in inputs.history.columns:
        columns["recruits"] = inputs.history.columns["recruits"]
    tables = {
        "summary": summary.table(),
        "series": pd.DataFrame({"year": inputs.history.years, "judged": judged_years} | columns),
        "indices": _indices_table(inputs.series),
        "not_computed": pd.DataFrame(list(inputs.potential.needs.items()), columns=["index", "needs"]),
    }
    if fitted:
        tables |= {"fitted": stack(fitted), "judged": stack(judged)}
    if curves:
        tables["baseline_curve"] = stack(curves)
    correlations = _correlations_table(columns, judged_years)
    if len(correlations):
        tables["correlations"] = correlations
    if egg_shares:
        tables["egg_shares"] = _egg_shares_table(egg_shares)
    notes.method(
        f"Each index is judged on the years that it shares with {inputs.baseline} and recruits. "
        "P_effective allows for autocorrelation (Pyper and Peterman 1998)."
    )
    presentation = Presentation(
        headline=[*_IN_PLACE, *_BESIDE],
        brief=["r2", "PED"],
        tables=["not_computed"],
        axes=axis_labels(stock, []),
        names={"baseline": inputs.baseline, "eggs": egg_shares.index if egg_shares else ""},
    )
    return stock.result("indices", tables, notes, presentation)


def _comparison(inputs: Inputs, pairs: Pairs, series: Series, models: list[str]) -> Comparison:
    values = series.values[pairs.years - inputs.history.years[0]]
    known = np.isfinite(values)
    shared = Pairs(pairs.years[known], pairs.spawners[known], pairs.recruits[known])
    return Comparison(values=values[known], pairs=shared, baseline=inputs.baseline, models=models)


def _add_levels(inputs: Inputs, name: str, judged_years: Mask, rows: Summary) -> None:
    """The latest value, and correlations with the baseline and with any egg survey."""
    years, series, survey = inputs.history.years, inputs.series[name], inputs.potential.egg_survey
    known = np.isfinite(series.values)
    if known.any():
        rows.add("latest", series.values[known][-1], series.unit, note=f"in {years[known][-1]}")
    else:
        rows.add("latest", np.nan, series.unit, undefined="it has no value in the stock's years")
    # A survey needs no recruits, so it is compared in every year that it has.
    for prefix, other, usable in (("baseline_", inputs.baseline, judged_years), ("survey_", survey, known)):
        if other and other != name:
            others = inputs.potential.series[other].values
            both = usable & known & np.isfinite(others)
            add_correlation(rows, series.values[both], others[both], years[both], prefix=prefix, note=f"with {other}")


def _indices_table(all_series: dict[str, Series]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "index": name,
            "unit": series.unit,
            "additive": series.additive,
            "varies": varies(series.values[np.isfinite(series.values)]),
        }
        for name, series in all_series.items()
    )


def _correlations_table(columns: dict[str, Reals], judged_years: Mask) -> pd.DataFrame:
    rows = []
    for first, second in combinations(columns, 2):
        both = judged_years & np.isfinite(columns[first] + columns[second])
        line = straight_line(columns[first][both], columns[second][both])
        if np.isfinite(line.r):
            rows.append({"first": first, "second": second, "n": int(both.sum()), "r": line.r, "r2": line.r**2})
    return pd.DataFrame(rows)


def _egg_shares_table(shares: EggShares) -> pd.DataFrame:
    return stack(
        {
            "year": year,
            shares.axis: shares.classes,
            "share": shares.observed[row],
            "unfished_share": np.nan if shares.unfished is None else shares.unfished[row],
        }
        for row, year in enumerate(shares.years)
    )
