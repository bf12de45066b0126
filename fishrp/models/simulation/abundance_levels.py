"""Life-history traits at high, medium and low abundance, from those at low. Rochet (2000), Table 1.

Effects are triples from high to low abundance. Ages are in years and lengths in cm.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from fishrp.models import Reals
from fishrp.models.simulation.self_regenerating import LOW, Traits
from fishrp.models.solvers import bracket_peak, find_peak, first_crossing

MaturityAtAge = Callable[[Reals], Reals]

_GROWTH_RATES = np.geomspace(1e-4, 3.0, 120)


class NoSuchGrowth(ValueError):
    """No growth rate gives the length at maturity that a level asks for."""


@dataclass(frozen=True)
class LowAbundance:
    """A stock's present biology, taken as that of low abundance. Fecundity is coefficient·L^exponent."""

    ages: Reals
    lengths: Reals
    ogive: MaturityAtAge
    age_at_maturity: float
    fecundity_coefficient: float
    fecundity_exponent: float
    egg_mg: float


@dataclass(frozen=True)
class Effects:
    """Factors on traits, and additions to the fecundity exponent.

    Without `length_at_maturity` growth is fixed; without `fecundity_at_maturity` the coefficient E is.
    """

    age_at_maturity: Reals
    egg_weight: Reals
    fecundity_exponent: Reals
    fecundity_at_maturity: Reals | None
    length_at_maturity: Reals | None


NO_EFFECTS = Effects(
    age_at_maturity=np.ones(3),
    egg_weight=np.ones(3),
    fecundity_exponent=np.zeros(3),
    fecundity_at_maturity=None,
    length_at_maturity=None,
)


def fecundity_factors(printed: tuple[float, float], reading: str) -> Reals | None:
    """Table 1's row for fecundity at maturity. Only dividing by it keeps the paper's populations bounded."""
    row = np.array(printed)
    readings = {"divide": 1 / row, "multiply": row, "one-plus": 1 + row, "exponential": np.exp(np.minimum(row, 50))}
    return None if reading == "constant" else np.array([1.0, *readings[reading]])


def traits_by_level(low: LowAbundance, effects: Effects) -> Traits:
    """The ogive is stretched along the age axis, so that its spread keeps in step with its centre."""
    stretch = _against_low(effects.age_at_maturity)
    maturity_ages = low.age_at_maturity * stretch
    lengths = np.tile(low.lengths, (3, 1))
    if effects.length_at_maturity is not None:
        targets = np.interp(low.age_at_maturity, low.ages, low.lengths) * _against_low(effects.length_at_maturity)
        for level in range(LOW):
            lengths[level] = slowed_growth(low.ages, low.lengths, maturity_ages[level], targets[level])
    mature_length = np.array([np.interp(age, low.ages, row) for age, row in zip(maturity_ages, lengths, strict=True)])
    exponent = low.fecundity_exponent + effects.fecundity_exponent - effects.fecundity_exponent[LOW]
    coefficient = np.full(3, low.fecundity_coefficient)
    if effects.fecundity_at_maturity is not None:
        eggs_when_low = low.fecundity_coefficient * mature_length[LOW] ** low.fecundity_exponent
        coefficient = eggs_when_low * _against_low(effects.fecundity_at_maturity) / mature_length**exponent
    return Traits(
        age_at_maturity=maturity_ages,
        length_at_maturity=mature_length,
        maturity=np.array([low.ogive(low.ages / factor) for factor in stretch]),
        lengths=lengths,
        fecundity_coefficient=coefficient,
        fecundity_exponent=exponent,
        egg_mg=low.egg_mg * _against_low(effects.egg_weight),
    )


def _against_low(factors: Reals) -> Reals:
    return factors / factors[LOW]


def growth_rate(lengths: Reals) -> float:
    """K per year of the least-squares von Bertalanffy curve through the first length, while growth lasts."""
    gained = (lengths - lengths[0])[: len(np.trim_zeros(np.diff(lengths), "b")) + 1]
    if len(gained) < 3:
        raise NoSuchGrowth

    def explained(k: Reals) -> Reals:
        shape = -np.expm1(-k[..., None] * np.arange(len(gained)))
        return (shape @ gained) ** 2 / np.sum(shape**2, axis=-1)

    return float(find_peak(explained, *bracket_peak(explained(_GROWTH_RATES), _GROWTH_RATES))[0])


def slowed_growth(ages: Reals, lengths: Reals, age: float, target: float) -> Reals:
    """Lengths at age under the K that reaches `target` at `age`, keeping L∞ and the recruit's length."""
    steps, given_rate = np.arange(len(lengths) - 1), growth_rate(lengths)

    def grown(k: float) -> Reals:
        scale = np.exp((given_rate - k) * steps) * np.expm1(-k) / np.expm1(-given_rate)
        return lengths[0] + np.concatenate([[0.0], np.cumsum(np.diff(lengths) * scale)])

    def shortfall(rates: Reals) -> Reals:
        return target - np.array([np.interp(age, ages, grown(k)) for k in rates])

    k = first_crossing(shortfall, np.zeros(1), _GROWTH_RATES)[0]
    if not np.isfinite(k):
        raise NoSuchGrowth
    return grown(k)
