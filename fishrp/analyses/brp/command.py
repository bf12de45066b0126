"""`brp`: every equilibrium reference point, for each index and stock-recruit curve."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from fishrp.analyses.shared.equilibrium_rows import add_equilibrium_rows, equilibrium_points
from fishrp.analyses.shared.estimates import (
    USUAL_MODELS,
    Estimate,
    Sample,
    fit,
    free_parameters,
    refuse_shared_breakpoint,
    refuse_unfittable,
    samples,
)
from fishrp.analyses.shared.fit_rows import add_curve_rows, add_model_choice, draws_tables, models_table
from fishrp.analyses.shared.options import FitOptions
from fishrp.analyses.shared.reporting import Spread, axis_labels, history_table, stack
from fishrp.analyses.spr import command as spr
from fishrp.inputs.history import History
from fishrp.inputs.indices import Index, chosen_indices, supported_indices
from fishrp.inputs.schedules import Schedules
from fishrp.models import Array
from fishrp.models.per_recruit.f_points import spr_at
from fishrp.models.recruitment.equilibrium import equilibrium
from fishrp.result import Notes, Result, Summary
from fishrp.stock.given_curves import given_curve, given_parameters
from fishrp.stock.schema.recruitment import Parameters
from fishrp.stock.stock import Stock

HEADLINE = (
    "Fsq F0.1 Fmax SPR0 F30% F35% F40% Flow Fmed Fhigh Bloss Fmsy MSY Bmsy SPRmsy B0 Fcrash Floss B50%R "
    "steepness AICc_weight DIC"
)
BRIEF = "Fmsy MSY Bmsy Fcrash F0.1 F35%"


class Options(FitOptions, spr.Options):
    refit: bool = False


@dataclass(frozen=True)
class Wanted:
    """One curve to report: given parameters, or else a sample to fit."""

    index: Index
    model: str
    sample: Sample | None
    parameters: Parameters | None


def gather(stock: Stock, options: Options, notes: Notes) -> tuple[spr.Inputs, list[Wanted]]:
    inputs = spr.gather(stock, options, notes)
    indices = chosen_indices(stock, options.index, supported_indices(stock))
    refuse_shared_breakpoint(options, indices)
    given = {} if options.refit else given_parameters(stock)
    wanted = []
    for index in indices:
        found = samples(inputs.past, index, options.years) if index.name in inputs.pairs else []
        own = {model: parameters for (name, model), parameters in given.items() if name == index.name}
        curves = [
            Wanted(index, model, sample, own.get(model))
            for sample in found or [None]  # type: ignore[list-item]
            for model in dict.fromkeys(options.model or _usual_models(own, sample, options))
        ]
        if not curves and not options.index and index != indices[0]:
            notes.warn(f"{index.name} has no series and no given curve, so it has per-recruit points only.")
        elif not curves or any(not (curve.sample or curve.parameters) for curve in curves):
            raise _needs_curve(stock, index, options)
        wanted += curves
    for curve in wanted:
        if curve.sample and not curve.parameters:
            refuse_unfittable(stock, curve.sample, curve.model, options)
    return inputs, wanted


def _usual_models(own: dict[str, Parameters], sample: Sample | None, options: Options) -> list[str]:
    """The curves that are given, and those of the usual three that can be fitted beside them."""
    fittable = sample is not None and (not own or len(sample.pairs) >= free_parameters("ricker", options))
    return [model for model in USUAL_MODELS if fittable or model in own] + list(own)


def _needs_curve(stock: Stock, index: Index, options: Options) -> Exception:
    model = options.model[-1] if options.model else "ricker"
    return stock.lacks(
        f"a stock-recruit series for {index.name}" + ", or a curve's parameters" * (not options.refit),
        f"""
        stock_recruit:
          table: sr.csv            # year, ssb, recruits
          recruits_by: year_class  # or year
          # or, in place of a table:  parameters: {{{model}: {{a: 0.5, b: 0.001}}}}
        """,
    )


def run(stock: Stock, options: Options) -> Result:
    notes, summary, spread = stock.notes.copy(), Summary(stock.id), Spread()
    inputs, wanted = gather(stock, options, notes)
    schedules = inputs.schedules
    tables = spr.add_points(stock, inputs, options, summary)
    _add_lowest_spawners(wanted, summary)
    spr0 = {index: float(spr_at(schedules.recruited, at, 0.0)) for at, index in enumerate(schedules.indices)}
    estimates = [_estimate(stock, curve, spr0[curve.index], options, notes) for curve in wanted]
    drawn_points = []
    for estimate in estimates:
        at = schedules.indices.index(estimate.index)
        drawn_points.append(equilibrium_points(schedules, at, estimate, estimate.draws) if estimate.draws else {})
        add_equilibrium_rows(stock, schedules, at, estimate, drawn_points[-1], summary, spread)
        add_curve_rows(stock, estimate, spr0[estimate.index], options, summary, spread)
    add_model_choice(estimates, summary)
    statuses = _add_management_status(stock, inputs.past, summary)
    f = spr.f_values(options, summary)
    tables |= {
        "per_recruit": spr.curves_table(stock, schedules, f),
        "models": models_table(stock, estimates, options),
        "equilibrium": stack(_equilibrium_block(schedules, estimate, f) for estimate in estimates),
    }
    if len(inputs.past.years):
        tables["history"] = history_table(inputs.past)
    tables |= spread.tables() | draws_tables(estimates, drawn_points)
    headline = [*HEADLINE.split(), *(f"F{percent:g}%" for percent in options.percent), *statuses]
    labels = axis_labels(stock, schedules.indices) | {"headline": " ".join(headline), "brief": BRIEF}
    return stock.result("brp", {"summary": summary.table()} | tables, notes, labels)


def _estimate(stock: Stock, wanted: Wanted, spr0: float, options: Options, notes: Notes) -> Estimate:
    if wanted.parameters is None:
        assert wanted.sample is not None
        return fit(stock, wanted.sample, wanted.model, options, notes)
    notes.method(f"The {wanted.model} curve uses the parameters given in the stock file; --refit fits it instead.")
    asked = {"uncertainty", "draws", "ar1", "bias_correction", "breakpoint", "years"} & options.model_fields_set
    if asked := {name for name in asked if getattr(options, name) not in ("none", False, [])}:
        flags = ", ".join(f"--{name.replace('_', '-')}" for name in sorted(asked))
        notes.warn(f"{flags} does nothing for a curve whose parameters are given. Add --refit to fit it.")
    return Estimate(wanted.index, given_curve(wanted.model, wanted.parameters, spr0), wanted.sample)


def _add_lowest_spawners(wanted: list[Wanted], summary: Summary) -> None:
    by_sample = {(curve.index, curve.sample.scenario if curve.sample else ""): curve.sample for curve in wanted}
    for (index, scenario), sample in by_sample.items():
        rows = summary.within(scenario=scenario, index=index.name)
        rows.add("Bloss", sample.lowest if sample else np.nan, index.unit, undefined="there is no observed series")


def _add_management_status(stock: Stock, past: History, summary: Summary) -> list[str]:
    """The latest SSB or F over each point that managers have chosen. Gives the rows' names."""
    names = []
    for name, point in stock.file.management.model_dump(exclude={"source"}, exclude_none=True).items():
        column, label, unit = (
            ("fbar", "F", "per year") if name.startswith("F") else ("SSB", "SSB", stock.file.units.biomass)
        )
        values = past.columns.get(column, np.zeros(0))
        known = np.flatnonzero(np.isfinite(values))
        rows = summary.within(index="SSB" * (label == "SSB"))
        rows.add(name, point, unit, note="declared in the stock file")
        latest, note = (values[known[-1]], f"in {past.years[known[-1]]}") if len(known) else (np.nan, "")
        rows.add(f"{label}/{name}", latest / point, note=note, undefined=f"there is no series of {label}")
        names.append(f"{label}/{name}")
    return names


def _equilibrium_block(schedules: Schedules, estimate: Estimate, f: Array) -> dict[str, Any]:
    """The steady state against F: on the best curve, or the posterior median. Empty where it has no finite size."""
    at = schedules.indices.index(estimate.index)
    curve = estimate.draws if estimate.posterior and estimate.draws else estimate.curve
    # A few hundred draws fix a median well enough to draw it.
    state = equilibrium(schedules.recruited, at, curve.part(slice(500)), f[:, None])
    spawners, recruits, yields = (np.where(curve.no_plateau[0], np.nan, np.median(part, axis=1)) for part in state)
    return estimate.keys | {"f": f, "spawners": spawners, "recruits": recruits, "yield": yields}
