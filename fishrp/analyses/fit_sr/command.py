"""`fit-sr`: stock-recruit curves, their uncertainty and their residuals."""

from dataclasses import replace

from fishrp.analyses.fit_sr.diagnostics import autocorrelation_block, fitted_block, residual_block, residuals_of
from fishrp.analyses.fit_sr.options import Options
from fishrp.analyses.shared.estimates import (
    Sample,
    chosen_models,
    fit,
    name_unused_fit_inputs,
    refuse_shared_breakpoint,
    refuse_unfittable,
    samples,
    series_example,
)
from fishrp.analyses.shared.fit_rows import add_curve_rows, add_model_choice, draws_tables, models_table
from fishrp.analyses.shared.reporting import Spread, axis_labels, pairs_block, stack
from fishrp.analyses.shared.weak import few_years
from fishrp.errors import InputError, MissingInput
from fishrp.inputs.history import history, needs_series
from fishrp.inputs.indices import Index, chosen_indices, supported_indices
from fishrp.inputs.schedules import Schedules, schedules
from fishrp.models.per_recruit.f_points import spr_at
from fishrp.models.recruitment.log_errors import autocorrelation
from fishrp.result import Notes, Presentation, Result, Summary, join_notes
from fishrp.stock.stock import Stock

_HEADLINE = ("a", "b", "c", "sigma", "rho", "tau", "steepness", "Bcollapse", "AICc", "AICc_weight", "DIC")
_BRIEF = ("sigma", "steepness", "AICc_weight")


def gather(stock: Stock, options: Options, notes: Notes) -> list[Sample]:
    series = history(stock, notes)
    available = [name for name in series.indices if series.has_pairs(name)]
    if not available:
        raise needs_series(stock)
    _account_for_indices_without_series(stock, available, options, notes)
    indices = chosen_indices(stock, options.index, available)
    refuse_shared_breakpoint(options, indices)
    all_samples = [sample for index in indices for sample in samples(series, index, options.years)]
    for sample in all_samples:
        for model in chosen_models(options.model):
            refuse_unfittable(stock, sample, model, options)
    name_unused_fit_inputs(stock, chosen_models(options.model), options, notes)
    if stock.recruitment.parameters:
        notes.method("fit-sr always fits its curves, so stock_recruit.parameters is not used; brp uses it.")
    return all_samples


def _account_for_indices_without_series(stock: Stock, available: list[str], options: Options, notes: Notes) -> None:
    """The biology may give an index per fish, and yet no yearly series of it."""
    for name in supported_indices(stock):
        if name in available:
            continue
        if not options.index:
            notes.method(f"{name} is not fitted, as it has no yearly series.")
        elif name.lower() in [chosen.lower() for chosen in options.index]:
            raise stock.lacks(f"a yearly series of {name}", "\n".join(series_example(name)))


def run(stock: Stock, options: Options) -> Result:
    notes, summary, spread = stock.notes.copy(), Summary(stock.id), Spread()
    all_samples = gather(stock, options, notes)
    indices = list(dict.fromkeys(sample.index for sample in all_samples))
    biology = {index: _schedules_if_any(stock, index, notes) for index in indices}
    models = chosen_models(options.model)
    estimates = [fit(stock, sample, model, options, notes) for sample in all_samples for model in models]
    residual_blocks, autocorrelation_blocks = [], []
    for estimate in estimates:
        per_recruit = biology[estimate.index]
        if isinstance(per_recruit, str):
            add_curve_rows(stock, estimate, per_recruit, options, summary, spread)
        else:
            spr0 = float(spr_at(per_recruit.recruited, 0, 0.0))
            mismatch = join_notes(estimate.sample.mismatch(spr0), per_recruit.doubt)
            add_curve_rows(stock, replace(estimate, mismatch=mismatch), spr0, options, summary, spread)
        residuals = residuals_of(estimate)
        estimate.rows_of(summary).add(
            "autocorrelation",
            float(autocorrelation(residuals, estimate.sample.pairs.years)),
            note="of residuals, lag 1",
            weak=few_years(len(residuals)),
            undefined="too few consecutive years, or no residuals",
        )
        residual_blocks.append(residual_block(estimate, residuals))
        autocorrelation_blocks.append(autocorrelation_block(estimate, residuals))
    add_model_choice(estimates, summary)
    tables = {
        "summary": summary.table(),
        "models": models_table(stock, estimates, options),
        "stock_recruit": stack(
            {"scenario": sample.scenario, "index": sample.index.name, **pairs_block(sample.pairs)}
            for sample in all_samples
        ),
        "fitted": stack(fitted_block(estimate) for estimate in estimates),
        "residuals": stack(residual_blocks),
        "autocorrelation": stack(autocorrelation_blocks),
    }
    presentation = Presentation(headline=_HEADLINE, brief=_BRIEF, axes=axis_labels(stock, indices))
    return stock.result("fit-sr", tables | spread.tables() | draws_tables(estimates), notes, presentation)


def _schedules_if_any(stock: Stock, index: Index, notes: Notes) -> Schedules | str:
    """The schedules that steepness needs, or why the stock cannot give them. A fit does not depend on them."""
    try:
        if index.name in supported_indices(stock):
            return schedules(stock, [index], notes)
    except MissingInput:
        pass
    except InputError as error:
        notes.warn(f"Steepness is undefined: {error}")
        return "the at-age tables have a problem: see the warnings"
    return f"it needs unfished {index.name} per recruit: give ages and at_age, as for spr"
