"""`brp`: every equilibrium reference point, for each index and stock-recruit curve."""

import numpy as np
import pandas as pd

from fishrp.analyses.brp.options import Options
from fishrp.analyses.brp.own_f import add_own_f_rows
from fishrp.analyses.brp.status import add_declared_rows, add_msy_status, kobe_table
from fishrp.analyses.shared.equilibrium_rows import steady_state_columns
from fishrp.analyses.shared.estimates import Estimate
from fishrp.analyses.shared.fit_rows import draws_tables, models_table
from fishrp.analyses.shared.management.computed import (
    PointInputs,
    compute_points,
    depletion_percents,
    point_inputs,
    spr_percents,
)
from fishrp.analyses.shared.management.declared import management_index, point_values
from fishrp.analyses.shared.per_recruit import f_values, per_recruit_table
from fishrp.analyses.shared.reporting import axis_labels, history_table, stack
from fishrp.inputs.schedules import Schedules
from fishrp.models import Reals
from fishrp.models.per_recruit.f_points import spr_at
from fishrp.models.recruitment.equilibrium import equilibrium
from fishrp.result import Notes, Presentation, Result
from fishrp.stock.schema.management import F_POINTS
from fishrp.stock.stock import Stock

_PER_RECRUIT = ("Fsq", "F0.1", "Fmax", "SPR0", "F30%", "F35%", "F40%", "Flow", "Fmed", "Fhigh", "Bloss")
_ON_CURVES = ("Fmsy", "MSY", "Bmsy", "SPRmsy", "B0", "Fcrash", "Floss", "B50%R", "steepness", "AICc_weight", "DIC")
_THRESHOLDS = ("Bcollapse", "Bcollapse_Fmsy")
_BRIEF = ("Fmsy", "MSY", "Bmsy", "Fcrash", "F0.1", "F35%")


def gather(stock: Stock, options: Options, notes: Notes) -> PointInputs:
    management_index(stock)
    return point_inputs(stock, options, notes)


def run(stock: Stock, options: Options) -> Result:
    notes = stock.notes.copy()
    inputs = gather(stock, options, notes)
    schedules, history = inputs.per_recruit.schedules, inputs.per_recruit.history
    computed = compute_points(stock, inputs, options, notes)
    summary, estimates = computed.summary, computed.estimates
    declared = [
        point for name in stock.management.points() for point in point_values(stock, name, summary.rows, options, notes)
    ]
    statuses = add_msy_status(history, summary) + add_declared_rows(declared, history, summary)
    own_f = add_own_f_rows(stock, schedules, summary, notes)

    f = f_values(options.f_grid, summary)
    tables = {"summary": summary.table(), **computed.tables, "per_recruit": per_recruit_table(stock, schedules, f)}
    if estimates:
        tables["models"] = models_table(stock, estimates, options)
        tables["equilibrium"] = _equilibrium_table(schedules, estimates, f)
    if len(history.years):
        tables["history"] = history_table(history)
    given = {(estimate.index.name, estimate.curve.name) for estimate in estimates if estimate.best is None}
    kobe = kobe_table(stock, history, summary, given)
    if len(kobe):
        tables["kobe"] = kobe
    tables |= computed.spread.tables() | draws_tables(estimates, computed.drawn)
    presentation = Presentation(
        headline=_with_own_f(stock, options, [*_headline(stock, inputs, options), *statuses], own_f),
        brief=_BRIEF,
        axes=axis_labels(stock, schedules.indices),
    )
    return stock.result("brp", tables, notes, presentation)


def _headline(stock: Stock, inputs: PointInputs, options: Options) -> list[str]:
    percents = spr_percents(stock, options)
    names = [*_PER_RECRUIT, *(f"F{percent:g}%" for percent in percents), "generation_time"]
    if np.isfinite(inputs.recruits.value):
        names += [f"{stem}_F{percent:g}%" for percent in (40, *percents) for stem in ("B", "yield")]
    names += [*_ON_CURVES, *_THRESHOLDS, *(f"F_{percent:g}%B0" for percent in depletion_percents(stock, options))]
    names += [f"{stem}_F{percent:g}%" for percent in percents for stem in ("Beq", "yieldeq")]
    return list(dict.fromkeys(names))


def _with_own_f(stock: Stock, options: Options, names: list[str], own_f: dict[str, str]) -> list[str]:
    """Each F that the stock is managed by is followed by its value in the assessment model's own measure."""
    managed = {"Fsq", "Fmsy", *F_POINTS, *(multiple.quantity for multiple in stock.management.multiples())}
    managed |= {f"F{percent:g}%" for percent in spr_percents(stock, options)}
    managed |= {f"F_{percent:g}%B0" for percent in depletion_percents(stock, options)}
    headline = []
    for name in names:
        headline.append(name)
        if name in managed and name in own_f:
            headline.append(own_f[name])
    return headline


def _equilibrium_table(schedules: Schedules, estimates: list[Estimate], f: Reals) -> pd.DataFrame:
    """The steady state against F: on the best curve, or the posterior median."""
    with_threshold = any(estimate.curve.has_threshold for estimate in estimates)
    blocks = []
    for estimate in estimates:
        position, curve = schedules.indices.index(estimate.index), estimate.central_draws
        state = equilibrium(schedules.recruited, position, curve, f[:, None])
        block = {**estimate.keys, "f": f, **steady_state_columns(estimate, state)}
        if with_threshold:
            sizes = np.median(curve.collapse_spawners(spr_at(schedules.recruited, position, f[:, None])), axis=1)
            block["collapse_below"] = np.where((sizes > 0) & (sizes < np.inf), sizes, np.nan)
        blocks.append(block)
    return stack(blocks)
