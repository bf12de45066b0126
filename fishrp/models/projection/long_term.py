"""Long-term stochastic projections at a fixed target F, in the manner of ICES's EqSim (Simmonds and Millar)."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fishrp.models import Reals
from fishrp.models.projection.biology import Biology
from fishrp.models.projection.chance import Chance
from fishrp.models.projection.population import Population
from fishrp.models.recruitment.projection_form import ProjectionForm

# Blocks of this many (age, F, replicate) cells stay in the processor's cache.
_BLOCK_CELLS = 160_000


class Kept(NamedTuple):
    """The last years of each projection, as (F, replicates, years)."""

    ssb: Reals
    recruits: Reals
    landings: Reals
    catch: Reals
    realised_f: Reals


@dataclass(frozen=True)
class LongTerm:
    """Each run starts from the equilibrium age structure that its `start_recruits` give at its target F.

    Below the `trigger`, the intended F falls in proportion to the stock size that the assessment sees.
    The work is in single precision, which halves the time with an error far below the Monte Carlo error.
    """

    biology: Biology
    recruitment: ProjectionForm
    chance: Chance
    start_recruits: Reals
    typical_recruits: float
    kept_years: int
    trigger: float = 0.0

    @property
    def cells_per_target(self) -> int:
        return self.chance.replicate_count * self.biology.age_count * len(self.biology.groups)

    def first_replicates(self, count: int) -> "LongTerm":
        some = slice(count)
        return replace(
            self,
            biology=self.biology.part(some),
            recruitment=self.recruitment.part(some),
            chance=self.chance.part(some),
            start_recruits=self.start_recruits[some],
        )

    def twice_as_long(self) -> "LongTerm":
        """The same random numbers twice over, so that the kept years differ only in being further from the start."""
        return replace(self, chance=self.chance.repeated())

    def without_advice_error(self) -> "LongTerm":
        return replace(self, chance=self.chance.without_advice_error())

    def at(self, targets: Reals) -> Kept:
        """The kept years at each target F (per year)."""
        replicates = self.chance.replicate_count
        kept = np.empty((len(Kept._fields), len(targets), replicates, self.kept_years), dtype=np.float32)
        block_count = min(math.ceil(len(targets) * self.cells_per_target / _BLOCK_CELLS), max(replicates // 2, 1))
        edges = np.linspace(0, replicates, block_count + 1).astype(int)
        for first, stop in pairwise(edges):
            kept[:, :, first:stop] = np.moveaxis(self._project(targets, slice(first, stop)), 1, -1)
        return Kept(*kept)

    def _project(self, targets: Reals, replicates: slice) -> Reals:
        """The kept years, as (variables, years, F, replicates)."""
        # Numbers and spawning output are counted in units that bring both near 1.
        recruit_unit = self.typical_recruits
        spawning_unit = recruit_unit * self.biology.greatest_output
        chance = self.chance.part(replicates)
        population = Population(
            biology=self.biology.part(replicates).rescaled(self.biology.greatest_output, recruit_unit),
            recruitment=self.recruitment.part(replicates).single_precision(spawning_unit, recruit_unit),
            chance=chance,
            typical_recruits=1.0,
        )
        target = targets.astype(np.float32)[:, None]

        def realised_f(population: Population) -> Reals:
            intended = target
            if self.trigger:
                seen_per_trigger = chance.assessment[population.year] * np.float32(spawning_unit / self.trigger)
                intended = target * np.minimum(population.spawning() * seen_per_trigger, 1)
            return intended * chance.advice[population.year]

        population.start_at_equilibrium(target, (self.start_recruits[replicates] / recruit_unit).astype(np.float32))
        for _ in range(chance.year_count - self.kept_years):
            population.step(realised_f)
        kept = np.empty((len(Kept._fields), self.kept_years, len(targets), chance.replicate_count), dtype=np.float32)
        for position in range(self.kept_years):
            year = population.measured_step(realised_f)
            kept[:, position] = year.spawning[0], year.recruits, year.landings, year.catch, year.f
        units = [spawning_unit, recruit_unit, recruit_unit, recruit_unit, 1.0]
        kept *= np.array(units, dtype=np.float32)[:, None, None, None]
        return kept
