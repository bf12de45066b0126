"""`ltre` on periods of an assessment, with each change split among F, M, weight, maturity and recruitment."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from fishrp.analyses.ltre.compared import compared_names
from fishrp.analyses.ltre.options import Options
from fishrp.analyses.ltre.shown import GROWTH_UNIT, headline
from fishrp.analyses.ltre.vital_rates import AssessedPeriod, assessed_periods
from fishrp.analyses.shared.reporting import axis_labels, recruit_unit, stack
from fishrp.analyses.shared.weak import few_years, unlike_observed_growth
from fishrp.inputs.history import History, history
from fishrp.inputs.periods import Period
from fishrp.inputs.requirements import require_ages
from fishrp.models import Integers, Mask, Reals
from fishrp.models.change.shapley import mixtures, shapley_values
from fishrp.models.demography.assessed_growth import VitalRates
from fishrp.models.demography.life_table import OUTCOMES
from fishrp.result import Notes, Presentation, Result, Summary, join_notes
from fishrp.stock.stock import Stock

# The rates that each cause stands for.
CAUSES = {
    "f": ("f",),
    "m": ("m",),
    "weight": ("weight",),
    "maturity": ("maturity", "f_before_spawning", "m_before_spawning"),
    "recruitment": ("recruits_per_spawner",),
}
_FOR_LIFE_TABLES = ("inputs", "structure", "midpoint", "draws")
_NO_GROWTH = "no growth rate solves the renewal equation: check maturity, the units and stock_recruit.lag"


@dataclass(frozen=True)
class Inputs:
    series: History
    periods: dict[str, AssessedPeriod]
    compared: list[tuple[str, str]]


def gather(stock: Stock, options: Options, notes: Notes) -> Inputs:
    require_ages(stock, "ltre on an assessment")
    for name in _FOR_LIFE_TABLES:
        if name in options.typed:
            notes.warn(f"--{name} is for a life_table section, and does nothing on an assessment.")
    if stock.life_table is not None:
        notes.method("--years takes the periods from the assessment, so the life_table section is not used.")
    series = history(stock, notes)
    periods = {each.period.name: each for each in assessed_periods(stock, series, options, notes)}
    return Inputs(series, periods, compared_names(stock, list(periods), options.first, options.to))


def run(stock: Stock, options: Options) -> Result:
    notes, summary = stock.notes.copy(), Summary(stock.id)
    inputs = gather(stock, options, notes)
    for name, assessed in inputs.periods.items():
        _add_period(stock, assessed, inputs.series, summary.within(scenario=name))
    causes = []
    for before, after in inputs.compared:
        rows = summary.within(scenario=f"{before} to {after}")
        causes += _add_comparison(inputs.periods[before], inputs.periods[after], inputs.series, rows)
    tables = {
        "summary": summary.table(),
        "rates": stack(_rates_block(stock, assessed) for assessed in inputs.periods.values()),
        "growth": stack(_growth_block(assessed, inputs.series) for assessed in inputs.periods.values()),
    }
    if causes:
        tables["causes"] = pd.DataFrame(causes)
        notes.method("Contributions are Shapley values, which add up to the change.")
    ssb = stock.recipes["SSB"]
    presentation = Presentation(
        headline=headline(summary),
        brief=OUTCOMES,
        axes=axis_labels(stock, [ssb]) | {"weight": f"SSB per mature fish ({ssb.fish_unit})"},
    )
    return stock.result("ltre", tables, notes, presentation)


def _outcomes(rates: VitalRates) -> tuple[float, float, float]:
    return rates.growth, rates.spawners_share(), rates.repeat_spawners_share()


def _add_period(stock: Stock, assessed: AssessedPeriod, series: History, rows: Summary) -> None:
    rates, weak = assessed.rates, _why_weak(assessed, series)
    growth, spawners, repeat_spawners = _outcomes(rates)
    rows.add("lambda", growth, GROWTH_UNIT, note="at the period's mean rates", weak=weak, undefined=_NO_GROWTH)
    rows.add(
        "lambda_observed",
        _observed_growth(assessed.period, series),
        GROWTH_UNIT,
        note="of SSB, from a straight line through its logarithm",
        weak=few_years(len(assessed.period.years)),
        undefined="SSB is known in fewer than two of its years",
    )
    rows.add("PS", spawners, "share", note="spawners in the stable stock", weak=weak, undefined=_NO_GROWTH)
    rows.add("PRS", repeat_spawners, "share", note="repeat spawners among spawners", weak=weak, undefined=_NO_GROWTH)
    unit = f"{recruit_unit(stock)} / {stock.recipes['SSB'].unit}"
    few = few_years(len(assessed.year_classes))
    rows.add("recruits_per_spawner", rates.recruits_per_spawner, unit, note="total recruits over total SSB", weak=few)


def _why_weak(assessed: AssessedPeriod, series: History) -> str:
    unlike = unlike_observed_growth(assessed.rates.growth, _observed_growth(assessed.period, series))
    return join_notes(few_years(len(assessed.year_classes)), assessed.mismatch, unlike)


def _observed_ssb(period: Period, series: History) -> tuple[Integers, Reals]:
    known = np.isin(series.years, period.years) & (series.columns["SSB"] > 0)
    return series.years[known], series.columns["SSB"][known]


def _observed_growth(period: Period, series: History) -> float:
    years, ssb = _observed_ssb(period, series)
    if len(years) < 2:
        return np.nan
    return float(np.exp(np.polyfit(years - years[0], np.log(ssb), 1)[0]))


def _add_comparison(
    before: AssessedPeriod, after: AssessedPeriod, series: History, rows: Summary
) -> list[dict[str, Any]]:
    """Add each outcome's change and its causes to the summary, and give them as rows of a table."""
    mixed = np.array([_outcomes(_mixture(before.rates, after.rates, switched)) for switched in mixtures(len(CAUSES))])
    weak = join_notes(_why_weak(before, series), _why_weak(after, series))
    table_rows = []
    for outcome, values in zip(OUTCOMES, mixed.T, strict=True):
        change, contributions = values[-1] - values[0], dict(zip(CAUSES, shapley_values(values), strict=True))
        rows.add(f"{outcome}_change", change, weak=weak, undefined="one period or both have no growth rate")
        for cause, value in contributions.items():
            undefined = "a mixture of the two periods has no growth rate"
            rows.add(f"{outcome}_from_{cause}", value, note="exact contribution", weak=weak, undefined=undefined)
        keys = {
            "scenario": rows.scenario,
            "earlier": before.period.name,
            "later": after.period.name,
            "outcome": outcome,
        }
        table_rows.append(keys | {"before": values[0], "after": values[-1], "change": change} | contributions)
    return table_rows


