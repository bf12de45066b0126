"""Means and shares with nothing behind them, such as the landed share of no catch."""

from dataclasses import replace

import numpy as np

from fishrp.models import Mask
from fishrp.result import Notes
from fishrp.stock.tables.at_age_table import WEIGHTS, AtAgeTable, Field


def with_unobserved_marked(table: AtAgeTable, notes: Notes) -> AtAgeTable:
    """A weight that is given is trusted even without fish behind it. A zero or an empty one is not."""
    no_fish = _is_zero(table, "n")
    no_catch = no_fish | _is_zero(table, "f") | _is_none(table, "catch_n")
    if "catch_n" not in table and "landings_n" in table:
        no_discards = _is_none(table, "discards_n") if "discards_n" in table else True
        no_catch |= _is_none(table, "landings_n") & no_discards
    unobserved = {
        "stock_weight": no_fish & _is_none(table, "stock_weight"),
        "maturity": no_fish & _is_none(table, "stock_weight") & _is_none(table, "maturity"),
        "catch_weight": no_catch & _is_none(table, "catch_weight"),
        "landings_weight": (no_catch | _is_none(table, "landings_n")) & _is_none(table, "landings_weight"),
        "landed_fraction": no_catch,
    }
    for name, cells in unobserved.items():
        if table.has_by_year(name) and cells.any():
            field = _with_stand_ins(table.fields[name], cells)
            replaced = ~field.observed & np.isfinite(field.values) & table.has_catch_data[:, None]
            _name_cells(table.fields[name], replaced, notes)
            table = table.with_field(field)
    return table


def _name_cells(field: Field, cells: Mask, notes: Notes) -> None:
    """Where a stand-in enters a mean, the averaging says so."""
    if field.name in WEIGHTS:
        for state, found in (("empty", np.isnan(field.values)), ("zero", field.values == 0)):
            if (cells & found).any():
                notes.warn(f"{field.about(cells & found, state)}, where there are no such fish.", harmless=True)


def _is_zero(table: AtAgeTable, name: str) -> Mask:
    return table[name] == 0 if name in table else np.zeros(table.shape, dtype=bool)


def _is_none(table: AtAgeTable, name: str) -> Mask:
    """Zero or empty."""
    return ~(table[name] > 0) if name in table else np.zeros(table.shape, dtype=bool)


def _with_stand_ins(field: Field, cells: Mask) -> Field:
    """Each cell takes the value of the nearest year that has one. An age with none at all stays as it is."""
    values, observed = field.values.copy(), ~cells & np.isfinite(field.values)
    cells = cells & observed.any(axis=0)
    for column in np.flatnonzero(cells.any(axis=0)):
        rows, known = np.flatnonzero(cells[:, column]), np.flatnonzero(observed[:, column])
        values[rows, column] = values[known[np.abs(rows[:, None] - known).argmin(axis=1)], column]
    return replace(field, values=values, unobserved=cells)
