"""Every point that `brp` computes, and so every point of which a declared one can be a multiple."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from fishrp.analyses.shared.common_options import ManagementOptions
from fishrp.analyses.shared.curve_choice import ChosenCurve, choose_curves
from fishrp.analyses.shared.equilibrium_rows import add_equilibrium_rows, equilibrium_points
from fishrp.analyses.shared.estimates import Estimate
from fishrp.analyses.shared.fit_rows import add_curve_rows, add_model_choice
from fishrp.analyses.shared.management.proxies import (
    USUAL_DEPLETION,
    MeanRecruits,
    add_depletion_rows,
    add_mean_recruitment_rows,
    add_rows_at_spr,
    mean_recruits,
)
from fishrp.analyses.shared.per_recruit import (
    USUAL_PERCENTS,
    PerRecruitInputs,
    add_per_recruit_points,
    per_recruit_inputs,
)
from fishrp.analyses.shared.reporting import Spread
from fishrp.inputs.requirements import require_schedules
from fishrp.inputs.schedules import Schedules
from fishrp.models import Reals
from fishrp.models.per_recruit.f_points import spr_at
from fishrp.models.per_recruit.generation_time import generation_time
from fishrp.result import Notes, Summary
from fishrp.stock.stock import Stock


@dataclass(frozen=True)
class PointInputs:
    per_recruit: PerRecruitInputs
    curves: list[ChosenCurve]
    recruits: MeanRecruits


@dataclass(frozen=True)
class ComputedPoints:
    """`drawn` holds, for each estimate, its points in each draw; `tables` are those of the per-recruit points."""

    summary: Summary
    spread: Spread
    estimates: list[Estimate]
    drawn: list[dict[str, Reals]]
    tables: dict[str, pd.DataFrame]


def point_inputs(stock: Stock, options: ManagementOptions, notes: Notes, *, on_curves: bool = True) -> PointInputs:
    inputs = per_recruit_inputs(stock, options.index, notes)
    recruits = mean_recruits(stock, inputs.history, options.recruitment_years, notes)
    # A user who states the mean recruitment may want only the points that need no curve.
    stated = options.recruitment_years or stock.management.recruitment_years or stock.management.recruits
    curves = choose_curves(stock, inputs, options, notes, required=not stated) if on_curves else []
    if options.depletion and not curves:
        notes.warn("--depletion does nothing without a stock-recruit curve.")
    return PointInputs(inputs, curves, recruits)


def spr_percents(stock: Stock, options: ManagementOptions) -> list[float]:
    """Each x of the Fx% that the options or the stock file ask for."""
    declared = [point.spr_percent for point in stock.management.multiples() if point.spr_percent]
    return list(dict.fromkeys([*options.percent, *declared]))


def depletion_percents(stock: Stock, options: ManagementOptions) -> list[float]:
    declared = [point.depletion_percent for point in stock.management.multiples() if point.depletion_percent]
    return sorted({USUAL_DEPLETION, *options.depletion, *declared})


def compute_points(stock: Stock, inputs: PointInputs, options: ManagementOptions, notes: Notes) -> ComputedPoints:
    summary, spread, schedules = Summary(stock.id), Spread(), inputs.per_recruit.schedules
    percents = spr_percents(stock, options)
    tables = add_per_recruit_points(stock, inputs.per_recruit, summary, percents=percents, at_f=options.at_f)
    _add_lowest_spawners(inputs, summary)
    _add_generation_times(stock, schedules, summary)
    all_percents = sorted({*USUAL_PERCENTS, *percents})
    add_mean_recruitment_rows(stock, inputs.per_recruit, inputs.recruits, all_percents, summary)
    estimates, drawn_points = [], []
    for curve in inputs.curves:
        position = schedules.indices.index(curve.index)
        spr0 = float(spr_at(schedules.recruited, position, 0.0))
        estimate = curve.estimate(stock, spr0, options, notes)
        drawn = equilibrium_points(schedules, position, estimate, estimate.draws) if estimate.draws else {}
        add_equilibrium_rows(stock, schedules, position, estimate, drawn, summary, spread)
        add_depletion_rows(stock, schedules, estimate, depletion_percents(stock, options), summary, spread)
        add_rows_at_spr(stock, schedules, estimate, percents, summary, spread)
        add_curve_rows(stock, estimate, spr0, options, summary, spread)
        estimates.append(estimate)
        drawn_points.append(drawn)
    add_model_choice(estimates, summary)
    return ComputedPoints(summary=summary, spread=spread, estimates=estimates, drawn=drawn_points, tables=tables)


def _add_lowest_spawners(inputs: PointInputs, summary: Summary) -> None:
    for index in inputs.per_recruit.schedules.indices:
        curves = [curve for curve in inputs.curves if curve.index == index]
        lowest = {curve.sample.scenario: curve.sample.lowest for curve in curves if curve.sample}
        if not lowest:
            observed = index.name in inputs.per_recruit.pairs
            lowest[""] = inputs.per_recruit.history.lowest(index.name) if observed else np.nan
        for scenario, value in lowest.items():
            rows = summary.within(scenario=scenario, index=index.name)
            rows.add("Bloss", value, index.unit, undefined="there is no observed series")


def _add_generation_times(stock: Stock, schedules: Schedules, summary: Summary) -> None:
    first_age = require_schedules(stock).first
    for position, index in enumerate(schedules.indices):
        years = generation_time(schedules.model, position, first_age)
        summary.within(index=index.name).add("generation_time", years, "years", note="the mean age of unfished parents")
