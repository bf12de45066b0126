"""`brp`: every equilibrium reference point, for each index and stock-recruit curve."""

import numpy as np
import pandas as pd

from fishrp.analyses.brp.options import Options
from fishrp.analyses.shared.curve_choice import ChosenCurve, choose_curves
from fishrp.analyses.shared.equilibrium_rows import add_equilibrium_rows, equilibrium_points
from fishrp.analyses.shared.estimates import Estimate
from fishrp.analyses.shared.fit_rows import add_curve_rows, add_model_choice, draws_tables, models_table
from fishrp.analyses.shared.per_recruit import (
    PerRecruitInputs,
    add_per_recruit_points,
    f_values,
    per_recruit_inputs,
    per_recruit_table,
)
from fishrp.analyses.shared.reporting import Spread, axis_labels, history_table, stack
from fishrp.inputs.history import History
from fishrp.inputs.schedules import Schedules
from fishrp.models import Reals
from fishrp.models.per_recruit.f_points import spr_at
from fishrp.models.recruitment.equilibrium import equilibrium
from fishrp.result import Notes, Presentation, Result, Summary
from fishrp.stock.stock import Stock
from fishrp.stock.units import PER_YEAR

_PER_RECRUIT = ("Fsq", "F0.1", "Fmax", "SPR0", "F30%", "F35%", "F40%", "Flow", "Fmed", "Fhigh", "Bloss")
_ON_CURVES = ("Fmsy", "MSY", "Bmsy", "SPRmsy", "B0", "Fcrash", "Floss", "B50%R", "steepness", "AICc_weight", "DIC")
_BRIEF = ("Fmsy", "MSY", "Bmsy", "Fcrash", "F0.1", "F35%")


def gather(stock: Stock, options: Options, notes: Notes) -> tuple[PerRecruitInputs, list[ChosenCurve]]:
    inputs = per_recruit_inputs(stock, options.index, notes)
    return inputs, choose_curves(stock, inputs, options, notes)


def run(stock: Stock, options: Options) -> Result:
    notes, summary, spread = stock.notes.copy(), Summary(stock.id), Spread()
    inputs, curves = gather(stock, options, notes)
    schedules = inputs.schedules
    tables = add_per_recruit_points(stock, inputs, summary, percents=options.percent, at_f=options.at_f)
    _add_lowest_spawners(curves, summary)
    estimates, drawn_points = [], []
    for curve in curves:
        position = schedules.indices.index(curve.index)
        spr0 = float(spr_at(schedules.recruited, position, 0.0))
        estimate = curve.estimate(stock, spr0, options, notes)
        drawn = equilibrium_points(schedules, position, estimate, estimate.draws) if estimate.draws else {}
        add_equilibrium_rows(stock, schedules, position, estimate, drawn, summary, spread)
        add_curve_rows(stock, estimate, spr0, options, summary, spread)
        estimates.append(estimate)
        drawn_points.append(drawn)
    add_model_choice(estimates, summary)
    statuses = _add_management_status(stock, inputs.history, summary)

    f = f_values(options.f_grid, summary)
    tables["per_recruit"] = per_recruit_table(stock, schedules, f)
    tables["models"] = models_table(stock, estimates, options)
    tables["equilibrium"] = _equilibrium_table(schedules, estimates, f)
    if len(inputs.history.years):
        tables["history"] = history_table(inputs.history)
    tables |= spread.tables() | draws_tables(estimates, drawn_points)
    thresholds = ["Bcollapse", "Bcollapse_Fmsy"] if "collapse_below" in tables["equilibrium"] else []
    presentation = Presentation(
        headline=[
            *_PER_RECRUIT,
            *_ON_CURVES,
            *thresholds,
            *(f"F{percent:g}%" for percent in options.percent),
            *statuses,
        ],
        brief=_BRIEF,
        axes=axis_labels(stock, schedules.indices),
    )
    return stock.result("brp", {"summary": summary.table()} | tables, notes, presentation)


def _add_lowest_spawners(curves: list[ChosenCurve], summary: Summary) -> None:
    by_sample = {(curve.index, curve.sample.scenario if curve.sample else ""): curve.sample for curve in curves}
    for (index, scenario), sample in by_sample.items():
        rows = summary.within(scenario=scenario, index=index.name)
        rows.add("Bloss", sample.lowest if sample else np.nan, index.unit, undefined="there is no observed series")


def _add_management_status(stock: Stock, history: History, summary: Summary) -> list[str]:
    """The latest SSB or F over each point that managers have chosen. Gives the rows' names."""
    names = []
    for name, point in stock.management.model_dump(exclude={"source"}, exclude_none=True).items():
        if name.startswith("F"):
            column, label, unit, rows = "fbar", "F", PER_YEAR, summary
        else:
            column, label, unit, rows = "SSB", "SSB", stock.units.biomass, summary.within(index="SSB")
        values = history.columns.get(column, np.zeros(0))
        known = np.flatnonzero(np.isfinite(values))
        rows.add(name, point, unit, note="declared in the stock file")
        latest, note = (values[known[-1]], f"in {history.years[known[-1]]}") if len(known) else (np.nan, "")
        rows.add(f"{label}/{name}", latest / point, note=note, undefined=f"there is no series of {label}")
        names.append(f"{label}/{name}")
    return names


def _equilibrium_table(schedules: Schedules, estimates: list[Estimate], f: Reals) -> pd.DataFrame:
    """The steady state against F: on the best curve, or the posterior median. Empty where it has no finite size."""
    with_threshold = any(estimate.curve.has_threshold for estimate in estimates)
    blocks = []
    for estimate in estimates:
        position, curve = schedules.indices.index(estimate.index), estimate.central_draws
        state = equilibrium(schedules.recruited, position, curve, f[:, None])
        spawners, recruits, yields = (np.where(curve.unbounded()[0], np.nan, np.median(part, axis=1)) for part in state)
        block = {**estimate.keys, "f": f, "spawners": spawners, "recruits": recruits, "yield": yields}
        if with_threshold:
            sizes = np.median(curve.collapse_spawners(spr_at(schedules.recruited, position, f[:, None])), axis=1)
            block["collapse_below"] = np.where((sizes > 0) & (sizes < np.inf), sizes, np.nan)
        blocks.append(block)
    return stack(blocks)
