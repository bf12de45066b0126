"""FLR's FLQuant: an array by age, year, unit, season, area and iteration, with a unit of measurement."""

from dataclasses import dataclass, replace

import numpy as np

from fishrp.models import Integers, Reals
from fishrp.readers.grid import Grid
from fishrp.readers.r.objects import RObject
from fishrp.readers.r.stream import Damaged
from fishrp.readers.units import standard_unit

AGE, YEAR, UNIT, SEASON, AREA, ITERATION = range(6)


@dataclass(frozen=True)
class Quant:
    """`levels` holds the labels along each of the six dimensions. `axis` is the name of the first, usually age."""

    values: Reals
    levels: list[list[str]]
    unit: str = ""
    axis: str = "age"

    @classmethod
    def of(cls, saved: RObject) -> "Quant":
        dimnames = saved.attribute("dimnames")
        values = saved.array()
        levels = [labels.strings() for labels in dimnames.members]
        if values.ndim != 6 or values.shape != tuple(map(len, levels)) or not values.size:
            raise Damaged("it is not an FLQuant of six labelled dimensions")
        unit = " ".join(saved.attribute("units").strings())
        return cls(np.where(np.isfinite(values), values, np.nan), levels, unit, (dimnames.names or ["age"])[0])

    @classmethod
    def by_year_and_age(cls, values: Reals, years: Integers, ages: Integers, unit: str = "") -> "Quant":
        levels = [[str(age) for age in ages], [str(year) for year in years], ["unique"], ["all"], ["unique"], ["1"]]
        return cls(values.T.reshape(len(ages), len(years), 1, 1, 1, 1), levels, unit)

    @property
    def is_empty(self) -> bool:
        """No value is above zero, as in the numbers of a stock that has not been assessed."""
        return not (self.values > 0).any()

    def count(self, dimension: int) -> int:
        return len(self.levels[dimension])

    def take(self, dimension: int, positions: list[int]) -> "Quant":
        levels = list(self.levels)
        levels[dimension] = [levels[dimension][position] for position in positions]
        return replace(self, values=self.values.take(positions, axis=dimension), levels=levels)

    def level(self, dimension: int, position: int) -> "Quant":
        """One level. A slot with a single level holds for all of them."""
        return self.take(dimension, [position]) if self.count(dimension) > 1 else self

    def in_years(self, years: list[str]) -> "Quant":
        kept = set(years)
        return self.take(YEAR, [position for position, year in enumerate(self.levels[YEAR]) if year in kept])

    def merged(self, dimension: int, values: Reals) -> "Quant":
        """Values that stand for all the levels of a dimension, such as their sum."""
        levels = list(self.levels)
        levels[dimension] = ["all"]
        return replace(self, values=values, levels=levels)

    def grid(self, source: str, family: dict[str, float]) -> Grid:
        """The cells of a quant by age and year alone. `family` holds the units that it may be in."""
        ages, years = np.array(self.levels[AGE], dtype=float), np.array(self.levels[YEAR], dtype=int)
        unit, factor = standard_unit(self.unit, family)
        values = self.values.ravel(order="F") * factor
        lines = np.zeros(len(values), dtype=int)
        return Grid(source, np.repeat(years, len(ages)), np.tile(ages, len(years)), values, lines, unit)


def weighted_mean(values: Reals, weights: Reals, axis: int) -> Reals:
    """The mean over fleets or sexes, with the axis kept. Where nothing has any weight, it is the plain mean."""
    values, weights = np.broadcast_arrays(values, np.nan_to_num(weights))
    weights = np.where((weights > 0).any(axis=axis, keepdims=True), weights, np.isfinite(values))
    total = np.where(weights > 0, values * weights, 0.0).sum(axis=axis, keepdims=True)
    weight = weights.sum(axis=axis, keepdims=True)
    return np.divide(total, weight, out=np.full(total.shape, np.nan), where=weight > 0)
