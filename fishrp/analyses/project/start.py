"""The stock from which a projection starts: the survivors of the last assessed year, and the years behind them."""

from dataclasses import replace

import numpy as np

from fishrp.analyses.shared.projection.biology import ProjectedBiology
from fishrp.errors import InputError, spans
from fishrp.inputs.groups import groups_of
from fishrp.inputs.history import History, history
from fishrp.inputs.indices import Index
from fishrp.inputs.schedules import ages_before_recruitment
from fishrp.models import Reals
from fishrp.models.projection.medium_term import Start
from fishrp.result import Notes
from fishrp.stock.stock import Group, Stock

_EARLIER = "Fill it in, or start from an earlier year with settings.last_year."


def first_projected_year(stock: Stock) -> int:
    if not stock.tables[0].has_by_year("n"):
        raise stock.lacks(
            "numbers by year and age, from which a projection starts",
            """
            at_age:
              table: at_age.csv  # year, age, n, f, m, stock_weight, maturity
            """,
        )
    return int(stock.tables[0].years[-1]) + 1


def starting_stock(stock_history: History, index: Index, biology: ProjectedBiology, notes: Notes) -> Start:
    """`index` is the one on which recruitment depends."""
    stock = stock_history.stock
    first_year, skipped = first_projected_year(stock), ages_before_recruitment(stock, notes)
    members = [group.stock for group in groups_of(stock)]
    numbers, has_recruits = np.column_stack([_survivors(member) for member in members]), skipped > 0
    source = f"the survivors of {first_year - 1}"
    estimated = [member.next_numbers for member in members if getattr(member, "next_numbers", None) is not None]
    if len(estimated) == len(members) and np.isfinite(estimated).all(axis=0)[1:].all():
        source = "the assessment's own numbers for that year"
        numbers[1:] = np.column_stack(estimated)[1:]
        youngest = np.array(estimated)[:, 0]
        if youngest.sum() > 0:
            numbers[0], has_recruits = youngest, True
    notes.method(f"The projection starts on 1 January {first_year}, from {source}.")
    if not numbers[skipped:].any():
        raise stock.error("at_age.n", f"leaves no fish in {first_year}. Choose another year with settings.last_year.")
    log_density = {}
    if biology.dependence:
        known = np.isfinite(biology.dependence.log_density)
        years_before = biology.dependence.years[known] - first_year
        log_density = dict(zip(years_before.tolist(), biology.dependence.log_density[known], strict=True))
    return Start(
        numbers=numbers[skipped:],
        has_recruits=has_recruits,
        last_f_at_age=np.column_stack([_last_row(member, "f") for member in members])[skipped:],
        spawned=_spawned(stock_history, index, first_year, has_recruits),
        log_density=log_density,
    )


def _survivors(stock: Stock) -> Reals:
    """Each age a year older. The youngest keeps last year's number, until this year's recruits replace it."""
    numbers = _last_row(stock, "n")
    survivors = numbers * np.exp(-_last_row(stock, "f") - _last_row(stock, "m"))
    aged = np.append(numbers[0], survivors[:-1])
    if stock.ages is not None and stock.ages.plus_group:
        aged[-1] += survivors[-1]
    return aged


def _last_row(stock: Stock, quantity: str) -> Reals:
    """A rate need not be known at an age without fish."""
    table = stock.tables[0]
    gaps = np.zeros(table.shape, dtype=bool)
    gaps[-1] = np.isnan(table[quantity][-1]) & (table["n"][-1] != 0)
    if gaps.any():
        raise InputError(f"{table.fields[quantity].about(gaps, 'empty')}, from which the projection starts. {_EARLIER}")
    return np.nan_to_num(table[quantity][-1])


def _spawned(stock_history: History, index: Index, first_year: int, has_recruits: bool) -> dict[int, float]:
    """The spawning output of the assessed years whose recruits are still to come."""
    stock = stock_history.stock
    observed = dict(zip(stock_history.years.tolist(), stock_history.columns.get(index.name, []), strict=False))
    first_needed = first_year - stock.recruitment.lag + int(has_recruits)
    spawned = {year - first_year: observed.get(year, np.nan) for year in range(first_needed, first_year)}
    unknown = [first_year + year for year, output in spawned.items() if np.isnan(output)]
    if unknown:
        raise InputError(
            f"{stock.document.source}: {index.name} is not known in {spans(unknown)}, which spawned the first "
            f"projected recruits. It needs n and {' and '.join(index.factors)} at every age. {_EARLIER}"
        )
    return spawned


def last_catch(stock: Stock) -> float:
    """The catch of the last assessed year, discards included."""
    catches = history(replace(stock, yield_kind="catch", groups=_counting_catch(stock)), Notes())
    known = catches.columns.get("yield", np.full(len(catches.years), np.nan))
    catch = float(known[catches.years == first_projected_year(stock) - 1][0])
    if np.isnan(catch):
        raise InputError(
            f"{stock.document.source}: the catch of {first_projected_year(stock) - 1} is not known, so --max-change "
            "has nothing to start from. Give the first year's with --first-catch."
        )
    return catch


def _counting_catch(stock: Stock) -> tuple[Group, ...]:
    return tuple(group._replace(stock=replace(group.stock, yield_kind="catch")) for group in stock.groups)
