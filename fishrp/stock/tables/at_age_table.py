"""Quantities by year and age, or by year and length, on one common grid."""

from dataclasses import dataclass

import numpy as np

from fishrp.errors import some, spans
from fishrp.models import Array

WEIGHTS = ("stock_weight", "catch_weight", "landings_weight", "discards_weight")
COUNTS = ("n", "catch_n", "landings_n", "discards_n")
SHARES = (
    "maturity", "female_maturity", "female_fraction", "landed_fraction", "liver_index",
    "f_before_spawning", "m_before_spawning",
)  # fmt: skip

# What stands in for a quantity that is not given: another quantity, or a number.
DEFAULTS: dict[str, str | float] = {
    "catch_weight": "stock_weight",
    "landings_weight": "catch_weight",
    "landed_fraction": 1.0,
    "f_before_spawning": 0.0,
    "m_before_spawning": 0.0,
    "female_maturity": "maturity",
    "female_fraction": 0.5,
}


@dataclass(frozen=True)
class Field:
    """One quantity as (years, classes), NaN where it is missing. `lines` is 0 where there is no line."""

    values: Array
    by_year: bool
    source: str
    lines: Array


@dataclass(frozen=True)
class AtAgeTable:
    """`classes` are ages, or lower bounds of length classes. Without years, fields have a single row."""

    axis: str
    classes: Array
    years: Array
    fields: dict[str, Field]

    def __contains__(self, name: str) -> bool:
        return name in self.fields

    def __getitem__(self, name: str) -> Array:
        return self.fields[name].values

    @property
    def shape(self) -> tuple[int, int]:
        return max(len(self.years), 1), len(self.classes)

    @property
    def midpoints(self) -> Array:
        """The age or length at which a curve is evaluated for each class."""
        return self.classes + (self.classes[1] - self.classes[0]) / 2 if self.axis == "length" else self.classes

    def place(self, name: str, cells: Array) -> str:
        """The file and line of the first of these cells."""
        field = self.fields[name]
        line = field.lines[cells].flat[0]
        return f"{field.source}, line {line}" if line else field.source

    def describe(self, name: str, cells: Array) -> str:
        """'age 6 in 2019-2021; age 7 in 2021', for a mask of cells."""
        columns = np.flatnonzero(cells.any(axis=0))
        if not self.fields[name].by_year:
            return f"{self.axis} {some(f'{value:g}' for value in self.classes[columns])}"
        parts = (f"{self.axis} {self.classes[at]:g} in {spans(self.years[cells[:, at]])}" for at in columns)
        return some(parts, most=4, separator="; ")

    def about(self, name: str, cells: Array, state: str) -> str:
        """'file, line 14: stock_weight is empty for age 6 in 2021'."""
        first_column = cells & (np.arange(cells.shape[1]) == np.argmax(cells.any(axis=0)))
        return f"{self.place(name, first_column)}: {name} is {state} for {self.describe(name, cells)}"
