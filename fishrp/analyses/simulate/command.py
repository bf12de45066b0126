"""`simulate`: reference points as ranges, in a population whose reproduction depends on its abundance."""

from dataclasses import replace

import numpy as np
import pandas as pd

from fishrp import limits
from fishrp.analyses.shared.f_grid import FGrid
from fishrp.analyses.shared.per_recruit import REPLACEMENT_LEVELS
from fishrp.analyses.shared.reporting import axis_labels, pairs_block, stack
from fishrp.analyses.simulate.options import Options
from fishrp.analyses.simulate.population import SimulatedStock, simulated_stock
from fishrp.analyses.simulate.regulation import Regulation, regulation
from fishrp.analyses.simulate.rows import Reading, add_classical, add_scenario
from fishrp.analyses.simulate.runs import calibrated, digest, sensitivity
from fishrp.analyses.simulate.tables import classical_table, levels_table, parameter_sets_table, trajectories_table
from fishrp.errors import InputError
from fishrp.inputs.requirements import require_schedules
from fishrp.models import Reals
from fishrp.models.simulation.run_digest import QUANTILES, Digest
from fishrp.models.simulation.self_regenerating import BURN_IN, YEARS
from fishrp.result import Notes, Presentation, Result, Summary
from fishrp.stock.stock import Stock

_STATE = ["q", "mean_level", "cohort_slope", "replacement_ratio_1", "replacement_ratio_2", "replacement_ratio_3"]


def gather(stock: Stock, options: Options, notes: Notes) -> tuple[SimulatedStock, Reals]:
    inputs = simulated_stock(stock, options.scenario, notes, solves_q=options.solves_q)
    multipliers = (options.f_grid or FGrid(start=0, stop=inputs.section.largest_multiplier, step=0.1)).values()
    if multipliers[0] != 0 or 1 not in multipliers:
        raise InputError("--f-grid gives multipliers of the present F, and must hold 0 and 1, as 0:2:0.1 does.")
    runs_per_draw = len(inputs.scenarios) * len(multipliers)
    if runs_per_draw * options.draws > limits.SIMULATED_RUNS or runs_per_draw > limits.SIMULATED_RUNS / 100:
        raise InputError(
            f"Scenarios x F values x draws pass the limit of {limits.SIMULATED_RUNS} runs, or a hundredth of that "
            "for each draw. Lower one of them."
        )
    return inputs, multipliers


def run(stock: Stock, options: Options) -> Result:
    notes, summary = stock.notes.copy(), Summary(stock.id)
    inputs, multipliers = gather(stock, options, notes)
    if options.solves_q:
        inputs = _calibrated(inputs, options, summary, notes)
    percents = sorted({inputs.section.percent, *options.percent})
    reading = Reading(stock, inputs, multipliers, percents=percents, round_to_grid=options.round_to_grid)
    sets = [scenario.parameters for scenario in inputs.scenarios]
    all_runs = digest(inputs.population, sets, multipliers, draws=options.draws, seed=options.seed, jobs=options.jobs)

    spreads, curves, bounded = [], [], []
    for position, scenario in enumerate(inputs.scenarios):
        runs = all_runs.of_set(position)
        state = regulation(inputs.population, scenario, runs)
        spreads += add_scenario(reading, scenario, runs, state, summary)
        for warning in _warnings(inputs, runs, state, options):
            notes.warn(
                f"In the scenario {scenario.name}, {warning}" if scenario.name else f"At the present F, {warning}"
            )
        if not state.ran_away:
            bounded.append(scenario)
            quantiles = dict(zip(QUANTILES, np.median(runs.spr, axis=-1), strict=True))
            curves.append({"scenario": scenario.name, "multiplier": multipliers, "f": reading.f} | quantiles)
    add_classical(reading, summary)
    _note_methods(inputs, options, notes)

    points = ["VSPR", "CSPR", *REPLACEMENT_LEVELS, *(f"F{percent:g}%" for percent in percents)]
    tables = {
        "summary": summary.table(),
        "classical": classical_table(inputs, multipliers[-1]),
        "levels": levels_table(inputs),
        "parameter_sets": parameter_sets_table(inputs, summary, points),
    }
    if bounded:
        tables["ranges"] = pd.DataFrame(spreads)
        tables["per_recruit"] = stack(curves)
        tables["trajectories"] = trajectories_table(inputs, bounded, options.seed)
    if inputs.pairs_at_first_age:
        tables["stock_recruit"] = pd.DataFrame(pairs_block(inputs.pairs_at_first_age))
    if options.sensitivity:
        tables["sensitivity"] = sensitivity(inputs.population, inputs.scenarios, draws=options.draws, seed=options.seed)
    axes = axis_labels(stock, inputs.schedules.indices)
    axes["recruits"] = f"Recruits at age {require_schedules(stock).first} ({stock.units.numbers})"
    presentation = Presentation(
        headline=[*points, *_STATE], brief=points, points=points, tables=["sensitivity"], axes=axes
    )
    return stock.result("simulate", tables, notes, presentation)


def _calibrated(inputs: SimulatedStock, options: Options, summary: Summary, notes: Notes) -> SimulatedStock:
    """The same stock, with each scenario's q solved."""
    level, population = options.target_level, inputs.population
    goal = f"a mean level of {level:g}" if level else f"a mean recruitment of {population.mean_recruits:.6g}"
    scenarios = []
    for scenario in inputs.scenarios:
        parameters = calibrated(population, scenario.parameters, level=level, draws=options.draws, seed=options.seed)
        scenarios.append(replace(scenario, parameters=parameters))
        rows = summary.within(scenario=scenario.name, index="SSB")
        rows.add("q", parameters.early_life.q, "per day", note=f"calibrated to {goal}")
    notes.method(f"Early mortality q is calibrated to {goal}, so agreement with that is not a prediction.")
    return replace(inputs, scenarios=scenarios)


def _warnings(inputs: SimulatedStock, runs: Digest, state: Regulation, options: Options) -> list[str]:
    if not options.solves_q:
        return [f"{state.failure}. --calibrate finds a q that regulates it."] if state.failure else []
    warnings = [f"{state.failure}."] if state.failure else []
    if options.target_level:
        share_of_target = runs.mean_level.mean() / options.target_level
    else:
        share_of_target = runs.mean_recruits.mean() / inputs.population.mean_recruits
    if abs(share_of_target - 1) > 0.05:
        warnings.append(f"no q meets the calibration's target: the nearest gives {share_of_target:.3g} times it.")
    return warnings


def _note_methods(inputs: SimulatedStock, options: Options, notes: Notes) -> None:
    rounding = "rounded to the grid" if options.round_to_grid else "interpolated"
    notes.method(
        f"Values are for the median cohort, and ranges run from the lowest to the highest cohort of years "
        f"{BURN_IN + 1}-{YEARS}; each is a median over the replicates ({options.draws}). F is {rounding}."
    )
    readings = dict.fromkeys(scenario.hypotheses.fecundity_reading for scenario in inputs.scenarios)
    notes.method(f"Fecundity at maturity follows the reading '{', '.join(readings)}' of the level effects.")
    if inputs.section.slopes and inputs.section.slopes.basis == "calibrated":
        notes.method("Flow, Fmed and Fhigh rest on calibrated slopes of recruits per spawner.")
    if "level_effects" not in inputs.section.model_fields_set:
        notes.default("simulation.level_effects: those of Rochet (2000), Table 1")
