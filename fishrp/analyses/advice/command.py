"""`advice`: stochastic MSY and the ICES precautionary points, in the sequence of ICES (2021)."""

from collections import defaultdict
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from fishrp.analyses.advice.biomass_points import BiomassPoints, biomass_points
from fishrp.analyses.advice.f_points import LIMIT_RISK, PRECAUTIONARY_RISK, Scans, add_f_points
from fishrp.analyses.advice.options import Options
from fishrp.analyses.advice.scans import Scan, fill_grids, quantile
from fishrp.analyses.shared.common_options import FitOptions
from fishrp.analyses.shared.estimates import NO_PLATEAU, Sample, chosen_models, refuse_unfittable, samples
from fishrp.analyses.shared.model_average import Replicates, bootstrap, fitted_block
from fishrp.analyses.shared.reporting import LEVELS, axis_labels, pairs_block, stack
from fishrp.errors import InputError
from fishrp.inputs.history import history, needs_series
from fishrp.inputs.indices import chosen_indices, supported_indices
from fishrp.inputs.resampled import resampled_biology
from fishrp.inputs.schedules import require_ages
from fishrp.models.projection.biology import Biology
from fishrp.models.projection.chance import Errors, draw_chance
from fishrp.models.projection.long_term import LongTerm
from fishrp.models.projection.outcomes import Pooling
from fishrp.result import Notes, Presentation, Result, Summary, join_notes
from fishrp.stock.schema.advice import Advice
from fishrp.stock.stock import Stock

HEADLINE = (
    *("Blim", "Bpa", "MSY_Btrigger", "Fmsy", "Fmsy_lower", "Fmsy_upper", "Fp05", "Fpa", "Flim"),
    *("Fmsy_uncapped", "Fmsy_lower_uncapped", "Fmsy_upper_uncapped", "MSY", "Bmsy", "Bmsy_p05", "weight"),
)
_STEPS = ("Blim", "Bpa", "Flim", "Fmsy_uncapped", "MSY_Btrigger", "Fp05", "Fpa", "Fmsy", "Fmsy_lower", "Fmsy_upper")
_IN_INDEX_UNITS = ("blim", "bpa", "btrigger")
_FEWEST_YEARS = 10


@dataclass(frozen=True)
class Inputs:
    sample: Sample
    biology: Biology
    biomass: BiomassPoints


def gather(stock: Stock, options: Options, notes: Notes) -> list[Inputs]:
    require_ages(stock, "advice")
    stock_history = history(stock, notes)
    available = [name for name in supported_indices(stock) if stock_history.has_pairs(name)]
    if not available:
        raise needs_series(stock)
    indices = chosen_indices(stock, options.index, available)
    if "index" in stock.advice.model_fields_set:
        chosen_indices(stock, [stock.advice.index], available)
    if len(indices) > 1 and any(getattr(options, name) for name in _IN_INDEX_UNITS):
        if options.index:
            raise InputError("--blim, --bpa and --btrigger are in the unit of one index. Give one --index.")
        indices = indices[:1]
        notes.default(f"--index: {indices[0].name} alone, as the declared biomass points are taken to be in its unit")
    by_index = []
    for index in indices:
        sample = samples(stock_history, index, [])[0]
        for model in chosen_models(options.model):
            refuse_unfittable(stock, sample, model, FitOptions())
        biology = resampled_biology(stock, index, options.average_biology, options.average_selectivity, notes)
        declared = _declared(stock, index.name, options)
        biomass = biomass_points(sample, declared, options.large_percentile, notes)
        by_index.append(Inputs(sample, biology, biomass))
    return by_index


def _declared(stock: Stock, index: str, options: Options) -> Advice:
    section = stock.advice
    typed = {name: getattr(options, name) for name in (*_IN_INDEX_UNITS, "blim_type", "sigma")}
    changes = {name: value for name, value in typed.items() if value is not None}
    if section.index.lower() != index.lower():
        changes = dict.fromkeys(_IN_INDEX_UNITS) | changes
    elif options.blim_type:
        changes = {"blim": None} | changes
    return section.model_copy(update=changes)


