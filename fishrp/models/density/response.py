"""Weight and maturity as functions of density. The question is Rochet's (2000); the equations are fishrp's.

Density D is numbers times fixed weights, summed over ages, in any unit of biomass. Its logarithm is x.
"""

from dataclasses import dataclass, replace

import numpy as np

from fishrp.models import Integers, Reals

# An extrapolated response still stops somewhere: at a density this far beyond the observed, on the log scale.
_FARTHEST = np.log(1e6)


@dataclass(frozen=True)
class Response:
    """Slopes per unit of x, as arrays over draws: of ln weight (βw) and of the log odds of maturity (βm).

    The averaged biology belongs to the `reference` x, and `lowest` and `highest` are the observed extremes of x.
    """

    weight_slope: Reals
    maturity_slope: Reals
    reference: float
    lowest: float
    highest: float
    extrapolate: bool = False

    @property
    def acts(self) -> bool:
        return bool(self.weight_slope.any() or self.maturity_slope.any())

    @property
    def limits(self) -> tuple[float, float]:
        """The x beyond which the fish respond no further."""
        reach = _FARTHEST if self.extrapolate else 0.0
        return self.lowest - reach, self.highest + reach

    def part(self, draws: slice) -> "Response":
        return replace(self, weight_slope=self.weight_slope[draws], maturity_slope=self.maturity_slope[draws])

    def departure(self, log_density: Reals) -> Reals:
        """δ: how far the x that the fish respond to lies above the reference."""
        low, high = self.limits
        return np.minimum(np.maximum(log_density, low), high) - self.reference

    def weight_factor(self, departure: Reals) -> Reals:
        """What every weight is multiplied by at δ. A negated δ takes an observed weight back to the reference."""
        return np.exp(self.weight_slope * departure)

    def maturity_factor(self, maturity: Reals, departure: Reals) -> Reals:
        """What a share mature is multiplied by at δ, when its odds are multiplied by exp(βm·δ)."""
        odds_factor = np.exp(np.clip(self.maturity_slope * departure, -50.0, 50.0))
        return odds_factor / (1 - maturity + maturity * odds_factor)


def felt_log_density(log_density: Reals, delays: Integers) -> Reals:
    """The x that each (year, age) responds to, which is `delays` years old at each age. NaN before the series.

    `log_density` runs over consecutive years. The year effect has delays of one, and the cohort effect the ages.
    """
    rows = np.arange(len(log_density))[:, None] - delays
    return np.where(rows >= 0, log_density[np.maximum(rows, 0)], np.nan)
