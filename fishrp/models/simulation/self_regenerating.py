"""An age-structured population that makes its own recruits, with traits set by abundance. Rochet (2000).

Levels run 0, 1, 2 from high to low abundance (the paper's g = 1, 2, 3). Lengths are in cm and
rates per year; weights and numbers are each in any one unit, except where mg is stated.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fishrp.models import TINY, Integers, Reals
from fishrp.models.per_recruit.by_age import survivorship

BURN_IN, YEARS = 20, 100
LOW = 2

# A population that runs away is held here, far beyond any meaning, so that it cannot overflow.
_LOG_RANGE = 200.0


class EarlyLife(NamedTuple):
    """The paper's I (days), m, r and q (per day at 1 mg), and p."""

    incubation_days: float
    m: float
    r: float
    q: float
    p: float

    def log_survival(self, egg_mg: Reals, recruit_mg: float) -> Reals:
        """ln of survival from egg to recruit: eggs die at a constant rate, and larvae more slowly as they grow."""
        as_eggs = -self.incubation_days * self.q * np.exp(np.minimum(-self.m * np.log(egg_mg), _LOG_RANGE))
        return as_eggs + self.q / self.r * np.log(self.p * egg_mg / recruit_mg)


@dataclass(frozen=True)
class Traits:
    """By level, and for `maturity` and `lengths` then by age. Fecundity is coefficient·L^exponent."""

    age_at_maturity: Reals
    length_at_maturity: Reals
    maturity: Reals
    lengths: Reals
    fecundity_coefficient: Reals
    fecundity_exponent: Reals
    egg_mg: Reals


@dataclass(frozen=True)
class ParameterSet:
    traits: Traits
    early_life: EarlyLife
    year_effect: bool
    variability: bool


@dataclass(frozen=True)
class Population:
    """What all parameter sets share. Arrays run over ages; `lag` is the years from egg to the first age."""

    f: Reals
    m: Reals
    f_before_spawning: Reals
    m_before_spawning: Reals
    plus_group: bool
    lag: int
    weight_coefficient: float
    weight_exponent: float
    recruit_mg: float
    recruit_weight_cv: float
    mean_recruits: float
    # The total numbers at or below which abundance is low, and medium.
    thresholds: tuple[float, float] = (0.0, 0.0)

    def numbers(self, multipliers: Reals) -> Reals:
        """Fish per recruit at the start of each age, as (ages, multipliers of F)."""
        return survivorship(self.f[:, None] * multipliers + self.m[:, None], self.plus_group)

    def reach_spawning(self, multipliers: Reals) -> Reals:
        natural = (self.m * self.m_before_spawning)[:, None]
        return np.exp(-(self.f * self.f_before_spawning)[:, None] * multipliers - natural)

    def spr(self, traits: Traits, multipliers: Reals) -> Reals:
        """Equilibrium SSB per recruit, as (levels, multipliers)."""
        weights = self.weight_coefficient * traits.lengths**self.weight_exponent
        return (traits.maturity * weights) @ (self.numbers(multipliers) * self.reach_spawning(multipliers))

    def offspring_coefficient(self, parameters: ParameterSet) -> Reals:
        """Recruits of mean weight per mature fish, over L^b, by level."""
        log_survival = parameters.early_life.log_survival(parameters.traits.egg_mg, self.recruit_mg)
        return parameters.traits.fecundity_coefficient * np.exp(np.clip(log_survival, -_LOG_RANGE, 0.0))

    def replacement_ratios(self, parameters: ParameterSet) -> Reals:
        """Lifetime recruits per recruit at the present F, by level. Regulation needs them to straddle 1."""
        traits, present = parameters.traits, np.ones(1)
        eggs = traits.maturity * traits.lengths ** traits.fecundity_exponent[:, None]
        spawners = (self.numbers(present) * self.reach_spawning(present))[:, 0]
        return self.offspring_coefficient(parameters) * (eggs @ spawners)


class Runs(NamedTuple):
    """Each is (years after burn-in, sets, multipliers, replicates).

    `offspring` are the recruits that a year's SSB gave. `cohort_spr` is for the fish that recruited that year.
    """

    level: Reals
    recruits: Reals
    ssb: Reals
    offspring: Reals
    cohort_spr: Reals


def years_needed(population: Population) -> int:
    """The run goes on until the last cohort has reached the last age."""
    return YEARS + len(population.f) - 1


def simulate(population: Population, sets: list[ParameterSet], multipliers: Reals, noise: Reals) -> Runs:
    """Advance every set, multiplier and replicate together. `noise` is standard normal, as (years, replicates)."""
    shape = (len(sets), len(multipliers), noise.shape[1])
    of_set, of_multiplier, of_replicate = (axis.ravel() for axis in np.indices(shape))
    fish = _Fish(population, sets, of_set, multipliers[of_multiplier])
    varies = np.array([parameters.variability for parameters in sets])[of_set]
    variation = np.where(varies, population.recruit_weight_cv, 0.0)
    q_over_r = np.array([parameters.early_life.q / parameters.early_life.r for parameters in sets])[of_set]
    record = np.zeros((len(Runs._fields), len(noise), len(of_set)))
    level, recruits, ssb, offspring, cohort_spr = record
    for year, deviates in enumerate(noise):
        total = fish.total()
        now = (total <= population.thresholds[0]).astype(int) + (total <= population.thresholds[1])
        level[year], recruits[year] = now, fish.numbers[0]
        ssb[year], potential = fish.spawn(now)
        oldest_cohort = year - len(population.f) + 1
        if oldest_cohort >= 0:
            cohort_spr[oldest_cohort] = fish.spr[-1]
        log_weight = np.log(np.maximum(1 + variation * deviates[of_replicate], 0.1))
        log_offspring = np.log(potential + TINY) - q_over_r * log_weight
        offspring[year] = np.exp(np.clip(log_offspring, -_LOG_RANGE, _LOG_RANGE))
        fish.advance(offspring[year], np.exp(log_weight / population.weight_exponent), now)
    return Runs(*record[:, BURN_IN:YEARS].reshape(len(record), -1, *shape))


