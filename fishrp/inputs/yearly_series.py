"""The yearly series of a stock, from its numbers or from its stock-recruit table."""

import numpy as np

from fishrp import limits
from fishrp.errors import spans
from fishrp.inputs.groups import groups_of
from fishrp.inputs.indices import supported_indices
from fishrp.inputs.length_based import reconstructed_census
from fishrp.models import Integers, Reals
from fishrp.models.per_recruit.by_age import caught_share
from fishrp.result import Notes
from fishrp.stock.census import Census, census_at_age
from fishrp.stock.indices import BUILT_IN
from fishrp.stock.stock import Stock
from fishrp.stock.tables.at_age_table import product
from fishrp.stock.units import biomass_scale

Dated = tuple[Integers, Reals]


def yearly_series(stock: Stock, spawners: Census | None, notes: Notes) -> dict[str, Dated]:
    """Each index, recruits, mean F and yield. What the table lists outranks what can be computed from numbers."""
    _list_forecast_rows(stock, notes)
    computed = _computed(stock, spawners, notes)
    listed = _listed(stock, computed_ssb="SSB" in computed)
    recruits = _recruits(stock, notes)
    if stock.series is not None and recruits is not None:
        listed["recruits"] = recruits
    if stock.before_rebuild is not None:
        listed = _rescaled(listed, stock, stock.before_rebuild, notes)
    dated = computed | listed
    if "recruits" not in dated and recruits is not None:
        dated["recruits"] = recruits
    return {name: (years, values) for name, (years, values) in dated.items() if np.isfinite(values).any()}


def census(stock: Stock, notes: Notes) -> Census | None:
    """None if the stock has no numbers by year."""
    if stock.at_age is not None:
        return census_at_age(stock, notes)
    at_length, model = stock.at_length, stock.length_model
    if at_length and "n" in at_length and len(at_length.years):
        return Census(stock, at_length, at_length.years, at_length["n"], notes)
    if at_length and model and model.reconstruct:
        return reconstructed_census(stock, model, _recruits(stock, notes), notes)
    return None


def _list_forecast_rows(stock: Stock, notes: Notes) -> None:
    if stock.series is not None and stock.last_year is not None and stock.series.years.max() > stock.last_year:
        later = stock.series.years[stock.series.years > stock.last_year]
        notes.method(f"settings.last_year leaves out {spans(later)}.")


def _computed(stock: Stock, spawners: Census | None, notes: Notes) -> dict[str, Dated]:
    dated = {}
    if spawners is not None:
        for name in supported_indices(stock):
            dated[name] = spawners.years, spawners.output(stock.recipes[name]).sum(axis=1)
    return dated | _fishery(stock, notes)


def _rescaled(listed: dict[str, Dated], stock: Stock, assessed: Stock, notes: Notes) -> dict[str, Dated]:
    """A listed series belongs to the former M. It changes in the same proportion as the one from numbers."""
    if not listed:
        return listed
    new, old = (
        _computed(each, census(each, notes), notes) | {"recruits": _recruits_at_age(each)} for each in (stock, assessed)
    )
    rescaled = {}
    for name, (years, values) in listed.items():
        if name == "yield":
            rescaled[name] = years, values
        elif name in new:
            (known_years, after), (_, before) = new[name], old[name]
            ratios = np.divide(after, before, out=np.ones(len(after)), where=before != 0)
            ratio_by_year = dict(zip(known_years.tolist(), ratios, strict=True))
            # A summary table often lists one year more than the assessment has numbers and F for.
            ratio_by_year[int(known_years[-1]) + 1] = ratios[-1]
            rescaled[name] = years, values * np.array([ratio_by_year.get(year, np.nan) for year in years.tolist()])
            lost = np.isfinite(values) & np.isnan(rescaled[name][1])
            if lost.any():
                notes.warn(
                    f"There are no numbers to rebuild for {spans(years[lost])}, so the series of {name} omits that."
                )
        else:
            notes.warn(f"The listed {name} is left out, as it cannot be rebuilt for the new M from the numbers at age.")
    notes.method(
        "The series of stock_recruit.table are changed in proportion to the rebuilt numbers. "
        "A value for the year after the last of those changes as the last does."
    )
    return rescaled


def _listed(stock: Stock, computed_ssb: bool) -> dict[str, Dated]:
    series = stock.series
    if series is None:
        return {}
    columns = {name: series.other(name) for name in (*BUILT_IN, *stock.own_indices) if name != "SSB"}
    columns |= {"fbar": series.columns.get("fbar"), "yield": series.columns.get(stock.yield_kind)}
    if stock.recruitment.listed_ssb_first or not computed_ssb:
        columns["SSB"] = series.columns.get("ssb")
    assessed = series.years <= (stock.last_year or limits.LAST_YEAR)
    return {name: (series.years[assessed], values[assessed]) for name, values in columns.items() if values is not None}


def _fishery(stock: Stock, notes: Notes) -> dict[str, Dated]:
    at_age, ages = stock.at_age, stock.ages
    if at_age is None or ages is None or "f" not in at_age or not len(at_age.years):
        return {}
    dated = {}
    if ages.fbar:
        dated["fbar"] = at_age.years, at_age["f"][:, ages.fbar_columns].mean(axis=1)
    if stock.given >= {"n", "m", "stock_weight"}:
        dated["yield"] = at_age.years, np.sum([_yield(group.stock, notes) for group in groups_of(stock)], axis=0)
    return dated


def _yield(stock: Stock, notes: Notes) -> Reals:
    """By year, in the biomass unit. NaN if the weights are not given by age."""
    at_age = stock.tables[0]
    names = ("landed_fraction", "landings_weight") if stock.yield_kind == "landings" else ("catch_weight",)
    factors = [stock.quantity(name, notes) for name in ("n", *names)]
    if any(factor.axis != "age" for factor in factors):
        return np.full(len(at_age.years), np.nan)
    numbers, *per_fish = (factor.values for factor in factors)
    f, m = at_age["f"], at_age["m"]
    bycatch = np.minimum(at_age["bycatch_f"], f) if "bycatch_f" in at_age else np.zeros(at_age.shape)
    weight = product(numbers, caught_share(f - bycatch, m + bycatch), *per_fish)
    if "bycatch_weight" in at_age:
        weight = weight + product(numbers, caught_share(bycatch, m + f - bycatch), at_age["bycatch_weight"])
    return weight.sum(axis=1) * biomass_scale(stock.units)


def _recruits(stock: Stock, notes: Notes) -> Dated | None:
    """Recruits by year class."""
    series, at_age, recruitment = stock.series, stock.at_age, stock.recruitment
    for assumption in recruitment.assumptions:
        assumption.tell(notes)
    if series is not None:
        if recruitment.listing_lag is None:
            raise stock.lacks("the age of the recruits, to lag them", "stock_recruit:\n  recruit_age: 1")
        assessed = series.years <= (stock.last_year or limits.LAST_YEAR)
        return series.years[assessed] - recruitment.listing_lag, series.columns["recruits"][assessed]
    if at_age is None or "n" not in at_age or not len(at_age.years):
        return None
    return _recruits_at_age(stock)


def _recruits_at_age(stock: Stock) -> Dated:
    at_age, recruitment = stock.tables[0], stock.recruitment
    if recruitment.age not in at_age.classes:
        raise stock.error("stock_recruit.recruit_age", "is not one of the stock's ages. Choose one of them.")
    return at_age.years - recruitment.lag, at_age["n"][:, at_age.classes == recruitment.age][:, 0]
