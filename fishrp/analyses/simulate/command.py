"""`simulate`: reference points as ranges, in a population whose reproduction depends on its abundance."""

from dataclasses import replace
from typing import Annotated, Any

import numpy as np
import pandas as pd
from pydantic import Field

from fishrp import limits
from fishrp.analyses.shared.options import BaseOptions, Draws, FGrid, Percents, Repeated
from fishrp.analyses.shared.reporting import axis_labels, pairs_block, stack
from fishrp.analyses.simulate.population import Simulated, simulated
from fishrp.analyses.simulate.rows import CLASSICAL, Reading, add_classical, add_scenario, trouble
from fishrp.analyses.simulate.runs import calibrated, digest, first_replicate, sensitivity
from fishrp.errors import InputError
from fishrp.models import Array
from fishrp.models.simulation.run_digest import QUANTILES, Digest
from fishrp.models.simulation.self_regenerating import BURN_IN, LOW, YEARS
from fishrp.result import Notes, Result, Summary
from fishrp.stock.stock import Stock


class Options(BaseOptions):
    scenario: Repeated[str] = []
    draws: Draws = 100
    percent: Percents = []
    f_grid: FGrid | None = None
    round_to_grid: bool = False
    sensitivity: bool = False
    calibrate: bool = False
    target_level: Annotated[float, Field(gt=1, lt=3)] | None = None

    @property
    def solves_q(self) -> bool:
        return self.calibrate or self.target_level is not None


def gather(stock: Stock, options: Options, notes: Notes) -> tuple[Simulated, Array]:
    inputs = simulated(stock, options.scenario, options.solves_q, notes)
    multipliers = (options.f_grid or FGrid(start=0, stop=inputs.section.largest_multiplier, step=0.1)).values()
    if multipliers[0] != 0 or 1 not in multipliers:
        raise InputError("--f-grid gives multipliers of the present F, and must hold 0 and 1, as 0:2:0.1 does.")
    cells = len(inputs.sets) * len(multipliers)
    if cells * options.draws > limits.SIMULATED_RUNS or cells > limits.SIMULATED_RUNS / 100:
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
    reading = Reading(stock, inputs, multipliers, percents, options.round_to_grid)
    found = digest(
        inputs.population, list(inputs.sets.values()), multipliers, options.draws, options.seed, options.jobs
    )
    spreads, curves, sound = [], [], []
    for at, name in enumerate(inputs.sets):
        own = Digest(found.spr[:, at], *(part[at] for part in found[1:]))
        spreads += add_scenario(reading, name, own, summary)
        words, runaway = trouble(inputs, name, own)
        _warn(inputs, name, own, words, options, notes)
        if not runaway:
            sound.append(name)
            quantiles = dict(zip(QUANTILES, np.median(own.spr, axis=-1), strict=True))
            curves.append({"scenario": name, "multiplier": multipliers, "f": reading.f} | quantiles)
    add_classical(reading, summary)
    _note_methods(inputs, options, notes)
    tables = {"summary": summary.table(), "classical": _classical_table(reading), "levels": _levels_table(inputs)}
    tables["parameter_sets"] = _parameter_sets_table(inputs, tables["summary"])
    if sound:
        tables |= {"ranges": pd.DataFrame(spreads), "per_recruit": stack(curves)}
        tables["trajectories"] = _trajectories_table(inputs, sound, options.seed)
    if inputs.observed:
        tables["stock_recruit"] = pd.DataFrame(pairs_block(inputs.observed))
    if options.sensitivity:
        tables["sensitivity"] = sensitivity(inputs.population, inputs.sets, options.draws, options.seed)
    points = " ".join(["VSPR CSPR Flow Fmed Fhigh", *(f"F{percent:g}%" for percent in percents)])
    labels = axis_labels(stock, inputs.schedules.indices) | {
        "recruits": f"Recruits at age {stock.file.ages and stock.file.ages.first} ({stock.file.units.numbers})",
        "points": points,
        "headline": f"{points} q mean_level cohort_slope replacement_ratio_1 replacement_ratio_2 replacement_ratio_3",
        "brief": points,
        "show": "sensitivity",
    }
    return stock.result("simulate", tables, notes, labels)


def _calibrated(inputs: Simulated, options: Options, summary: Summary, notes: Notes) -> Simulated:
    level, population, sets = options.target_level, inputs.population, {}
    goal = f"a mean level of {level:g}" if level else f"a mean recruitment of {population.mean_recruits:.6g}"
    for name, one in inputs.sets.items():
        sets[name] = calibrated(population, one, level, options.draws, options.seed)
        rows = summary.within(scenario=name, index="SSB")
        rows.add("q", sets[name].early_life.q, "per day", note=f"calibrated to {goal}")
    notes.method(f"Early mortality q is calibrated to {goal}, so agreement with that is not a prediction.")
    return replace(inputs, sets=sets)


