"""A plus group that was raised or lowered over the years, which shows as zeros or empty cells at the oldest ages."""

from dataclasses import replace

import numpy as np

from fishrp.errors import some, spans
from fishrp.models import Integers, Mask
from fishrp.result import Notes
from fishrp.stock.tables.at_age_table import COUNTS, AtAgeTable


def with_plus_group_settled(table: AtAgeTable, has_plus_group: bool, notes: Notes) -> AtAgeTable:
    """Ages beyond a year's plus group take all the values of that group, so that the year's per-recruit values are
    those of the shorter range of ages. Call `with_fish_counted_once` when the shares of the catch are worked out.
    """
    beyond = _beyond_oldest_fish(table)
    if not beyond.any():
        return table
    columns = len(table.classes) - 1 - beyond.sum(axis=1)
    source = (table.fields.get("n") or table.fields["f"]).source
    finding = f"{source}: the oldest ages are empty or zero, so that the fish end at {_ends(table, columns)}."
    if not has_plus_group:
        if "f" in table and (table["f"][beyond] == 0).any():
            notes.warn(f"{finding} As ages.plus_group is false, the F of zero at older ages is used as it stands.")
        return table
    notes.warn(f"{finding} That age is taken as the plus group of those years, and older fish have its values.")
    for field in table.fields.values():
        of_plus_group = np.take_along_axis(field.values, columns[:, None], axis=1)
        values = np.where(beyond, of_plus_group, field.values)
        if not np.array_equal(values, field.values, equal_nan=True):
            table = table.with_field(replace(field, values=values, by_year=True))
    return replace(table, oldest_columns=columns)


def with_fish_counted_once(table: AtAgeTable) -> AtAgeTable:
    """Ages beyond a year's plus group have no fish and no catch of their own."""
    if table.oldest_columns is None:
        return table
    beyond = np.arange(len(table.classes)) > table.oldest_columns[:, None]
    for name in COUNTS:
        if table.has_by_year(name):
            table = table.with_field(replace(table.fields[name], values=np.where(beyond, 0.0, table[name])))
    return table


def _beyond_oldest_fish(table: AtAgeTable) -> Mask:
    """A zero among the numbers is not enough: a year class may have died out while its age is still fished."""
    no_weight = _is_yearly_zero(table, "stock_weight") | _is_yearly_empty(table, "stock_weight")
    if table.has_by_year("n"):
        empty = _is_yearly_empty(table, "n")
        no_f = _is_yearly_zero(table, "f") | _is_yearly_empty(table, "f")
        void = empty | (_is_yearly_zero(table, "n") & (no_f | no_weight))
    else:
        empty = _is_yearly_empty(table, "f")
        void = empty | (_is_yearly_zero(table, "f") & no_weight)
    beyond = np.logical_and.accumulate(void[:, ::-1], axis=1)[:, ::-1]
    # A year with no fish at any age is a gap in the series.
    beyond &= ~beyond[:, :1]
    moved = beyond[:, -1].copy()
    alone = moved & ~np.append(False, moved[:-1]) & ~np.append(moved[1:], False)
    for row in np.flatnonzero(alone & empty[:, -1]).tolist():
        if not _took_in_older_fish(table, row, column=int(np.argmax(beyond[row])) - 1):
            beyond[row] = False
    return beyond


def _is_yearly_empty(table: AtAgeTable, name: str) -> Mask:
    return np.isnan(table[name]) if table.has_by_year(name) else np.zeros(table.shape, dtype=bool)


def _is_yearly_zero(table: AtAgeTable, name: str) -> Mask:
    return table[name] == 0 if table.has_by_year(name) else np.zeros(table.shape, dtype=bool)


def _took_in_older_fish(table: AtAgeTable, row: int, column: int) -> bool:
    """Empty cells in a single year are a gap, unless its oldest age holds the survivors of the older ages too."""
    if row == 0 or column == 0 or not all(name in table for name in ("n", "f", "m")):
        return False
    survivors = (table["n"] * np.exp(-table["f"] - table["m"]))[row - 1, column - 1 :]
    numbers = table["n"][row, column]
    return bool(abs(numbers - survivors.sum()) < abs(numbers - survivors[0]))


def _ends(table: AtAgeTable, columns: Integers) -> str:
    lower = np.unique(columns[columns < len(table.classes) - 1])
    parts = (f"age {table.classes[column]:g} in {spans(table.years[columns == column])}" for column in lower)
    return some(parts, most=4, separator="; ")
