"""Projections from today's stock under a constant F, a constant catch or a harvest rule. Marshall et al. (2003).

F is the mean F per year. Catch is landings and discards together, in the unit of numbers times weight.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fishrp.models import Mask, Reals
from fishrp.models.projection.biology import Biology
from fishrp.models.projection.chance import Chance
from fishrp.models.projection.population import Population
from fishrp.models.recruitment.projection_form import ProjectionForm
from fishrp.models.solvers import find_root


@dataclass(frozen=True)
class ConstantF:
    f: float


@dataclass(frozen=True)
class ConstantCatch:
    catch: float


@dataclass(frozen=True)
class Rule:
    """Straight lines through points of stock size and F, level beyond them. `index` is the size's position."""

    sizes: tuple[float, ...]
    f: tuple[float, ...]
    index: int = 0


Target = ConstantF | ConstantCatch | Rule


@dataclass(frozen=True)
class Constraints:
    """What holds in every scenario.

    `first_year` replaces the target in that year. Catch may change by the share `max_change` from one year to the
    next, starting from `catch_before`, but is free after a year without any. A catch that would need an F above
    `max_f` is cut to what that F gives.
    """

    max_f: float
    max_change: float | None = None
    catch_before: float = 0.0
    first_year: ConstantF | ConstantCatch | None = None


@dataclass(frozen=True)
class Start:
    """The stock on 1 January of the first year, as (ages, groups), and the years before, which count back from −1.

    `has_recruits` says that `numbers` hold the first year's own recruits. If not, they hold those of the year before.
    """

    numbers: Reals
    has_recruits: bool
    last_f_at_age: Reals
    spawned: Mapping[int, float]
    log_density: Mapping[int, float]


class Paths(NamedTuple):
    """As (years, replicates), with the indices before that in `spawning`. `cut` marks catches that fell short."""

    spawning: Reals
    recruits: Reals
    landings: Reals
    catch: Reals
    f: Reals
    cut: Mask


@dataclass(frozen=True)
class MediumTerm:
    """Each replicate starts from the numbers times its entry in `start_factors`."""

    biology: Biology
    recruitment: ProjectionForm
    chance: Chance
    start: Start
    start_factors: Reals
    constraints: Constraints

    def under(self, target: Target) -> Paths:
        start = self.start
        population = Population(self.biology, self.recruitment, self.chance, typical_recruits=start.numbers.sum())
        population.start(
            start.numbers[:, :, None, None] * self.start_factors,
            start.last_f_at_age[:, :, None, None],
            recruited_years=int(start.has_recruits),
            spawned=start.spawned,
            log_density=start.log_density,
        )
        manager = _Manager(target, self.constraints, self.chance.replicate_count)
        years, cut = [], []
        for _ in range(self.chance.year_count):
            years.append(population.measured_step(manager.harvest))
            cut.append(manager.cut)
            manager.last_catch = years[-1].catch
        return Paths(
            spawning=np.concatenate([year.spawning for year in years], axis=1),
            recruits=np.concatenate([year.recruits for year in years]),
            landings=np.concatenate([year.landings for year in years]),
            catch=np.concatenate([year.catch for year in years]),
            f=np.concatenate([year.f for year in years]),
            cut=np.concatenate(cut),
        )


class _Manager:
    """Sets each year's F. `cut` marks the replicates in which the latest catch could not be taken."""

    def __init__(self, target: Target, constraints: Constraints, replicate_count: int) -> None:
        self.target = target
        self.constraints = constraints
        self.last_catch: Reals = np.full((1, replicate_count), constraints.catch_before)
        self.cut: Mask = np.zeros(self.last_catch.shape, dtype=bool)

    def harvest(self, population: Population) -> Reals:
        target, max_change = self.target, self.constraints.max_change
        if population.year == 0 and self.constraints.first_year is not None:
            target, max_change = self.constraints.first_year, None
        self.cut = np.zeros(self.last_catch.shape, dtype=bool)
        if isinstance(target, ConstantCatch):
            catch = self._limited(np.full(self.last_catch.shape, target.catch), max_change)
            f, self.cut = self._f_for(population, catch)
            return f
        if isinstance(target, Rule):
            f = np.interp(population.spawning(target.index), target.sizes, target.f)
        else:
            f = np.full(self.last_catch.shape, target.f)
        if max_change is None:
            return f
        intended_catch = population.catch_at(f)
        catch = self._limited(intended_catch, max_change)
        is_limited = catch != intended_catch
        limited_f, cut = self._f_for(population, catch)
        self.cut = is_limited & cut
        return np.where(is_limited, limited_f, f)

    def _limited(self, catch: Reals, max_change: float | None) -> Reals:
        if max_change is None:
            return catch
        limited = np.clip(catch, (1 - max_change) * self.last_catch, (1 + max_change) * self.last_catch)
        return np.where(self.last_catch > 0, limited, catch)

    def _f_for(self, population: Population, catch: Reals) -> tuple[Reals, Mask]:
        """The F that takes each catch, and where even the ceiling on F does not."""
        ceiling = np.full(catch.shape, self.constraints.max_f)
        most = population.catch_at(ceiling)
        possible = np.minimum(catch, most)
        f = find_root(lambda trial: population.catch_at(trial) - possible, np.zeros(catch.shape), ceiling)
        return np.maximum(f, 0.0), catch > most
