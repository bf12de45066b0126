"""`advice`: stochastic MSY and the ICES precautionary points, in the sequence of ICES (2021)."""

from collections import defaultdict
from dataclasses import dataclass, replace
from typing import Annotated, Any, Self

import numpy as np
import pandas as pd
from pydantic import Field, model_validator

from fishrp import limits
from fishrp.analyses.advice.biomass_points import BiomassPoints, biomass_points
from fishrp.analyses.advice.f_points import LIMIT_RISK, PRECAUTIONARY_RISK, Scans, add_f_points
from fishrp.analyses.advice.scans import Scan
from fishrp.analyses.shared.estimates import NO_PLATEAU, Sample, chosen_models, refuse_unfittable, samples
from fishrp.analyses.shared.model_average import Replicates, bootstrap, fitted_block
from fishrp.analyses.shared.options import FGrid, FitOptions, IndexOptions, Repeated, Resamples
from fishrp.analyses.shared.reporting import axis_labels, pairs_block, stack
from fishrp.errors import InputError
from fishrp.inputs.history import history, needs_series
from fishrp.inputs.indices import chosen_indices, supported_indices
from fishrp.inputs.resampled import resampled_biology
from fishrp.inputs.schedules import require_ages
from fishrp.models.projection.population import Biology, Chance, Projection, autocorrelated
from fishrp.progress import tracked
from fishrp.result import Notes, Result, Summary, join_notes
from fishrp.stock.schema.base import Count, Positive
from fishrp.stock.schema.recruitment import Advice, CurveName, LogSd, StockType
from fishrp.stock.stock import Stock

HEADLINE = (
    "Blim Bpa MSY_Btrigger Fmsy Fmsy_lower Fmsy_upper Fp05 Fpa Flim Fmsy_uncapped Fmsy_lower_uncapped "
    "Fmsy_upper_uncapped MSY Bmsy Bmsy_p05 weight"
)
_IN_INDEX_UNITS = ("blim", "bpa", "btrigger")
_FEWEST_YEARS = 10


class Options(IndexOptions):
    blim: Positive | None = None
    blim_type: StockType | None = None
    bpa: Positive | None = None
    btrigger: Positive | None = None
    sigma: LogSd | None = None
    large_percentile: Annotated[Positive, Field(lt=100)] = 90.0
    flim_hockey_stick: bool = False
    model: Repeated[CurveName] = []
    draws: Resamples = 1000
    fcv: Annotated[LogSd, Field(le=1)] = 0.212
    fphi: Annotated[float, Field(ge=-0.95, le=0.95)] = 0.423
    ssb_cv: LogSd = 0.0
    average_biology: bool = False
    average_selectivity: bool = False
    no_autocorrelation: bool = False
    projection_years: Annotated[Count, Field(le=limits.YEARS)] = 200
    keep_years: Count = 50
    f_grid: FGrid | None = None

    @model_validator(mode="after")
    def _workable(self) -> Self:
        if self.keep_years >= self.projection_years:
            raise ValueError("--keep-years must be below --projection-years, to leave the stock time to settle")
        if self.draws * self.projection_years > limits.PROJECTED_YEARS:
            raise ValueError(f"--draws times --projection-years passes the limit of {limits.PROJECTED_YEARS}")
        return self


@dataclass(frozen=True)
class Inputs:
    sample: Sample
    biology: Biology
    biomass: BiomassPoints


def gather(stock: Stock, options: Options, notes: Notes) -> list[Inputs]:
    require_ages(stock, "advice")
    past = history(stock, notes)
    available = [name for name in supported_indices(stock) if past.has_pairs(name)]
    if not available:
        raise needs_series(stock)
    indices = chosen_indices(stock, options.index, available)
    if "index" in stock.file.advice.model_fields_set:
        chosen_indices(stock, [stock.file.advice.index], available)
    if len(indices) > 1 and any(getattr(options, name) for name in _IN_INDEX_UNITS):
        if options.index:
            raise InputError("--blim, --bpa and --btrigger are in the unit of one index. Give one --index.")
        indices = indices[:1]
        notes.default(f"--index: {indices[0].name} alone, as the declared biomass points are taken to be in its unit")
    found = []
    for index in indices:
        sample = samples(past, index, [])[0]
        for model in chosen_models(options.model):
            refuse_unfittable(stock, sample, model, FitOptions())
        biology = resampled_biology(stock, index, options.average_biology, options.average_selectivity, notes)
        declared = _declared(stock, index.name, options)
        found.append(Inputs(sample, biology, biomass_points(sample, declared, options.large_percentile, notes)))
    return found


