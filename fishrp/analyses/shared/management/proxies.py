"""Stand-ins for MSY: the stock at each Fx% under mean recruitment, and the F that leaves a share of B0."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from fishrp.analyses.shared.equilibrium_rows import in_blocks
from fishrp.analyses.shared.estimates import Estimate, series_mismatch
from fishrp.analyses.shared.fit_rows import GIVEN, NO_LIMIT, NOT_VIABLE
from fishrp.analyses.shared.per_recruit import BEYOND_LIMIT, PerRecruitInputs
from fishrp.analyses.shared.reporting import Spread, recruit_unit
from fishrp.analyses.shared.weak import below_bycatch, far_f, far_stock_size, few_years
from fishrp.errors import InputError, spans
from fishrp.inputs.history import History
from fishrp.inputs.schedules import Schedules
from fishrp.inputs.years import in_years, warn_if_meant_as_range, years_outside
from fishrp.models import Integers, Reals
from fishrp.models.per_recruit.f_points import f_at_spr, spr_at
from fishrp.models.recruitment.curve import Curve
from fishrp.models.recruitment.equilibrium import depletion_point, state_at
from fishrp.result import PER_YEAR, Notes, Summary, join_notes
from fishrp.stock.schema.base import YearSpan
from fishrp.stock.stock import Stock

USUAL_DEPLETION = 40.0
_NO_RECRUITS = "there is no series of recruits, and management.recruits is not given"


class MeanRecruits(NamedTuple):
    """NaN if it is not known."""

    value: float
    basis: str = ""
    weak: str = ""


def mean_recruits(stock: Stock, history: History, years: list[int] | YearSpan | None, notes: Notes) -> MeanRecruits:
    """The arithmetic mean over the year classes of the option, or of the stock file, or that the fits use."""
    management = stock.management
    if years is None and management.recruits is not None:
        return MeanRecruits(management.recruits, "declared in the stock file")
    recruits = history.observed("recruits")
    known = np.isfinite(recruits)
    choice = management.recruitment_years if years is None else years
    if choice is None:
        chosen = known & history.chosen() if known.any() else known
    else:
        warn_if_meant_as_range(stock, "management.recruitment_years", management.recruitment_years, notes)
        chosen = np.isin(history.years, history.years[known][in_years(history.years[known], choice)])
        problem = _years_problem(choice, history.years[known])
        if problem and years is None:
            raise stock.error("management.recruitment_years", problem)
        if problem:
            raise InputError(f"{stock.document.source}: --recruitment-years {problem}")
    if not chosen.any():
        return MeanRecruits(np.nan)
    basis = f"the mean of the year classes {spans(history.years[chosen])}"
    return MeanRecruits(float(recruits[chosen].mean()), basis, few_years(int(chosen.sum())))


def _years_problem(choice: list[int] | YearSpan, known: Integers) -> str:
    if not len(known):
        return "needs a series of recruits, and there is none. Leave it out, and give management.recruits."
    outside = years_outside(choice, known)
    if not outside:
        return ""
    if isinstance(choice, YearSpan) and choice.last is not None:
        return f"asks for {choice.last} year classes, but only {len(known)} are known. Ask for fewer."
    return f"asks for {outside}, but the known year classes are {spans(known)}. Choose among those."


def add_mean_recruitment_rows(
    stock: Stock, inputs: PerRecruitInputs, recruits: MeanRecruits, percents: list[float], summary: Summary
) -> None:
    """The stock and the yield at each Fx% if recruitment stays at its mean. No curve is needed."""
    summary.add(
        "mean_recruits",
        recruits.value,
        recruit_unit(stock),
        note=recruits.basis,
        weak=recruits.weak,
        undefined=_NO_RECRUITS,
    )
    schedules = inputs.schedules
    for position, index in enumerate(schedules.indices):
        rows = summary.within(index=index.name)
        observed: Reals = np.zeros(0)
        mismatch = ""
        if index.name in inputs.pairs:
            pairs, spr0 = inputs.pairs[index.name], float(spr_at(schedules.recruited, position, 0.0))
            observed, mismatch = pairs.spawners, series_mismatch(inputs.history, index, pairs, spr0)
        targets = spr_at(schedules.model, position, 0.0) * np.array(percents) / 100
        f = f_at_spr(schedules.model, position, targets)
        per_recruit = schedules.recruited.at(np.where(np.isfinite(f), f, 0.0))
        scale = np.where(np.isfinite(f), recruits.value, np.nan)
        sizes, yields = scale * per_recruit.spawning[position], scale * per_recruit.yields
        for percent, point_f, size, caught in zip(percents, f, sizes, yields, strict=True):
            point = f"F{percent:g}%"
            weak = join_notes(
                recruits.weak,
                schedules.doubt,
                mismatch or far_stock_size(f"B_{point}", size, observed, index.name),
                below_bycatch(point, point_f, schedules.model.lowest_f),
            )
            undefined = _NO_RECRUITS if np.isnan(recruits.value) else f"{point} is undefined"
            note = "under mean_recruits" if np.isfinite(size) else ""
            rows.add(f"B_{point}", size, index.unit, note=note, weak=weak, undefined=undefined)
            rows.add(f"yield_{point}", caught, stock.units.biomass, note=note, weak=weak, undefined=undefined)


def add_depletion_rows(
    stock: Stock, schedules: Schedules, estimate: Estimate, percents: Iterable[float], summary: Summary, spread: Spread
) -> None:
    """The F that leaves each share of B0 on one curve, and its yield."""
    position, rows = schedules.indices.index(estimate.index), estimate.rows_of(summary)
    unfished = float(np.median(estimate.central_draws.equilibrium(spr_at(schedules.recruited, position, 0.0))))
    note = "" if estimate.best else GIVEN
    for percent in percents:
        name = f"{percent:g}%B0"
        best_f, best_yield = _depletion_points(schedules, position, estimate.curve, percent)
        drawn_f = drawn_yield = None
        if estimate.draws:
            drawn_f, drawn_yield = _depletion_points(schedules, position, estimate.draws, percent)
        f, caught = estimate.central(best_f, drawn_f), estimate.central(best_yield, drawn_yield)
        if f == -np.inf:
            undefined = NOT_VIABLE
        elif f == np.inf:
            undefined = f"the stock stays above {percent:g}% of B0 until it collapses, or up to {BEYOND_LIMIT}"
        else:
            undefined = NO_LIMIT
        highest_f = estimate.sample.highest_f if estimate.sample else np.inf
        far_size = "" if estimate.central_draws.unbounded()[0] else estimate.far_stock_size("B0", unfished)
        weak = join_notes(
            estimate.weak_at_equilibrium,
            far_size or far_f(f"F_{name}", f, highest_f),
            below_bycatch(f"F_{name}", f, schedules.model.lowest_f),
        )
        spread.add(rows, f"F_{name}", f, drawn_f, PER_YEAR, note=note, weak=weak, undefined=undefined)
        spread.add(
            rows, f"yield_{name}", caught, drawn_yield, stock.units.biomass, note=note, weak=weak, undefined=undefined
        )


def _depletion_points(schedules: Schedules, index_position: int, curve: Curve, percent: float) -> Reals:
    """F and yield as (2, draws)."""
    blocks = [depletion_point(schedules.recruited, index_position, part, percent / 100) for part in in_blocks(curve)]
    return np.concatenate(blocks, axis=1)


def add_rows_at_spr(
    stock: Stock, schedules: Schedules, estimate: Estimate, percents: Iterable[float], summary: Summary, spread: Spread
) -> None:
    """The stock and the yield at each Fx% when recruitment follows one curve."""
    position, rows = schedules.indices.index(estimate.index), estimate.rows_of(summary)
    note = "" if estimate.best else GIVEN
    for percent in percents:
        point = f"F{percent:g}%"
        f = f_at_spr(schedules.model, position, spr_at(schedules.model, position, 0.0) * np.array([percent / 100]))
        best = state_at(schedules.recruited, position, estimate.curve, f)
        drawn = state_at(schedules.recruited, position, estimate.draws, f) if estimate.draws else (None, None)
        size, caught = estimate.central(best[0], drawn[0]), estimate.central(best[1], drawn[1])
        if not np.isfinite(f[0]):
            undefined = f"{point} is undefined"
        elif size == np.inf:
            undefined = NO_LIMIT
        else:
            undefined = f"on this curve the stock collapses at {point}"
        weak = join_notes(
            estimate.weak_at_equilibrium,
            estimate.far_stock_size(f"Beq_{point}", size),
            below_bycatch(point, f[0], schedules.model.lowest_f),
        )
        spread.add(rows, f"Beq_{point}", size, drawn[0], estimate.index.unit, note=note, weak=weak, undefined=undefined)
        spread.add(
            rows, f"yieldeq_{point}", caught, drawn[1], stock.units.biomass, note=note, weak=weak, undefined=undefined
        )
