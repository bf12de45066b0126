"""The yearly step of an age-structured stock, which every projection shares.

In a year the recruits join, F is set, the stock spawns, fish die by Baranov's (1918) equation, and
the survivors age. Unlike in EqSim, a year's spawning, catch, weights and mortality all belong to
that year. F and M are per year; other results take the units of the numbers and the biology.

Arrays at age are (ages, groups, scenarios, replicates), and totals are (scenarios, replicates).
"""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from fishrp.models import Integers, Reals
from fishrp.models.per_recruit.by_age import survivorship
from fishrp.models.projection.biology import Biology, Group
from fishrp.models.projection.chance import Chance
from fishrp.models.projection.crowding import Crowding
from fishrp.models.recruitment.projection_form import ProjectionForm

# Multiples of typical recruitment that are far beyond any meaning, and far within single precision.
_FEWEST_RECRUITS, _MOST_RECRUITS = 1e-12, 1e12

# Looks at a population whose year has begun, and gives that year's mean F.
Harvest = Callable[["Population"], Reals]


class Year(NamedTuple):
    """What one year gave. `spawning` has an entry for each index."""

    spawning: list[Reals]
    recruits: Reals
    landings: Reals
    catch: Reals
    f: Reals


class Population:
    """One stock in many scenarios and replicates. It computes in the precision of `chance`."""

    def __init__(self, biology: Biology, recruitment: ProjectionForm, chance: Chance, typical_recruits: float) -> None:
        self.biology = biology
        self.recruitment = recruitment
        self.chance = chance
        self.year = 0
        self._known_spawning: dict[int, Reals] = {}
        self._recruit_limits = (_FEWEST_RECRUITS * typical_recruits, _MOST_RECRUITS * typical_recruits)
        self._schedules = _Schedules(biology, chance.recruitment.dtype)
        self._crowding = Crowding(biology.density, chance.recruitment.dtype) if biology.density else None

    def start_at_equilibrium(self, f: Reals, recruits: Reals) -> None:
        """Start from the age structure that each replicate's yearly recruits give at each scenario's F."""
        schedules, chance = self._schedules, self.chance
        shape = (self.biology.age_count, len(self.biology.groups), len(f), chance.replicate_count)
        self._selectivity = _drawn(schedules.selectivity, chance.selectivity[0])
        self._fishing = np.empty(shape, dtype=f.dtype)
        self._set_fishing(f)
        total_mortality = self._fishing - _drawn(schedules.minus_m, chance.biology[0])
        numbers = survivorship(total_mortality, self.biology.plus_group) * schedules.recruit_share * recruits
        self.start(numbers, self._fishing, recruited_years=self.biology.lag, spawned={}, log_density={})

    def start(
        self,
        numbers: Reals,
        fishing: Reals,
        *,
        recruited_years: int,
        spawned: Mapping[int, float],
        log_density: Mapping[int, float],
    ) -> None:
        """Start from these numbers at age, after a year with this F at age.

        The recruits in `numbers` stand for those of the first `recruited_years`. `spawned` and `log_density`
        hold the spawning output and density of the years before the start, which count back from −1.
        """
        self.numbers = numbers
        self._spawned = {year: np.full(numbers.shape[2:], output) for year, output in spawned.items()}
        if self._crowding:
            self._crowding.start(numbers, log_density)
        self._recruited_years = recruited_years
        self._fishing = np.broadcast_to(fishing, numbers.shape).astype(numbers.dtype, order="C")
        self._work = np.empty_like(numbers)

    def step(self, harvest: Harvest) -> None:
        """Live through a year without measuring it, which is faster."""
        self._begin_year()
        self._fish_and_spawn(harvest(self))
        self._age(self._survivors())

    def measured_step(self, harvest: Harvest) -> Year:
        self._begin_year()
        f = harvest(self)
        self._fish_and_spawn(f)
        spawning = [self.spawning(index) for index in range(len(self._output))]
        recruits = self.numbers[0].sum(axis=0)
        survivors = self._survivors()
        landings, catch = self._yields(survivors)
        self._age(survivors)
        return Year(spawning=spawning, recruits=recruits, landings=landings, catch=catch, f=f)

    def spawning(self, index: int = 0) -> Reals:
        """This year's spawning output. Until its F and any age-0 recruits are known, last year's stand in."""
        if index not in self._known_spawning:
            np.multiply(self.numbers, self._output[index], out=self._work)
            if self._schedules.spawns_late:
                self._work *= np.exp(self._fishing * self._schedules.minus_f_before_spawning)
            self._known_spawning[index] = _total(self._work)
            if self.biology.young_output is not None:
                self._known_spawning[index] += float(self.biology.young_output[index]) * self.numbers[0].sum(axis=0)
        return self._known_spawning[index]

    def catch_at(self, f: Reals) -> Reals:
        """The catch that this year would give at a mean F. The population is left as it was."""
        fishing, recruits = self._fishing.copy(), self.numbers[0].copy()
        self._fish_and_spawn(f)
        _, catch = self._yields(self._survivors())
        self._fishing, self.numbers[0], self._known_spawning = fishing, recruits, {}
        return catch

    def _begin_year(self) -> None:
        schedules, lag = self._schedules, self.biology.lag
        self._minus_m = _drawn(schedules.minus_m, self.chance.biology[self.year])
        self._output = _drawn(schedules.output, self.chance.biology[self.year])
        self._selectivity = _drawn(schedules.selectivity, self.chance.selectivity[self.year])
        self._known_spawning = {}
        if lag > 0 and self.year >= self._recruited_years:
            self._recruit(self._spawned.pop(self.year - lag))
        if self._crowding:
            self._crowding.count(self.year, self.numbers)
            self._weight_factor, output_factor = self._crowding.factors(self.year, self.chance.biology[self.year])
            self._output = self._output * output_factor

    def _set_fishing(self, f: Reals) -> None:
        if self.biology.effort is None:
            np.multiply(self._selectivity, f, out=self._fishing)
            return
        directed, bycatch = self.biology.effort.at(f)
        np.multiply(self._selectivity, directed, out=self._fishing)
        if self._schedules.has_bycatch:
            self._bycatch_f = self._schedules.bycatch_f * bycatch
            self._fishing += self._bycatch_f

    def _fish_and_spawn(self, f: Reals) -> None:
        self._set_fishing(f)
        if self._schedules.spawns_late:
            self._known_spawning = {}
        if self.biology.lag > 0:
            self._spawned[self.year] = self.spawning()
        elif self.year >= self._recruited_years:
            self._recruit(self.spawning())
            if self._crowding:
                self._crowding.count(self.year, self.numbers)
            if self._schedules.recruits_spawn:
                self._known_spawning = {}

    def _recruit(self, spawning: Reals) -> None:
        recruits = self.recruitment.recruits(spawning) * self.chance.recruitment[self.year]
        fewest, most = self._recruit_limits
        np.multiply(recruits.clip(fewest, most), self._schedules.recruit_share, out=self.numbers[0])

    def _survivors(self) -> Reals:
        np.subtract(self._minus_m, self._fishing, out=self._work)
        np.exp(self._work, out=self._work)
        return np.multiply(self.numbers, self._work, out=self._work)

    def _yields(self, survivors: Reals) -> tuple[Reals, Reals]:
        """The weights of the landings and of the catch. Each cause of death takes its rate's share of the dead."""
        schedules = self._schedules
        dead = self.numbers - survivors
        total_mortality = np.maximum(self._fishing - self._minus_m, 1e-20)
        caught = self._fishing / total_mortality
        caught *= dead
        bycatch_yield: Reals | float = 0.0
        if schedules.has_bycatch:
            bycatch = self._bycatch_f / total_mortality * dead
            caught = np.maximum(caught - bycatch, 0)
            bycatch_yield = _total(bycatch * schedules.bycatch_weight)
        landed_fraction = _drawn(schedules.landed_fraction, self.chance.selectivity[self.year])
        landings = _total(caught * (landed_fraction * self._weight(schedules.landings_weight)))
        catch = _total(caught * self._weight(schedules.catch_weight))
        return landings + bycatch_yield, catch + bycatch_yield

    def _weight(self, table: Reals) -> Reals:
        weight = _drawn(table, self.chance.biology[self.year])
        return weight * self._weight_factor if self._crowding else weight

    def _age(self, survivors: Reals) -> None:
        self.numbers[1:] = survivors[:-1]
        if self.biology.plus_group:
            self.numbers[-1] += survivors[-1]
        self.year += 1


