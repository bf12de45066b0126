"""Every index of reproductive potential that a stock's data allow, by year, and what the others would need."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from fishrp.errors import MissingInput, suggest
from fishrp.inputs.history import Census, History, spread
from fishrp.inputs.indices import Index, index_names, is_given, missing_inputs, recipe, supported_indices
from fishrp.inputs.per_fish import home, per_fish, product
from fishrp.inputs.schedules import schedules
from fishrp.models import Array
from fishrp.models.demography import spawner_structure as structure
from fishrp.models.per_recruit.by_age import survivorship
from fishrp.models.per_recruit.by_length import LengthModel
from fishrp.readers.names import by_year_header
from fishrp.result import Notes
from fishrp.stock.stock import Stock
from fishrp.stock.tables.at_age_table import AtAgeTable
from fishrp.stock.units import in_grams

_NUMBERS, _AGES = "n by year, with maturity and stock_weight", "n by year and age, with maturity and stock_weight"
_EGGS = "fecundity or eggs_per_gram"
_LENGTHS = "length at age, or stock_weight at length"


class Series(NamedTuple):
    """Values over the history's years. An `additive` index sums over fish, and can stand in a curve."""

    values: Array
    unit: str
    additive: bool = False


@dataclass(frozen=True)
class EggShares:
    """Each class's share of the eggs, as (years, classes), and in an unfished cohort if that is known."""

    index: str
    axis: str
    classes: Array
    years: Array
    observed: Array
    unfished: Array | None


@dataclass
class Potential:
    series: dict[str, Series] = field(default_factory=dict)
    needs: dict[str, str] = field(default_factory=dict)
    egg_shares: EggShares | None = None
    covariates: list[str] = field(default_factory=list)


def potential(stock: Stock, past: History, notes: Notes) -> Potential:
    found, fish = Potential(), past.census
    for name in index_names(stock):
        if name in past.columns:
            found.series[name] = Series(past.columns[name], recipe(stock, name).unit, True)
        else:
            missing = ", ".join([*missing_inputs(stock, name), *["n by year"] * (fish is None)]).replace(
                "fecundity", _EGGS
            )
            found.needs[name] = missing or "values without gaps in at least one year"
    derived: dict[str, Series | str] = {}
    if fish and "SSB" in supported_indices(stock):
        derived = _from_census(stock, fish, found, notes)
    for name in ("SSB_constant", "female_share", "eggs_per_SSB", "fulton_K", "weight_at_length"):
        derived.setdefault(name, _NUMBERS)
    for name in ("H", "mean_age", "first_time_share", "Hobs", "percent_Hmax"):
        derived.setdefault(name, _AGES)
    for name, own in derived.items():
        if isinstance(own, str) or not np.isfinite(own.values).any():
            found.needs[name] = own if isinstance(own, str) else "values without gaps in at least one year"
        elif fish:
            found.series[name] = own._replace(values=spread(past.years, fish.years, own.values))
    _add_covariates(stock, past, found)
    return found


def _from_census(stock: Stock, fish: Census, found: Potential, notes: Notes) -> dict[str, Series | str]:
    ssb, made = recipe(stock, "SSB"), supported_indices(stock)
    biomass, mature = fish.output(ssb), fish.output(recipe(stock, "mature_fish"))
    total = np.where(biomass.sum(axis=1) > 0, biomass.sum(axis=1), np.nan)
    eggs = next((index for index in (recipe(stock, name) for name in made) if index.fish_unit == "eggs"), None)
    derived: dict[str, Series | str] = {
        "SSB_constant": _constant_biology(stock, fish, ssb, notes),
        "female_share": "female_fraction or female_maturity",
        **dict.fromkeys(("eggs_per_SSB", "Hobs", "percent_Hmax"), _EGGS),
    }
    if "fSSB" in made:
        derived["female_share"] = Series(fish.output(recipe(stock, "fSSB")).sum(axis=1) / total, "share of SSB")
    if eggs:
        derived["eggs_per_SSB"] = Series(fish.output(eggs).sum(axis=1) / total, f"{eggs.unit} per {ssb.unit}")
        observed, unfished = structure.shares(fish.output(eggs)), _unfished_eggs(stock, fish, eggs, notes)
        own = fish.structure
        found.egg_shares = EggShares(eggs.name, own.axis, own.classes, fish.years, observed, unfished)
        derived["Hobs"] = derived["percent_Hmax"] = _AGES
        if own.axis == "age":
            derived["Hobs"], derived["percent_Hmax"] = Series(structure.diversity(observed, 2), "bits"), "m"
        if own.axis == "age" and unfished is not None:
            most = structure.diversity(unfished, 2)
            share = structure.diversity(observed, 2) / np.where(most > 0, most, np.nan)
            derived["percent_Hmax"] = Series(100 * share, "percent")
    if fish.structure.axis == "age":
        derived["H"] = Series(structure.diversity(mature, 10), "")
        derived["mean_age"] = Series(structure.weighted_mean(fish.structure.classes, biomass), "years")
        derived["first_time_share"] = Series(_first_time(stock, fish, biomass, notes), "share of SSB")
    else:
        derived["mean_length"] = Series(structure.weighted_mean(fish.structure.midpoints, biomass), "cm")
    return derived | _condition(stock, fish, mature, notes)


