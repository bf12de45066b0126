"""A stock's averaged schedules by age, with their parts kept apart so that one can be changed at a time."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from fishrp.models import Reals
from fishrp.models.per_recruit.by_age import AgeModel
from fishrp.stock.indices import FEMALES, Index
from fishrp.stock.tables.at_age_table import product

Part = Literal["weight", "maturity", "m", "selectivity", "discards"]


@dataclass(frozen=True, kw_only=True)
class AgeSchedule:
    """Arrays run over the stock's ages, and weights are in its unit of weight."""

    indices: tuple[Index, ...]
    # F at age per unit of mean F, and the mean F of the selectivity years.
    selectivity: Reals
    fbar: float
    m: Reals
    # The share of the catch that counts as yield, and the weight of a fish in it.
    yield_share: Reals
    yield_weight: Reals
    # By index and then by name, such as factors["SSB"]["maturity"].
    factors: Mapping[str, Mapping[str, Reals]]
    f_before_spawning: Reals
    m_before_spawning: Reals
    plus_group: bool
    # The biomass of one unit of numbers, each fish weighing one unit of weight.
    biomass_scale: float

    def output(self, index: Index) -> Reals:
        """The spawning output of one unit of numbers at each age, in the index's unit."""
        return product(index.conversion, *self.factors[index.name].values()) * index.scale

    def model(self) -> AgeModel:
        """Yield in the biomass unit and each index in its own unit, per unit of numbers at the first age."""
        return AgeModel(
            selectivity=self.selectivity,
            m=self.m,
            yield_per_catch=self.yield_share * self.yield_weight * self.biomass_scale,
            output=np.array([self.output(index) for index in self.indices]),
            f_before_spawning=self.f_before_spawning,
            m_before_spawning=self.m_before_spawning,
            plus_group=self.plus_group,
            present_f=self.fbar,
        )

    def with_part(self, part: Part, other: "AgeSchedule") -> "AgeSchedule":
        """This schedule with one part taken from another. All five parts together give the other schedule.

        Maturity takes the sex ratio and the spawning time with it, and weight every other factor of an index.
        """
        if part == "m":
            return replace(self, m=other.m)
        if part == "selectivity":
            return replace(self, selectivity=other.selectivity, fbar=other.fbar)
        if part == "discards":
            return replace(self, yield_share=other.yield_share)
        factors = {
            index: {name: other.factors[index][name] if _part_of(name) == part else row for name, row in rows.items()}
            for index, rows in self.factors.items()
        }
        if part == "weight":
            return replace(self, factors=factors, yield_weight=other.yield_weight)
        return replace(
            self,
            factors=factors,
            f_before_spawning=other.f_before_spawning,
            m_before_spawning=other.m_before_spawning,
        )


def _part_of(factor: str) -> Part:
    return "maturity" if factor in ("maturity", *FEMALES) else "weight"
