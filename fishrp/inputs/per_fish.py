"""Finds a quantity or its default, and multiplies quantities across ages and lengths."""

from collections.abc import Callable

import numpy as np

from fishrp.inputs.indices import Index, is_given, needs_quantities
from fishrp.models import Array
from fishrp.result import Notes
from fishrp.stock.stock import Stock
from fishrp.stock.tables.at_age_table import DEFAULTS, AtAgeTable


def resolve(stock: Stock, name: str, notes: Notes) -> str | float:
    """The given quantity or the number that stands for `name`. Each default taken is listed."""
    if is_given(stock, name):
        return name
    if name not in DEFAULTS:
        raise needs_quantities(stock, [name])
    stand_in = DEFAULTS[name]
    notes.default(f"{name}: {stand_in:g}" if isinstance(stand_in, float) else f"{name}: the same as {stand_in}")
    return stand_in if isinstance(stand_in, float) else resolve(stock, stand_in, notes)


def home(stock: Stock, name: str, *, prefer_length: bool = False) -> AtAgeTable:
    """The structure that holds a given quantity."""
    order = (stock.at_length, stock.at_age) if prefer_length else (stock.at_age, stock.at_length)
    return next(structure for structure in order if structure and name in structure)


def on_years(structure: AtAgeTable, name: str, years: Array) -> Array:
    """A quantity for other years than its structure's own; NaN for those it does not cover."""
    values = structure[name]
    if not structure.fields[name].by_year or not len(years):
        return np.broadcast_to(values[-1], (max(len(years), 1), values.shape[1]))
    rows = years - structure.years[0]
    inside = (rows >= 0) & (rows < len(values))
    return np.where(inside[:, None], values[np.where(inside, rows, 0)], np.nan)


def product(*factors: Array | float) -> Array:
    """A product in which zero outranks a gap: the weight of fish that do not spawn need not be known."""
    result, zero = np.ones(()), np.zeros((), dtype=bool)
    for factor in factors:
        result, zero = result * factor, zero | (np.asarray(factor) == 0)
    return np.where(zero, 0.0, result)


def per_fish(
    stock: Stock, index: Index, notes: Notes, values_of: Callable[[AtAgeTable, str], Array], key: Array | None
) -> Array:
    """One fish's output in each class. With a `key`, factors given by length are averaged within each age.

    SSB keeps to the assessment's values at age; other indices prefer values at length.
    """
    factors: dict[str, list[Array | float]] = {"age": [], "length": []}
    constant = index.conversion
    for factor in index.factors:
        name = resolve(stock, factor, notes)
        if isinstance(name, float):
            constant *= name
        else:
            structure = home(stock, name, prefer_length=index.name != "SSB")
            factors[structure.axis].append(values_of(structure, name))
    if key is not None and factors["length"]:
        factors["length"] = [product(key, product(*factors["length"])[..., None, :]).sum(axis=-1)]
    return product(constant, *factors["age"], *factors["length"])