class _Fish:
    """Each age's numbers, length, level and SSB per recruit so far, as (ages, runs)."""

    def __init__(self, population: Population, sets: list[ParameterSet], of_set: Integers, multipliers: Reals) -> None:
        self.population = population
        ages = len(population.f)
        maturity = np.array([parameters.traits.maturity for parameters in sets])
        lengths = np.array([parameters.traits.lengths for parameters in sets])
        # Traits are flat tables over (set, level, age), and `self.rows + ages * level` looks them up.
        self.rows = of_set * 3 * ages + np.arange(ages)[:, None]
        self.biomass_table = (maturity * population.weight_coefficient).ravel()
        coefficients = np.array([population.offspring_coefficient(parameters) for parameters in sets])
        self.offspring_table = (maturity * coefficients[..., None]).ravel()
        self.exponent_table = np.repeat([parameters.traits.fecundity_exponent for parameters in sets], ages)
        self.growth_table = np.diff(lengths, append=lengths[..., -1:]).ravel()
        self.year_effect = np.array([parameters.year_effect for parameters in sets])[of_set]
        self.surviving = np.exp(-population.f[:, None] * multipliers - population.m[:, None])
        self.reaching = population.reach_spawning(multipliers)
        self.per_recruit = population.numbers(multipliers) * self.reaching
        # Every run starts from the equilibrium at the present F, with the traits of low abundance.
        self.levels = np.full(self.rows.shape, LOW)
        self.lengths = lengths.ravel()[self.rows + ages * LOW]
        self.recruit_length = self.lengths[0].copy()
        start = population.mean_recruits * survivorship(population.f + population.m, plus_group=False)
        self.numbers = np.repeat(start[:, None], len(of_set), axis=1)
        self.spr = np.zeros(self.rows.shape)
        self.waiting = [(self.numbers[0].copy(), self.recruit_length, self.levels[0].copy())] * (population.lag - 1)
        # Fish beyond the last age no longer grow, so their totals are enough: one for each level a year may have.
        beyond = population.mean_recruits * population.numbers(np.ones(1))[-1, 0] - start[-1]
        self.older_numbers, self.older_output = np.full(len(of_set), beyond), beyond * self._last_age_output()

    def total(self) -> Reals:
        return self.numbers.sum(axis=0) + self.older_numbers

    def spawn(self, level: Integers) -> tuple[Reals, Reals]:
        """This year's SSB, and the recruits it would give if they were of mean weight."""
        np.copyto(self.levels, level, where=self.year_effect)
        biomass, offspring = self._per_fish(self.rows + len(self.rows) * self.levels, self.lengths)
        self.spr += biomass * self.per_recruit
        spawners = self.numbers * self.reaching
        older = self.older_output[:, level, np.arange(len(level))] * self.reaching[-1]
        return (spawners * biomass).sum(axis=0) + older[0], (spawners * offspring).sum(axis=0) + older[1]

    def advance(self, offspring: Reals, relative_length: Reals, level: Integers) -> None:
        """Offspring carry the level of the year they were spawned in."""
        if self.population.plus_group:
            self.older_numbers = (self.older_numbers + self.numbers[-1]) * self.surviving[-1]
            self.older_output = (self.older_output + self.numbers[-1] * self._last_age_output()) * self.surviving[-1]
        grown = self.lengths + self.growth_table.take(self.rows + len(self.rows) * self.levels)
        self.numbers[1:] = self.numbers[:-1] * self.surviving[:-1]
        self.lengths[1:] = np.maximum(grown[:-1], 1e-3)
        self.levels[1:], self.spr[1:] = self.levels[:-1], self.spr[:-1]
        self.waiting.append((offspring, self.recruit_length * relative_length, level))
        self.numbers[0], self.lengths[0], self.levels[0] = self.waiting.pop(0)
        self.spr[0] = 0.0

    def _per_fish(self, cells: Integers, lengths: Reals) -> tuple[Reals, Reals]:
        log_length = np.log(lengths)
        return (
            self.biomass_table.take(cells) * np.exp(self.population.weight_exponent * log_length),
            self.offspring_table.take(cells) * np.exp(self.exponent_table.take(cells) * log_length),
        )

    def _last_age_output(self) -> Reals:
        levels = np.where(self.year_effect, np.arange(3)[:, None], self.levels[-1])
        return np.array(self._per_fish(self.rows[-1] + len(self.rows) * levels, self.lengths[-1]))
