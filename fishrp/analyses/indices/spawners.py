"""Indices of how the spawning stock is made up, from its numbers at age or at length."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fishrp.errors import MissingInput
from fishrp.inputs.indices import supported_indices
from fishrp.inputs.schedules import schedules
from fishrp.models import Integers, Reals
from fishrp.models.demography.spawner_structure import (
    diversity,
    first_time_share,
    fulton_k,
    shares,
    weight_at_length,
    weighted_mean,
)
from fishrp.models.per_recruit.by_age import survivorship
from fishrp.models.per_recruit.by_length import LengthModel
from fishrp.result import Notes
from fishrp.stock.census import Census
from fishrp.stock.indices import REP, Index
from fishrp.stock.stock import Stock
from fishrp.stock.tables.at_age_table import product
from fishrp.stock.units import in_grams


class Series(NamedTuple):
    """Values by year. An `additive` index sums over fish, and can stand in a stock-recruit curve."""

    values: Reals
    unit: str
    additive: bool = False


class Needs(NamedTuple):
    """Stands in for an index that cannot be computed without these inputs."""

    inputs: str


NEEDS_NUMBERS = Needs("n by year, with maturity and stock_weight")
NEEDS_AGES = Needs("n by year and age, with maturity and stock_weight")
NEEDS_EGGS = Needs("fecundity or eggs_per_gram")
NEEDS_ONE_GROUP = Needs("a stock with one group")


@dataclass(frozen=True)
class EggShares:
    """Each class's share of the eggs, as (years, classes), and in an unfished cohort if that is known."""

    index: str
    axis: str
    classes: Reals
    years: Integers
    observed: Reals
    unfished: Reals | None


def spawner_indices(stock: Stock, fish: Census, notes: Notes) -> tuple[dict[str, Series | Needs], EggShares | None]:
    """Each index over the years of the census."""
    ssb, supported = stock.recipes["SSB"], [stock.recipes[name] for name in supported_indices(stock)]
    biomass, mature = fish.output(ssb), fish.output(stock.recipes["mature_fish"])
    total_ssb = np.where(biomass.sum(axis=1) > 0, biomass.sum(axis=1), np.nan)
    indices: dict[str, Series | Needs] = {
        "SSB_constant": _constant_biology(fish, ssb),
        "female_share": Needs("female_fraction or female_maturity"),
        "eggs_per_SSB": NEEDS_EGGS,
        "Hobs": NEEDS_EGGS,
        "percent_Hmax": NEEDS_EGGS,
    }
    if any(index.name == "fSSB" for index in supported):
        indices["female_share"] = Series(fish.output(stock.recipes["fSSB"]).sum(axis=1) / total_ssb, "share of SSB")
    eggs = _egg_index(supported)
    egg_shares = None
    if eggs:
        indices["eggs_per_SSB"] = Series(fish.output(eggs).sum(axis=1) / total_ssb, f"{eggs.unit} per {ssb.unit}")
        egg_shares = EggShares(
            index=eggs.name,
            axis=fish.table.axis,
            classes=fish.table.classes,
            years=fish.years,
            observed=shares(fish.output(eggs)),
            unfished=_unfished_egg_shares(stock, fish, eggs, notes),
        )
        indices |= _egg_diversity(egg_shares, NEEDS_ONE_GROUP if stock.groups else Needs("m"))
    if fish.table.axis == "age":
        indices["H"] = Series(diversity(mature, 10), "")
        indices["mean_age"] = Series(weighted_mean(fish.table.classes, biomass), "years")
        indices["first_time_share"] = Series(_first_time(stock, fish), "share of SSB")
    else:
        indices["mean_length"] = Series(weighted_mean(fish.table.midpoints, biomass), "cm")
    return indices | _condition(stock, fish, mature, notes), egg_shares


def _egg_index(supported: list[Index]) -> Index | None:
    """Counted eggs if the stock has them, and otherwise eggs from weight."""
    counted = [index for index in supported if index.fish_unit == "eggs"]
    from_weight = [index for index in supported if index.name == REP]
    return next(iter(counted + from_weight), None)


