"""The ways in which assessment models state F, other than as a mean over ages, as Stock Synthesis and BAM do.

No fixed factor links them to the mean F, so each is worked out from the equilibrium numbers at age.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from fishrp.models import TINY, Reals
from fishrp.models.per_recruit.by_age import caught_share
from fishrp.models.per_recruit.by_group import GroupModel
from fishrp.models.per_recruit.f_points import SEARCH_GRID
from fishrp.models.solvers import first_crossing


@dataclass(frozen=True)
class FMeasure(ABC):
    """`label` says in words what is measured. Arrays are (ages, groups), as in `GroupModel`."""

    label: str

    @abstractmethod
    def at(self, model: GroupModel, f: Reals) -> Reals:
        """The measure, per year, at each of a row of mean F values."""

    def fits(self, model: GroupModel) -> bool:
        """Whether the model still has the schedules that the measure was taken from, as far as it rests on them."""
        return True

    def mean_f_for(self, model: GroupModel, value: float) -> float:
        """The mean F at which the measure takes this value, or infinity if it never does."""
        return float(first_crossing(lambda f: -self.at(model, f), np.array([-value]), SEARCH_GRID)[0])


@dataclass(frozen=True)
class ApicalF(FMeasure):
    """The F of the most heavily fished age."""

    def at(self, model: GroupModel, f: Reals) -> Reals:
        directed, bycatch = model.fishing(f)
        return (directed + bycatch).max(axis=(0, 1))


@dataclass(frozen=True)
class ExploitationRate(FMeasure):
    """The dead catch over the stock on 1 January. Weights of 1 make it a rate in numbers.

    `stock_weight` is zero at the ages that are too young to count.
    """

    stock_weight: Reals
    catch_weight: Reals
    bycatch_weight: Reals

    def fits(self, model: GroupModel) -> bool:
        if (self.catch_weight == 1).all():
            return model.m.shape == self.catch_weight.shape
        return _in_proportion(model.yield_per_catch, self.catch_weight)

    def at(self, model: GroupModel, f: Reals) -> Reals:
        directed, bycatch = model.fishing(f)
        numbers, m = model.numbers(directed + bycatch), model.m[..., None]
        killed = self.catch_weight[..., None] * caught_share(directed, m + bycatch)
        killed = killed + self.bycatch_weight[..., None] * caught_share(bycatch, m + directed)
        return (numbers * killed).sum(axis=(0, 1)) / (numbers * self.stock_weight[..., None]).sum(axis=(0, 1))


@dataclass(frozen=True)
class SumOfFleets(FMeasure):
    """The sum of the fleets' fully selected F.

    The directed fleets give the F at age in `selectivity` when their sum is 1, and the bycatch fleets add `fixed`.
    """

    selectivity: Reals
    fixed: float

    def fits(self, model: GroupModel) -> bool:
        """Under another selectivity, the fleets' shares are not known."""
        return _in_proportion(model.selectivity, self.selectivity)

    def at(self, model: GroupModel, f: Reals) -> Reals:
        scale = model.selectivity.sum() / self.selectivity.sum()
        effort = model.effort_for(f)
        return effort.directed * scale + effort.bycatch * self.fixed


@dataclass(frozen=True)
class PooledF(FMeasure):
    """ln(survivors under M alone / true survivors) over the ages at the positions `ages`, with the groups pooled.

    It is the mean of each age's value, or else one value with the ages pooled too.
    """

    ages: tuple[int, ...]
    pools_ages: bool
    age_count: int

    def fits(self, model: GroupModel) -> bool:
        return len(model.m) == self.age_count

    def at(self, model: GroupModel, f: Reals) -> Reals:
        directed, bycatch = model.fishing(f)
        rows, fishing = list(self.ages), directed + bycatch
        unfished = (model.numbers(fishing) * np.exp(-model.m[..., None]))[rows]
        fished = unfished * np.exp(-fishing[rows])
        pooled = (0, 1) if self.pools_ages else (1,)
        ratios = (unfished.sum(axis=pooled, keepdims=True) + TINY) / (fished.sum(axis=pooled, keepdims=True) + TINY)
        return np.log(ratios).mean(axis=(0, 1))


def _in_proportion(one: Reals, other: Reals) -> bool:
    return one.shape == other.shape and np.allclose(one / one.sum(), other / other.sum(), rtol=1e-4, atol=1e-9)
