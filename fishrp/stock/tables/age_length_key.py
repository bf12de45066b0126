"""Age-length keys, which spread the fish of each age over lengths."""

import numpy as np

from fishrp import limits
from fishrp.errors import InputError, some, spans
from fishrp.models import Integers, Reals
from fishrp.readers.names import at_age_header
from fishrp.readers.table import Table
from fishrp.result import Notes
from fishrp.stock.origin import Loading
from fishrp.stock.tables.at_age_table import AtAgeTable


def read_key(loading: Loading, at_age: AtAgeTable | None, at_length: AtAgeTable | None) -> Reals | None:
    """The key of a stock that is described both by age and by length."""
    reference = loading.sections.at_length.key if loading.sections.at_length else None
    if at_age is None or at_length is None:
        if reference is not None:
            raise loading.error("at_length.key", "needs numbers in an at_age section. Add them, or remove the key.")
        return None
    if loading.sections.length_model is not None:
        raise loading.error("length_model", "and at_age are two ways to describe the stock. Keep one.")
    if reference is None:
        raise loading.lacks("an age-length key to join at_length to at_age", "at_length:\n  key: key.csv")
    return _shares_at_length(loading.source(reference).table(), at_age, at_length, loading.notes)


def _shares_at_length(table: Table, at_age: AtAgeTable, at_length: AtAgeTable, notes: Notes) -> Reals:
    """The share of each age at each length, as (years, ages, lengths); NaN for an age that has no rows."""
    named = table.named(at_age_header)
    if not {"age", "length", "data"} <= named.keys():
        raise InputError(
            f"{table.source}: a key needs the columns age, length and proportion (or count), "
            f"and may have year; found {some(table.headers)}."
        )
    if np.prod(at_age.shape) * len(at_length.classes) > 5 * limits.TABLE_CELLS:
        raise InputError(f"{table.source}: years x ages x lengths passes the limit. Use wider length classes.")
    ages = _positions(table, named["age"], at_age)
    lengths = _positions(table, named["length"], at_length)
    amounts = np.nan_to_num(table.numbers(named["data"]))
    if (amounts < 0).any():
        raise InputError(f"{table.source}, line {table.lines[np.argmin(amounts)]}: this is negative. Correct it.")
    dated = "year" in named and len(at_age.years) > 0
    rows = table.years(named["year"]) - at_age.years[0] if dated else np.zeros(len(ages), dtype=int)
    used = (rows >= 0) & (rows < at_age.shape[0])
    if not used.all():
        notes.method(f"The key's years {spans(rows[~used] + at_age.years[0])} are not assessed, so not used.")
    if "year" in named and not dated:
        notes.method("The key's years are pooled, as no quantity by age is given by year.")
    key = np.zeros((at_age.shape[0] if dated else 1, len(at_age.classes), len(at_length.classes)))
    np.add.at(key, (rows[used], ages[used], lengths[used]), amounts[used])
    if _sums_to_one(key, axis=1) and not _sums_to_one(key, axis=2):
        raise InputError(
            f"{table.source}: the proportions add up to 1 within each length, so they give age at length. "
            "fishrp needs length at age: multiply them by the numbers at length."
        )
    totals = key.sum(axis=2, keepdims=True)
    return np.broadcast_to(key / np.where(totals > 0, totals, np.nan), (*at_age.shape, key.shape[2]))


def _positions(table: Table, column: int, grid: AtAgeTable) -> Integers:
    positions = grid.positions(table.classes(column))
    if (positions < 0).any():
        row = int(np.argmin(positions))
        raise InputError(
            f"{table.source}, line {table.lines[row]}: {grid.axis} {table.rows[row][column]} is not in the "
            f"{grid.axis}s section of the stock file. Correct one of them."
        )
    return positions


def _sums_to_one(key: Reals, axis: int) -> bool:
    totals = key.sum(axis=axis)
    return bool(np.all(np.abs(totals[totals > 0] - 1) < 0.03))
