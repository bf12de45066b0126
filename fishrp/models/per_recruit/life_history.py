"""Growth curves and ogives. Ages are in years and lengths in cm."""

import math

import numpy as np

from fishrp.models import Reals


def von_bertalanffy(age: Reals, linf: float, k: float, t0: float = 0.0) -> Reals:
    """Length at age, in the unit of `linf`; `k` is per year. Von Bertalanffy (1938)."""
    return linf * -np.expm1(-k * (age - t0))


def lengths_from_increments(first: float, increments: Reals, count: int) -> Reals:
    """Length at `count` ages from the first and yearly increments; growth stops when they run out.

    Rochet (2000), appendix.
    """
    lengths = first + np.concatenate([[0.0], np.cumsum(increments)])
    return lengths[np.minimum(np.arange(count), len(increments))]


def power_law(length: Reals, a: float, b: float) -> Reals:
    """Weight or fecundity a·L^b, in the unit that `a` gives it. Le Cren (1951)."""
    return a * length**b


def logistic_ogive(x: Reals, midpoint: float, slope: float) -> Reals:
    """The proportion 1/(1 + exp(−slope·(x − midpoint))); `slope` is per unit of x."""
    return 0.5 * (1 + np.tanh(slope * (x - midpoint) / 2))


def normal_ogive(x: Reals, mean: Reals | float, sd: Reals | float) -> Reals:
    """The proportion Φ((x − mean)/sd), all in the unit of x. Rochet (2000), cod and sole."""
    return 0.5 * np.vectorize(math.erfc, otypes=[float])((mean - x) / (sd * math.sqrt(2)))


def exponential_ogive(x: Reals, mean: Reals | float, sd: Reals | float) -> Reals:
    """The proportion under a shifted exponential with this mean and sd. Rochet (2000), sardine."""
    return -np.expm1(-np.maximum(x - mean + sd, 0.0) / sd)


def half_mature_age(ages: Reals, maturity: Reals) -> float:
    """The age at which an ogive first reaches half its greatest value, on straight lines between ages."""
    ages, maturity = np.append(ages[0] - 1, ages), np.append(0.0, maturity)
    after = int(np.argmax(maturity >= maturity.max() / 2))
    return float(np.interp(maturity.max() / 2, maturity[after - 1 : after + 1], ages[after - 1 : after + 1]))