def _declared(stock: Stock, index: str, options: Options) -> Advice:
    section = stock.file.advice
    typed = {name: getattr(options, name) for name in (*_IN_INDEX_UNITS, "blim_type", "sigma")}
    dropped = _IN_INDEX_UNITS if section.index.lower() != index.lower() else ("blim",) * bool(options.blim_type)
    return section.model_copy(update=dict.fromkeys(dropped) | {k: v for k, v in typed.items() if v is not None})


def run(stock: Stock, options: Options) -> Result:
    notes, summary = stock.notes.copy(), Summary(stock.id)
    found = gather(stock, options, notes)
    blocks: dict[str, list[dict[str, Any]]] = defaultdict(list)
    for inputs in found:
        index = inputs.sample.index.name
        if inputs.biomass.caveat:
            notes.warn(
                f"Blim for {index} is not declared, so {inputs.biomass.blim.value:.6g} {inputs.sample.index.unit} is "
                f"used ({inputs.biomass.blim.how}). Look at the candidates, and declare it with --blim or --blim-type."
            )
        for table, own in _advise(stock, inputs, options, summary.within(index=index)).items():
            blocks[table] += [{"index": index} | block for block in own]
    _note_methods(stock, options, notes)
    tables = {"summary": summary.table()} | {name: stack(own) for name, own in blocks.items()}
    tables["steps"] = _steps_table(tables["summary"])
    labels = axis_labels(stock, [inputs.sample.index for inputs in found]) | {
        "headline": HEADLINE,
        "brief": "Fmsy Fmsy_lower Fmsy_upper Fpa Flim Blim",
        "ices_rounding": "F is shown to two significant digits, or three when the first is 1",
        "maximised": stock.file.settings.yield_,
        "show": "steps blim_candidates",
    }
    return stock.result("advice", tables, notes, labels)


def _advise(stock: Stock, inputs: Inputs, options: Options, rows: Summary) -> dict[str, list[dict[str, Any]]]:
    pairs, biomass = inputs.sample.pairs, inputs.biomass
    replicates = bootstrap(pairs, chosen_models(options.model), options.draws, options.seed)
    plain, scans = _scans(stock, inputs, replicates, options)
    grid = options.f_grid.values() if options.f_grid else None
    steps = (
        lambda: scans.error.cover_msy(grid),
        lambda: scans.trigger.cover_risk(PRECAUTIONARY_RISK, grid),
        lambda: scans.limit.cover_risk(LIMIT_RISK, grid),
    )
    for step in tracked(steps, len(steps), "Scans"):
        step()
    weak = _doubt(inputs, replicates)
    _add_biomass_points(inputs, rows)
    errors = add_f_points(scans, biomass, weak, options.draws, options.seed, rows)
    _add_state_at_fmsy(stock, inputs, scans, plain, weak, rows)
    for model, weight in zip(replicates.models, replicates.weights(), strict=True):
        rows.within(model=model).add(
            "weight", weight, note="the share of bootstrap replicates that this curve fits best"
        )
    tables = [scan.blocks() for scan in scans]
    return {
        "quantiles": [block for by_variable, _ in tables for block in by_variable],
        "risk": [risk for _, risk in tables],
        "monte_carlo": errors,
        "model_weights": [{"model": np.array(replicates.models), "weight": replicates.weights()}],
        "blim_candidates": [
            {"type": kind, "blim": point.value, "how": join_notes(point.how, point.weak)}
            for kind, point in biomass.candidates.items()
        ],
        "stock_recruit": [pairs_block(pairs)],
        "fitted": [fitted_block(pairs, replicates, options.seed)],
    }


def projection(inputs: Inputs, replicates: Replicates, options: Options) -> Projection:
    """With advice error and no trigger. Each kind of chance has its own stream, so options do not reshuffle it."""
    shape, biology = (options.projection_years, options.draws), inputs.biology
    streams = np.random.default_rng(options.seed).spawn(5)
    rho = 0.0 if options.no_autocorrelation else replicates.rho.astype(np.float32)
    deviates = np.clip(autocorrelated(shape, 1.0, rho, streams[2]), -3, 3)
    chance = Chance(
        streams[0].integers(len(biology.m), size=shape, dtype=np.int16),
        streams[1].integers(len(biology.selectivity), size=shape, dtype=np.int16),
        np.exp(deviates * replicates.sigma.astype(np.float32)),
        np.exp(autocorrelated(shape, options.fcv / np.sqrt(1 - options.fphi**2), options.fphi, streams[3])),
        np.exp(autocorrelated(shape, options.ssb_cv, 0.0, streams[4])),
    )
    return Projection(biology, replicates.recruitment, chance, inputs.sample.pairs.recruits.mean(), options.keep_years)


