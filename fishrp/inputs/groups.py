"""The per-recruit model of a stock that has several groups, or a bycatch that does not scale with effort."""

from dataclasses import dataclass, replace

import numpy as np

from fishrp.inputs.averaging_years import AveragingYears
from fishrp.inputs.requirements import LOWEST_M, require_schedules
from fishrp.inputs.years import USUAL_YEARS
from fishrp.models import Reals
from fishrp.models.per_recruit.by_age import AgeModel
from fishrp.models.per_recruit.by_group import GroupModel
from fishrp.result import Notes
from fishrp.stock.indices import Index
from fishrp.stock.stock import Group, Stock
from fishrp.stock.units import biomass_scale


@dataclass(frozen=True)
class _GroupMeans:
    """One group's averaged schedules. The selectivity of `model` is its directed F at the present effort."""

    model: AgeModel
    bycatch_f: Reals
    yield_per_bycatch: Reals


def groups_of(stock: Stock) -> tuple[Group, ...]:
    """An ordinary stock is its own single group."""
    return stock.groups or (Group("", 1.0, stock),)


def group_model(stock: Stock, indices: list[Index], notes: Notes, usual_years: int = USUAL_YEARS) -> GroupModel:
    """An effort of 1 is the fishing of the selectivity years. Units are those of `Schedules`."""
    ages, groups = require_schedules(stock), groups_of(stock)
    means = [_group_means(group.stock, indices, notes, usual_years) for group in groups]

    def by_group(name: str) -> Reals:
        return np.stack([getattr(each.model, name) for each in means], axis=-1)

    model = GroupModel(
        shares=np.array([group.share for group in groups]),
        selectivity=by_group("selectivity"),
        m=by_group("m"),
        yield_per_catch=by_group("yield_per_catch"),
        output=by_group("output"),
        f_before_spawning=by_group("f_before_spawning"),
        m_before_spawning=by_group("m_before_spawning"),
        bycatch_f=np.column_stack([each.bycatch_f for each in means]),
        yield_per_bycatch=np.column_stack([each.yield_per_bycatch for each in means]),
        plus_group=ages.plus_group,
        fbar=ages.fbar_columns,
    )
    _refuse_unworkable(stock, model, indices)
    _note_methods(stock, model, notes)
    return model


def group_years(group: Stock, notes: Notes, usual_years: int) -> AveragingYears:
    """One group's averaging years. Its selectivity is relative to the mean F of all the groups."""
    return AveragingYears.of(group, group.tables[0], notes, usual_years)


def _group_means(stock: Stock, indices: list[Index], notes: Notes, usual_years: int) -> _GroupMeans:
    table, years = stock.tables[0], group_years(stock, notes, usual_years)
    schedule = years.schedule(indices)
    total_f = schedule.selectivity * schedule.fbar
    bycatch_f = yield_per_bycatch = np.zeros(len(table.classes))
    if "bycatch_f" in stock.given:
        bycatch_f = years.values("bycatch_f")[0]
        if "bycatch_weight" in stock.given:
            yield_per_bycatch = years.values("bycatch_weight", bycatch_f > 0)[0] * biomass_scale(stock.units)
    # Averaging the pattern and the level of F apart can leave a hair less than the bycatch.
    excess = bycatch_f > total_f + 0.05 * bycatch_f.max()
    if excess.any():
        raise stock.error(
            "at_age.bycatch_f",
            f"is above f at age {table.classes[excess][0]:g}. It is a part of f, so add it to f as well.",
        )
    directed = replace(schedule.model(), selectivity=np.maximum(total_f - bycatch_f, 0.0))
    return _GroupMeans(directed, bycatch_f, yield_per_bycatch)


def _refuse_unworkable(stock: Stock, model: GroupModel, indices: list[Index]) -> None:
    if model.plus_group and model.m[-1].min() < LOWEST_M:
        raise stock.error("at_age.m", "is zero in a plus group, so unfished stock would grow for ever. Raise it.")
    if model.selectivity[model.fbar].max() < 1e-9:
        raise stock.error("at_age.f", "leaves no directed fishing at the fbar ages. Choose other ages in ages.fbar.")
    for index, output in zip(indices, model.output, strict=True):
        if not output.any():
            raise stock.error("at_age", f"gives no {index.name} in any group. Check {' and '.join(index.factors)}.")


def _note_methods(stock: Stock, model: GroupModel, notes: Notes) -> None:
    if len(stock.groups) > 1 and model.is_pooled:
        notes.method(f"Mean F is that of the {len(stock.groups)} groups pooled, and one effort scales them all.")
    elif len(stock.groups) > 1:
        notes.warn(
            "One group is all but unfished, so the F of the pooled fish does not rise with effort. Mean F in the "
            "reference points is the groups' own, weighted by their shares of the recruits, and is above the yearly "
            "mean F of the pooled stock."
        )
    if model.bycatch_f.any():
        counted = "counts as yield" if model.yield_per_bycatch.any() else "adds no yield"
        notes.method(
            f"A bycatch with a mean F of {model.lowest_f:.3g} stays the same at every effort, and {counted}. "
            "Every F includes it; the unfished stock is without it."
        )


def group_columns(stock: Stock, model: GroupModel, indices: list[Index]) -> dict[str, Reals]:
    """The averaged inputs, with a row for each group and age. Selectivity is per unit of today's directed mean F."""
    groups, ages = groups_of(stock), stock.tables[0].classes
    directed_f = model.present_f - model.lowest_f
    by_age_and_group = {
        "selectivity": model.selectivity / (directed_f or 1.0),
        "m": model.m,
        "yield_per_fish_caught": model.yield_per_catch / biomass_scale(stock.units),
        "f_before_spawning": model.f_before_spawning,
        "m_before_spawning": model.m_before_spawning,
        "bycatch_f": model.bycatch_f,
    }
    for index, output in zip(indices, model.output, strict=True):
        by_age_and_group[f"{index.name}_per_fish"] = output / index.scale
    columns = {
        "group": np.repeat([group.name for group in groups], len(ages)),
        "recruit_share": np.repeat(model.shares, len(ages)),
        "age": np.tile(ages, len(groups)),
    }
    return columns | {name: values.T.ravel() for name, values in by_age_and_group.items()}
