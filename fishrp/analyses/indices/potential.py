"""Every index of reproductive potential that a stock's data allow, by year, and what the others would need."""

from dataclasses import dataclass, field

import numpy as np

from fishrp.analyses.indices.spawners import (
    NEEDS_AGES,
    NEEDS_EGGS,
    NEEDS_NUMBERS,
    EggShares,
    Needs,
    Series,
    spawner_indices,
)
from fishrp.errors import suggest
from fishrp.inputs.history import History
from fishrp.inputs.indices import supported_indices
from fishrp.readers.names import by_year_header
from fishrp.result import Notes
from fishrp.stock.census import spread
from fishrp.stock.stock import Stock

_NO_GAPS = "values without gaps in at least one year"
# The columns that stand beside the indices in series.csv.
_OTHER_COLUMNS = ("judged", "recruits")


@dataclass
class Potential:
    """`series` run over the history's years. `needs` names the inputs that each other index lacks.

    `egg_survey` is the name of the survey among the `series`.
    """

    series: dict[str, Series] = field(default_factory=dict)
    needs: dict[str, str] = field(default_factory=dict)
    egg_shares: EggShares | None = None
    egg_survey: str | None = None


def reproductive_potential(stock: Stock, history: History, notes: Notes) -> Potential:
    potential = Potential()
    _add_totals(stock, history, potential)
    _add_spawner_indices(stock, history, potential, notes)
    _add_covariates(stock, history, potential)
    return potential


def _add_totals(stock: Stock, history: History, potential: Potential) -> None:
    """The indices that are sums over fish."""
    for name in stock.index_names:
        if name in history.columns:
            potential.series[name] = Series(history.columns[name], stock.recipes[name].unit, additive=True)
            continue
        missing = [NEEDS_EGGS.inputs if need == "fecundity" else need for need in stock.missing_for(name)]
        if history.census is None:
            missing.append("n by year")
        potential.needs[name] = ", ".join(missing) or _NO_GAPS


def _add_spawner_indices(stock: Stock, history: History, potential: Potential, notes: Notes) -> None:
    fish = history.census
    indices: dict[str, Series | Needs] = {}
    if fish and "SSB" in supported_indices(stock):
        indices, potential.egg_shares = spawner_indices(stock, fish, notes)
    for name in ("SSB_constant", "female_share", "eggs_per_SSB", "fulton_K", "weight_at_length"):
        indices.setdefault(name, NEEDS_NUMBERS)
    for name in ("H", "mean_age", "first_time_share", "Hobs", "percent_Hmax"):
        indices.setdefault(name, NEEDS_AGES)
    for name, index in indices.items():
        if isinstance(index, Needs):
            potential.needs[name] = index.inputs
        elif fish and np.isfinite(index.values).any():
            potential.series[name] = index._replace(values=spread(history.years, fish.years, index.values))
        else:
            potential.needs[name] = _NO_GAPS


def _add_covariates(stock: Stock, history: History, potential: Potential) -> None:
    covariates, names = stock.covariates, {}
    if covariates and len(history.years):
        for column, header in enumerate(covariates.table.headers):
            if header and by_year_header(header).name != "year":
                name = f"{header} (covariate)" if header in (*potential.series, *_OTHER_COLUMNS) else header
                values = spread(history.years, covariates.years, covariates.table.numbers(column))
                potential.series[name] = Series(values, "")
                # A column such as TEP supplies an index that the biology cannot make.
                potential.needs.pop(name, None)
                names[header] = name
    if stock.egg_survey is None:
        potential.needs["egg survey"] = "covariates.table, with covariates.egg_survey naming its column"
        return
    potential.egg_survey = names.get(stock.egg_survey, stock.egg_survey)
    if potential.egg_survey not in names.values():
        remedy = suggest(stock.egg_survey, names) if names else "Give covariates.table."
        raise stock.error("covariates.egg_survey", f"is not a column of covariates.table. {remedy}")