def _warn(inputs: Simulated, name: str, found: Digest, words: str, options: Options, notes: Notes) -> None:
    where = f"In the scenario {name}," if name else "At the present F,"
    if words:
        notes.warn(f"{where} {words}." + " --calibrate finds a q that regulates it." * (not options.solves_q))
    level = options.target_level
    reached = found.mean_level.mean() / level if level else found.mean_recruits.mean() / inputs.population.mean_recruits
    if options.solves_q and abs(reached - 1) > 0.05:
        notes.warn(f"{where} no q meets the calibration's target: the nearest gives {reached:.3g} times it.")


def _note_methods(inputs: Simulated, options: Options, notes: Notes) -> None:
    rounding = "rounded to the grid" if options.round_to_grid else "interpolated"
    notes.method(
        f"Values are for the median cohort, and ranges run from the lowest to the highest cohort of years "
        f"{BURN_IN + 1}-{YEARS}; each is a median over the replicates ({options.draws}). F is {rounding}."
    )
    readings = dict.fromkeys(chosen.fecundity_reading for chosen in inputs.hypotheses.values())
    notes.method(f"Fecundity at maturity follows the reading '{', '.join(readings)}' of the level effects.")
    if inputs.section.slopes and inputs.section.slopes.basis == "calibrated":
        notes.method("Flow, Fmed and Fhigh rest on calibrated slopes of recruits per spawner.")
    if "level_effects" not in inputs.section.model_fields_set:
        notes.default("simulation.level_effects: those of Rochet (2000), Table 1")


def _classical_table(reading: Reading) -> pd.DataFrame:
    """The classical curve, and the same with only the ogive following F/M."""
    inputs, multipliers = reading.inputs, np.linspace(0, reading.multipliers[-1], 201)
    traits = next(iter(inputs.sets.values())).traits
    spr = inputs.population.spr(replace(traits, lengths=traits.lengths[[LOW] * 3]), multipliers)
    level = np.digitize(multipliers * inputs.f_over_m, (1, 2))
    f = multipliers * inputs.schedules.f_status_quo
    return pd.DataFrame({"f": f, "spr": spr[LOW], "spr_shifting_maturity": spr[level, np.arange(len(f))]})


def _levels_table(inputs: Simulated) -> pd.DataFrame:
    blocks = []
    for name, one in inputs.sets.items():
        traits, (unfished, present) = one.traits, inputs.population.spr(one.traits, np.array([0.0, 1.0])).T
        blocks.append(
            {"scenario": name, "level": np.arange(1, 4), "age_at_maturity": traits.age_at_maturity}
            | {"length_at_maturity": traits.length_at_maturity, "fecundity_a": traits.fecundity_coefficient}
            | {"fecundity_b": traits.fecundity_exponent, "egg_mg": traits.egg_mg, "VSPR": unfished, "CSPR": present}
            | {"replacement_ratio": inputs.population.replacement_ratios(one)}
        )
    return stack(blocks)


def _parameter_sets_table(inputs: Simulated, summary: pd.DataFrame) -> pd.DataFrame:
    """Each scenario's assumptions and ranges on one row, as in the paper's Table 3."""
    switches = ("effect", "variability", "density_dependence", "density_dependent_growth", "fecundity_reading")
    rows: dict[str, dict[str, Any]] = {
        name: {"scenario": name}
        | one.early_life._asdict()
        | {key: getattr(inputs.hypotheses[name], key) for key in switches}
        for name, one in inputs.sets.items()
    } | {CLASSICAL: {"scenario": CLASSICAL}}
    for row in summary[summary["index"] == "SSB"].itertuples():
        if row.quantity == "mean_level":
            rows[row.scenario][row.quantity] = row.value
        elif row.quantity.startswith("F") or row.quantity.endswith("SPR"):
            ends = {f"{row.quantity}_lower": row.lower, f"{row.quantity}_upper": row.upper}
            rows[row.scenario] |= {row.quantity: row.value} | ends
    return pd.DataFrame(rows.values())


def _trajectories_table(inputs: Simulated, names: list[str], seed: int) -> pd.DataFrame:
    runs = first_replicate(inputs.population, [inputs.sets[name] for name in names], seed)
    scale = inputs.schedules.indices[0].scale
    return stack(
        {"scenario": name, "year": np.arange(BURN_IN, YEARS) + 1, "level": runs.level[:, at].astype(int) + 1}
        | {"ssb": runs.ssb[:, at] * scale, "offspring": runs.offspring[:, at], "recruits": runs.recruits[:, at]}
        | {"cohort_spr": runs.cohort_spr[:, at], "cohort_ssb": runs.cohort_spr[:, at] * runs.recruits[:, at] * scale}
        for at, name in enumerate(names)
    )
