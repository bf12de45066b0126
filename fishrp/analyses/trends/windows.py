"""The biology and selectivity of each year's window, and of the two periods that are compared."""

from dataclasses import dataclass, replace

import numpy as np

from fishrp.analyses.trends.options import USUAL_GAP, Options
from fishrp.errors import InputError, spans
from fishrp.inputs.age_schedule import AgeSchedule
from fishrp.inputs.averaging_years import AveragingYears
from fishrp.inputs.periods import Period, chosen_periods
from fishrp.inputs.requirements import require_ages
from fishrp.inputs.schedules import refuse_unworkable
from fishrp.inputs.years import fishing_level
from fishrp.models import Integers
from fishrp.result import Notes
from fishrp.stock.indices import Index
from fishrp.stock.stock import Stock


@dataclass(frozen=True)
class Conditions:
    """A schedule, and the years whose recruitment goes with it."""

    schedule: AgeSchedule
    period: Period

    @property
    def last_year(self) -> int:
        return int(self.period.years[-1])


def assessed_years(stock: Stock, window: int) -> Integers:
    """The stock's years, once it is clear that they hold two windows or more."""
    years = require_ages(stock, "trends").years
    if len(years) < 2:
        raise stock.lacks(
            "F, weights or maturity by year and age, to follow through time",
            """
            at_age:
              table: at_age.csv  # year, age, n, f, m, stock_weight, maturity
            """,
        )
    if len(years) <= window:
        raise InputError(
            f"{stock.document.source}: the assessment covers {spans(years)}, which is too short for windows of "
            f"{window} years. Give --window {len(years) // 2} or less."
        )
    return years


def yearly_windows(stock: Stock, indices: list[Index], length: int, notes: Notes) -> list[Conditions]:
    """The window that ends in each year. One that cannot be averaged is left out, and named."""
    years, windows = assessed_years(stock, length), []
    refused: dict[int, str] = {}
    doubted: dict[int, str] = {}
    for start in range(len(years) - length + 1):
        period, its_notes = Period(years[start : start + length]), Notes()
        try:
            windows.append(_conditions(stock, indices, period, its_notes))
        except InputError as error:
            refused[period.years[-1]] = str(error).splitlines()[0]
            continue
        if its_notes.warnings:
            doubted[period.years[-1]] = its_notes.warnings[0]
    # Neighbouring windows share their faults, so one example stands for them all.
    if refused:
        problem = f"The windows that end in {spans(refused)} have no points. In the last: {refused[max(refused)]}"
        if len(windows) < 2:
            raise InputError(f"{problem}\nFill in the tables, or choose another --window.")
        notes.warn(problem)
    if doubted:
        notes.warn(f"The windows that end in {spans(doubted)} have warnings. In the last: {doubted[max(doubted)]}")
    return windows


def compared_periods(
    stock: Stock, indices: list[Index], windows: list[Conditions], options: Options, notes: Notes
) -> tuple[Conditions, Conditions]:
    """The two periods, in the order given."""
    periods, latest = chosen_periods(stock, assessed_years(stock, options.window), options.years), windows[-1]
    if not periods:
        earlier = min(windows[:-1], key=lambda window: abs(latest.last_year - window.last_year - USUAL_GAP))
        periods = [earlier.period, latest.period]
        notes.default(f"--years: {periods[0].name} and {periods[1].name}")
    elif len(periods) == 1:
        if periods[0].name == latest.period.name:
            raise InputError(
                f"--years {periods[0].name} is the latest window. Add a second --years to compare it with."
            )
        periods.append(latest.period)
    before, after = (_conditions(stock, indices, period, notes) for period in periods)
    return before, after


def _conditions(stock: Stock, indices: list[Index], period: Period, notes: Notes) -> Conditions:
    schedule = _with_fished_years(AveragingYears.over(stock, period.years, notes), period).schedule(indices)
    refuse_unworkable(stock, schedule.model(), indices)
    return Conditions(schedule, period)


def _with_fished_years(years: AveragingYears, period: Period) -> AveragingYears:
    """Selectivity needs fishing and catch data. A period with neither borrows that of the fished years before it."""
    stock, table = years.stock, years.table
    fished = table.years[(fishing_level(stock, table) != 0) & table.has_catch_data]
    chosen = np.intersect1d(fished, period.years)
    if not len(chosen):
        before = fished[fished < period.years[0]]
        chosen = before[-len(period.years) :] if len(before) else fished[: len(period.years)]
        years.notes.warn(
            f"The fishery was closed or has no catch data in {period.name}, "
            f"so the selectivity is that of {spans(chosen)}."
        )
    return replace(years, fishery=np.isin(table.years, chosen))
