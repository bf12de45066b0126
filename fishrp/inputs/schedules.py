"""A stock's per-recruit model, by age or by length, in the stock's units."""

from dataclasses import dataclass

import numpy as np

from fishrp.inputs.averaging_years import AveragingYears
from fishrp.inputs.groups import group_columns, group_model
from fishrp.inputs.length_based import length_model
from fishrp.inputs.requirements import LOWEST_M, needs_group_model, require_ages, require_schedules
from fishrp.models import Reals
from fishrp.models.per_recruit.by_age import AgeModel, PerRecruit
from fishrp.models.per_recruit.by_group import GroupModel
from fishrp.models.per_recruit.by_length import LengthModel
from fishrp.result import Notes
from fishrp.stock.indices import Index
from fishrp.stock.stock import Stock
from fishrp.stock.units import biomass_scale

# Of the spawning output. A maturity curve leaves a trace of spawners at every age.
_NEGLIGIBLE_SHARE = 0.01


@dataclass(frozen=True)
class Schedules:
    """Per unit of numbers, `model` gives yield in the biomass unit and each index in its own unit.

    `model` counts from the first age, and `recruited` from the age of the stock-recruit series.
    `columns` shows the averaged inputs. `f_status_quo` is NaN if it is not known.
    `doubt` is why equilibria of `recruited` are weak, or empty.
    """

    model: AgeModel | GroupModel | LengthModel
    recruited: PerRecruit
    indices: list[Index]
    f_status_quo: float
    columns: dict[str, Reals]
    doubt: str = ""


def schedules(stock: Stock, indices: list[Index], notes: Notes) -> Schedules:
    skipped = ages_before_recruitment(stock, notes)
    stock.list_default("ages.plus_group", notes)
    stock.list_default("settings.yield", notes)
    if stock.length_model:
        by_length, columns = length_model(stock, stock.length_model, indices, notes)
        return Schedules(by_length, by_length, indices, stock.length_model.f_status_quo or np.nan, columns)
    if needs_group_model(stock):
        groups = group_model(stock, indices, notes)
        columns = group_columns(stock, groups, indices)
        doubt = young_spawners_doubt(stock, groups, skipped, notes)
        return Schedules(groups, groups.without_youngest(skipped), indices, groups.present_f, columns, doubt)
    years = AveragingYears.of(stock, require_ages(stock, "this"), notes)
    model = age_model(years, indices)
    columns = {
        "age": years.table.classes,
        "selectivity": model.selectivity,
        "m": model.m,
        "yield_per_fish_caught": model.yield_per_catch / biomass_scale(stock.units),
        "f_before_spawning": model.f_before_spawning,
        "m_before_spawning": model.m_before_spawning,
    }
    for index, output in zip(indices, model.output, strict=True):
        columns[f"{index.name}_per_fish"] = output / index.scale
    doubt = young_spawners_doubt(stock, model, skipped, notes)
    return Schedules(model, model.without_youngest(skipped), indices, model.present_f, columns, doubt)


def young_spawners_doubt(stock: Stock, model: AgeModel | GroupModel, skipped: int, notes: Notes) -> str:
    """Fish below the recruit age that spawn and are fished have a fate that the stock-recruit curve hides."""
    if not model.selectivity[:skipped].any():
        return ""
    present_f = model.present_f
    output = model.output_at_age(present_f)
    if (output[:, :skipped].sum(axis=1) <= _NEGLIGIBLE_SHARE * output.sum(axis=1)).all():
        return ""
    warn_of_young_spawners(stock, notes)
    return "fish younger than the recruits both spawn and are fished"


def warn_of_young_spawners(stock: Stock, notes: Notes) -> None:
    notes.warn(
        f"{stock.document.source}: fish younger than the recruits (age {stock.recruitment.age}) both spawn and are "
        "fished. Their spawning output is held at its present size per recruit, whatever the F. Count the recruits "
        "at a younger age if you can."
    )


def age_model(years: AveragingYears, indices: list[Index]) -> AgeModel:
    """The model of these years' means, once it is clear that it is workable."""
    model = years.schedule(indices).model()
    refuse_unworkable(years.stock, model, indices)
    return model


def refuse_unworkable(stock: Stock, model: AgeModel, indices: list[Index]) -> None:
    """An unfished recruit must have an output of each index that is finite, and above zero."""
    if model.plus_group and model.m[-1] < LOWEST_M:
        raise stock.error("at_age.m", "is zero in the plus group, so unfished stock would grow for ever. Raise it.")
    for index, unfished in zip(indices, model.at(np.zeros(())).spawning, strict=True):
        if unfished == 0:
            raise stock.error("at_age", f"gives no {index.name} at any age. Check {' and '.join(index.factors)}.")


def has_plus_group(stock: Stock, notes: Notes) -> bool:
    ages = require_schedules(stock)
    stock.list_default("ages.plus_group", notes)
    return ages.plus_group


def ages_before_recruitment(stock: Stock, notes: Notes) -> int:
    ages, age = require_schedules(stock), stock.recruitment.age or 0
    if not ages.first <= age <= ages.last or (stock.length_model and age != ages.first):
        within = f"{ages.first}" if stock.length_model else f"within {ages.first} to {ages.last}"
        raise stock.error(
            "stock_recruit.recruit_age",
            f"is {age}, but survival from that age is not known. Give recruits at an age that is {within}.",
        )
    if age > ages.first:
        notes.method(
            f"Recruits are counted at age {age}, so values that use them are per recruit of that age, "
            "and leave out the catch of younger fish. Any spawning by younger fish counts, as it does in the series."
        )
    return age - ages.first