def run(stock: Stock, options: Options) -> Result:
    notes, summary = stock.notes.copy(), Summary(stock.id)
    by_index = gather(stock, options, notes)
    blocks: dict[str, list[dict[str, Any]]] = defaultdict(list)
    for inputs in by_index:
        index = inputs.sample.index.name
        if inputs.biomass.caveat:
            notes.warn(
                f"Blim for {index} is not declared, so {inputs.biomass.blim.value:.6g} {inputs.sample.index.unit} is "
                f"used ({inputs.biomass.blim.how}). Look at the candidates, and declare it with --blim or --blim-type."
            )
        for table, parts in _advise(stock, inputs, options, summary.within(index=index)).items():
            blocks[table] += [{"index": index} | block for block in parts]
    _note_methods(stock, options, notes)
    tables = {"summary": summary.table()} | {name: stack(parts) for name, parts in blocks.items()}
    tables["steps"] = _steps_table(summary)
    presentation = Presentation(
        headline=HEADLINE,
        brief=["Fmsy", "Fmsy_lower", "Fmsy_upper", "Fpa", "Flim", "Blim"],
        ices_rounding=True,
        tables=["steps", "blim_candidates"],
        axes=axis_labels(stock, [inputs.sample.index for inputs in by_index]),
        names={"maximised": stock.yield_kind},
    )
    return stock.result("advice", tables, notes, presentation)


def _advise(stock: Stock, inputs: Inputs, options: Options, rows: Summary) -> dict[str, list[dict[str, Any]]]:
    pairs, biomass = inputs.sample.pairs, inputs.biomass
    replicates = bootstrap(pairs, chosen_models(options.model), options.draws, options.seed)
    scans = _scans(stock, inputs, replicates, options)
    fill_grids(scans, options.f_grid.values() if options.f_grid else None)
    weak = _doubt(inputs, replicates)
    _add_biomass_points(inputs, rows)
    errors = add_f_points(scans, biomass, weak, options.seed, rows)
    _add_state_at_fmsy(stock, inputs, scans, weak, rows)
    for model, weight in zip(replicates.models, replicates.weights(), strict=True):
        rows.within(model=model).add(
            "weight", weight, note="the share of bootstrap replicates that this curve fits best"
        )
    return {
        "quantiles": [block for scan in scans for block in scan.quantile_blocks()],
        "risk": [scan.risk_block() for scan in scans],
        "monte_carlo": errors,
        "model_weights": [{"model": np.array(replicates.models), "weight": replicates.weights()}],
        "blim_candidates": [
            {"type": kind, "blim": point.value, "how": join_notes(point.how, point.weak)}
            for kind, point in biomass.candidates.items()
        ],
        "stock_recruit": [pairs_block(pairs)],
        "fitted": [fitted_block(pairs, replicates, options.seed)],
    }


def projection(inputs: Inputs, replicates: Replicates, options: Options) -> LongTerm:
    """With advice error and no trigger."""
    errors = Errors(
        recruitment_sd=replicates.sigma,
        recruitment_rho=0.0 if options.no_autocorrelation else replicates.rho,
        advice_sd=options.fcv,
        advice_rho=options.fphi,
        assessment_sd=options.ssb_cv,
    )
    return LongTerm(
        biology=inputs.biology,
        recruitment=replicates.recruitment,
        chance=draw_chance(inputs.biology, errors, options.projection_years, options.seed),
        start_recruits=inputs.sample.pairs.recruits.mean(),
        kept_years=options.keep_years,
    )


def _without_error(with_error: LongTerm) -> LongTerm:
    return replace(with_error, chance=with_error.chance.without_advice_error())