def _scans(stock: Stock, inputs: Inputs, replicates: Replicates, options: Options) -> tuple[Scan, Scans]:
    """The scan with no error on the averaged curves, and the three from which the F points are read."""
    biomass = inputs.biomass

    def scan(name: str, own: Projection) -> Scan:
        return Scan(name, own, (biomass.blim.value, biomass.bpa.value), stock.file.settings.yield_)

    def without_error(own: Projection) -> Projection:
        return replace(own, chance=own.chance._replace(advice=np.ones_like(own.chance.advice)))

    erring = projection(inputs, replicates, options)
    plain = limit = scan("no error or trigger", without_error(erring))
    if options.flim_hockey_stick:
        broken = bootstrap(inputs.sample.pairs, ["hockey-stick"], options.draws, options.seed, biomass.blim.value)
        limit = scan("a hockey stick at Blim and no error", without_error(projection(inputs, broken, options)))
    triggered = scan("advice error and trigger", replace(erring, trigger=biomass.btrigger.value))
    return plain, Scans(scan("advice error", erring), triggered, limit)


def _doubt(inputs: Inputs, replicates: Replicates) -> str:
    if (share := replicates.unbounded.mean()) > 0.25:
        return f"{NO_PLATEAU}, in {share:.0%} of replicates"
    count = len(inputs.sample.pairs)
    return f"it rests on only {count} years" * (count < _FEWEST_YEARS)


def _add_biomass_points(inputs: Inputs, rows: Summary) -> None:
    biomass, unit = inputs.biomass, inputs.sample.index.unit
    derived = True
    for name, point in (("Blim", biomass.blim), ("Bpa", biomass.bpa), ("MSY_Btrigger", biomass.btrigger)):
        derived = derived and point.how != "declared"
        rows.add(name, point.value, unit, note=join_notes(point.how, biomass.caveat * derived), weak=point.weak)
    rows.add("Bloss", inputs.sample.lowest, unit)


def _add_state_at_fmsy(stock: Stock, inputs: Inputs, scans: Scans, plain: Scan, weak: str, rows: Summary) -> None:
    fmsy, index, yields = scans.best()["Fmsy"], inputs.sample.index, scans.error.yields
    erring, exact = (replace(scan, points={}) for scan in (scans.error, plain))
    for scan in (erring, exact) if np.isfinite(fmsy) else ():
        scan.run([fmsy])
    low = f"the 5th percentile of {index.name} at Fmsy without advice error"
    for name, scan, variable, level, unit, how in (
        ("MSY", erring, yields, "p50", stock.file.units.biomass, f"median {yields} at Fmsy"),
        ("Bmsy", erring, "ssb", "p50", index.unit, f"median {index.name} at Fmsy"),
        ("Bmsy_p05", exact, "ssb", "p05", index.unit, low),
    ):
        value = scan.quantile(variable, level)[0] if scan.points else np.nan
        note = join_notes(how, inputs.biomass.caveat)
        rows.add(name, value, unit, note=note, weak=weak, undefined="Fmsy is undefined")


def _steps_table(summary: pd.DataFrame) -> pd.DataFrame:
    """The sequence in its order, with a line on how each point was reached."""
    order = ["Blim", "Bpa", "Flim", "Fmsy_uncapped", "MSY_Btrigger", "Fp05", "Fpa", "Fmsy", "Fmsy_lower", "Fmsy_upper"]
    rows = pd.concat(summary[summary["quantity"] == name] for name in order).sort_values("index", kind="stable")
    how = rows["note"].str.replace(r"; (Monte Carlo SE|Blim was not declared).*", "", regex=True)
    return pd.DataFrame({"index": rows["index"], "quantity": rows["quantity"], "how": how})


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
    if stock.file.stock_recruit.parameters:
        notes.warn("advice fits its own curves, so stock_recruit.parameters is not used.")
