"""A seasonal model of a cohort's numbers at length, in the manner of Gadget. Cerviño et al. (2013).

Lengths are in cm and rates are per year. Within a step fish spawn, die, grow and then recruit.
Mean F is not proportional to effort here, because fishing changes the lengths within each age.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, NamedTuple

import numpy as np

from fishrp.models import TINY, Reals
from fishrp.models.per_recruit.by_age import Outputs, caught_share
from fishrp.models.per_recruit.f_points import F_LIMIT
from fishrp.models.solvers import find_root

_NODES = 48


def growth_matrix(midpoints: Reals, linf: float, k: float, beta: float, largest_step: int) -> Reals:
    """The chance of moving from each length class (row) to each (column) in one time step.

    The step is beta-binomial about the von Bertalanffy mean; `k` is per time step. Fish that would
    outgrow the last class stay in it.
    """
    mean = np.maximum(linf - midpoints, 0.0) * -np.expm1(-k) / (midpoints[1] - midpoints[0])
    alpha = beta * mean / (largest_step - mean)
    chance = np.prod([(beta + i) / (alpha + beta + i) for i in range(largest_step)], axis=0)
    rows = np.arange(len(midpoints))
    matrix = np.zeros((len(rows), len(rows)))
    for step in range(largest_step + 1):
        matrix[rows, np.minimum(rows + step, rows[-1])] += chance
        left = largest_step - step
        if left:
            chance = chance * left / (step + 1) * (alpha + step) / (beta + left - 1)
    return matrix


def recruit_lengths(midpoints: Reals, mean: float, sd: float) -> Reals:
    """The share of recruits in each length class: a normal curve at the midpoints, scaled to sum to one."""
    squares = ((midpoints - mean) / sd) ** 2 / 2
    density = np.exp(squares.min() - squares)
    return density / density.sum()


class Year(NamedTuple):
    """A year's outcome. Each array but `f` ends in a length axis."""

    survivors: Reals
    spawners: Reals
    caught: Reals
    f: Reals


