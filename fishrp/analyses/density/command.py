"""`density`: how weight and maturity respond to abundance, and the reference points with and without that."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from fishrp.analyses.density.cohorts import add_cohorts
from fishrp.analyses.density.evidence import add_slope_rows, evidence_tables
from fishrp.analyses.density.options import Options
from fishrp.analyses.density.per_recruit import add_range_rows, responsive_model
from fishrp.analyses.density.points import CONSTANT, DEPENDENT, Case
from fishrp.analyses.shared.curve_choice import ChosenCurve, choose_curves
from fishrp.analyses.shared.density import DensityDependence, density_dependence, maturity_name, require_density
from fishrp.analyses.shared.equilibrium_rows import MAIN_POINTS
from fishrp.analyses.shared.fit_rows import models_table
from fishrp.analyses.shared.per_recruit import f_values, per_recruit_inputs
from fishrp.analyses.shared.reporting import Spread, axis_labels, stack
from fishrp.errors import MissingInput
from fishrp.inputs.age_schedule import AgeSchedule
from fishrp.inputs.averaging_years import AveragingYears
from fishrp.inputs.requirements import require_schedules
from fishrp.inputs.schedules import ages_before_recruitment
from fishrp.models.per_recruit.f_points import spr_at
from fishrp.result import Notes, Presentation, Result, Summary
from fishrp.stock.stock import Stock

_SLOPES = ("weight_slope", "weight_slope_P", "maturity_slope", "maturity_slope_P")
_PER_RECRUIT = ("SPR0", "F0.1", "F35%", "F40%")
_COHORTS = ("cohort_SPR_fished", "cohort_SPR0", "cohort_F35%", "cohort_F40%")


@dataclass(frozen=True)
class Inputs:
    """Without F and M there is no `schedule`. If there are no `curves`, `why_no_points` gives the reason."""

    years: AveragingYears
    dependence: DensityDependence
    schedule: AgeSchedule | None
    curves: list[ChosenCurve]
    why_no_points: str = "no stock-recruit curve is fitted; --refit fits them"
    missing: MissingInput | None = None


def gather(stock: Stock, options: Options, notes: Notes) -> Inputs:
    years = AveragingYears.of(stock, require_density(stock, "density"), notes)
    dependence = density_dependence(years, effect=options.effect, all_slopes=options.all_slopes)
    if options.at_f:
        notes.warn("--at-f is for a length model, and does nothing here.")
    try:
        require_schedules(stock)
    except MissingInput as missing:
        return Inputs(years, dependence, None, [], f"it needs {missing.need}", missing)
    inputs = per_recruit_inputs(stock, options.index, notes)
    curves = choose_curves(stock, inputs, options, notes)
    return Inputs(years, dependence, years.schedule(inputs.schedules.indices), curves)


def run(stock: Stock, options: Options) -> Result:
    notes, summary = stock.notes.copy(), Summary(stock.id)
    inputs = gather(stock, options, notes)
    dependence, schedule = inputs.dependence, inputs.schedule
    if inputs.missing:
        notes.warn(f"Only the slopes are given, because reference points need more. {inputs.missing}")
    add_slope_rows(stock, dependence, summary)
    tables = evidence_tables(dependence)
    if schedule is not None and inputs.curves:
        tables |= _add_points(stock, inputs, schedule, options, summary, notes)
    else:
        for scenario in (CONSTANT, DEPENDENT):
            for name in MAIN_POINTS:
                summary.within(scenario=scenario).add(name, np.nan, undefined=inputs.why_no_points)
    if schedule is not None:
        add_range_rows(schedule, dependence, options.percent, summary)
        tables |= add_cohorts(stock, inputs.years, summary)

    opening = dependence.verdicts()
    if inputs.curves and not dependence.response.acts:
        opening.append("With no slope applied, the density-dependent points equal the constant ones.")
    axes = axis_labels(stock, [stock.recipes["SSB"], *(schedule.indices if schedule else ())])
    presentation = Presentation(
        headline=[*_SLOPES, *MAIN_POINTS, *_PER_RECRUIT, *(f"F{percent:g}%" for percent in options.percent), *_COHORTS],
        brief=["weight_slope", "maturity_slope", "Fmsy", "Bmsy"],
        opening=opening,
        axes=axes | {"density": f"Density, on a log scale ({stock.units.biomass})"},
        names={"effect": dependence.effect},
    )
    return stock.result("density", {"summary": summary.table()} | tables, notes, presentation)


def _add_points(
    stock: Stock, inputs: Inputs, schedule: AgeSchedule, options: Options, summary: Summary, notes: Notes
) -> dict[str, pd.DataFrame]:
    """Add both scenarios' points on each curve to the summary, and give the tables behind them."""
    cases, spread, fit_options = [], Spread(), options
    slopes_are_drawn = any(slope.is_uncertain for slope in inputs.dependence.slopes) and options.uncertainty != "none"
    if slopes_are_drawn:
        # --draws then has a use even beside a given curve, which would call it idle.
        fit_options = replace(options, typed=options.typed - {"draws"})
    for curve in inputs.curves:
        model = responsive_model(schedule, curve.index, inputs.dependence, ages_before_recruitment(stock, notes))
        estimate = curve.estimate(stock, float(spr_at(model.at_reference, 0, 0.0)), fit_options, notes)
        cases.append(Case(estimate, model, inputs.dependence, options))
        cases[-1].add_rows(stock, summary, spread, notes)
        if inputs.dependence.weight.applied and not model.weight_power:
            notes.method(f"{curve.index.name} is not made from weights at age, so the weight slope leaves it alone.")
        if inputs.dependence.maturity.applied and maturity_name(curve.index) not in schedule.factors[curve.index.name]:
            notes.warn(f"{curve.index.name} is not made from maturity at age, so the maturity slope leaves it alone.")
    if slopes_are_drawn:
        notes.method("Density-dependent intervals pair each draw of a curve with a draw of the slopes.")
    f = f_values(options.f_grid, summary)
    return {
        "equilibrium": stack(block for case in cases for block in case.equilibrium_blocks(f)),
        "models": models_table(stock, [case.estimate for case in cases], options),
        **spread.tables(),
    }