def _constant_biology(stock: Stock, fish: Census, ssb: Index, notes: Notes) -> Series | str:
    if not any(np.nanmax(np.ptp(np.nan_to_num(home(stock, name)[name]), axis=0)) > 0 for name in ssb.factors):
        return "maturity or stock_weight that varies by year"

    def mean_of_years(own: AtAgeTable, name: str) -> Array:
        return np.ma.masked_invalid(fish.values(own, name)).mean(axis=0, keepdims=True).filled(np.nan)

    output = product(fish.numbers, per_fish(stock, ssb, notes, mean_of_years, stock.key), ssb.scale)
    return Series(output.sum(axis=1), ssb.unit, True)


def _each_fish(stock: Stock, fish: Census, index: Index, notes: Notes) -> Array:
    return np.broadcast_to(per_fish(stock, index, notes, fish.values, stock.key), fish.numbers.shape)


def _first_time(stock: Stock, fish: Census, biomass: Array, notes: Notes) -> Array:
    maturity = _each_fish(stock, fish, recipe(stock, "mature_fish"), notes)
    earlier = np.zeros_like(maturity)
    earlier[1:, 1:] = maturity[:-1, :-1]
    earlier[0, 1:] = maturity[0, :-1] if np.array_equal(maturity[1:], maturity[:-1]) else np.nan
    return structure.first_time_share(biomass, maturity, earlier)


def _unfished_eggs(stock: Stock, fish: Census, eggs: Index, notes: Notes) -> Array | None:
    """The shares in an unfished cohort that has each year's biology."""
    own, ages = fish.structure, stock.file.ages
    if own.axis == "length":
        try:
            model = schedules(stock, [eggs], notes).model
        except MissingInput:
            return None
        assert isinstance(model, LengthModel)
        return np.broadcast_to(
            structure.shares(model.spawners_at_length(np.zeros(1)) * model.output), fish.numbers.shape
        )
    if "m" not in own or ages is None:
        return None
    m = np.where(own["m"] > 0, own["m"], np.where(own["m"] == 0, 1e-9, np.nan))
    early = own["m_before_spawning"] if "m_before_spawning" in own.fields else 0.0
    spawners = survivorship(m.T, ages.plus_group is not False).T * np.exp(-m * early)
    return structure.shares(product(spawners, _each_fish(stock, fish, eggs, notes)))


def _condition(stock: Stock, fish: Census, mature: Array, notes: Notes) -> dict[str, Series | str]:
    """Fulton's K over the mature fish, and the weight of a fish of one length."""
    own = home(stock, "stock_weight", prefer_length=not is_given(stock, "length"))
    if own.axis == "age" and "length" not in own:
        return dict.fromkeys(("fulton_K", "weight_at_length"), _LENGTHS)
    weights = fish.values(own, "stock_weight")
    lengths = fish.values(own, "length") if own.axis == "age" else own.midpoints
    if own is not fish.structure:
        assert stock.key is not None
        mature = product(mature[..., None], stock.key).sum(axis=1)
    reference = stock.file.covariates and stock.file.covariates.reference_length
    if not reference:
        reference = float(np.round(np.ma.masked_invalid(structure.weighted_mean(lengths, mature)).mean() or 1.0))
        notes.default(f"covariates.reference_length: {reference:g} cm, the mean length of mature fish")
    condition = structure.fulton_k(weights * in_grams(stock.file.units), lengths)
    return {
        "fulton_K": Series(structure.weighted_mean(condition, mature), "100 g per cm^3"),
        "weight_at_length": Series(
            structure.weight_at_length(weights, lengths, reference), f"{stock.file.units.weight} at {reference:g} cm"
        ),
    }


def _add_covariates(stock: Stock, past: History, found: Potential) -> None:
    table, section = stock.covariates, stock.file.covariates
    if table and len(past.years):
        for column, header in enumerate(table.table.headers):
            if header and by_year_header(header).name != "year":
                name = f"{header} (covariate)" if header in (*found.series, "recruits") else header
                found.series[name] = Series(spread(past.years, table.years, table.table.numbers(column)), "")
                found.covariates.append(name)
    if section is None or section.egg_survey is None:
        found.needs["egg survey"] = "covariates.table, with covariates.egg_survey naming its column"
    elif section.egg_survey not in found.covariates:
        hint = suggest(section.egg_survey, found.covariates) if found.covariates else "Give covariates.table."
        raise stock.error("covariates.egg_survey", f"is not a column of covariates.table. {hint}")
