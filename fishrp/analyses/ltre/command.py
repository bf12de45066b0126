"""`ltre`: population growth rate and spawner structure in each period, and what changed them."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any, Literal

import numpy as np
import pandas as pd
from pydantic import Field

from fishrp.analyses.ltre.contributions import NAMES, Comparison, Rows, add_comparison
from fishrp.analyses.ltre.periods import Periods, periods
from fishrp.analyses.shared.options import BaseOptions, Resamples
from fishrp.analyses.shared.reporting import Spread, stack
from fishrp.errors import InputError, suggest
from fishrp.models.demography.decomposition import with_fecundity_at_age
from fishrp.models.demography.life_table import OUTCOMES, LifeTable, Parameters, fecundity
from fishrp.result import Notes, Result, Summary
from fishrp.stock.stock import Stock


class Options(BaseOptions):
    inputs: str | None = None
    structure: Literal["equation-3", "table-2"] = "equation-3"
    midpoint: Literal["plain", "re-split"] = "plain"
    first: str | None = Field(None, alias="from")
    to: str | None = None
    draws: Resamples = 1000


def gather(stock: Stock, options: Options, notes: Notes) -> tuple[Periods, list[tuple[str, str]]]:
    found = periods(stock, options.inputs, options.draws, options.seed)
    names = list(found.given)
    for name in (options.first, options.to):
        if name is not None and name not in names:
            raise InputError(f"{stock.document.source} has no period '{name}'. {suggest(name, names)}")
    if options.first and options.to:
        compared = [(options.first, options.to)]
    else:
        compared = [
            pair for pair in pairwise(names) if options.first in (None, pair[0]) and options.to in (None, pair[1])
        ]
    if (options.first or options.to) and (not compared or options.first == options.to):
        raise InputError(f"Give --from and --to, as two different periods out of: {', '.join(names)}.")
    return found, compared


def run(stock: Stock, options: Options) -> Result:
    notes, summary, spread = stock.notes.copy(), Summary(stock.id), Spread()
    found, compared = gather(stock, options, notes)
    as_table_2 = options.structure == "table-2"
    for name in found.given:
        _add_period(found, name, options, summary.within(scenario=name), spread)
    grouped, by_age = Rows(), Rows()
    for before, after in compared:
        comparison = Comparison(
            f"{before} to {after}", found.parameters[before], found.parameters[after], as_table_2,
            options.midpoint == "re-split",
        )  # fmt: skip
        own = add_comparison(comparison, summary.within(scenario=comparison.name), spread)
        grouped, by_age = grouped + own[0], by_age + own[1]
    estimates = {name: {key: values[0] for key, values in own.items()} for name, own in found.parameters.items()}
    tables = {
        "summary": summary.table(),
        "stages": stack(_stages_block(name, own) for name, own in estimates.items()),
        "sensitivities": stack(
            block for name, own in estimates.items() for block in _sensitivities(name, own, as_table_2)
        ),
    }
    if compared:
        tables |= {"contributions": pd.DataFrame(grouped), "contributions_by_age": stack(by_age)}
    formula = "the formula behind the paper's Table 2" if as_table_2 else "equation 3"
    notes.method(f"Inputs: {found.inputs}. PS and PRS follow {formula}.")
    if compared:
        notes.method(
            f"Contributions in the summary are exact. contributions.csv also has the paper's first-order ones, "
            f"at the {options.midpoint} midpoint and with lambda held fixed for PS and PRS, and their remainder."
        )
    if spread.rows:
        notes.method(f"90% intervals are from {options.draws} draws of independent errors with the given CVs.")
    shown = [
        name for name in dict.fromkeys(tables["summary"]["quantity"]) if not name.startswith(("PS_from", "PRS_from"))
    ]
    labels = {"headline": " ".join(shown), "brief": "lambda PS PRS"}
    return stock.result("ltre", tables | spread.tables(), notes, labels)


def _add_period(found: Periods, name: str, options: Options, rows: Summary, spread: Spread) -> None:
    period, parameters = found.given[name], found.parameters[name]
    table = LifeTable(parameters, options.structure == "table-2")
    values = {outcome: table.outcome(outcome)[:, 0] for outcome in OUTCOMES} | {"P0": parameters["p0"][:, 0]}
    solved = period.lambda_ is not None
    notes = {
        "lambda": "observed" if solved else f"{found.inputs} inputs",
        "PS": f"spawners in the stock, by {options.structure}",
        "PRS": f"repeat spawners among spawners, by {options.structure}",
        "P0": "solved from the observed lambda" if solved else "given",
    }
    for quantity, own in values.items():
        weak = "this formula overcounts first-time spawners, so it has turned negative" * bool(own[0] < 0)
        unit = "factor per year" if quantity == "lambda" else "share"
        spread.add(rows, quantity, own[0], own[1:] if period.cv else None, unit, note=notes[quantity], weak=weak)
    for quantity, observed in period.observed.model_dump(include={"PS", "PRS"}, exclude_none=True).items():
        rows.add(f"{quantity}_observed", observed, "share", note="given in the stock file, and not model output")


def _stages_block(name: str, parameters: Parameters) -> dict[str, Any]:
    """Stage 1 is the recruits."""
    stages = np.arange(len(parameters["length"]))
    return {
        "scenario": name,
        "stage": np.arange(len(stages) + 1) + 1,
        "age": np.append(parameters["recruit_age"], parameters["whole"] + stages),
        "length": np.append(np.nan, parameters["length"]),
        "fecundity": np.append(0.0, fecundity(parameters)),
        "z": np.concatenate([-np.log(parameters["p1"]), parameters["z"], [np.nan]]),
        "stable_share": LifeTable(parameters).stable_structure(),
    }


def _sensitivities(name: str, parameters: Parameters, as_table_2: bool) -> Iterator[dict[str, Any]]:
    at_age = with_fecundity_at_age(parameters)
    for outcome in OUTCOMES:
        tables = [LifeTable(own, as_table_2) for own in (parameters, at_age)]
        slopes, fixed = (
            tables[0].derivatives(outcome, fixed_lambda=held) | tables[1].derivatives(outcome, fixed_lambda=held)
            for held in (False, True)
        )
        level = tables[0].outcome(outcome)
        for key in [key for key in slopes if key != "present"]:
            values = (parameters | at_age)[key]
            since = np.arange(len(values), dtype=float) if key in ("length", "fecundity", "z") else np.nan
            yield (
                {"scenario": name, "outcome": outcome, "parameter": NAMES.get(key, key), "years_since_maturity": since}
                | {"value": values, "sensitivity": slopes[key]}
                | {"elasticity": slopes[key] * values / np.where(level == 0, np.nan, level)}
                | {"sensitivity_at_fixed_lambda": np.nan if outcome == "lambda" else fixed[key]}
            )
