"""The per-recruit interface, and the age-structured model behind it."""

from dataclasses import dataclass
from typing import ClassVar, NamedTuple, Protocol

import numpy as np

from fishrp.models import TINY, Reals


class Outputs(NamedTuple):
    """What one recruit gives over its life. `spawning` has a leading axis, one entry per index."""

    yields: Reals
    spawning: Reals


class PerRecruit(Protocol):
    @property
    def lowest_f(self) -> float:
        """The mean F that remains with no directed fishing: that of any fixed bycatch."""

    def at(self, f: Reals) -> Outputs:
        """Yield and spawning output per recruit at each mean F (per year), for an array of any shape."""


@dataclass(frozen=True)
class AgeModel:
    """Per-recruit sums over ages. Thompson and Bell (1934); Sissenwine and Shepherd (1987).

    Arrays run over ages. `selectivity` is F at age per unit of mean F, and `m` is per year.
    `yield_per_catch` is the weight counted as yield for each fish caught, and `output` (index, age)
    the spawning output of each fish alive at spawning. Results are in the units of those two.

    `young_output` is what fish younger than these ages add to each index, per recruit. `present_f` is the mean F
    under which the recruits were counted.
    """

    selectivity: Reals
    m: Reals
    yield_per_catch: Reals
    output: Reals
    f_before_spawning: Reals
    m_before_spawning: Reals
    plus_group: bool
    present_f: float = 0.0
    young_output: Reals | float = 0.0

    lowest_f: ClassVar[float] = 0.0

    def at(self, f: Reals) -> Outputs:
        f = np.asarray(f, dtype=float)
        fishing = self.selectivity[:, None] * f.ravel()
        numbers = survivorship(fishing + self.m[:, None], self.plus_group)
        caught = numbers * caught_share(fishing, self.m[:, None])
        spawning = self.output @ self._spawners(numbers, fishing) + np.reshape(self.young_output, (-1, 1))
        return Outputs(
            (self.yield_per_catch @ caught).reshape(f.shape),
            spawning.reshape(len(self.output), *f.shape),
        )

    def output_at_age(self, f: float) -> Reals:
        """Each age's part of the spawning output per recruit, as (index, age). The first has that of younger fish."""
        fishing = self.selectivity[:, None] * f
        numbers = survivorship(fishing + self.m[:, None], self.plus_group)
        output = self.output * self._spawners(numbers, fishing)[:, 0]
        output[:, 0] += self.young_output
        return output

    def _spawners(self, numbers: Reals, fishing: Reals) -> Reals:
        natural = self.m * self.m_before_spawning
        return numbers * np.exp(-fishing * self.f_before_spawning[:, None] - natural[:, None])

    def without_youngest(self, count: int) -> "AgeModel":
        """The same schedules for a recruit that enters `count` ages later.

        Younger fish that spawn are in the observed stock size, so they still count. Their numbers per recruit are
        worked back under the present F, since their survival is part of the stock-recruit curve.
        """
        fishing = self.selectivity[:, None] * self.present_f
        numbers = survivorship(fishing + self.m[:, None], plus_group=False)
        young = self.output[:, :count] @ self._spawners(numbers, fishing)[:count, 0]
        return AgeModel(
            selectivity=self.selectivity[count:],
            m=self.m[count:],
            yield_per_catch=self.yield_per_catch[count:],
            output=self.output[:, count:],
            f_before_spawning=self.f_before_spawning[count:],
            m_before_spawning=self.m_before_spawning[count:],
            plus_group=self.plus_group,
            present_f=self.present_f,
            young_output=(self.young_output + young) / max(numbers[count, 0], TINY),
        )


def survivorship(total_mortality: Reals, plus_group: bool) -> Reals:
    """Fish per recruit at the start of each age (l), from Z per year. Ages are the first axis."""
    surviving = np.exp(-total_mortality)
    numbers = np.ones_like(surviving)
    np.cumprod(surviving[:-1], axis=0, out=numbers[1:])
    if plus_group:
        numbers[-1] /= -np.expm1(-total_mortality[-1])
    return numbers


def caught_share(fishing: Reals, natural: Reals) -> Reals:
    """The share of fish that is caught over a year, from F and M per year. Baranov (1918)."""
    total = fishing + natural
    return -np.expm1(-total) * fishing / np.where(total == 0, 1.0, total)
