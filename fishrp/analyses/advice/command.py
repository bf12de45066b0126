"""`advice`: stochastic MSY and the ICES precautionary points, in the sequence of ICES (2021)."""

from collections import defaultdict
from typing import Any

import numpy as np

from fishrp.analyses.advice import rows, tables
from fishrp.analyses.advice.benchmark import gather
from fishrp.analyses.advice.options import Options
from fishrp.analyses.advice.sequence import Sequence, run_sequence
from fishrp.analyses.shared.projection.recruitment import FittedCurves, describe_errors, describe_weights
from fishrp.analyses.shared.reporting import axis_labels, pairs_block, stack
from fishrp.result import Notes, Presentation, Result, Summary
from fishrp.stock.stock import Stock

_HEADLINE = [
    "Blim",
    "Bpa",
    "MSY_Btrigger",
    "Fmsy",
    "Fmsy_lower",
    "Fmsy_upper",
    "Fp05",
    "Fpa",
    "Flim",
    "Fmsy_uncapped",
    "MSY",
    "Bmsy",
]
_AT_LIMIT = "That is the longest run allowed with this many --draws."


def run(stock: Stock, options: Options) -> Result:
    notes, summary = stock.notes.copy(), Summary(stock.id)
    benchmarks = gather(stock, options, notes)
    blocks: dict[str, list[dict[str, Any]]] = defaultdict(list)
    for benchmark in benchmarks:
        benchmark.biomass.warn_if_assumed(notes)
        sequence, index = run_sequence(benchmark), benchmark.index.name
        for table, parts in _report(sequence, summary.within(index=index)).items():
            blocks[table] += [{"index": index} | block for block in parts]
        _note_methods(sequence, notes)
        _note_findings(sequence, notes)
    explained = {name: stack(parts) for name, parts in blocks.items() if parts} | {"steps": tables.steps_table(summary)}
    presentation = Presentation(
        headline=_headline(summary),
        brief=["Fmsy", "Fmsy_lower", "Fmsy_upper", "Fpa", "Flim", "Blim"],
        ices_rounding=True,
        report_tables=["reference_points", "steps", "blim_candidates", "btrigger_candidates", "model_weights"],
        axes=axis_labels(stock, [benchmark.index for benchmark in benchmarks]),
        names={"maximised": stock.yield_kind},
    )
    return stock.result("advice", {"summary": summary.table()} | explained, notes, presentation)


def _headline(summary: Summary) -> list[str]:
    """The uncapped Fmsy is shown only where it differs, which helps the result to fit on one screen."""
    fmsy, uncapped = ([row.value for row in summary.rows if row.quantity == name] for name in ("Fmsy", "Fmsy_uncapped"))
    return [name for name in _HEADLINE if name != "Fmsy_uncapped" or fmsy != uncapped]


def _report(sequence: Sequence, summary: Summary) -> dict[str, list[dict[str, Any]]]:
    """Add one index's rows to the summary, and give its part of each other table."""
    rows.add_biomass_points(sequence, summary)
    monte_carlo_errors = rows.add_f_points(sequence, summary)
    rows.add_state_at_fmsy(sequence, summary)
    rows.add_model_weights(sequence, summary)
    replicates, sample = sequence.main.replicates, sequence.main.step.curves.sample
    return {
        "quantiles": [block for scan in sequence.scans.all for block in scan.quantile_blocks()],
        "risk": [scan.risk_block() for scan in sequence.scans.all],
        "monte_carlo": monte_carlo_errors,
        "model_weights": [{"model": np.array(replicates.models), "weight": replicates.weights()}],
        "blim_candidates": tables.blim_candidates(sequence),
        "btrigger_candidates": tables.btrigger_candidates(sequence),
        "reference_points": tables.advice_sheet(sequence, summary),
        "stock_recruit": [pairs_block(sample.pairs)] if sample else [],
        "fitted": [tables.fitted_curves(sequence)],
    }


def _note_methods(sequence: Sequence, notes: Notes) -> None:
    settings, index = sequence.benchmark.settings, sequence.benchmark.index.name
    kind = "bootstrap replicates" if isinstance(sequence.main.step.curves, FittedCurves) else "replicates"
    guidelines = "ICES 2021, with the earlier rule for Fpa" if settings.fpa_from_flim else "ICES 2021"
    notes.method(
        f"{guidelines}. {settings.draws} {kind} of {sequence.years} years, the last {settings.keep_years} kept; "
        f"{_treatment(settings)}; {describe_errors(settings)}; Fcv {settings.fcv:g}, Fphi {settings.fphi:g}. "
        "Intervals are Monte Carlo error."
    )
    notes.method(f"{index} curves: {sequence.main.description}{describe_weights(sequence.main.replicates)}.")
    if sequence.flim is not sequence.main:
        curves = f"{sequence.flim.description}{describe_weights(sequence.flim.replicates)}"
        notes.method(f"For Flim on {index}: {curves}; {_treatment(sequence.flim.step.settings)}.")


def _treatment(settings: Options) -> str:
    biology = "averaged" if settings.average_biology else "resampled"
    selectivity = "averaged" if settings.average_selectivity else "resampled"
    if biology == selectivity:
        return f"biology and selectivity {biology}"
    return f"biology {biology}, selectivity {selectivity}"


def _note_findings(sequence: Sequence, notes: Notes) -> None:
    benchmark, points = sequence.benchmark, sequence.scans.points()
    index, asked_years = benchmark.index.name, benchmark.settings.projection_years
    if sequence.years > asked_years:
        notes.method(f"{index} had not settled in {asked_years} years, so the run was lengthened to {sequence.years}.")
    if rows.why_unsettled(sequence):
        remedy = "Leave out --projection-years and advice.projection_years, and the run is lengthened as needed."
        notes.warn(
            f"{index} has not settled in {sequence.years} years: a run twice as long would move the points by up to "
            f"{sequence.drift:.0%}. {remedy if benchmark.length_is_fixed else _AT_LIMIT}"
        )
    if 0 < points["Flim"] < points["Fpa"] < np.inf:
        notes.method(f"Fpa for {index} is above Flim, {rows.why_above_flim(sequence)}.")
    qualifies, recent_fishing = tables.recent_fishing(sequence)
    if benchmark.settings.btrigger == "p05" and not qualifies:
        notes.warn(
            "ICES adopts the 5th percentile as MSY Btrigger only for a stock fished at or below Fmsy for "
            f"{tables.YEARS_AT_FMSY} years, and {recent_fishing}."
        )
