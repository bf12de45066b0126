"""The length model of a stock, and the yearly numbers at length that it can rebuild."""

import numpy as np

from fishrp.errors import spans
from fishrp.inputs.averaging_years import AveragingYears
from fishrp.inputs.requirements import LOWEST_M, require_schedules
from fishrp.models import Integers, Reals
from fishrp.models.per_recruit.by_length import LengthModel, growth_matrix, rebuild, recruit_lengths
from fishrp.models.per_recruit.f_points import F_LIMIT
from fishrp.result import Notes
from fishrp.stock.census import Census
from fishrp.stock.indices import Index
from fishrp.stock.schema import biology
from fishrp.stock.stock import Stock
from fishrp.stock.units import biomass_scale


def length_model(
    stock: Stock, section: biology.LengthModel, indices: list[Index], notes: Notes
) -> tuple[LengthModel, dict[str, Reals]]:
    """The model, and the biology at length that went into it."""
    ages = require_schedules(stock)
    at_length = stock.tables[-1]
    years = AveragingYears.of(stock, at_length, notes)
    share, weight = years.yield_factors()
    recruits = section.recruits
    model = LengthModel(
        growth=_growth(stock, section, at_length.midpoints),
        recruit_lengths=recruit_lengths(at_length.midpoints, recruits.length, recruits.sd),
        recruiting=np.bincount(recruits.steps, minlength=section.steps_per_year + 1)[1:] / len(recruits.steps),
        spawning_step=section.spawning_step - 1,
        ages=ages.count,
        plus_group=ages.plus_group,
        fbar=ages.fbar_columns,
        selectivity=years.values("selectivity")[0],
        m=years.values("m")[0],
        yield_per_catch=(share * weight)[0] * biomass_scale(stock.units),
        output=np.array([years.output(index)[0] * index.scale for index in indices]),
    )
    _refuse_unworkable(stock, model)
    columns = {name: years.values(name, matters=False)[0] for name in at_length.fields if name != "n"}
    return model, {"length": at_length.classes} | columns


def _growth(stock: Stock, section: biology.LengthModel, midpoints: Reals) -> Reals:
    growth = section.growth
    k_per_step = growth.k / section.steps_per_year
    fastest = (growth.linf - midpoints[0]) * -np.expm1(-k_per_step) / (midpoints[1] - midpoints[0])
    if fastest >= growth.largest_step:
        raise stock.error(
            "length_model.growth.largest_step",
            f"is {growth.largest_step}, but the smallest fish grow {fastest:.1f} classes a step. Raise it.",
        )
    return growth_matrix(midpoints, growth.linf, k_per_step, growth.beta, growth.largest_step)


def _refuse_unworkable(stock: Stock, model: LengthModel) -> None:
    if model.ages < 3:
        raise stock.error("ages", "must span at least three ages for a length model. Raise last.")
    if model.plus_group and model.m.min() < LOWEST_M:
        raise stock.error("length_model.m", "is zero, so an unfished plus group would grow for ever. Raise it.")
    if not model.output.any(axis=1).all() or not model.yield_per_catch.any():
        raise stock.error("at_length", "gives no spawning output or no yield at any length. Check its curves.")
    # Fish that the gear never catches cap the mean F, however great the effort.
    efforts = np.geomspace(F_LIMIT, 1e9, 28)
    if not model.selectivity.any() or model.mean_f(efforts / model.selectivity.max()).max() <= F_LIMIT:
        raise stock.error(
            "at_length.selectivity",
            f"spares so many fish of the fbar ages that no effort gives them an F of {F_LIMIT:g}. "
            "Choose older ages in ages.fbar, or give small fish a selectivity above zero.",
        )


def reconstructed_census(
    stock: Stock, section: biology.LengthModel, year_classes: tuple[Integers, Reals] | None, notes: Notes
) -> Census:
    """Spawners at length in each year: rebuilt from recruits and F, then scaled to the listed SSB."""
    require_schedules(stock)
    stock.list_default("ages.plus_group", notes)
    series = stock.series
    if series is None or year_classes is None or not {"ssb", "fbar"} <= series.columns.keys():
        raise stock.error("length_model.reconstruct", "needs a stock_recruit.table with ssb, recruits and fbar.")
    spawned_in, recruits = year_classes
    by_year = dict(zip((spawned_in + stock.recruitment.lag).tolist(), recruits, strict=True))
    order = np.argsort(series.years)
    years, fbar, ssb = series.years[order], series.columns["fbar"][order], series.columns["ssb"][order]
    entering = np.array([by_year.get(year, np.nan) for year in years.tolist()])
    known = (entering > 0) & (fbar < F_LIMIT)
    if not known.any() or (np.diff(years[known]) > 1).any():
        raise stock.error(
            "length_model.reconstruct",
            f"needs recruits and fbar without a gap, but has them for {spans(years[known])}.",
        )
    model, _ = length_model(stock, section, [stock.recipes["SSB"]], notes)
    spawners = rebuild(model, entering[known], fbar[known])
    notes.method("Numbers at length are reconstructed from the listed recruits and F, and scaled to the listed SSB.")
    numbers = spawners * (ssb[known] / (spawners @ model.output[0]))[:, None]
    return Census(stock, stock.tables[-1], years[known], numbers, notes)
