"""`spr`: yield and spawning output per recruit, and the reference points on those curves."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np
import pandas as pd
from pydantic import Field

from fishrp.analyses.shared.length_classes import length_contributions
from fishrp.analyses.shared.options import FGrid, IndexOptions, Percents, Repeated
from fishrp.analyses.shared.reporting import axis_labels, pairs_block, stack
from fishrp.inputs.history import History, history
from fishrp.inputs.indices import chosen_indices, supported_indices
from fishrp.inputs.schedules import Schedules, require_schedules, schedules
from fishrp.models import Array
from fishrp.models.per_recruit.f_points import F_LIMIT, f_at_spr, f_max, f_tenth, spr_at
from fishrp.models.recruitment.fit import Pairs
from fishrp.result import Notes, Result, Summary
from fishrp.stock.schema.base import NotNegative
from fishrp.stock.stock import Stock
from fishrp.stock.units import PER_YEAR, biomass_scale

USUAL_PERCENTS = (20, 30, 35, 40)
REPLACEMENT_LEVELS = {"Flow": 0.1, "Fmed": 0.5, "Fhigh": 0.9}
BEYOND_LIMIT = f"F = {F_LIMIT:g}"


class Options(IndexOptions):
    percent: Percents = []
    f_grid: FGrid | None = None
    at_f: Repeated[Annotated[NotNegative, Field(le=F_LIMIT)]] = []


@dataclass(frozen=True)
class Inputs:
    schedules: Schedules
    past: History
    pairs: dict[str, Pairs]


def gather(stock: Stock, options: Options, notes: Notes) -> Inputs:
    require_schedules(stock)
    indices = chosen_indices(stock, options.index, supported_indices(stock))
    past = history(stock, notes)
    pairs = {index.name: past.pairs(index.name) for index in indices if past.has_pairs(index.name)}
    return Inputs(schedules(stock, indices, notes), past, pairs)


def run(stock: Stock, options: Options) -> Result:
    notes, summary = stock.notes.copy(), Summary(stock.id)
    inputs = gather(stock, options, notes)
    tables = add_points(stock, inputs, options, summary)
    tables["per_recruit"] = curves_table(stock, inputs.schedules, f_values(options, summary))
    labels = axis_labels(stock, inputs.schedules.indices) | {"brief": "F0.1 Fmax F30% F40% Fmed SPR0"}
    return stock.result("spr", {"summary": summary.table()} | tables, notes, labels)


def add_points(stock: Stock, inputs: Inputs, options: Options, summary: Summary) -> dict[str, pd.DataFrame]:
    """Add the per-recruit reference points to the summary, and give the tables behind them."""
    schedules = inputs.schedules
    _add_yield_points(stock, schedules, summary)
    lines = []
    for at, index in enumerate(schedules.indices):
        rows = summary.within(index=index.name)
        _add_spawning_points(schedules, at, sorted({*USUAL_PERCENTS, *options.percent}), rows)
        if index.name in inputs.pairs:
            lines.append(_add_replacement_points(schedules, at, inputs.pairs[index.name], rows))
    tables = {"schedule": pd.DataFrame(schedules.columns)}
    if lines:
        tables["stock_recruit"] = stack({"index": name} | pairs_block(pairs) for name, pairs in inputs.pairs.items())
        tables["replacement_lines"] = stack(lines)
    return tables | length_contributions(stock, schedules, options.at_f, summary)


def _add_yield_points(stock: Stock, schedules: Schedules, summary: Summary) -> None:
    model, kind = schedules.model, stock.file.settings.yield_
    summary.add("Fsq", schedules.f_status_quo, PER_YEAR, undefined="length_model.f_status_quo is not given")
    no_yield = f"there are no {kind} at any F" * (not model.at(np.array(0.1)).yields > 0)
    steep = f"the slope of {kind} per recruit is still above a tenth of the first at {BEYOND_LIMIT}"
    summary.add("F0.1", f_tenth(model), PER_YEAR, undefined=no_yield or steep)
    rising = f"{kind} per recruit has no peak: it is greatest at {BEYOND_LIMIT}, the end of the search"
    summary.add("Fmax", f_max(model), PER_YEAR, undefined=no_yield or rising)


def _add_spawning_points(schedules: Schedules, at: int, percents: list[float], summary: Summary) -> None:
    model, index = schedules.model, schedules.indices[at]
    unfished = float(spr_at(model, at, 0.0))
    known = np.isfinite(schedules.f_status_quo)
    present = float(spr_at(model, at, schedules.f_status_quo)) if known else np.nan
    summary.add("SPR0", unfished / index.scale, index.per_recruit_unit)
    summary.add("SPRsq", present / index.scale, index.per_recruit_unit, undefined="Fsq is not given")
    summary.add("SPRsq/SPR0", present / unfished, "share of unfished", undefined="Fsq is not given")
    for percent, f in zip(percents, f_at_spr(model, at, unfished * np.array(percents) / 100), strict=True):
        reason = f"more than {percent:g}% of unfished {index.name} per recruit is left even at {BEYOND_LIMIT}"
        summary.add(f"F{percent:g}%", f, PER_YEAR, undefined=reason)


def replacement_slopes(pairs: Pairs) -> Array:
    """Observed recruits per spawner at each of `REPLACEMENT_LEVELS`."""
    return np.quantile(pairs.recruits / pairs.spawners, list(REPLACEMENT_LEVELS.values()))


def why_no_replacement(f: float) -> str:
    """What the stock does when a replacement F has run off either end of the search."""
    return "the stock " + (
        "cannot replace itself even unfished" if f < 0 else f"replaces itself even at {BEYOND_LIMIT}"
    )


def _add_replacement_points(schedules: Schedules, at: int, pairs: Pairs, summary: Summary) -> dict[str, object]:
    slopes = replacement_slopes(pairs)
    points = f_at_spr(schedules.recruited, at, 1 / slopes)
    few = f"it rests on only {len(pairs)} years" * (len(pairs) < 3)
    for (name, level), f in zip(REPLACEMENT_LEVELS.items(), points, strict=True):
        reason = f"at the {level:.0%} point of observed recruits per spawner, {why_no_replacement(f)}"
        summary.add(name, f, PER_YEAR, weak=few, undefined=reason)
    return {"index": summary.index, "point": np.array(list(REPLACEMENT_LEVELS)), "recruits_per_spawner": slopes}


def f_values(options: Options, summary: Summary) -> Array:
    """The F grid of the curves: the user's, or steps of 0.01 that reach past every F in the summary."""
    if options.f_grid:
        return options.f_grid.values()
    highest = max((row.value for row in summary.rows if row.unit == PER_YEAR and row.value > 0), default=0)
    return FGrid(start=0, stop=min(max(2, np.ceil(1.1 * highest)), F_LIMIT), step=0.01).values()


def curves_table(stock: Stock, schedules: Schedules, f: Array) -> pd.DataFrame:
    yields, spawning = schedules.model.at(f)
    unfished = schedules.model.at(np.zeros(())).spawning
    return stack(
        {
            "index": index.name,
            "f": f,
            "ypr": yields / biomass_scale(stock.file.units),
            "spr": spawning[at] / index.scale,
            "spr_share": spawning[at] / unfished[at],
        }
        for at, index in enumerate(schedules.indices)
    )
