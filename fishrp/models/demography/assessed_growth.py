"""The growth rate and stable structure of a stock whose rates at age stay as they were in one period.

This is Lotka's (1925) renewal equation, with spawning biomass in place of eggs. Arrays run over
ages, and F and M are per year.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fishrp.models import Reals
from fishrp.models.solvers import find_root

# No stock shrinks or grows by more than this factor in a year.
_FASTEST = 100.0


@dataclass(frozen=True)
class VitalRates:
    """`recruits_per_spawner` (ρ) is in recruits per unit of `weight`.

    They are counted `lag` years after spawning, at the age that has `unrecruited` ages before it.
    """

    f: Reals
    m: Reals
    weight: Reals
    maturity: Reals
    f_before_spawning: Reals
    m_before_spawning: Reals
    recruits_per_spawner: float
    lag: int
    unrecruited: int
    plus_group: bool

    def stable_numbers(self, growth: float) -> Reals:
        """Fish at the start of each age per recruit of the same year, in a stock that grows by this factor a year."""
        passing = np.exp(-self.f - self.m) / growth
        numbers = np.append(1.0, np.cumprod(passing[:-1]))
        if self.plus_group:
            numbers[-1] /= 1 - passing[-1]
        return numbers / numbers[self.unrecruited]

    @cached_property
    def _spawning_weight(self) -> Reals:
        before_spawning = self.f * self.f_before_spawning + self.m * self.m_before_spawning
        return self.maturity * self.weight * np.exp(-before_spawning)

    def unfished_spawning(self) -> float:
        """SSB per recruit with no fishing. It stays finite for a plus group whose M is zero."""
        unfished = replace(self, f=np.zeros_like(self.f))
        return float(unfished.stable_numbers(1 + 1e-9) @ unfished._spawning_weight)

    def _log_renewal(self, log_growth: Reals) -> Reals:
        """ln of the recruits that a recruit leaves, discounted by growth. It falls through zero at ln λ."""
        spawners = self.stable_numbers(float(np.exp(log_growth))) @ self._spawning_weight
        return np.log(max(self.recruits_per_spawner * float(spawners), 1e-300)) - self.lag * log_growth

    @cached_property
    def growth(self) -> float:
        """λ per year; NaN if nothing is spawned, or if fish replace themselves within their birth year."""
        # Any slower, and the numbers at the oldest of many ages would overflow.
        slowest = max(1 / _FASTEST, 1e-250 ** (1 / len(self.f)))
        if self.plus_group:
            slowest = max(slowest, np.exp(-self.f[-1] - self.m[-1]) * (1 + 1e-9))
        low, high = np.log(np.asarray(slowest)), np.log(np.asarray(_FASTEST))
        if not self._log_renewal(low) > 0 > self._log_renewal(high):
            return np.nan
        return float(np.exp(find_root(self._log_renewal, low, high)))

    def spawners_share(self) -> float:
        """PS: the share of fish that are mature, in the stable age distribution at the start of the year."""
        numbers = self.stable_numbers(self.growth)
        return float(numbers @ self.maturity / numbers.sum())

    def repeat_spawners_share(self) -> float:
        """PRS: the share of mature fish that were mature a year earlier too."""
        numbers = self.stable_numbers(self.growth)
        mature_before = np.minimum(np.append(0.0, self.maturity[:-1]), self.maturity)
        if self.plus_group:
            already_in_group = np.exp(-self.f[-1] - self.m[-1]) / self.growth
            mature_before[-1] += already_in_group * (self.maturity[-1] - mature_before[-1])
        return float(numbers @ mature_before / (numbers @ self.maturity))
