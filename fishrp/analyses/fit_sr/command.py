"""`fit-sr`: stock-recruit curves, their uncertainty and their residuals."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from fishrp.analyses.shared.estimates import (
    Estimate,
    Sample,
    chosen_models,
    fit,
    refuse_shared_breakpoint,
    refuse_unfittable,
    samples,
)
from fishrp.analyses.shared.fit_rows import add_curve_rows, add_model_choice, draws_tables, models_table
from fishrp.analyses.shared.options import FitOptions as Options
from fishrp.analyses.shared.reporting import Spread, axis_labels, pairs_block, stack
from fishrp.errors import InputError, MissingInput
from fishrp.inputs.history import history, needs_series
from fishrp.inputs.indices import Index, chosen_indices, supported_indices
from fishrp.inputs.schedules import schedules
from fishrp.models import Array
from fishrp.models.per_recruit.f_points import spr_at
from fishrp.models.recruitment.log_errors import autocorrelation
from fishrp.result import Notes, Result, Summary
from fishrp.stock.stock import Stock

_LAGS = np.arange(1, 9)


def gather(stock: Stock, options: Options, notes: Notes) -> list[Sample]:
    past = history(stock, notes)
    available = [name for name in past.indices if past.has_pairs(name)]
    if not available:
        raise needs_series(stock)
    indices = chosen_indices(stock, options.index, available)
    refuse_shared_breakpoint(options, indices)
    found = [sample for index in indices for sample in samples(past, index, options.years)]
    for sample in found:
        for model in chosen_models(options.model):
            refuse_unfittable(stock, sample, model, options)
    return found


def run(stock: Stock, options: Options) -> Result:
    notes, summary, spread = stock.notes.copy(), Summary(stock.id), Spread()
    found = gather(stock, options, notes)
    indices = list(dict.fromkeys(sample.index for sample in found))
    spr0 = {index: unfished_spr(stock, index, notes) for index in indices}
    models = chosen_models(options.model)
    estimates = [fit(stock, sample, model, options, notes) for sample in found for model in models]
    for estimate in estimates:
        add_curve_rows(stock, estimate, spr0[estimate.index], options, summary, spread)
        lag_one = autocorrelation(_residuals(estimate), estimate.sample.pairs.years)  # type: ignore[union-attr]
        reason = "too few consecutive years, or no residuals"
        estimate.rows_of(summary).add("autocorrelation", float(lag_one), note="of residuals, lag 1", undefined=reason)
    add_model_choice(estimates, summary)
    tables = {
        "summary": summary.table(),
        "models": models_table(stock, estimates, options),
        "stock_recruit": stack({"scenario": s.scenario, "index": s.index.name} | pairs_block(s.pairs) for s in found),
        "fitted": stack(fitted_block(estimate) for estimate in estimates),
        "residuals": stack(_residual_blocks(estimates)),
        "autocorrelation": stack(_autocorrelation_blocks(estimates)),
    }
    labels = axis_labels(stock, indices) | {
        "headline": "a b c sigma rho tau steepness AICc AICc_weight DIC",
        "brief": "sigma steepness AICc_weight",
    }
    return stock.result("fit-sr", tables | spread.tables() | draws_tables(estimates), notes, labels)


def unfished_spr(stock: Stock, index: Index, notes: Notes) -> float | str:
    """Unfished output per unit of recruits, or why the stock cannot give it. A fit does not depend on it."""
    try:
        if index.name in supported_indices(stock):
            return float(spr_at(schedules(stock, [index], notes).recruited, 0, 0.0))
    except MissingInput:
        pass
    except InputError as error:
        notes.warn(f"Steepness is undefined: {error}")
        return "the at-age tables have a problem: see the warnings"
    return f"it needs unfished {index.name} per recruit: give ages and at_age, as for spr"


def fitted_block(estimate: Estimate) -> dict[str, Any]:
    """The curve from zero to just past the data, with a 90% band."""
    assert estimate.sample is not None
    spawners = np.linspace(0, 1.1 * estimate.sample.pairs.spawners.max(), 221)[1:]
    block = estimate.keys | {"spawners": spawners, "recruits": _central(estimate, spawners)}
    if estimate.draws is None:
        return block | {"lower": np.nan, "upper": np.nan}
    lower, upper = np.array([np.quantile(estimate.draws.recruits(at), [0.05, 0.95]) for at in spawners]).T
    return block | {"lower": lower, "upper": upper}


def _central(estimate: Estimate, spawners: Array, *, corrected: bool = True) -> Array:
    """Recruits on the maximum-likelihood curve, or their posterior median."""
    if estimate.posterior and estimate.draws and estimate.drawn:
        curve = estimate.draws if corrected else estimate.drawn.curve
        return np.array([np.median(curve.recruits(at)) for at in spawners])
    return (estimate.curve if corrected or not estimate.best else estimate.best.curve).recruits(spawners)


def _residuals(estimate: Estimate) -> Array:
    assert estimate.sample is not None
    pairs = estimate.sample.pairs
    return np.log(pairs.recruits / _central(estimate, pairs.spawners, corrected=False))


def _residual_blocks(estimates: list[Estimate]) -> Iterator[dict[str, Any]]:
    from statistics import NormalDist

    for estimate in estimates:
        assert estimate.sample is not None
        residuals = _residuals(estimate)
        shares = (np.argsort(np.argsort(residuals)) + 0.5) / len(residuals)
        normal = np.array([NormalDist().inv_cdf(share) for share in shares]) * residuals.std()
        yield estimate.keys | pairs_block(estimate.sample.pairs) | {"residual": residuals, "if_normal": normal}


def _autocorrelation_blocks(estimates: list[Estimate]) -> Iterator[dict[str, Any]]:
    for estimate in estimates:
        assert estimate.sample is not None
        residuals, years = _residuals(estimate), estimate.sample.pairs.years
        values = np.array([autocorrelation(residuals, years, int(lag)) for lag in _LAGS])
        yield estimate.keys | {"lag": _LAGS, "autocorrelation": values, "chance_limit": 1.96 / np.sqrt(len(years))}