def _scans(stock: Stock, inputs: Inputs, replicates: Replicates, options: Options) -> Scans:
    biomass = inputs.biomass
    pooling = Pooling(biomass.blim.value, biomass.bpa.value, stock.yield_kind, tuple(LEVELS.values()))
    with_error = projection(inputs, replicates, options)
    with_trigger = replace(with_error, trigger=biomass.btrigger.value)
    limit_name, for_limit = "no error or trigger", with_error
    if options.flim_hockey_stick:
        broken = bootstrap(inputs.sample.pairs, ["hockey-stick"], options.draws, options.seed, biomass.blim.value)
        limit_name, for_limit = "a hockey stick at Blim and no error", projection(inputs, broken, options)
    return Scans(
        error=Scan("advice error", with_error, pooling),
        trigger=Scan("advice error and trigger", with_trigger, pooling, PRECAUTIONARY_RISK),
        limit=Scan(limit_name, _without_error(for_limit), pooling, LIMIT_RISK),
    )


def _doubt(inputs: Inputs, replicates: Replicates) -> str:
    share = replicates.unbounded.mean()
    if share > 0.25:
        return f"{NO_PLATEAU}, in {share:.0%} of replicates"
    if len(inputs.sample.pairs) < _FEWEST_YEARS:
        return f"it rests on only {len(inputs.sample.pairs)} years"
    return ""


def _add_biomass_points(inputs: Inputs, rows: Summary) -> None:
    biomass, unit = inputs.biomass, inputs.sample.index.unit
    caveat = biomass.caveat
    for name, point in (("Blim", biomass.blim), ("Bpa", biomass.bpa), ("MSY_Btrigger", biomass.btrigger)):
        if point.declared:
            caveat = ""
        rows.add(name, point.value, unit, note=point.how, caveats=[caveat], weak=point.weak)
    rows.add("Bloss", inputs.sample.lowest, unit)


def _add_state_at_fmsy(stock: Stock, inputs: Inputs, scans: Scans, weak: str, rows: Summary) -> None:
    fmsy, index, yields = scans.points()["Fmsy"], inputs.sample.index, stock.yield_kind
    msy = bmsy = low_bmsy = np.nan
    if np.isfinite(fmsy):
        (with_error,) = scans.error.pooling.outcomes(scans.error.projection, np.array([fmsy]))
        (exact,) = scans.error.pooling.outcomes(_without_error(scans.error.projection), np.array([fmsy]))
        msy, bmsy, low_bmsy = quantile(with_error, yields), quantile(with_error, "ssb"), quantile(exact, "ssb", "p05")
    for name, value, unit, how in (
        ("MSY", msy, stock.units.biomass, f"median {yields} at Fmsy"),
        ("Bmsy", bmsy, index.unit, f"median {index.name} at Fmsy"),
        ("Bmsy_p05", low_bmsy, index.unit, f"the 5th percentile of {index.name} at Fmsy without advice error"),
    ):
        rows.add(name, value, unit, note=how, caveats=[inputs.biomass.caveat], weak=weak, undefined="Fmsy is undefined")


def _steps_table(summary: Summary) -> pd.DataFrame:
    """The sequence in its order, with a line on how each point was reached."""
    rows = [row for row in summary.rows if row.quantity in _STEPS]
    rows.sort(key=lambda row: (row.index, _STEPS.index(row.quantity)))
    steps = [(row.index, row.quantity, join_notes(row.reason, row.note)) for row in rows]
    return pd.DataFrame(steps, columns=["index", "quantity", "how"])


def _note_methods(stock: Stock, options: Options, notes: Notes) -> None:
    def treatment(averaged: bool) -> str:
        return "averaged" if averaged else "resampled"

    errors = "independent" if options.no_autocorrelation else "autocorrelated"
    notes.method(
        f"ICES 2021. {options.draws} bootstrap replicates of {options.projection_years} years, the last "
        f"{options.keep_years} kept; biology {treatment(options.average_biology)}, selectivity "
        f"{treatment(options.average_selectivity)}; {errors} "
        f"recruitment with no bias correction; Fcv {options.fcv:g}, Fphi {options.fphi:g}."
    )
    notes.method("The intervals on F show Monte Carlo error alone (90%): which digits mean something.")
    if stock.recruitment.parameters:
        notes.warn("advice fits its own curves, so stock_recruit.parameters is not used.")
