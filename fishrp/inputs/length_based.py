"""The length model of a stock, and the yearly numbers at length that it can rebuild."""

import numpy as np

from fishrp.errors import spans
from fishrp.inputs.averaging_years import AveragingYears
from fishrp.inputs.indices import Index, recipe
from fishrp.models import Array
from fishrp.models.per_recruit.by_length import LengthModel, growth_matrix, rebuild, recruit_lengths
from fishrp.models.per_recruit.f_points import F_LIMIT
from fishrp.result import Notes
from fishrp.stock.stock import Stock
from fishrp.stock.units import biomass_scale


def length_model(
    stock: Stock, indices: list[Index], plus_group: bool, notes: Notes
) -> tuple[LengthModel, dict[str, Array]]:
    """The model, and the biology at length that went into it."""
    section, ages, at_length = stock.file.length_model, stock.file.ages, stock.at_length
    assert section and ages and ages.fbar and at_length
    window = AveragingYears.of(stock, at_length, notes)
    share, weight = window.yield_factors()
    steps, recruits = section.steps_per_year, section.recruits
    model = LengthModel(
        growth=_growth(stock, at_length.midpoints),
        recruit_lengths=recruit_lengths(at_length.midpoints, recruits.length, recruits.sd),
        recruiting=np.bincount(recruits.steps, minlength=steps + 1)[1:] / len(recruits.steps),
        spawning_step=section.spawning_step - 1,
        ages=ages.last - ages.first + 1,
        plus_group=plus_group,
        fbar=slice(ages.fbar[0] - ages.first, ages.fbar[1] - ages.first + 1),
        selectivity=window.values("selectivity")[0],
        m=window.values("m")[0],
        yield_per_catch=(share * weight)[0] * biomass_scale(stock.file.units),
        output=np.array([window.output(index)[0] * index.scale for index in indices]),
    )
    _refuse_unworkable(stock, model)
    shown = [name for name in at_length.fields if name != "n"]
    return model, {"length": at_length.classes} | {name: window.values(name, False)[0] for name in shown}


def _growth(stock: Stock, midpoints: Array) -> Array:
    assert stock.file.length_model is not None
    growth, steps = stock.file.length_model.growth, stock.file.length_model.steps_per_year
    fastest = (growth.linf - midpoints[0]) * -np.expm1(-growth.k / steps) / (midpoints[1] - midpoints[0])
    if fastest >= growth.largest_step:
        raise stock.error(
            "length_model.growth.largest_step",
            f"is {growth.largest_step}, but the smallest fish grow {fastest:.1f} classes a step. Raise it.",
        )
    return growth_matrix(midpoints, growth.linf, growth.k / steps, growth.beta, growth.largest_step)


def _refuse_unworkable(stock: Stock, model: LengthModel) -> None:
    if model.ages < 3:
        raise stock.error("ages", "must span at least three ages for a length model. Raise last.")
    if model.plus_group and model.m.min() < 1e-4:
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


def reconstructed_numbers(
    stock: Stock, recruits: tuple[Array, Array] | None, plus_group: bool, notes: Notes
) -> tuple[Array, Array]:
    """Years, and spawners at length in each: rebuilt from recruits and F, then scaled to the listed SSB."""
    series = stock.series
    if series is None or recruits is None or not {"ssb", "fbar"} <= series.columns.keys():
        raise stock.error("length_model.reconstruct", "needs a stock_recruit.table with ssb, recruits and fbar.")
    assert stock.file.ages is not None
    lag = stock.file.ages.first if stock.file.stock_recruit.lag is None else stock.file.stock_recruit.lag
    entering = dict(zip((recruits[0] + lag).tolist(), recruits[1], strict=True))
    rows = np.column_stack(
        [
            series.years,
            [entering.get(year, np.nan) for year in series.years],
            series.columns["fbar"],
            series.columns["ssb"],
        ]
    )
    rows = rows[np.argsort(series.years)]
    years, entered, fbar, ssb = rows[(rows[:, 1] > 0) & (rows[:, 2] < F_LIMIT)].T
    if not len(years) or (np.diff(years) > 1).any():
        raise stock.error(
            "length_model.reconstruct", f"needs recruits and fbar without a gap, but has them for {spans(years)}."
        )
    model, _ = length_model(stock, [recipe(stock, "SSB")], plus_group, notes)
    spawners = rebuild(model, entered, fbar)
    notes.method("Numbers at length are reconstructed from the listed recruits and F, and scaled to the listed SSB.")
    return years.astype(int), spawners * (ssb / (spawners @ model.output[0]))[:, None]