def _mixture(before: VitalRates, after: VitalRates, switched: Mask) -> VitalRates:
    names = [
        name for rates, is_switched in zip(CAUSES.values(), switched, strict=True) if is_switched for name in rates
    ]
    return replace(before, **{name: getattr(after, name) for name in names})


def _rates_block(stock: Stock, assessed: AssessedPeriod) -> dict[str, Any]:
    rates = assessed.rates
    numbers = rates.stable_numbers(rates.growth)
    return {
        "scenario": assessed.period.name,
        "age": assessed.ages,
        "f": rates.f,
        "m": rates.m,
        "weight": rates.weight / stock.recipes["SSB"].scale,
        "maturity": rates.maturity,
        "f_before_spawning": rates.f_before_spawning,
        "m_before_spawning": rates.m_before_spawning,
        "stable_share": numbers / numbers.sum(),
    }


def _growth_block(assessed: AssessedPeriod, series: History) -> dict[str, Any]:
    """Observed SSB, and a stock that grows by λ with the same geometric mean."""
    years, ssb = _observed_ssb(assessed.period, series)
    at_lambda = np.exp(np.log(ssb).mean()) * assessed.rates.growth ** (years - years.mean())
    return {"scenario": assessed.period.name, "year": years, "SSB": ssb, "at_lambda": at_lambda}
