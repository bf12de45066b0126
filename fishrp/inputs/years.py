"""Which years a setting picks."""

import numpy as np

from fishrp.errors import spans
from fishrp.models import Integers, Mask
from fishrp.result import Notes
from fishrp.stock.schema.base import YearSpan
from fishrp.stock.stock import Stock
from fishrp.stock.tables.at_age_table import AtAgeTable

YearChoice = list[int] | YearSpan


def in_years(years: Integers, choice: YearChoice) -> Mask:
    """A mask of the rising `years` that a choice includes."""
    if isinstance(choice, list):
        return np.isin(years, choice)
    if choice.last is not None:
        return np.arange(len(years)) >= len(years) - choice.last
    return (years >= (choice.first or 0)) & (years <= (9999 if choice.to is None else choice.to))


def biology_years(stock: Stock, table: AtAgeTable, usual: int, notes: Notes) -> Mask:
    """A mask of the years from which weights, maturity and M are averaged."""
    if stock.benchmark is not None and stock.biology_years is None:
        notes.default("settings.biology_years: the biology behind the assessment model's own reference points")
        return _last_row(table)
    usable = np.ones(len(table.years), dtype=bool)
    if table.has_by_year("catch_weight"):
        usable = _has_catch_data(stock, table) | (table["catch_weight"] > 0).any(axis=1)
    return averaging_years(
        stock,
        table.years,
        usable=usable,
        key="settings.biology_years",
        choice=stock.biology_years,
        usual=usual,
        notes=notes,
    )


def selectivity_years(stock: Stock, table: AtAgeTable, usual: int, notes: Notes) -> Mask:
    """A mask of the years from which F and the landed fraction are averaged."""
    if stock.benchmark is not None and stock.selectivity_years is None:
        notes.default("settings.selectivity_years: the fishery behind the assessment model's own reference points")
        return _last_row(table)
    usable, choice = _has_catch_data(stock, table), stock.selectivity_years
    return averaging_years(
        stock, table.years, usable=usable, key="settings.selectivity_years", choice=choice, usual=usual, notes=notes
    )


def _last_row(table: AtAgeTable) -> Mask:
    return np.arange(table.shape[0]) == table.shape[0] - 1


def _has_catch_data(stock: Stock, table: AtAgeTable) -> Mask:
    return table.years <= (stock.last_catch_year or 9999)


def averaging_years(
    stock: Stock,
    years: Integers,
    *,
    key: str,
    choice: YearChoice | None,
    usual: int,
    notes: Notes,
    usable: Mask | None = None,
) -> Mask:
    """A mask of the years that a setting picks, or of the last `usual` that are `usable` if it is left out."""
    if not len(years):
        return np.ones(1, dtype=bool)
    if choice is None:
        chosen = np.isin(years, (years if usable is None else years[usable])[-usual:])
        notes.default(f"{key}: the last {chosen.sum()} years, {spans(years[chosen])}")
        return chosen
    named = choice if isinstance(choice, list) else [end for end in (choice.first, choice.to) if end is not None]
    absent = [year for year in named if year not in years]
    too_many = choice.last if isinstance(choice, YearSpan) and (choice.last or 0) > len(years) else None
    if absent or too_many:
        asked = spans(absent) if absent else f"{too_many} years"
        raise stock.error(key, f"asks for {asked}, but the assessment covers {spans(years)}. Choose within that.")
    warn_if_meant_as_range(stock, key, choice, notes)
    chosen = in_years(years, choice)
    notes.method(f"{key}: {spans(years[chosen])}.")
    return chosen


def warn_if_meant_as_range(stock: Stock, key: str, choice: YearChoice | None, notes: Notes) -> None:
    """EqSim reads a pair of years as a range, and its users may do so from habit."""
    if isinstance(choice, list) and len(choice) == 2 and choice[1] - choice[0] > 1:
        text = f"lists just the two years {choice[0]} and {choice[1]}. For a range write {{from: ..., to: ...}}."
        notes.warn(stock.document.problem(key, text))
