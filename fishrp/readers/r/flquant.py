"""FLR's FLQuant: an array by age, year, unit, season, area and iteration, with a unit of measurement."""

import math
import re
from dataclasses import dataclass, replace

import numpy as np

from fishrp.models import Integers, Reals
from fishrp.readers.grid import Grid
from fishrp.readers.r.objects import RObject
from fishrp.readers.r.stream import Damaged
from fishrp.readers.units import COUNT, MASS, SHARE, unit_named

AGE, YEAR, UNIT, SEASON, AREA, ITERATION = range(6)

_POWER_OF_TEN = re.compile(r"10\^(?P<exponent>\d{1,2})|1e\+?(?P<scientific>\d{1,2})|1(?P<zeros>0{0,12})")
# FLCore writes NA where no unit was given, and its arithmetic spreads the NA, as in "NA * kg".
_NOT_STATED = re.compile(r"\W*|.*\bNA\b.*", re.DOTALL)
# Multiplying by a rate leaves a unit as it was, in FLCore's table.
_RATES = ("m", "f", "z", "hr")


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


def standard_unit(text: str, family: dict[str, float]) -> tuple[str | None, float]:
    """fishrp's name for a unit of FLCore's, and the factor that takes values to it.

    FLCore counts in any power of ten, and writes products such as "t * 10". A unit that is not understood keeps
    its text, so that it is refused by name.
    """
    if not family or _NOT_STATED.fullmatch(text):
        return None, 1.0
    size = _size(text.strip(), family)
    if size is None:
        return text.strip(), 1.0
    for name, known_size in family.items():
        if math.isclose(size, known_size):
            return name, 1.0
    base = next(name for name, known_size in family.items() if known_size == 1.0)
    return base, size


def _size(text: str, family: dict[str, float]) -> float | None:
    """The unit in kg, fish or wholes. None if it is not a unit of this family."""
    if unit_named(text) in family:
        return family[str(unit_named(text))]
    size, masses, power = 1.0, 0, 1
    for word in re.findall(r"[*/]|[^\s*/]+", text)[:50]:
        if word in "*/":
            power = 1 if word == "*" else -1
            continue
        name, number = unit_named(word), _POWER_OF_TEN.fullmatch(word)
        if number:
            exponent = int(number["exponent"] or number["scientific"] or len(number["zeros"]))
            size *= 10.0 ** (exponent * power)
        elif name in MASS:
            size *= MASS[name] ** power
            masses += power
        elif name in COUNT or name in SHARE:
            size *= (COUNT | SHARE)[name] ** power
        elif word not in _RATES:
            return None
    is_possible = size == 1.0 if family is SHARE else 1e-12 < size < 1e18
    return size if is_possible and masses == (family is MASS) else None
