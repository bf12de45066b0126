"""Quantities by year and age, or by year and length, on one common grid."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from fishrp.errors import some, spans
from fishrp.models import Integers, Mask, Reals

Axis = Literal["age", "length"]

WEIGHTS = ("stock_weight", "catch_weight", "landings_weight", "discards_weight", "bycatch_weight")
CATCHES = ("catch_n", "landings_n", "discards_n")
OF_THE_CATCH = ("catch_weight", "landings_weight", "landed_fraction")
COUNTS = ("n", *CATCHES)
SPAWNING_TIME = ("f_before_spawning", "m_before_spawning")
SHARES = ("maturity", "female_maturity", "female_fraction", "landed_fraction", "liver_index", *SPAWNING_TIME)
# While a table is built, the M that came with its numbers goes by this name if a key of the stock file replaces it.
ASSESSED_M = "the table's m"


@dataclass(frozen=True, kw_only=True)
class Field:
    """One quantity as (years, classes), NaN where it is missing. `lines` is 0 where a cell has no line in a file."""

    name: str
    axis: Axis
    classes: Reals
    years: Integers
    values: Reals
    by_year: bool
    source: str
    lines: Integers
    # Cells with nothing behind them, such as the landed share of no catch. Their values only stand in for one.
    unobserved: Mask | None = None
    # Whether it was worked out from other quantities, and whether its file or key stated a unit.
    is_derived: bool = False
    states_unit: bool = False

    @property
    def observed(self) -> Mask:
        known = np.isfinite(self.values)
        return known if self.unobserved is None else known & ~self.unobserved

    def on_years(self, years: Integers) -> Reals:
        """The values for other years than the table's own; NaN for those that it does not cover."""
        if not self.by_year or not len(years):
            return np.broadcast_to(self.values[-1], (max(len(years), 1), len(self.classes)))
        rows = years - self.years[0]
        inside = (rows >= 0) & (rows < len(self.values))
        return np.where(inside[:, None], self.values[np.where(inside, rows, 0)], np.nan)

    def about(self, cells: Mask, state: str) -> str:
        """For a message: 'file, line 14: stock_weight is empty for age 6 in 2019-2021; age 7 in 2021'."""
        columns = np.flatnonzero(cells.any(axis=0))
        line = self.lines[cells[:, columns[0]], columns[0]][0]
        place = f"{self.source}, line {line}" if line else self.source
        if self.by_year:
            parts = (f"{self.axis} {self.classes[each]:g} in {spans(self.years[cells[:, each]])}" for each in columns)
            which = some(parts, most=4, separator="; ")
        else:
            which = f"{self.axis} {some(f'{label:g}' for label in self.classes[columns])}"
        return f"{place}: {self.name} is {state} for {which}"


@dataclass(frozen=True)
class AtAgeTable:
    """`classes` are ages, or lower bounds of length classes. Without years, fields have a single row."""

    axis: Axis
    classes: Reals
    years: Integers
    fields: dict[str, Field]
    # The column of each year's plus group, if that is not always the last.
    oldest_columns: Integers | None = None
    # The last year with catch data, if the assessment has later years with surveys only.
    last_catch_year: int | None = None

    def __contains__(self, name: str) -> bool:
        return name in self.fields

    def __getitem__(self, name: str) -> Reals:
        return self.fields[name].values

    @property
    def shape(self) -> tuple[int, int]:
        return max(len(self.years), 1), len(self.classes)

    @property
    def midpoints(self) -> Reals:
        """The age or length at which a curve is evaluated for each class."""
        if self.axis == "age":
            return self.classes
        return self.classes + (self.classes[1] - self.classes[0]) / 2

    @property
    def has_catch_data(self) -> Mask:
        """A mask of the rows."""
        if self.last_catch_year is None or not len(self.years):
            return np.ones(self.shape[0], dtype=bool)
        return self.years <= self.last_catch_year

    def has_by_year(self, name: str) -> bool:
        return name in self.fields and self.fields[name].by_year

    def fishing_level(self, fbar_columns: slice) -> Reals:
        """Each year's mean F, or zero if all of it is bycatch."""
        fbar = self["f"][:, fbar_columns].mean(axis=1)
        bycatch = self["bycatch_f"][:, fbar_columns].mean(axis=1) if "bycatch_f" in self else 0.0
        return np.where(np.isclose(fbar, bycatch, rtol=1e-9, atol=0), 0.0, fbar)

    def new_field(
        self, name: str, values: Reals | float, source: str, *, by_year: bool = False, lines: Integers | int = 0
    ) -> Field:
        """A field on this table's grid. Values for one year, or a single number, stand for every year."""
        return Field(
            name=name,
            axis=self.axis,
            classes=self.classes,
            years=self.years,
            values=np.broadcast_to(values, self.shape),
            by_year=by_year,
            source=source,
            lines=np.broadcast_to(lines, self.shape),
        )

    def with_field(self, field: Field) -> "AtAgeTable":
        return replace(self, fields=self.fields | {field.name: field})

    def without(self, name: str) -> "AtAgeTable":
        return replace(self, fields={known: field for known, field in self.fields.items() if known != name})

    def first_years(self, count: int) -> "AtAgeTable":
        """For a table as it was read, before any cell is marked as unobserved."""
        years = self.years[:count]
        fields = {
            name: replace(field, years=years, values=field.values[:count], lines=field.lines[:count])
            for name, field in self.fields.items()
        }
        return replace(self, years=years, fields=fields)

    def positions(self, labels: Reals) -> Integers:
        """The column of each age or length label, or −1. A length class goes by its lower bound or midpoint."""
        positions = np.full(len(labels), -1)
        for known in (self.midpoints, self.classes):
            nearest = np.minimum(np.searchsorted(known, labels - 1e-6), len(known) - 1)
            positions = np.where(np.abs(known[nearest] - labels) < 1e-6, nearest, positions)
        return positions


def product(*factors: Reals | Mask | float) -> Reals:
    """A product in which zero outranks a gap: the weight of fish that do not spawn need not be known."""
    result = np.ones(())
    zero = np.zeros((), dtype=bool)
    for factor in factors:
        result = result * factor
        zero = zero | (np.asarray(factor) == 0)
    return np.where(zero, 0.0, result)
