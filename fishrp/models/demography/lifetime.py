"""The reproductive life of an unfished recruit, and the growth rate that follows from it. Lotka (1925)."""

from dataclasses import dataclass

import numpy as np

from fishrp.models import Reals

_LOWEST_RATE, _HIGHEST_RATE = -20.0, 30.0


@dataclass(frozen=True)
class Lifetime:
    """`output` (φ) and `m` (per year) are (ages, groups). `ages` are years since the fish were spawned.

    `output` is spawning output per recruit, in any unit. In a plus group it is the sum over all later years.
    """

    ages: Reals
    output: Reals
    m: Reals
    plus_group: bool

    @property
    def adult_survival(self) -> float:
        """The chance that a spawner lives to spawn in the next year, weighted by its output.

        It is zero at the last age at which fish spawn, unless that is a plus group.
        """
        spawns_later = np.cumsum(self.output[::-1], axis=0)[::-1] > 0
        spawns_later = np.vstack([spawns_later[1:], np.full(self.output.shape[1], self.plus_group)])
        return float(np.sum(self.output * np.exp(-self.m) * spawns_later) / self.output.sum())

    @property
    def mean_m(self) -> float:
        """Natural mortality per year, weighted by spawning output."""
        return float(np.sum(self.m * self.output) / self.output.sum())

    def growth_rate(self, lifetime_slope: Reals) -> Reals:
        """The root r, per year, of the Euler-Lotka equation α̃·Σ φ(x)·exp(−r·x) = Σ φ(x).

        `lifetime_slope` (α̃) is spawners per spawner. The root is +inf if fish replace themselves within their
        birth year, and −inf if the stock falls faster than can be measured.
        """
        shares = self.output / self.output.sum()
        tail_survival = np.where(self.plus_group & (shares[-1] > 0), np.exp(-self.m[-1]), 0.0)

        def log_offspring(r: Reals) -> Reals:
            discounts = np.exp(np.minimum(-r[:, None] * self.ages, 600.0))
            # The years of a plus group are a geometric series.
            tail = (1 - tail_survival) / np.maximum(1 - tail_survival * np.exp(-r[:, None]), 1e-30)
            total = discounts[:, :-1] @ shares[:-1].sum(axis=1) + discounts[:, -1] * (tail @ shares[-1])
            return np.log(total + 1e-300) + np.log(lifetime_slope)

        lowest = np.log(tail_survival.max()) + 1e-9 if tail_survival.any() else _LOWEST_RATE
        low, high = np.full(len(lifetime_slope), lowest), np.full(len(lifetime_slope), _HIGHEST_RATE)
        too_high, too_low = log_offspring(high) > 0, log_offspring(low) < 0
        # Bisection, because the pole of the plus group would stall a secant.
        for _ in range(56):
            middle = (low + high) / 2
            rising = log_offspring(middle) > 0
            low, high = np.where(rising, middle, low), np.where(rising, high, middle)
        return np.select([too_high, too_low], [np.inf, -np.inf], np.round(high, 13))


def mean_age_at_maturity(ages: Reals, maturity: Reals) -> float:
    """The mean age, in years, at which fish first spawn, from the share that is mature at each age."""
    first_time = np.diff(np.maximum.accumulate(maturity), prepend=0.0)
    return float(first_time @ ages / first_time.sum())