@dataclass(frozen=True)
class LengthModel:
    """Arrays run over length classes; `output` is (index, length), and results take its units.

    `recruiting` is the share of a year class that enters at the end of each step of its first year.
    `spawning_step` and the `fbar` ages count from zero.
    """

    growth: Reals
    recruit_lengths: Reals
    recruiting: Reals
    spawning_step: int
    ages: int
    plus_group: bool
    fbar: slice
    selectivity: Reals
    m: Reals
    yield_per_catch: Reals
    output: Reals

    lowest_f: ClassVar[float] = 0.0

    def year(self, numbers: Reals, effort: Reals, recruits: Reals | float = 0.0) -> Year:
        """Take rows of numbers at length through a year; `effort` and `recruits` are columns beside them."""
        steps = len(self.recruiting)
        fishing, natural = effort * self.selectivity / steps, self.m / steps
        share, spared, naturally = caught_share(fishing, natural), np.exp(-fishing), np.exp(-natural)
        caught, f = np.zeros_like(numbers), np.zeros(len(numbers))
        for step, entering in enumerate(self.recruiting):
            if step == self.spawning_step:
                spawners = numbers
            caught += numbers * share
            unfished = numbers * naturally
            fished = unfished * spared
            f += np.log((unfished.sum(axis=1) + TINY) / (fished.sum(axis=1) + TINY))
            numbers = fished @ self.growth + entering * recruits * self.recruit_lengths
        return Year(numbers, spawners, caught, f)

    def life(self, effort: Reals, ages: int | None = None) -> list[Year]:
        """One recruit's years at each level of effort, a row each."""
        numbers: Reals = np.zeros((len(effort), len(self.m)))
        years = []
        for age in range(ages or self.ages):
            years.append(self.year(numbers, effort[:, None], float(age == 0)))
            numbers = years[-1].survivors
            if self.plus_group and age == self.ages - 2:
                numbers = np.array([self._accumulated(*row) for row in zip(numbers, effort, strict=True)])
        return years

    def _accumulated(self, entering: Reals, effort: float) -> Reals:
        """A plus group in balance: what enters, plus its own survivors."""
        steps = len(self.recruiting)
        step = np.exp(-(effort * self.selectivity + self.m) / steps)[:, None] * self.growth
        return np.linalg.solve((np.eye(len(entering)) - np.linalg.matrix_power(step, steps)).T, entering)

    def mean_f(self, effort: Reals) -> Reals:
        return np.mean([year.f for year in self.life(effort, self.fbar.stop)[self.fbar]], axis=0)

    def effort_for(self, f: Reals) -> Reals:
        """The effort that gives each equilibrium mean F."""
        high = np.maximum(f, 1e-3) / self.selectivity.max()
        for _ in range(40):
            short = self.mean_f(high) < f
            if not short.any():
                return find_root(lambda effort: self.mean_f(effort) - f, np.zeros_like(high), high)
            high = np.where(short, 2 * high, high)
        raise ArithmeticError("no effort gives this F")

    def spawners_at_length(self, f: Reals) -> Reals:
        """Fish per recruit at spawning, summed over ages, as (F, length)."""
        return np.sum([year.spawners for year in self.life(self.effort_for(f))], axis=0)

    def output_at_age(self, f: float) -> Reals:
        """Each age's part of the spawning output per recruit, as (index, age)."""
        spawners = np.concatenate([year.spawners for year in self.life(self.effort_for(np.array([f])))])
        return self.output @ spawners.T

    def at(self, f: Reals) -> Outputs:
        """Solvers ask for thousands of F values, so they are read off a Chebyshev fit, good to about 1e-9."""
        f = np.asarray(f, dtype=float)
        if f.size and f.max() > F_LIMIT * 1.001:
            raise ValueError(f"F above {F_LIMIT} is outside the fitted range")
        position = 2 * self._stretch(f.ravel()) / self._stretch(F_LIMIT) - 1
        logs = np.polynomial.chebyshev.chebvander(position, _NODES - 1) @ self._coefficients
        values = np.exp(logs.T).reshape(logs.shape[1], *f.shape)
        return Outputs(values[0] * f, values[1:])

    def _stretch(self, f: Reals | float) -> Reals:
        """Per-recruit curves bend on the scale of M, so nodes are spaced evenly in ln(F + M)."""
        return np.log1p(f / self._bend)

    @property
    def _bend(self) -> float:
        return max(float(self.m.min()), 0.02)

    @cached_property
    def _coefficients(self) -> Reals:
        position = np.polynomial.chebyshev.chebpts1(_NODES)
        f = self._bend * np.expm1((position + 1) / 2 * self._stretch(F_LIMIT))
        life = self.life(self.effort_for(f))
        yields = sum(year.caught for year in life) @ self.yield_per_catch
        spawning = sum(year.spawners for year in life) @ self.output.T
        logs = np.log(np.column_stack([yields / f, spawning]) + TINY)
        return np.polynomial.chebyshev.chebfit(position, logs, _NODES - 1)


def rebuild(model: LengthModel, recruits: Reals, mean_f: Reals) -> Reals:
    """Spawners in numbers, as (years, length), that follow from yearly recruits and mean F.

    The first year starts from the equilibrium at its own recruitment and F.
    """
    life = model.life(model.effort_for(mean_f[:1]))
    survivors = recruits[0] * np.concatenate([year.survivors for year in life])
    first_age = (np.arange(model.ages) == 0)[:, None]
    spawners = []
    for entering, target in zip(recruits, mean_f, strict=True):
        numbers = np.roll(survivors, 1, axis=0) * ~first_age
        if model.plus_group:
            numbers[-1] += survivors[-1]
        year = _year_at_f(model, numbers, entering * first_age, target)
        survivors = year.survivors
        spawners.append(year.spawners.sum(axis=0))
    return np.array(spawners)


def _year_at_f(model: LengthModel, numbers: Reals, recruits: Reals, target: float) -> Year:
    def excess(effort: Reals) -> Reals:
        return np.mean(model.year(numbers[model.fbar], effort, recruits[model.fbar]).f) - target

    high = np.array(max(target, 1e-3) / model.selectivity.max())
    while excess(high) < 0 and high < 1e9:
        high = 2 * high
    return model.year(numbers, find_root(excess, np.zeros(()), high), recruits)
