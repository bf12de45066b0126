"""Replicate runs of the self-regenerating model, reduced to what its analyses read.

Worker processes import this module alone, which spares each the half second that pandas takes.
"""

from typing import NamedTuple

import numpy as np

from fishrp.models import Reals
from fishrp.models.simulation.cohort_ranges import cohort_slope, cycle_years
from fishrp.models.simulation.self_regenerating import ParameterSet, Population, simulate, years_needed

QUANTILES = {"lowest": 0.0, "lower_quartile": 0.25, "median": 0.5, "upper_quartile": 0.75, "highest": 1.0}


class Digest(NamedTuple):
    """What is kept of each run. `spr` is (quantiles, sets, multipliers, replicates).

    The rest are (sets, replicates), at the present F. `trend` is late over early recruitment.
    """

    spr: Reals
    mean_level: Reals
    mean_recruits: Reals
    trend: Reals
    slope: Reals
    cycle: Reals

    def of_set(self, position: int) -> "Digest":
        """One parameter set's part, without the axis of sets."""
        return Digest(self.spr[:, position], *(values[position] for values in self[1:]))


def noise(population: Population, seed: int, replicates: range) -> Reals:
    """A replicate has the same recruit weights whatever else is run with it."""
    years = years_needed(population)
    return np.array([np.random.default_rng([seed, replicate]).standard_normal(years) for replicate in replicates]).T


def digest_replicates(
    population: Population, sets: list[ParameterSet], multipliers: Reals, seed: int, replicates: range
) -> Digest:
    runs = simulate(population, sets, multipliers, noise(population, seed, replicates))
    present = int(np.argmin(np.abs(multipliers - 1)))
    level, recruits, spr = (part[:, :, present] for part in (runs.level, runs.recruits, runs.cohort_spr))
    quarter = len(recruits) // 4
    return Digest(
        spr=np.quantile(runs.cohort_spr, list(QUANTILES.values()), axis=0),
        mean_level=level.mean(axis=0) + 1,
        mean_recruits=recruits.mean(axis=0),
        trend=recruits[-quarter:].mean(axis=0) / recruits[:quarter].mean(axis=0),
        slope=cohort_slope(recruits, spr),
        cycle=cycle_years(recruits),
    )
