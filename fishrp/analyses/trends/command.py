"""`trends`: reference points through time, recruitment regimes, and why the points changed."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from fishrp.analyses.shared.curve_choice import ChosenCurve, choose_curves
from fishrp.analyses.shared.fit_rows import models_table
from fishrp.analyses.shared.per_recruit import PerRecruitInputs, per_recruit_inputs
from fishrp.analyses.shared.reporting import axis_labels, stack
from fishrp.analyses.trends.causes import Change, add_change_rows, causes_table, changes, overview
from fishrp.analyses.trends.curves import (
    ShiftingCurve,
    add_regime_rows,
    fit_options,
    preferred,
    residuals_table,
    with_managers_model,
)
from fishrp.analyses.trends.options import Options
from fishrp.analyses.trends.points import Solutions, Solver
from fishrp.analyses.trends.status import add_status_row, status_table
from fishrp.analyses.trends.windows import Conditions, assessed_years, compared_periods, yearly_windows
from fishrp.inputs.history import history
from fishrp.inputs.schedules import ages_before_recruitment, warn_of_young_spawners
from fishrp.models import Integers
from fishrp.models.per_recruit.f_points import spr_at
from fishrp.result import Notes, Presentation, Result, Summary, join_notes
from fishrp.stock.given_curves import given_parameters
from fishrp.stock.stock import Stock


@dataclass(frozen=True, kw_only=True)
class Inputs:
    today: PerRecruitInputs
    curves: list[ChosenCurve]
    windows: list[Conditions]
    before: Conditions
    after: Conditions


def gather(stock: Stock, options: Options, notes: Notes) -> Inputs:
    assessed_years(stock, options.window)
    today = _today(stock, options, notes)
    curves = choose_curves(stock, today, fit_options(options), notes, required=bool(options.model))
    curves = with_managers_model(stock, curves, options)
    windows = yearly_windows(stock, today.schedules.indices, options.window, notes)
    before, after = compared_periods(stock, today.schedules.indices, windows, options, notes)
    return Inputs(today=today, curves=curves, windows=windows, before=before, after=after)


def _today(stock: Stock, options: Options, notes: Notes) -> PerRecruitInputs:
    """The stock file's averaging years serve only to turn a given steepness into a curve."""
    if given_parameters(stock) and not options.refit:
        return per_recruit_inputs(stock, options.index, notes)
    if stock.biology_years or stock.selectivity_years:
        notes.method("settings.biology_years and selectivity_years are not used: each window has its own years.")
    for key in ("ages.plus_group", "settings.yield"):
        stock.list_default(key, notes)
    # What is said of those years would mislead, as no window need have them.
    today, series = per_recruit_inputs(stock, options.index, Notes()), history(stock, notes)
    if today.schedules.doubt:
        warn_of_young_spawners(stock, notes)
    return replace(today, history=series, pairs={name: series.pairs(name) for name in today.pairs})


def run(stock: Stock, options: Options) -> Result:
    notes, summary = stock.notes.copy(), Summary(stock.id)
    inputs = gather(stock, options, notes)
    series, earlier, later = inputs.today.history, inputs.before.period, inputs.after.period
    curves = _shifting_curves(stock, inputs, options, notes)
    solver = Solver(
        stock=stock, curves=curves, percents=options.percent, unrecruited=ages_before_recruitment(stock, notes)
    )
    all_changes = changes(solver, inputs.before, inputs.after)
    for change in all_changes:
        add_change_rows(change, earlier.name, later.name, summary)
        add_status_row(series, change.point, earlier, change.before, summary)
        add_status_row(series, change.point, later, change.after, summary)
    add_regime_rows(curves, summary, has_series=bool(inputs.today.pairs))

    years, yearly = np.array([window.last_year for window in inputs.windows]), solver.solve(inputs.windows)
    tables = {
        "summary": summary.table(),
        "overview": overview(all_changes, earlier.name, later.name),
        "points": _points_table(years, yearly),
        "status": status_table(series, years, yearly),
        "causes": causes_table(all_changes),
        "residuals": residuals_table(curves),
        "models": models_table(stock, [curve.estimate for curve in curves], fit_options(options)),
    }
    notes.method(
        f"Each year's points take the biology and selectivity of the {options.window} years that end there. "
        "Contributions are Shapley values, which add up to the change."
    )
    if "spawning_output" in stock.given:
        notes.method("Spawning output is given for each fish, so a change in its maturity counts under `weight`.")
    quantities = dict.fromkeys(row.quantity for row in summary.rows)
    presentation = Presentation(
        headline=[name for name in quantities if "_from_" not in name and not name.endswith("_change")],
        brief=["Fmsy_change", "Bmsy_change", "F40%_change", "regime_start"],
        opening_table="overview",
        opening=_opening(all_changes, curves, earlier.name, later.name),
        axes=axis_labels(stock, inputs.today.schedules.indices),
        names={"earlier": earlier.name, "later": later.name, "window": str(options.window)},
    )
    return stock.result("trends", {name: table for name, table in tables.items() if len(table)}, notes, presentation)


def _shifting_curves(stock: Stock, inputs: Inputs, options: Options, notes: Notes) -> list[ShiftingCurve]:
    """A given steepness holds for today's biology, as it does in `brp`. The curve then stays as biology changes."""
    schedules, estimates = inputs.today.schedules, []
    for curve in inputs.curves:
        spr0 = float(spr_at(schedules.recruited, schedules.indices.index(curve.index), 0.0))
        estimates.append(curve.estimate(stock, spr0, fit_options(options), notes))
    if not options.model:
        estimates = preferred(stock, estimates, notes)
    return [ShiftingCurve.about(estimate, options.seed) for estimate in estimates]


def _opening(all_changes: list[Change], curves: list[ShiftingCurve], earlier: str, later: str) -> list[str]:
    """Why Fmsy changed, or F40% where there is no Fmsy; and the regimes about the first curve."""
    leading = [each for each in all_changes if each.point.quantity in ("Fmsy", "F40%") and np.isfinite(each.size)]
    return [change.sentences(earlier, later) for change in leading[:1]] + [curve.verdict() for curve in curves[:1]]


def _points_table(years: Integers, yearly: Solutions) -> pd.DataFrame:
    return stack(
        {
            "index": point.index_name,
            "model": point.model,
            "quantity": point.quantity,
            "year": years,
            "value": np.array([each.value for each in solved]),
            "unit": point.unit,
            "status": np.array([each.status for each in solved]),
            "note": np.array([join_notes(each.reason, each.note) for each in solved]),
        }
        for point, solved in yearly.items()
    )
