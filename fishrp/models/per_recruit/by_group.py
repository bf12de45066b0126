"""Per-recruit sums for a stock of several groups (sexes, morphs or areas), and for a bycatch that ignores effort.

One effort scales the directed F of every group, and the groups' values add. Methot and Wetzel (2013).
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fishrp.models import TINY, Reals
from fishrp.models.per_recruit.by_age import Outputs, caught_share, survivorship
from fishrp.models.per_recruit.f_points import F_LIMIT

_NEWTON_STEPS = 5


class Effort(NamedTuple):
    """Multipliers of the directed selectivity and of the bycatch F."""

    directed: Reals
    bycatch: Reals


@dataclass(frozen=True)
class GroupModel:
    """Arrays are (ages, groups), and mean the same as in `AgeModel`; `output` is (index, ages, groups).

    `shares` divides the recruits of the first age among the groups. `selectivity` is the directed F per unit of effort.
    `bycatch_f` is per year, and each fish that it kills adds `yield_per_bycatch` to the yield.

    Mean F counts all fishing. It is the mean over the `fbar` ages of ln(survivors under M alone / true survivors),
    with the groups pooled; for one group that is the usual mean. Below the mean F of the bycatch alone there is no
    directed fishing and the bycatch shrinks, so that F = 0 is the unfished stock.

    Values are per recruit of the age at position `recruit_position`. Younger fish add no yield, and add the
    spawning output that they have under the present effort of 1.
    """

    shares: Reals
    selectivity: Reals
    m: Reals
    yield_per_catch: Reals
    output: Reals
    f_before_spawning: Reals
    m_before_spawning: Reals
    bycatch_f: Reals
    yield_per_bycatch: Reals
    plus_group: bool
    fbar: slice
    recruit_position: int = 0

    def at(self, f: Reals) -> Outputs:
        f = np.asarray(f, dtype=float)
        directed, bycatch = self.fishing(f.ravel())
        fishing = directed + bycatch
        numbers = self.numbers(fishing)
        # Baranov's equation gives each kind of F its share of the deaths.
        m = self.m[..., None]
        yields = self.yield_per_catch[..., None] * caught_share(directed, m + bycatch)
        if self.yield_per_bycatch.any():
            yields = yields + self.yield_per_bycatch[..., None] * caught_share(bycatch, m + directed)
        spawning = np.tensordot(self.output, self._spawners(numbers, fishing), axes=2) + self.young_output[:, None]
        return Outputs(
            (numbers * yields).sum(axis=(0, 1)).reshape(f.shape), spawning.reshape(len(self.output), *f.shape)
        )

    def output_at_age(self, f: float) -> Reals:
        """Each age's part of the spawning output per recruit, as (index, age), from the recruit age on."""
        return self.output_by_group(f).sum(axis=-1)

    def output_by_group(self, f: float) -> Reals:
        """The same for each group, as (index, age, group)."""
        directed, bycatch = self.fishing(np.array([f]))
        spawners = self._spawners(self.numbers(directed + bycatch), directed + bycatch)[..., 0]
        output = (self.output * spawners)[:, self.recruit_position :]
        output[:, 0] += self._young_output_by_group
        return output

    @property
    def young_output(self) -> Reals:
        """What fish below the recruit age add to each index, per recruit. It does not change with F."""
        return self._young_output_by_group.sum(axis=-1)

    @cached_property
    def _young_output_by_group(self) -> Reals:
        fishing = (self.selectivity + self.bycatch_f)[..., None]
        numbers = survivorship(fishing + self.m[..., None], False) * self.shares[:, None]
        output = (self.output * self._spawners(numbers, fishing)[..., 0])[:, : self.recruit_position]
        return output.sum(axis=1) / (numbers[self.recruit_position].sum() + TINY)

    def without_youngest(self, count: int) -> "GroupModel":
        """The same schedules for a recruit that is counted `count` ages later."""
        return replace(self, recruit_position=self.recruit_position + count)

    def fishing(self, f: Reals) -> tuple[Reals, Reals]:
        """Directed and bycatch F at each of a row of mean F values, each as (ages, groups, F)."""
        effort = self.effort_for(f)
        return self.selectivity[..., None] * effort.directed, self.bycatch_f[..., None] * effort.bycatch

    def numbers(self, fishing: Reals) -> Reals:
        """Fish per recruit at the start of each age, as (ages, groups, F), under that total F at age."""
        numbers = survivorship(fishing + self.m[..., None], self.plus_group) * self.shares[:, None]
        if self.recruit_position:
            entering = survivorship(fishing + self.m[..., None], False)[self.recruit_position]
            numbers = numbers / (self.shares @ entering + TINY)
            numbers[: self.recruit_position] = 0.0
        return numbers

    def _spawners(self, numbers: Reals, fishing: Reals) -> Reals:
        natural = self.m * self.m_before_spawning
        return numbers * np.exp(-fishing * self.f_before_spawning[..., None] - natural[..., None])

    def effort_for(self, f: Reals) -> Effort:
        """The effort that gives each mean F, for an array of any shape."""
        pressures, mean_fs = self._pressure_table
        target = np.asarray(f, dtype=float).ravel()
        segment = np.clip(np.searchsorted(mean_fs, target, side="right") - 1, 0, len(mean_fs) - 2)
        slope = np.diff(pressures)[segment] / np.diff(mean_fs)[segment]
        pressure = pressures[segment] + (target - mean_fs[segment]) * slope
        if self.is_pooled:
            for _ in range(_NEWTON_STEPS):
                pressure = pressure + (target - self._pooled_f(pressure)) * slope
            pressure = np.where(target == 0, pressures[0], pressure)
        return self._effort(pressure.reshape(np.shape(f)))

    @property
    def lowest_f(self) -> float:
        """The mean F of the bycatch alone."""
        return float(self.mean_f(np.zeros(1))[0])

    @property
    def present_f(self) -> float:
        """The mean F at an effort of 1, which is the fishing of the selectivity years."""
        return float(self.mean_f(np.ones(1))[0])

    def mean_f(self, effort: Reals) -> Reals:
        """The mean F at each of a row of directed efforts, with the bycatch in full."""
        return self._pooled_f(effort) if self.is_pooled else self._weighted_f(effort)

    @cached_property
    def is_pooled(self) -> bool:
        """Whether mean F is that of the pooled groups.

        Where a group is all but unfished, the pooled F stops rising with effort, and cannot say how hard the stock
        is fished. The groups' own mean F values are then weighted by their shares of the recruits.
        """
        if len(self.shares) == 1:
            return False
        pooled = self._pooled_f(self._pressures)
        within_limit = pooled[: np.argmax(pooled > F_LIMIT) + 1]
        return bool(pooled.max() > F_LIMIT and (np.diff(within_limit) > 0).all())

    # One rising number, the pressure, covers both ranges: from −1 to 0 it brings in the bycatch, and above 0 it
    # is the directed effort.

    def _effort(self, pressure: Reals) -> Effort:
        if not self.bycatch_f[self.fbar].any():
            # A bycatch outside the fbar ages does not show in the mean F, and stops only with all fishing.
            return Effort(pressure, (pressure != 0).astype(float))
        return Effort(np.maximum(pressure, 0.0), 1 + np.minimum(pressure, 0.0))

    @property
    def _pressures(self) -> Reals:
        scale = self.selectivity[self.fbar].mean(axis=0) @ self.shares
        directed = np.append(0.0, np.geomspace(1e-4, 50 * F_LIMIT, 600) / scale)
        if not self.bycatch_f[self.fbar].any():
            return directed
        return np.append(np.linspace(-1, 0, 50, endpoint=False), directed)

    @cached_property
    def _pressure_table(self) -> tuple[Reals, Reals]:
        pressures = self._pressures
        mean_fs = self.mean_f(pressures)
        count = np.argmax(mean_fs > F_LIMIT) + 1
        return pressures[:count], mean_fs[:count]

    def _total_f(self, pressure: Reals) -> Reals:
        effort = self._effort(pressure)
        return self.selectivity[..., None] * effort.directed + self.bycatch_f[..., None] * effort.bycatch

    def _weighted_f(self, pressure: Reals) -> Reals:
        return self.shares @ self._total_f(pressure)[self.fbar].mean(axis=0)

    def _pooled_f(self, pressure: Reals) -> Reals:
        fishing = self._total_f(pressure)[: self.fbar.stop]
        m = self.m[: self.fbar.stop, :, None]
        # Logarithms keep the weights apart at an F under which the numbers themselves would round to zero.
        log_numbers = np.log(self.shares)[:, None] - (np.cumsum(fishing + m, axis=0) - (fishing + m))
        if self.plus_group and self.fbar.stop == len(self.m):
            log_numbers[-1] -= np.log(-np.expm1(-(fishing + m)[-1]))
        return pooled_mortality((log_numbers - m)[self.fbar], fishing[self.fbar], axis=1).mean(axis=0)


def pooled_mortality(log_numbers: Reals, rate: Reals, axis: int) -> Reals:
    """The one rate, per year, that leaves as many survivors as each group's own. `axis` runs over the groups."""
    weights = np.exp(log_numbers - log_numbers.max(axis=axis, keepdims=True))
    lowest = rate.min(axis=axis, keepdims=True)
    surviving = (weights * np.exp(lowest - rate)).sum(axis=axis) / weights.sum(axis=axis)
    return lowest.squeeze(axis) - np.log(surviving + TINY)
