"""The stock from which a projection starts: its numbers after the last year with a catch, and the years behind them."""

from dataclasses import replace

import numpy as np

from fishrp.analyses.shared.projection.biology import ProjectedBiology
from fishrp.errors import InputError, MissingInput, spans
from fishrp.inputs.groups import groups_of
from fishrp.inputs.history import History, history
from fishrp.inputs.indices import Index
from fishrp.inputs.schedules import ages_before_recruitment
from fishrp.models import Reals
from fishrp.models.projection.medium_term import Start
from fishrp.result import Notes
from fishrp.stock.stock import Stock

_REMEDY = "Fill it in, or start from an earlier year with settings.last_year."


def first_projected_year(stock: Stock) -> int:
    """A last year with surveys alone is projected, since its F is not estimated from any catch."""
    table = stock.tables[0]
    if not table.has_by_year("n"):
        raise stock.lacks(
            "numbers by year and age, from which a projection starts",
            """
            at_age:
              table: at_age.csv  # year, age, n, f, m, stock_weight, maturity
            """,
        )
    last_year = int(table.years[-1])
    return min(last_year, stock.last_catch_year or last_year) + 1


def starting_stock(stock_history: History, index: Index, biology: ProjectedBiology, notes: Notes) -> Start:
    """`index` is the one on which recruitment depends."""
    stock = stock_history.stock
    first_year, skipped = first_projected_year(stock), ages_before_recruitment(stock, notes)
    members = [group.stock for group in groups_of(stock)]
    numbers = np.column_stack([_estimated_numbers(member, first_year) for member in members])
    source = "the assessment's own numbers for that year"
    if not np.isfinite(numbers[1:]).all() or not numbers[1:].any():
        numbers = np.column_stack([_survivors(member, first_year - 1) for member in members])
        source = f"the survivors of {first_year - 1}"
    notes.method(f"The projection starts on 1 January {first_year}, from {source}.")
    has_recruits = bool(numbers[skipped].sum() > 0)
    if not has_recruits:
        numbers[skipped] = [_row(member, "n", first_year - 1)[skipped] for member in members]
    if not numbers[skipped:].any():
        text = f"leaves no fish in {first_year}. Choose another year with settings.last_year."
        raise MissingInput(stock.document.problem("at_age.n", text), need=f"fish in {first_year}")
    return Start(
        numbers=numbers[skipped:],
        has_recruits=has_recruits,
        last_f_at_age=np.column_stack([_row(member, "f", first_year - 1) for member in members])[skipped:],
        spawned=_spawned(stock_history, index, first_year, has_recruits),
        log_density=_past_densities(biology, first_year),
    )


def _estimated_numbers(stock: Stock, year: int) -> Reals:
    """NaN where the assessment has none."""
    table = stock.tables[0]
    if year in table.years:
        return table["n"][year - table.years[0]]
    return np.full(len(table.classes), np.nan) if stock.next_n is None else stock.next_n


def _survivors(stock: Stock, year: int) -> Reals:
    """The fish of that year, each a year older. The youngest age is empty."""
    survivors = _row(stock, "n", year) * np.exp(-_row(stock, "f", year) - _row(stock, "m", year))
    aged = np.append(0.0, survivors[:-1])
    if stock.ages is not None and stock.ages.plus_group:
        aged[-1] += survivors[-1]
    return aged


def _row(stock: Stock, quantity: str, year: int) -> Reals:
    """A rate need not be known at an age without fish."""
    table = stock.tables[0]
    gaps = np.isnan(table[quantity]) & (table["n"] != 0) & (table.years == year)[:, None]
    if gaps.any():
        problem = f"{table.fields[quantity].about(gaps, 'empty')}, from which the projection starts. {_REMEDY}"
        raise MissingInput(problem, need=f"{quantity} at every age in {year}")
    return np.nan_to_num(table[quantity][year - table.years[0]])


def _spawned(stock_history: History, index: Index, first_year: int, has_recruits: bool) -> dict[int, float]:
    """The spawning output of the assessed years whose recruits are still to come."""
    stock = stock_history.stock
    first_needed = first_year - stock.recruitment.lag + int(has_recruits)
    spawned = {year: _observed(stock_history, index.name, year) for year in range(first_needed, first_year)}
    unknown = [year for year, output in spawned.items() if np.isnan(output)]
    if unknown:
        remedy = f"It needs n and {' and '.join(index.factors)} at every age. {_REMEDY}"
        if stock.series is not None and index.name == "SSB" and stock.recruitment.listed_ssb_first:
            remedy = "List it in stock_recruit.table, or take SSB from the numbers with stock_recruit.spawners: at_age."
        elif stock.series is not None and stock.series.other(index.name) is not None:
            remedy = "List it in stock_recruit.table."
        raise MissingInput(
            f"{stock.document.source}: {index.name} is not known in {spans(unknown)}, which spawned the first "
            f"projected recruits. {remedy}",
            need=f"{index.name} in {spans(unknown)}",
        )
    return {year - first_year: output for year, output in spawned.items()}


def _observed(stock_history: History, column: str, year: int) -> float:
    if column not in stock_history.columns or year not in stock_history.years:
        return np.nan
    return float(stock_history.columns[column][year - stock_history.years[0]])


def _past_densities(biology: ProjectedBiology, first_year: int) -> dict[int, float]:
    if biology.dependence is None:
        return {}
    by_year = zip(biology.dependence.years.tolist(), biology.dependence.log_density.tolist(), strict=True)
    return {year - first_year: value for year, value in by_year if year < first_year and np.isfinite(value)}


def last_catch(stock: Stock) -> float:
    """The catch of the year before the projection, discards included."""
    groups = tuple(group._replace(stock=replace(group.stock, yield_kind="catch")) for group in stock.groups)
    year = first_projected_year(stock) - 1
    catch = _observed(history(replace(stock, yield_kind="catch", groups=groups), Notes()), "yield", year)
    if np.isnan(catch):
        raise InputError(
            f"{stock.document.source}: the catch of {year} is not known, so --max-change has nothing to start from. "
            "Give the first year's with --first-catch."
        )
    return catch
