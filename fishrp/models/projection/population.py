"""The yearly step of an age-structured stock, which every projection shares.

In a year the recruits join, F is set, the stock spawns, fish die by Baranov's (1918) equation, and
the survivors age. Unlike in EqSim, a year's spawning, catch, weights and mortality all belong to
that year. F and M are per year; other results take the units of the numbers and the biology.

Arrays at age are (ages, groups, scenarios, replicates), and totals are (scenarios, replicates).
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fishrp.models import Integers, Reals
from fishrp.models.per_recruit.by_age import survivorship
from fishrp.models.projection.biology import Biology, Group
from fishrp.models.projection.chance import Chance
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
        self._recruit_limits = (_FEWEST_RECRUITS * typical_recruits, _MOST_RECRUITS * typical_recruits)
        self._schedules = _Schedules(biology, chance.recruitment.dtype)

    def start_at_equilibrium(self, f: Reals) -> None:
        """Start from the age structure that one recruit a year gives at each scenario's F."""
        schedules = self._schedules
        fishing = _drawn(schedules.selectivity, self.chance.selectivity[0]) * f
        natural = _drawn(schedules.m, self.chance.biology[0])
        fishing = np.broadcast_to(fishing, (*fishing.shape[:-1], self.chance.replicate_count))
        numbers = survivorship(fishing + natural, self.biology.plus_group) * schedules.recruit_share
        self.start(numbers, fishing, spawned={}, recruited_years=self.biology.lag)

    def start(self, numbers: Reals, fishing: Reals, spawned: dict[int, Reals], recruited_years: int) -> None:
        """Start from these numbers at age, after a year with this F at age.

        `spawned` is the spawning output of the years before the start, which count back from −1.
        The recruits in `numbers` stand for those of the first `recruited_years`.
        """
        self.numbers = numbers
        self._spawned = dict(spawned)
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
        return self._known_spawning[index]

    def _begin_year(self) -> None:
        schedules, lag = self._schedules, self.biology.lag
        self._minus_m = _drawn(schedules.minus_m, self.chance.biology[self.year])
        self._output = _drawn(schedules.output, self.chance.biology[self.year])
        self._selectivity = _drawn(schedules.selectivity, self.chance.selectivity[self.year])
        self._known_spawning: dict[int, Reals] = {}
        if lag > 0 and self.year >= self._recruited_years:
            self._recruit(self._spawned.pop(self.year - lag))

    def _fish_and_spawn(self, f: Reals) -> None:
        np.multiply(self._selectivity, f, out=self._fishing)
        if self._schedules.spawns_late:
            self._known_spawning = {}
        if self.biology.lag > 0:
            self._spawned[self.year] = self.spawning()
        elif self.year >= self._recruited_years:
            self._recruit(self.spawning())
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
        """Landings and catch: the weight of the dead, times the share of deaths that fishing caused."""
        schedules = self._schedules
        caught = self._fishing / np.maximum(self._fishing - self._minus_m, 1e-20)
        caught *= self.numbers - survivors
        landed_fraction = _drawn(schedules.landed_fraction, self.chance.selectivity[self.year])
        landings_weight = _drawn(schedules.landings_weight, self.chance.biology[self.year])
        catch_weight = _drawn(schedules.catch_weight, self.chance.biology[self.year])
        return _total(caught * (landed_fraction * landings_weight)), _total(caught * catch_weight)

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
            return np.ascontiguousarray(np.moveaxis(by_group, -3, -1)[..., None, :], dtype=precision)

        self.m = table(lambda group: group.m)
        self.minus_m = -self.m
        # Per fish alive at the start of the year, before allowing for the F that comes before spawning.
        self.output = table(lambda group: group.output * np.exp(-group.m * group.m_before_spawning))
        self.catch_weight = table(lambda group: group.catch_weight)
        self.landings_weight = table(lambda group: group.landings_weight)
        self.selectivity = table(lambda group: group.selectivity)
        self.landed_fraction = table(lambda group: group.landed_fraction)
        self.minus_f_before_spawning = table(lambda group: -group.f_before_spawning)
        self.recruit_share = np.array([group.recruit_share for group in biology.groups], dtype=precision)[:, None, None]
        self.spawns_late = bool(self.minus_f_before_spawning.any())
        self.recruits_spawn = bool(self.output[:, 0].any())


def _drawn(table: Reals, years: Integers) -> Reals:
    """The year that each replicate drew. A table of one year serves them all as it is."""
    if table.shape[-1] == 1:
        return table
    return table.take(years, axis=-1)


def _total(at_age: Reals) -> Reals:
    return at_age.sum(axis=(0, 1))
