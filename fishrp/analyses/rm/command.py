"""`rm`: the maximum growth rate of the population, and how long recovery would take at that rate."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from fishrp.analyses.rm.across_stocks import COMPARED, compare
from fishrp.analyses.rm.options import Options
from fishrp.analyses.rm.rates import OPTIMISTIC, Rates
from fishrp.analyses.rm.slopes import GIVEN, Slope, slope_from_curve, slopes_from_series
from fishrp.analyses.rm.tables import covariates_table, euler_lotka_table, lines_table
from fishrp.analyses.rm.unfished import Unfished, unfished
from fishrp.analyses.shared.estimates import series_mismatch
from fishrp.analyses.shared.given import given_for
from fishrp.analyses.shared.reporting import Spread, axis_labels, pairs_block, recruit_unit
from fishrp.inputs.history import history
from fishrp.models.recruitment.fit import Pairs
from fishrp.result import Notes, Presentation, Result, Summary, join_notes
from fishrp.stock.given_curves import given_parameters
from fishrp.stock.indices import Index
from fishrp.stock.stock import Stock

__all__ = ["COMPARED", "Options", "compare", "gather", "run"]

_RATES = ["alpha_tilde", "rm", "rm_simple", "rm_age_structured", "doubling_time", "recovery_time"]


@dataclass(frozen=True)
class Inputs:
    index: Index
    life: Unfished
    pairs: Pairs | None
    slopes: list[Slope]


def gather(stock: Stock, options: Options, notes: Notes) -> Inputs:
    series = history(stock, notes)
    with_curves = {index_name for index_name, _ in given_parameters(stock)}
    usable = [name for name in stock.index_names if series.has_pairs(name) or name in with_curves]
    slopes = _given_slope(stock, options)
    if not usable and not slopes:
        raise stock.lacks(
            "a stock-recruit series, or a slope at the origin",
            "growth_rate:\n  slope: {value: 12, meaning: lifetime}  # spawners per spawner",
        )
    index = stock.recipes[usable[0] if usable else "SSB"]
    life = unfished(stock, index, notes, needs_spr0=not slopes, as_in_paper=options.paper)
    if options.discounts and (stock.recruitment.age is None or life.adult_survival == 0):
        raise stock.lacks(
            "the age of the recruits and an adult survival above zero", "stock_recruit:\n  recruit_age: 1"
        )
    pairs = series.pairs(index.name) if series.has_pairs(index.name) else None
    if np.isfinite(life.spr0):
        # With a slope typed in, --slope-meaning speaks of that slope alone.
        meaning = options.slope_meaning if options.slope_meaning and not options.slope else "lifetime"
        if pairs:
            doubt = join_notes(life.doubt, series_mismatch(series, index, pairs, life.spr0))
            fitted = slopes_from_series(pairs, life.spr0, meaning=meaning, draws=options.draws, seed=options.seed)
            slopes += [replace(slope, weak=join_notes(doubt, slope.weak)) for slope in fitted]
        for model, parameters in given_for(stock, index).items():
            slope = slope_from_curve(model, parameters, life.spr0, meaning=meaning)
            slopes.append(replace(slope, weak=life.doubt))
    elif usable:
        notes.warn("The series gives no slope without growth_rate.spr0, so only the given slope is used.")
    return Inputs(index, life, pairs, slopes)


def _given_slope(stock: Stock, options: Options) -> list[Slope]:
    """The slope that was typed, or else the stock file's, if there is either."""
    written = stock.growth_rate.slope
    value = options.slope or (written.value if written else None)
    if value is None:
        return []
    meaning = options.slope_meaning or (written.meaning if written else "annual")
    return [Slope(model=GIVEN, spawners=np.array([value]), meaning=meaning)]


def run(stock: Stock, options: Options) -> Result:
    notes, summary, spread = stock.notes.copy(), Summary(stock.id), Spread()
    inputs = gather(stock, options, notes)
    life, index = inputs.life, inputs.index
    for slope in inputs.slopes:
        rates = Rates(
            slope=slope,
            life=life,
            options=options,
            pairs=inputs.pairs,
            recruit_age=stock.recruitment.lag,
            alpha_unit=f"{recruit_unit(stock)} per {index.unit}",
        )
        rates.note_method(notes)
        rates.add_rows(summary.within(index=index.name, model=slope.model), spread)
    summary.add("age_at_maturity", life.age_at_maturity, "years")
    summary.add("adult_survival", life.adult_survival, "share per year")
    if np.isfinite(life.spr0):
        summary.within(index=index.name).add("SPR0", life.spr0 / index.scale, index.per_recruit_unit, weak=life.doubt)
    tables = {"summary": summary.table(), "covariates": covariates_table(stock), "euler_lotka": euler_lotka_table()}
    if inputs.pairs and np.isfinite(life.spr0):
        tables["stock_recruit"] = pd.DataFrame(pairs_block(inputs.pairs))
        tables["lines"] = lines_table(inputs.slopes, inputs.pairs, life.spr0)
    notes.method(
        f"Times are {OPTIMISTIC}. "
        f"Recovery is from {100 * options.depletion:g}% to {100 * options.target:g}% of unfished. "
        f"90% intervals are from {options.draws} bootstrap resamples."
    )
    presentation = Presentation(
        headline=[*_RATES, "age_at_maturity", "adult_survival", "SPR0"],
        brief=["alpha_tilde", "rm", "doubling_time"],
        brief_model=inputs.slopes[0].model,
        axes=axis_labels(stock, [index]),
        names={"index": index.name},
    )
    return stock.result("rm", tables | spread.tables(), notes, presentation)
