"""`project`: the spread of stock and yield, the risk of being below Blim, and the year of recovery."""

from typing import Any

import numpy as np
import pandas as pd

from fishrp.analyses.project.inputs import Inputs, gather
from fishrp.analyses.project.options import Options
from fishrp.analyses.project.rows import Outlook, add_points, add_scenario
from fishrp.analyses.shared.reporting import LEVELS, axis_labels, history_table, stack
from fishrp.models.projection.medium_term import ConstantF, Rule
from fishrp.progress import tracked
from fishrp.result import Notes, Presentation, Result, Summary
from fishrp.stock.stock import Stock


def run(stock: Stock, options: Options) -> Result:
    notes = stock.notes.copy()
    inputs = gather(stock, options, notes)
    inputs.biomass.warn_if_assumed(notes)
    summary = Summary(stock.id, index=inputs.indices[0].name)
    add_points(inputs, summary)
    model, quantiles, risks = inputs.model(), [], []
    for scenario in tracked(inputs.scenarios, len(inputs.scenarios), "Scenarios"):
        outlook = Outlook(inputs, scenario, model.under(scenario.target))
        add_scenario(outlook, summary.within(scenario=scenario.name))
        quantiles += _quantile_blocks(outlook)
        risks.append(_risk_block(outlook))
    _note_methods(inputs, notes)
    tables = {
        "summary": summary.table(),
        "projection": stack(quantiles),
        "risk": stack(risks),
        "history": _history_table(inputs),
    }
    return stock.result("project", tables, notes, _presentation(inputs))


def _quantile_blocks(outlook: Outlook) -> list[dict[str, Any]]:
    blocks = []
    for variable, values in outlook.variables.items():
        levels = dict(zip(LEVELS, np.quantile(values, list(LEVELS.values()), axis=1), strict=True))
        keys = {"scenario": outlook.scenario.name, "year": outlook.years, "variable": variable}
        blocks.append(keys | levels | {"mean": values.mean(axis=1)})
    return blocks


def _risk_block(outlook: Outlook) -> dict[str, Any]:
    biomass = outlook.inputs.biomass
    return {
        "scenario": outlook.scenario.name,
        "year": outlook.years,
        "below_blim": outlook.risk_below(biomass.blim.value),
        "below_bpa": outlook.risk_below(biomass.bpa.value),
        "catch_cut": outlook.paths.cut.mean(axis=1),
    }


def _history_table(inputs: Inputs) -> pd.DataFrame:
    """`recruits` stand in the year of their spawning, as everywhere, and `recruiting` in the year that they join."""
    table = history_table(inputs.history)
    if "recruits" in table:
        table["recruiting"] = table["recruits"].shift(inputs.stock.recruitment.lag)
    return table[table["year"] < inputs.first_year]


def _presentation(inputs: Inputs) -> Presentation:
    stock = inputs.stock
    finals = [f"{index.name}_final" for index in inputs.indices]
    outcomes = [f"{stock.yield_kind}_final", "max_risk_Blim", "recovery_year"]
    return Presentation(
        headline=["Blim", "Bpa", *inputs.points.used_f, *finals, f"mean_{stock.yield_kind}", *outcomes],
        brief=[finals[0], *outcomes],
        axes=axis_labels(stock, inputs.indices),
        names={"yield_kind": stock.yield_kind},
    )


def _note_methods(inputs: Inputs, notes: Notes) -> None:
    settings, constraints, unit = inputs.settings, inputs.constraints, inputs.stock.units.biomass
    years = f"{inputs.first_year}-{inputs.first_year + settings.horizon - 1}"
    biology = f"biology and selectivity {'resampled' if settings.resample else 'averaged'}"
    if settings.deterministic:
        notes.method(f"One projection of {years} without any error; {biology}.")
    else:
        notes.method(
            f"{settings.draws} replicates of {years}, shown as medians with 90% ranges; {biology}; "
            f"the starting numbers have an SD of {inputs.start_sd:g} on the log scale."
        )
    notes.method(f"Recruits from {inputs.indices[0].name}: {inputs.recruits.description}.")
    for scenario in inputs.scenarios:
        if isinstance(scenario.target, Rule):
            notes.method(f"In {scenario.name}, {scenario.meaning}.")
    first = constraints.first_year
    if first is not None:
        taken = f"F is {first.f:.4g}" if isinstance(first, ConstantF) else f"the catch is {first.catch:.10g} {unit}"
        notes.method(f"In {inputs.first_year}, {taken} in every scenario.")
    if constraints.max_change is not None:
        notes.method(f"The catch changes by at most {100 * constraints.max_change:g}% a year.")
    notes.method(
        "This is no management strategy evaluation: no assessment is simulated, and each target is met exactly."
    )
