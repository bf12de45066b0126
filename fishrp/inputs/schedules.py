"""A stock's per-recruit model, by age or by length, in the stock's units."""

from dataclasses import dataclass

import numpy as np

from fishrp.errors import MissingInput
from fishrp.inputs.averaging_years import AveragingYears
from fishrp.inputs.indices import Index, is_given, missing_inputs, needs_quantities
from fishrp.inputs.length_based import length_model
from fishrp.models import Array
from fishrp.models.per_recruit.by_age import AgeModel, PerRecruit
from fishrp.result import Notes
from fishrp.stock.ages import AgeRange
from fishrp.stock.stock import Stock
from fishrp.stock.tables.at_age_table import AtAgeTable
from fishrp.stock.units import biomass_scale


@dataclass(frozen=True)
class Schedules:
    """Per unit of numbers, `model` gives yield in the biomass unit and each index in its own unit.

    `model` counts from the first age, and `recruited` from the age of the stock-recruit series.
    `columns` shows the averaged inputs. `f_status_quo` is NaN if it is not known.
    """

    model: PerRecruit
    recruited: PerRecruit
    indices: list[Index]
    f_status_quo: float
    columns: dict[str, Array]


def require_schedules(stock: Stock) -> AgeRange:
    """The stock's ages, once it is clear that it has what per-recruit values need."""
    if stock.file.length_model is None:
        if stock.at_length and not stock.at_age:
            raise stock.lacks(
                "the length_model section",
                """
                length_model:
                  m: 0.4
                  growth: {linf: 130, k: 0.164, beta: 20}
                  recruits: {length: 4, sd: 2}
                """,
            )
        needed = [name for name in ("f", "m") if not is_given(stock, name)]
    else:
        needed = [] if is_given(stock, "selectivity") else ["selectivity"]
    if needed := needed + missing_inputs(stock, "SSB"):
        raise needs_quantities(stock, needed)
    ages = stock.ages
    if ages is None or ages.fbar is None:
        raise stock.lacks(
            "ages.fbar, the ages over which F is averaged",
            "ages: {first: 1, last: 10, plus_group: true, fbar: [2, 6]}",
        )
    return ages


def has_plus_group(stock: Stock, notes: Notes) -> bool:
    ages = require_schedules(stock)
    if stock.file.ages and stock.file.ages.plus_group is None:
        notes.warn(stock.document.problem("ages.plus_group", "is not given, and is taken to be true."))
    return ages.plus_group


def recruit_age(stock: Stock) -> int | None:
    """The age at which the stock-recruit series counts fish, if anything says so."""
    declared = stock.file.stock_recruit.recruit_age
    stated = stock.series.recruit_age if stock.series else None
    first = stock.file.ages.first if stock.file.ages else None
    return next((age for age in (declared, stated, first) if age is not None), None)


def recruitment_lag(stock: Stock) -> int:
    """The years from spawning to the recruit age."""
    lag = stock.file.stock_recruit.lag
    return (recruit_age(stock) or 0) if lag is None else lag


def ages_before_recruitment(stock: Stock, notes: Notes) -> int:
    ages, age = require_schedules(stock), recruit_age(stock) or 0
    if not ages.first <= age <= ages.last or (stock.file.length_model and age != ages.first):
        within = f"{ages.first}" if stock.file.length_model else f"within {ages.first} to {ages.last}"
        raise stock.error(
            "stock_recruit.recruit_age",
            f"is {age}, but survival from that age is not known. Give recruits at an age that is {within}.",
        )
    if age > ages.first:
        notes.method(
            f"Recruits are counted at age {age}, so values that use them are per recruit of that age, "
            "and leave out the catch and spawning of younger fish."
        )
    return age - ages.first


def require_ages(stock: Stock, command: str) -> AtAgeTable:
    """The at-age quantities, for a command that has no length-based form."""
    if stock.file.length_model or (stock.at_length and not stock.at_age):
        raise MissingInput(
            f"{stock.document.source}: {command} is not supported for a length-based stock. "
            "Describe the stock by age, in at_age, or use brp."
        )
    require_schedules(stock)
    assert stock.at_age is not None
    return stock.at_age


def schedules(stock: Stock, indices: list[Index], notes: Notes) -> Schedules:
    skipped, plus_group = ages_before_recruitment(stock, notes), has_plus_group(stock, notes)
    if "yield_" not in stock.file.settings.model_fields_set:
        notes.default("settings.yield: landings")
    if stock.file.length_model:
        by_length, columns = length_model(stock, indices, plus_group, notes)
        return Schedules(by_length, by_length, indices, stock.file.length_model.f_status_quo or np.nan, columns)
    assert stock.at_age is not None
    window = AveragingYears.of(stock, stock.at_age, notes)
    model = age_model(window, indices, plus_group)
    columns = {
        "age": stock.at_age.classes,
        "selectivity": model.selectivity,
        "m": model.m,
        "yield_per_fish_caught": model.yield_per_catch / biomass_scale(stock.file.units),
        "f_before_spawning": model.f_before_spawning,
        "m_before_spawning": model.m_before_spawning,
    } | {f"{index.name}_per_fish": row / index.scale for index, row in zip(indices, model.output, strict=True)}
    return Schedules(model, model.without_youngest(skipped), indices, float(window.fbar().mean()), columns)


def age_model(window: AveragingYears, indices: list[Index], plus_group: bool) -> AgeModel:
    stock = window.stock
    selectivity = window.selectivity()[0]
    output = np.array([window.output(index)[0] * index.scale for index in indices])
    share, weight = window.yield_factors()
    spawns = output.sum(axis=0) > 0
    model = AgeModel(
        selectivity,
        window.values("m")[0],
        (share * weight)[0] * biomass_scale(stock.file.units),
        output,
        window.values("f_before_spawning", spawns)[0],
        window.values("m_before_spawning", spawns)[0],
        plus_group,
    )
    if plus_group and model.m[-1] < 1e-4:
        raise stock.error("at_age.m", "is zero in the plus group, so unfished stock would grow for ever. Raise it.")
    for index, unfished in zip(indices, model.at(np.zeros(())).spawning, strict=True):
        if unfished == 0:
            raise stock.error("at_age", f"gives no {index.name} at any age. Check {' and '.join(index.factors)}.")
    return model
