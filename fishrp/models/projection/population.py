"""Long-term stochastic projections at fixed target F, in the manner of ICES's EqSim (Simmonds and Millar).

Unlike EqSim, each year's SSB, catch, weights and mortality all belong to that year. F and M are per
year. Biology is per unit of recruits, and results take its units. The same random numbers serve every F.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fishrp.models import Array
from fishrp.models.per_recruit.by_age import survivorship
from fishrp.models.recruitment.stock_recruit import BevertonHolt, Curve, HockeyStick, Ricker, Shepherd

# Single precision halves the time, and its error is far below the Monte Carlo error.
_REAL = np.float32
# Blocks of this many (age, F, replicate) cells stay in the processor's cache.
_BLOCK_CELLS = 48_000
# In units of mean recruitment: far beyond any meaning, and far within what single precision holds.
_FEWEST, _MOST = 1e-12, 1e12


@dataclass(frozen=True)
class Biology:
    """The first four are (biology years, ages), the next two (selectivity years, ages), the last two (ages)."""

    m: Array
    output: Array
    catch_weight: Array
    landings_weight: Array
    selectivity: Array
    landed_fraction: Array
    f_before_spawning: Array
    m_before_spawning: Array
    plus_group: bool
    lag: int


class Recruitment(NamedTuple):
    """Any of the four curves for each replicate: R = a·min(S, cap)·exp(−decay·S)/(1 + (S·crowding)^c)."""

    a: Array
    cap: Array
    decay: Array
    crowding: Array
    c: Array

    @classmethod
    def of(cls, curve: Curve) -> "Recruitment":
        zero, b = np.zeros_like(curve.a), np.maximum(curve.b, 1e-300)
        bends = isinstance(curve, BevertonHolt | Shepherd)
        return cls(
            curve.a / b if isinstance(curve, BevertonHolt) else curve.a,
            b if isinstance(curve, HockeyStick) else zero + np.inf,
            b if isinstance(curve, Ricker) else zero,
            1 / b if bends else zero,
            zero + (curve.c if isinstance(curve, Shepherd) else 1.0),
        )

    def recruits(self, spawners: Array) -> Array:
        crowded = spawners * self.crowding
        if (self.c != 1).any():
            with np.errstate(over="ignore"):
                crowded **= self.c
        return self.a * np.minimum(spawners, self.cap) * np.exp(-self.decay * spawners) / (1 + crowded)


class Chance(NamedTuple):
    """As (years, replicates): the rows of biology and selectivity drawn, and three multiplicative errors."""

    biology: Array
    selectivity: Array
    recruitment: Array
    advice: Array
    assessment: Array


class Kept(NamedTuple):
    """The last years of each projection, as (F, replicates, years)."""

    ssb: Array
    recruits: Array
    landings: Array
    catch: Array
    realised_f: Array


def autocorrelated(shape: tuple[int, int], sd: Array | float, rho: Array | float, rng: np.random.Generator) -> Array:
    """Stationary AR(1) normal errors down the first axis, with this stationary SD."""
    errors = rng.standard_normal(shape, dtype=_REAL)
    for year in range(1, len(errors)):
        errors[year] = rho * errors[year - 1] + np.sqrt(1 - rho**2) * errors[year]
    return errors * np.asarray(sd, dtype=_REAL)


@dataclass(frozen=True)
class Projection:
    """Each run starts from the equilibrium age structure of `start_recruits` at its target F."""

    biology: Biology
    recruitment: Recruitment
    chance: Chance
    start_recruits: float
    keep: int
    trigger: float = 0.0

    def at(self, targets: Array) -> Kept:
        """Below the trigger, intended F falls in proportion to SSB."""
        replicates = self.chance.recruitment.shape[1]
        kept = np.empty((len(Kept._fields), len(targets), replicates, self.keep), dtype=_REAL)
        blocks = -(-replicates * len(targets) * self.biology.m.shape[1] // _BLOCK_CELLS)
        width = -(-replicates // blocks)
        for start in range(0, replicates, width):
            kept[:, :, start : start + width] = np.moveaxis(self._block(targets, slice(start, start + width)), 1, -1)
        return Kept(*kept)

    def _block(self, targets: Array, part: slice) -> Array:
        """Arrays are (ages, F, replicates). Numbers and SSB are scaled to be near 1 at the start."""
        biology, chance = self.biology, Chance(*(errors[:, part] for errors in self.chance))
        unit = self.start_recruits * biology.output.max()
        curve = self._scaled_curve(part, unit)
        output = biology.output * np.exp(-biology.m * biology.m_before_spawning) / biology.output.max()
        by_biology = _by_age(-biology.m, output, biology.catch_weight, biology.landings_weight)
        by_fishery = _by_age(-biology.selectivity, biology.landed_fraction)
        fished_first = biology.f_before_spawning.astype(_REAL)[:, None, None]
        spawns_late = bool(fished_first.any())
        target = targets.astype(_REAL)[:, None]
        years, first_kept = len(chance.recruitment), len(chance.recruitment) - self.keep
        kept = np.empty((len(Kept._fields), self.keep, len(targets), chance.recruitment.shape[1]), dtype=_REAL)

        # Mortalities are held negated, ready for exp.
        fishing = by_fishery[0].take(chance.selectivity[0], axis=-1) * target
        numbers = survivorship(-fishing - by_biology[0].take(chance.biology[0], axis=-1), biology.plus_group)
        work = np.empty_like(numbers)
        past: list[Array] = []

        def spawners(per_fish: Array) -> Array:
            np.multiply(numbers, per_fish, out=work)
            return (work * np.exp(fishing * fished_first) if spawns_late else work).sum(axis=0)

        def recruits(ssb: Array, year: int) -> Array:
            return np.clip(curve.recruits(ssb) * chance.recruitment[year], _FEWEST, _MOST)

        for year in range(years):
            natural, per_fish, catch_weight, landings_weight = by_biology.take(chance.biology[year], axis=-1)
            selectivity, landed = by_fishery.take(chance.selectivity[year], axis=-1)
            if 0 < biology.lag <= year:
                numbers[0] = recruits(past.pop(0), year)
            # Until this year's F and any age-0 recruits are known, last year's stand in for them.
            ssb = spawners(per_fish)
            intended = target
            if self.trigger:
                intended = target * np.minimum(ssb * (chance.assessment[year] * _REAL(unit / self.trigger)), 1)
            realised = intended * chance.advice[year]
            np.multiply(selectivity, realised, out=fishing)
            ssb = spawners(per_fish) if spawns_late else ssb
            if biology.lag == 0:
                numbers[0] = recruits(ssb, year)
                ssb = spawners(per_fish) if per_fish[0].any() else ssb
            else:
                past.append(ssb)
            np.add(fishing, natural, out=work)
            share = fishing / np.minimum(work, _REAL(-1e-20)) if year >= first_kept else None
            np.multiply(numbers, np.exp(work, out=work), out=work)
            if share is not None:
                share *= numbers - work
                yields = ((share * weight).sum(axis=0) for weight in (landed * landings_weight, catch_weight))
                kept[:, year - first_kept] = ssb, numbers[0], *yields, realised
            numbers[1:] = work[:-1]
            if biology.plus_group:
                numbers[-1] += work[-1]
        return kept * np.array([unit, *[self.start_recruits] * 3, 1.0], dtype=_REAL)[:, None, None, None]

    def _scaled_curve(self, part: slice, unit: float) -> Recruitment:
        scales = (unit / self.start_recruits, 1 / unit, unit, unit, 1.0)
        scaled = (values[part] * scale for values, scale in zip(self.recruitment, scales, strict=True))
        return Recruitment(*(np.minimum(values, 1e20).astype(_REAL) for values in scaled))


def _by_age(*tables: Array) -> Array:
    """Tables of (years, ages) as (table, ages, 1, years), from which a year's draws are taken."""
    return np.ascontiguousarray(np.array(tables, dtype=_REAL).transpose(0, 2, 1)[:, :, None, :])
