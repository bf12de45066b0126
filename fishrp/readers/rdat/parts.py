"""Takes named parts out of a parsed .rdat file, and says which one is missing."""

from dataclasses import dataclass

import numpy as np

from fishrp import limits
from fishrp.errors import InputError
from fishrp.models import Integers, Reals
from fishrp.readers.r.objects import RObject


@dataclass(frozen=True)
class Parts:
    """A path is written as in R, such as parms$styr."""

    root: RObject
    source: str

    def part(self, path: str) -> RObject:
        part = self.root
        for name in path.split("$"):
            part = part.member(name)
        return part

    def has(self, path: str) -> bool:
        return len(self.part(path).numbers()) > 0

    def text(self, path: str) -> str:
        return " ".join(self.part(path).strings()).strip()

    def array(self, path: str) -> Reals:
        if not self.has(path):
            raise InputError(f"{self.source} has no {path}, which fishrp needs. Have the model write it.")
        return self.part(path).array()

    def number(self, path: str) -> float:
        return float(self.array(path).flat[0])

    def optional(self, path: str) -> float:
        """NaN if it is absent."""
        return self.number(path) if self.has(path) else np.nan

    def years(self) -> Integers:
        first, last = self.number("parms$styr"), self.number("parms$endyr")
        if not (0 <= first <= last <= limits.LAST_YEAR and last - first < limits.YEARS):
            raise InputError(
                f"{self.source}: the years {first:g} to {last:g} must rise, within the limit of {limits.YEARS}."
            )
        return np.arange(int(first), int(last) + 1)

    def table(self, path: str, years: Integers, ages: Integers) -> Reals:
        """As (years, ages). Rows after the last year are a forecast, and are dropped."""
        values = self.array(path)
        if values.ndim != 2 or len(values) < len(years) or values.shape[1] != len(ages):
            raise InputError(
                f"{self.source}: {path} is not a table of {len(years)} years by {len(ages)} ages. "
                "Use the .rdat file as the model wrote it."
            )
        return values[: len(years)]

    def ages(self, first: float, count: float) -> Integers:
        if not (first >= 0 and count >= 2 and first + count <= limits.AGE):
            raise InputError(f"{self.source} must have two ages or more, within the limit of {limits.AGE}.")
        return int(first) + np.arange(int(count))
