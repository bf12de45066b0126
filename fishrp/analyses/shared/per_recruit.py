"""The per-recruit reference points and curves, which `spr` and `brp` both report."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from fishrp.analyses.shared.estimates import series_mismatch
from fishrp.analyses.shared.f_grid import FGrid
from fishrp.analyses.shared.length_classes import length_contributions
from fishrp.analyses.shared.reporting import pairs_block, stack
from fishrp.analyses.shared.weak import below_bycatch, few_years
from fishrp.inputs.history import History, history
from fishrp.inputs.indices import chosen_indices, supported_indices
from fishrp.inputs.requirements import require_schedules
from fishrp.inputs.schedules import Schedules, schedules
from fishrp.models import Reals
from fishrp.models.per_recruit.f_points import F_LIMIT, f_at_spr, f_max, f_tenth, spr_at
from fishrp.models.recruitment.fit import Pairs
from fishrp.result import PER_YEAR, Notes, Summary, join_notes
from fishrp.stock.stock import Stock
from fishrp.stock.units import biomass_scale

USUAL_PERCENTS = (20, 30, 35, 40)
REPLACEMENT_LEVELS = {"Flow": 0.1, "Fmed": 0.5, "Fhigh": 0.9}
BEYOND_LIMIT = f"F = {F_LIMIT:g}"


@dataclass(frozen=True)
class PerRecruitInputs:
    """`pairs` holds the stock-recruit pairs of each index that has a series."""

    schedules: Schedules
    history: History
    pairs: dict[str, Pairs]


def per_recruit_inputs(stock: Stock, index_names: Iterable[str], notes: Notes) -> PerRecruitInputs:
    """With no names, every index that the stock's biology can make."""
    require_schedules(stock)
    indices = chosen_indices(stock, index_names, supported_indices(stock))
    series = history(stock, notes)
    pairs = {index.name: series.pairs(index.name) for index in indices if series.has_pairs(index.name)}
    return PerRecruitInputs(schedules(stock, indices, notes), series, pairs)


def add_per_recruit_points(
    stock: Stock, inputs: PerRecruitInputs, summary: Summary, *, percents: Iterable[float], at_f: list[float]
) -> dict[str, pd.DataFrame]:
    """Add the points to the summary, and give the tables behind them. `percents` are beside the usual ones."""
    _add_yield_points(stock, inputs.schedules, summary)
    all_percents = sorted({*USUAL_PERCENTS, *percents})
    lines = []
    for position, index in enumerate(inputs.schedules.indices):
        rows = summary.within(index=index.name)
        _add_spawning_points(inputs.schedules, position, all_percents, rows)
        if index.name in inputs.pairs:
            lines.append(_add_replacement_points(inputs, position, rows))
    tables = {"schedule": pd.DataFrame(inputs.schedules.columns)}
    if lines:
        tables["stock_recruit"] = stack({"index": name} | pairs_block(pairs) for name, pairs in inputs.pairs.items())
        tables["replacement_lines"] = stack(lines)
    return tables | length_contributions(stock, inputs.schedules, at_f, summary)


def _add_yield_points(stock: Stock, schedules: Schedules, summary: Summary) -> None:
    model, kind = schedules.model, stock.yield_kind
    if model.at(np.array(0.1)).yields > 0:
        no_f_tenth = f"the slope of {kind} per recruit is still above a tenth of the first at {BEYOND_LIMIT}"
        no_f_max = f"{kind} per recruit has no peak: it is greatest at {BEYOND_LIMIT}, the end of the search"
    else:
        no_f_tenth = no_f_max = f"there are no {kind} at any F"
    summary.add("Fsq", schedules.f_status_quo, PER_YEAR, undefined="length_model.f_status_quo is not given")
    for name, f, reason in (("F0.1", f_tenth(model), no_f_tenth), ("Fmax", f_max(model), no_f_max)):
        summary.add(name, f, PER_YEAR, weak=below_bycatch(name, f, model.lowest_f), undefined=reason)


