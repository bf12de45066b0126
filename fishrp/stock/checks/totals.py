"""The yearly totals that a stock's tables by age add up to, in the forms that assessments report."""

import numpy as np

from fishrp.errors import MissingInput
from fishrp.models import Reals
from fishrp.models.per_recruit.by_age import caught_share
from fishrp.result import Notes
from fishrp.stock.census import census_at_age
from fishrp.stock.stock import Stock
from fishrp.stock.tables.at_age_table import product
from fishrp.stock.units import biomass_scale

_PRODUCTS: dict[str, list[tuple[str, ...]]] = {
    "biomass": [("n", "stock_weight")],
    "catch": [("caught", "catch_weight"), ("catch_n", "catch_weight")],
    "landings": [("caught", "landed_fraction", "landings_weight"), ("landings_n", "landings_weight")],
}


def yearly_totals(stock: Stock, name: str) -> list[Reals]:
    """Each way in which an assessment may have arrived at this total. It is empty if the stock lacks the inputs.

    A reported catch is either the model's or the sum of products of the observed numbers and weights.
    """
    at_age, ages = stock.tables[0], stock.ages
    if name == "recruits":
        return [at_age["n"][:, 0]]
    if name == "fbar":
        return [at_age["f"][:, ages.fbar_columns].mean(axis=1)] if ages and ages.fbar and "f" in at_age else []
    if name == "ssb":
        return _ssb(stock)
    totals = [summed(stock, *factors) for factors in _PRODUCTS[name]]
    return [total for total in totals if np.isfinite(total).any()]


def _ssb(stock: Stock) -> list[Reals]:
    """The very series that the analyses use."""
    try:
        census = census_at_age(stock, Notes())
        return [census.output(stock.recipes["SSB"]).sum(axis=1)] if census else []
    except MissingInput:
        return []


def summed(stock: Stock, *factors: str, before_spawning: tuple[float, float] | None = None) -> Reals:
    """A product of quantities, summed over ages and groups, in the unit of biomass. NaN if one is not given.

    The factors `caught` and `spawners` are the numbers caught in the model, and those alive at spawning.
    `before_spawning` is the shares of F and M to use in place of the stock's own.
    """
    total = np.zeros(len(stock.tables[0].years))
    for fish in stock.members:
        try:
            total += product(*(_factor(fish, name, before_spawning) for name in factors)).sum(axis=1)
        except MissingInput:
            total += np.nan
    return total * biomass_scale(stock.units)


def _factor(fish: Stock, name: str, before_spawning: tuple[float, float] | None) -> Reals:
    if name == "caught":
        return product(_by_age(fish, "n"), caught_share(_by_age(fish, "f"), _by_age(fish, "m")))
    if name == "spawners":
        f_share, m_share = before_spawning or (_by_age(fish, "f_before_spawning"), _by_age(fish, "m_before_spawning"))
        mortality = product(f_share, _by_age(fish, "f")) + product(m_share, _by_age(fish, "m"))
        return product(_by_age(fish, "n"), np.exp(-mortality))
    return _by_age(fish, name)


def _by_age(fish: Stock, name: str) -> Reals:
    """A default that only the check uses is not listed among the run's."""
    field = fish.quantity(name, Notes())
    if field.axis != "age":
        raise fish.lacks_quantities([name])
    return field.values