def _constant_biology(fish: Census, ssb: Index) -> Series | Needs:
    """SSB with each factor held at its mean over the years."""
    groups = fish.groups or (fish,)
    factors = [group.stock.quantity(name, group.notes).values for group in groups for name in ssb.factors]
    if not any(np.nanmax(np.ptp(np.nan_to_num(values), axis=0)) > 0 for values in factors):
        return Needs("maturity or stock_weight that varies by year")
    output = np.sum([group.output_with_mean_biology(ssb) for group in groups], axis=0)
    return Series(output.sum(axis=1), ssb.unit, additive=True)


def _egg_diversity(egg_shares: EggShares, unfished_needs: Needs) -> dict[str, Series | Needs]:
    if egg_shares.axis != "age":
        return {"Hobs": NEEDS_AGES, "percent_Hmax": NEEDS_AGES}
    observed = diversity(egg_shares.observed, 2)
    if egg_shares.unfished is None:
        return {"Hobs": Series(observed, "bits"), "percent_Hmax": unfished_needs}
    unfished = diversity(egg_shares.unfished, 2)
    share = observed / np.where(unfished > 0, unfished, np.nan)
    return {"Hobs": Series(observed, "bits"), "percent_Hmax": Series(100 * share, "percent")}


def _first_time(stock: Stock, fish: Census) -> Reals:
    """Each group's ages count as classes of their own, since the sexes mature at different ages."""
    biomass, maturity, year_before = [], [], []
    for group in fish.groups or (fish,):
        ogive = group.per_fish(stock.recipes["mature_fish"])
        earlier = np.zeros_like(ogive)
        earlier[1:, 1:] = ogive[:-1, :-1]
        # The year before the first is known only if the ogive never changes.
        earlier[0, 1:] = ogive[0, :-1] if np.array_equal(ogive[1:], ogive[:-1]) else np.nan
        biomass.append(group.output(stock.recipes["SSB"]))
        maturity.append(ogive)
        year_before.append(earlier)
    return first_time_share(np.hstack(biomass), np.hstack(maturity), np.hstack(year_before))


def _unfished_egg_shares(stock: Stock, fish: Census, eggs: Index, notes: Notes) -> Reals | None:
    """The shares in an unfished cohort that has each year's biology."""
    table = fish.table
    if table.axis == "length":
        try:
            model = schedules(stock, [eggs], notes).model
        except MissingInput:
            return None
        if not isinstance(model, LengthModel):
            return None
        return np.broadcast_to(shares(model.spawners_at_length(np.zeros(1)) * model.output), fish.numbers.shape)
    if "m" not in table or stock.ages is None or stock.groups:
        return None
    m = np.where(table["m"] == 0, 1e-9, table["m"])
    m_before_spawning = table["m_before_spawning"] if "m_before_spawning" in table.fields else 0.0
    spawners = survivorship(m.T, stock.ages.plus_group).T * np.exp(-m * m_before_spawning)
    return shares(product(spawners, fish.per_fish(eggs)))


def _condition(stock: Stock, fish: Census, mature: Reals, notes: Notes) -> dict[str, Series | Needs]:
    """Fulton's K over the mature fish, and the weight of a fish of one length."""
    if stock.groups:
        return dict.fromkeys(("fulton_K", "weight_at_length"), NEEDS_ONE_GROUP)
    axis = stock.quantity("stock_weight", notes, prefer_length="length" not in stock.given).axis
    table = next(table for table in stock.tables if table.axis == axis)
    if table.axis == "age" and "length" not in table:
        return dict.fromkeys(("fulton_K", "weight_at_length"), Needs("length at age, or stock_weight at length"))
    weights = fish.values(table, "stock_weight")
    lengths = fish.values(table, "length") if table.axis == "age" else table.midpoints
    if table is not fish.table and stock.key is not None:
        mature = product(mature[..., None], stock.key).sum(axis=1)
    reference = stock.reference_length
    if not reference:
        reference = float(np.round(np.ma.masked_invalid(weighted_mean(lengths, mature)).mean() or 1.0))
        notes.default(f"covariates.reference_length: {reference:g} cm, the mean length of mature fish")
    condition = weighted_mean(fulton_k(weights * in_grams(stock.units), lengths), mature)
    weight = weight_at_length(weights, lengths, reference)
    return {
        "fulton_K": Series(condition, "100 g per cm^3"),
        "weight_at_length": Series(weight, f"{stock.units.weight} at {reference:g} cm"),
    }