def _add_spawning_points(schedules: Schedules, index_position: int, percents: list[float], summary: Summary) -> None:
    model, index = schedules.model, schedules.indices[index_position]
    unfished = float(spr_at(model, index_position, 0.0))
    present = np.nan
    if np.isfinite(schedules.f_status_quo):
        present = float(spr_at(model, index_position, schedules.f_status_quo))
    summary.add("SPR0", unfished / index.scale, index.per_recruit_unit)
    summary.add("SPRsq", present / index.scale, index.per_recruit_unit, undefined="Fsq is not given")
    summary.add("SPRsq/SPR0", present / unfished, "share of unfished", undefined="Fsq is not given")
    points = f_at_spr(model, index_position, unfished * np.array(percents) / 100)
    for percent, f in zip(percents, points, strict=True):
        name, reason = f"F{percent:g}%", too_much_left(percent, index.name)
        summary.add(name, f, PER_YEAR, weak=below_bycatch(name, f, model.lowest_f), undefined=reason)


def too_much_left(percent: float, index_name: str) -> str:
    """Why an Fx% is undefined."""
    return f"more than {percent:g}% of unfished {index_name} per recruit is left even at {BEYOND_LIMIT}"


def replacement_slopes(pairs: Pairs) -> Reals:
    """Observed recruits per spawner at each of `REPLACEMENT_LEVELS`."""
    return np.quantile(pairs.recruits / pairs.spawners, list(REPLACEMENT_LEVELS.values()))


def why_no_replacement(f: float) -> str:
    """What the stock does when a replacement F has run off either end of the search."""
    if f < 0:
        return "the stock cannot replace itself even unfished"
    return f"the stock replaces itself even at {BEYOND_LIMIT}"


def _add_replacement_points(inputs: PerRecruitInputs, index_position: int, summary: Summary) -> dict[str, object]:
    schedules, index = inputs.schedules, inputs.schedules.indices[index_position]
    pairs = inputs.pairs[index.name]
    slopes = replacement_slopes(pairs)
    points = f_at_spr(schedules.recruited, index_position, 1 / slopes)
    unfished = float(spr_at(schedules.recruited, index_position, 0.0))
    mismatch = series_mismatch(inputs.history, index, pairs, unfished)
    of_series = join_notes(few_years(len(pairs)), mismatch, schedules.doubt)
    for (name, level), f in zip(REPLACEMENT_LEVELS.items(), points, strict=True):
        reason = f"at the {level:.0%} point of observed recruits per spawner, {why_no_replacement(f)}"
        weak = join_notes(of_series, below_bycatch(name, f, schedules.model.lowest_f))
        summary.add(name, f, PER_YEAR, weak=weak, undefined=reason)
    return {"index": summary.index, "point": np.array(list(REPLACEMENT_LEVELS)), "recruits_per_spawner": slopes}


def f_values(f_grid: FGrid | None, summary: Summary) -> Reals:
    """The F grid of the curves: the user's, or steps of 0.01 that reach past every F in the summary."""
    if f_grid:
        return f_grid.values()
    highest = max((row.value for row in summary.rows if row.unit == PER_YEAR and row.value > 0), default=0)
    return FGrid(start=0, stop=min(max(2, np.ceil(1.1 * highest)), F_LIMIT), step=0.01).values()


def per_recruit_table(stock: Stock, schedules: Schedules, f: Reals) -> pd.DataFrame:
    yields, spawning = schedules.model.at(f)
    unfished = schedules.model.at(np.zeros(())).spawning
    return stack(
        {
            "index": index.name,
            "f": f,
            "ypr": yields / biomass_scale(stock.units),
            "spr": spawning[position] / index.scale,
            "spr_share": spawning[position] / unfished[position],
        }
        for position, index in enumerate(schedules.indices)
    )
