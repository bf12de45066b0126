"""`indices`: reproductive potential through time, and how well each index explains recruitment."""

from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from fishrp.analyses.indices.comparisons import Case, add_correlation
from fishrp.analyses.indices.potential import EggShares, Potential, Series, potential
from fishrp.analyses.shared.estimates import chosen_models
from fishrp.analyses.shared.options import IndexOptions, Repeated
from fishrp.analyses.shared.reporting import axis_labels, stack
from fishrp.errors import InputError, suggest
from fishrp.inputs.history import History, history
from fishrp.models import Array
from fishrp.models.recruitment.fit import Pairs
from fishrp.models.statistics import straight_line, varies
from fishrp.result import Notes, Result, Summary
from fishrp.stock.schema.base import Years
from fishrp.stock.schema.recruitment import CurveName
from fishrp.stock.stock import Stock


class Options(IndexOptions):
    model: Repeated[CurveName] = []
    years: Years | None = None


@dataclass(frozen=True)
class Inputs:
    """`baseline` is the index that the others are held against: SSB, if the stock has it."""

    past: History
    found: Potential
    series: dict[str, Series]
    baseline: str
    pairs: Pairs | None


def gather(stock: Stock, options: Options, notes: Notes) -> Inputs:
    past = history(stock, notes)
    found = potential(stock, past, notes)
    if not past.indices:
        raise stock.lacks(
            "numbers, weights and maturity by year, or a stock-recruit series",
            "at_age:\n  table: at_age.csv  # year, age, n, stock_weight, maturity",
        )
    baseline = past.indices[0]
    known = {name.lower(): name for name in (*found.series, *found.needs)}
    for name in options.index:
        if name.lower() not in known:
            raise InputError(f"{stock.document.source} has no index '{name}'. {suggest(name, known.values())}")
        if known[name.lower()] in found.needs:
            raise InputError(f"{stock.document.source}: {name} needs {found.needs[known[name.lower()]]}. Add that.")
    names = [baseline, *(known[name.lower()] for name in options.index)] if options.index else found.series
    pairs = past.pairs(baseline, options.years) if past.has_pairs(baseline) else None
    return Inputs(past, found, {name: found.series[name] for name in names}, baseline, pairs)


def run(stock: Stock, options: Options) -> Result:
    notes, summary = stock.notes.copy(), Summary(stock.id)
    inputs = gather(stock, options, notes)
    past, chosen = inputs.past, inputs.past.chosen(options.years)
    models = chosen_models(options.model)
    blocks: dict[str, list[dict[str, Any]]] = {"fitted": [], "judged": []}
    for name, series in inputs.series.items():
        rows = summary.within(index=name)
        _add_levels(stock, inputs, name, chosen, rows)
        if inputs.pairs is None:
            rows.add("r2", np.nan, undefined="there is no series of recruits")
            continue
        values, pairs = series.values[inputs.pairs.years - past.years[0]], inputs.pairs
        known = np.isfinite(values)
        case = Case(
            values[known],
            Pairs(pairs.years[known], pairs.spawners[known], pairs.recruits[known]),
            inputs.baseline,
            models,
        )
        if band := case.add_in_place(series.additive, rows):
            residuals = None if name == inputs.baseline else case.add_beside(rows)
            blocks["fitted"].append({"index": name} | band)
            blocks["judged"].append(
                {"index": name, "year": case.pairs.years, "value": case.values, "recruits": case.pairs.recruits}
                | {"residual": np.nan if residuals is None else residuals}
            )
    columns = {name: series.values for name, series in inputs.series.items()}
    columns |= {"recruits": past.columns["recruits"]} if "recruits" in past.columns else {}
    tables = {
        "summary": summary.table(),
        "series": pd.DataFrame({"year": past.years, "judged": chosen} | columns),
        "indices": pd.DataFrame(
            [
                {"index": name, "unit": own.unit, "additive": own.additive, "varies": _varies(own.values)}
                for name, own in inputs.series.items()
            ]
        ),
        "not_computed": _needs_table(inputs.found.needs),
    }
    tables |= {name: stack(own) for name, own in blocks.items() if own}
    if correlations := _correlations(columns, chosen):
        tables["correlations"] = pd.DataFrame(correlations)
    if inputs.found.egg_shares:
        tables["egg_shares"] = _egg_shares_table(inputs.found.egg_shares)
    notes.method(
        f"Each index is judged on the years that it shares with {inputs.baseline} and recruits. "
        "P_effective allows for autocorrelation (Pyper and Peterman 1998)."
    )
    labels = axis_labels(stock, []) | {
        "baseline": inputs.baseline,
        "eggs": inputs.found.egg_shares.index if inputs.found.egg_shares else "",
        "headline": "n r2 P_effective PED delta_AICc residual_r residual_P_effective survey_r2 survey_P_effective",
        "brief": "r2 PED",
        "show": "not_computed",
    }
    return stock.result("indices", tables, notes, labels)


def _varies(values: Array) -> bool:
    return varies(values[np.isfinite(values)])


def _add_levels(stock: Stock, inputs: Inputs, name: str, chosen: Array, rows: Summary) -> None:
    """The latest value, and correlations with the baseline and with any egg survey."""
    years, series = inputs.past.years, inputs.series[name]
    known = np.flatnonzero(np.isfinite(series.values))
    latest, note = (series.values[known[-1]], f"in {years[known[-1]]}") if len(known) else (np.nan, "")
    rows.add("latest", latest, series.unit, note=note, undefined="it has no value in the stock's years")
    survey = stock.file.covariates.egg_survey if stock.file.covariates else None
    for prefix, other in (("baseline_", inputs.baseline), ("survey_", survey)):
        if other and other != name:
            values = inputs.found.series[other].values
            both = np.isfinite(values + series.values) & (chosen | (prefix == "survey_"))
            add_correlation(prefix, series.values[both], values[both], years[both], rows, f"with {other}")


def _needs_table(needs: dict[str, str]) -> pd.DataFrame:
    return pd.DataFrame(list(needs.items()), columns=["index", "needs"])


def _correlations(columns: dict[str, Array], chosen: Array) -> list[dict[str, Any]]:
    rows = []
    for first, second in combinations(columns, 2):
        both = chosen & np.isfinite(columns[first] + columns[second])
        line = straight_line(columns[first][both], columns[second][both])
        if np.isfinite(line.r):
            rows.append({"first": first, "second": second, "n": int(both.sum()), "r": line.r, "r2": line.r**2})
    return rows


def _egg_shares_table(shares: EggShares) -> pd.DataFrame:
    return stack(
        {"year": year, shares.axis: shares.classes, "share": shares.observed[at]}
        | {"unfished_share": np.nan if shares.unfished is None else shares.unfished[at]}
        for at, year in enumerate(shares.years)
    )