class _Schedules:
    """The groups' schedules as (ages, groups, 1, years), so that a year drawn for each replicate fits the numbers."""

    def __init__(self, biology: Biology, precision: np.dtype) -> None:
        def table(of_group: Callable[[Group], Reals]) -> Reals:
            by_group = np.stack([np.atleast_2d(of_group(group)) for group in biology.groups], axis=-1)
            by_year = np.moveaxis(by_group, -3, -1)[..., None, :]
            # A schedule that is the same in every year, as M often is, need not be drawn.
            if (by_year == by_year[..., :1]).all():
                by_year = by_year[..., :1]
            return np.ascontiguousarray(by_year, dtype=precision)

        self.minus_m = table(lambda group: -group.m)
        # Per fish alive at the start of the year, before allowing for the F that comes before spawning.
        self.output = table(lambda group: group.output * np.exp(-group.m * group.m_before_spawning))
        self.catch_weight = table(lambda group: group.catch_weight)
        self.landings_weight = table(lambda group: group.landings_weight)
        self.selectivity = table(lambda group: group.selectivity)
        self.landed_fraction = table(lambda group: group.landed_fraction)
        self.minus_f_before_spawning = table(lambda group: -group.f_before_spawning)
        self.bycatch_f = table(lambda group: group.bycatch_f)
        self.bycatch_weight = table(lambda group: group.bycatch_weight)
        self.recruit_share = np.array([group.recruit_share for group in biology.groups], dtype=precision)[:, None, None]
        self.has_bycatch = bool(self.bycatch_f.any())
        self.spawns_late = bool(self.minus_f_before_spawning.any())
        self.recruits_spawn = bool(self.output[:, 0].any()) or biology.young_output is not None


def _drawn(table: Reals, years: Integers) -> Reals:
    """The year that each replicate drew. A table of one year serves them all as it is."""
    if table.shape[-1] == 1:
        return table
    return table.take(years, axis=-1)


def _total(at_age: Reals) -> Reals:
    return at_age.sum(axis=(0, 1))
