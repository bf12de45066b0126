"""Finds where the assessed years end, and leaves out the forecast after them."""

import numpy as np

from fishrp.errors import spans
from fishrp.result import Notes
from fishrp.stock.origin import Loading
from fishrp.stock.tables.at_age_table import AtAgeTable


def without_forecast(loading: Loading, table: AtAgeTable, last_catch_year: int | None = None) -> AtAgeTable:
    """Drop the years after the last one with F, numbers and any catch, or after settings.last_year."""
    if not len(table.years):
        return table
    last_year = loading.sections.settings.last_year
    assessed = np.ones(len(table.years), dtype=bool)
    for name in ("f", "n"):
        if table.has_by_year(name):
            assessed &= (table[name] > 0).any(axis=1)
    if last_year is not None:
        assessed &= table.years <= last_year
        if not assessed.any():
            raise loading.error("settings.last_year", f"leaves no year of {spans(table.years)}. Raise it.")
    count = int(np.flatnonzero(assessed)[-1]) + 1 if assessed.any() else len(assessed)
    later = [year for year in table.years[count:] if last_year is None or year <= last_year]
    if later:
        sources = {field.source for field in table.fields.values() if field.by_year}
        place = sources.pop() if len(sources) == 1 else loading.document.source
        loading.notes.warn(
            f"{place}: f or n is missing for {spans(later)}, which is taken as a forecast and left out.",
            harmless=True,
        )
    table = table.first_years(count)
    return _years_with_catch(table, loading.notes) if last_year is None and last_catch_year is None else table


def _years_with_catch(table: AtAgeTable, notes: Notes) -> AtAgeTable:
    """Some assessments list their forecast's F and numbers too. Only the catch shows where the data end."""
    catch = table.fields.get("catch_n") or table.fields.get("landings_n")
    if catch is None:
        return table
    known = table.years[np.isfinite(catch.values).any(axis=1)]
    if not len(known) or known[-1] == table.years[-1]:
        return table
    later = table.years[table.years > known[-1]]
    notes.warn(
        f"{catch.source}: {catch.name} ends in {known[-1]}, so {spans(later)} is taken as a forecast and left "
        f"out. If those years are assessed, set settings.last_year: {later[-1]}."
    )
    return table.first_years(len(table.years) - len(later))
