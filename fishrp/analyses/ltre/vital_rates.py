"""An assessment's mean rates at age in each period, and its recruits per spawner."""

from dataclasses import dataclass

import numpy as np

from fishrp.analyses.ltre.options import Options
from fishrp.analyses.shared.estimates import series_mismatch
from fishrp.errors import InputError, spans
from fishrp.inputs.averaging_years import AveragingYears
from fishrp.inputs.history import History
from fishrp.inputs.periods import Period, chosen_periods
from fishrp.inputs.requirements import require_ages
from fishrp.inputs.schedules import ages_before_recruitment, has_plus_group
from fishrp.models import Integers, Reals
from fishrp.models.demography.assessed_growth import VitalRates
from fishrp.models.recruitment.fit import Pairs
from fishrp.result import Notes
from fishrp.stock.stock import Stock
from fishrp.stock.tables.at_age_table import product


@dataclass(frozen=True, kw_only=True)
class AssessedPeriod:
    """`year_classes` are the period's spawning years whose recruits are known. Weights are in the unit of SSB."""

    period: Period
    year_classes: Integers
    ages: Integers
    rates: VitalRates
    # Why the stock-recruit series does not go with the rates at age, if it does not.
    mismatch: str


def assessed_periods(stock: Stock, series: History, options: Options, notes: Notes) -> list[AssessedPeriod]:
    years, pairs = require_ages(stock, "ltre on an assessment").years, series.pairs("SSB")
    if not len(years):
        raise InputError(f"{stock.document.source}: --years needs an at_age section with values by year. Add one.")
    periods = chosen_periods(stock, years, options.years) or _halves(stock, years, pairs, notes)
    return [_assessed_period(stock, period, series, pairs, notes) for period in periods]


def _halves(stock: Stock, years: Integers, pairs: Pairs, notes: Notes) -> list[Period]:
    """Of the years that the stock-recruit pairs span. The later half takes any odd year."""
    years = years[(years >= pairs.years[0]) & (years <= pairs.years[-1])]
    if len(years) < 2:
        raise stock.lacks("two years or more with both rates at age and recruits", "at_age:\n  table: at_age.csv")
    halves = [Period(half) for half in np.split(years, [len(years) // 2])]
    notes.default(f"--years: {halves[0].name} and {halves[1].name}, the two halves")
    return halves


def _assessed_period(stock: Stock, period: Period, series: History, pairs: Pairs, notes: Notes) -> AssessedPeriod:
    within = np.isin(pairs.years, period.years)
    if not within.any():
        raise InputError(
            f"{stock.document.source}: no year class of {period.name} is among the stock-recruit pairs, "
            f"which cover {spans(pairs.years)}. Choose other --years."
        )
    if within.sum() < len(period.years):
        notes.method(
            f"Recruits per spawner in {period.name} are those of the year classes {spans(pairs.years[within])}."
        )
    years = AveragingYears.over(stock, period.years, notes)
    without_catches = np.intersect1d(period.years, years.table.years[~years.table.has_catch_data])
    if len(without_catches):
        notes.warn(
            f"{period.name} takes in {spans(without_catches)}, with no catch data, so F there is only the "
            "assessment's guess. End the period earlier to leave it out."
        )
    maturity, weight = _maturity_and_weight(stock, years)
    spawning = maturity > 0
    rates = VitalRates(
        f=years.values("f")[0],
        m=years.values("m")[0],
        weight=weight,
        maturity=maturity,
        f_before_spawning=years.values("f_before_spawning", spawning)[0],
        m_before_spawning=years.values("m_before_spawning", spawning)[0],
        recruits_per_spawner=float(pairs.recruits[within].sum() / pairs.spawners[within].sum()),
        lag=stock.recruitment.lag,
        unrecruited=ages_before_recruitment(stock, notes),
        plus_group=has_plus_group(stock, notes),
    )
    return AssessedPeriod(
        period=period,
        year_classes=pairs.years[within],
        ages=years.table.classes.astype(int),
        rates=rates,
        mismatch=series_mismatch(series, stock.recipes["SSB"], pairs, rates.unfished_spawning()),
    )


def _maturity_and_weight(stock: Stock, years: AveragingYears) -> tuple[Reals, Reals]:
    """Their product is what one unit of numbers adds to SSB, which an assessment may count in eggs."""
    ssb = stock.recipes["SSB"]
    factors = {name: rows[0] for name, rows in years.factors(ssb).items()}
    if "maturity" in factors:
        maturity = factors.pop("maturity")
        return maturity, product(ssb.conversion * ssb.scale, *factors.values())
    years.notes.method("The cause `weight` stands for the spawning output of a mature fish.")
    output = product(ssb.conversion * ssb.scale, *factors.values())
    if "maturity" not in stock.given:
        raise stock.lacks_quantities(["maturity"], " to tell spawners from other fish")
    maturity = years.values("maturity")[0]
    maturity = np.where((maturity == 0) & (output > 0), 1.0, maturity)
    return maturity, np.divide(output, maturity, out=np.zeros(len(output)), where=maturity > 0)
