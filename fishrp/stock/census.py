"""The fish alive at spawning in each year, and what they add to an index."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from fishrp.models import Integers, Reals
from fishrp.result import Notes
from fishrp.stock.indices import EGGS_FROM_WEIGHT, Index
from fishrp.stock.stock import Stock
from fishrp.stock.tables.at_age_table import AtAgeTable, Field, product

AT_LENGTH = "factors at length"


@dataclass(frozen=True)
class Census:
    """`numbers` is (years, classes of `table`)."""

    stock: Stock
    table: AtAgeTable
    years: Integers
    numbers: Reals
    notes: Notes
    # Each group's own census, in a stock that has several.
    groups: tuple["Census", ...] = ()

    def values(self, table: AtAgeTable, name: str) -> Reals:
        return table.fields[name].on_years(self.years)

    def per_fish(self, index: Index) -> Reals:
        """One fish's output in each year and class, in the index's `fish_unit`."""
        return self._per_fish(index, lambda field: field.on_years(self.years))

    def output(self, index: Index) -> Reals:
        """Each class's part of an index, in the index's unit."""
        if self.groups:
            return np.sum([group.output(index) for group in self.groups], axis=0)
        return product(self.numbers, self.per_fish(index), index.scale)

    def output_with_mean_biology(self, index: Index) -> Reals:
        """The same, with each factor held at its mean over all years."""

        def mean_of_years(field: Field) -> Reals:
            return np.ma.masked_invalid(field.on_years(self.years)).mean(axis=0, keepdims=True).filled(np.nan)

        return product(self.numbers, self._per_fish(index, mean_of_years), index.scale)

    def _per_fish(self, index: Index, values_of: Callable[[Field], Reals]) -> Reals:
        factors = index_factors(self.stock, index, values_of, self.stock.key, self.notes)
        return np.broadcast_to(product(index.conversion, *factors.values()), self.numbers.shape)


def index_factors(
    stock: Stock, index: Index, values_of: Callable[[Field], Reals], key: Reals | None, notes: Notes
) -> dict[str, Reals]:
    """An index's factors by name. With a `key`, those given by length become one, averaged within each age.

    SSB and REP keep to the assessment's values at age; other indices prefer values at length.
    """
    factors, by_length = {}, []
    for name in index.factors:
        field = stock.quantity(name, notes, prefer_length=not _keeps_to_ages(index))
        if key is not None and field.axis == "length":
            by_length.append(values_of(field))
        else:
            factors[name] = values_of(field)
    if key is not None and by_length:
        factors[AT_LENGTH] = product(key, product(*by_length)[..., None, :]).sum(axis=-1)
    return factors


def _keeps_to_ages(index: Index) -> bool:
    return index.name == "SSB" or EGGS_FROM_WEIGHT in index.factors


def census_at_age(stock: Stock, notes: Notes) -> Census | None:
    """None if the stock has no numbers by year and age."""
    at_age = stock.at_age
    if at_age is None or "n" not in at_age or not len(at_age.years):
        return None
    if stock.groups:
        groups = tuple(filter(None, (census_at_age(group.stock, notes) for group in stock.groups)))
        return Census(stock, at_age, at_age.years, np.sum([each.numbers for each in groups], axis=0), notes, groups)
    mortality = np.zeros(at_age.shape)
    for rate in ("f", "m"):
        before = stock.quantity(f"{rate}_before_spawning", notes).values
        if before.any():
            mortality = mortality + product(before, stock.quantity(rate, notes).values)
    return Census(stock, at_age, at_age.years, product(at_age["n"], np.exp(-mortality)), notes)


def spread(every_year: Integers, years: Integers, values: Reals) -> Reals:
    """Values on a run of consecutive years; NaN where there is none."""
    inside = (years >= every_year[0]) & (years <= every_year[-1])
    column = np.full(len(every_year), np.nan)
    column[years[inside] - every_year[0]] = values[inside]
    return column
