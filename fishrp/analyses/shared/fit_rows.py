"""The summary rows and tables that describe stock-recruit curves, for `fit-sr` and `brp`."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any

import numpy as np
import pandas as pd

from fishrp.analyses.shared.common_options import FitOptions
from fishrp.analyses.shared.estimates import Estimate, FittedEstimate, fixed_parameter, spans_of
from fishrp.analyses.shared.reporting import Spread, recruit_unit, stack
from fishrp.analyses.shared.weak import NO_DECLINE, NO_PLATEAU
from fishrp.models import Reals
from fishrp.models.recruitment.equilibrium import collapse_threshold
from fishrp.models.recruitment.log_errors import aicc, akaike_weights
from fishrp.result import Summary, join_notes
from fishrp.stock.stock import Stock

GIVEN = "from parameters given in the stock file"
NO_LIMIT = f"{NO_PLATEAU}, so they set no limit to the stock's size"
NOT_VIABLE = "there is no viable stock: on this curve it cannot replace itself even unfished"


def add_curve_rows(
    stock: Stock, estimate: Estimate, spr0: float | str, options: FitOptions, summary: Summary, spread: Spread
) -> None:
    """Parameters, residual spread and steepness. `spr0` is unfished SPR, or the reason it is not known."""
    curve, draws, best, drawn = estimate.curve, estimate.draws, estimate.best, estimate.drawn
    rows = estimate.rows_of(summary)

    def central(value: Reals) -> float | None:
        """A posterior is summed up by the median of its draws."""
        return None if estimate.posterior else value[0]

    for name in curve.parameters:
        _add_parameter_row(stock, estimate, name, options, rows, spread)
    if best:
        spread.add(
            rows, "sigma", central(best.sigma), drawn.sigma if drawn else None, "ln recruits", weak=estimate.weak
        )
    if best and options.ar1:
        spread.add(rows, "rho", central(best.rho), drawn.rho if drawn else None, weak=estimate.weak)
    if estimate.posterior:
        spread.add(rows, "tau", None, estimate.posterior.draws.sigma**-2.0, weak=estimate.weak)
    if isinstance(spr0, str):
        rows.add("steepness", np.nan, undefined=spr0)
    else:
        spread.add(
            rows,
            "steepness",
            value=central(curve.steepness(spr0)),
            draws=draws.steepness(spr0) if draws else None,
            note="" if best else GIVEN,
            weak=estimate.weak_at_equilibrium,
            undefined=join_notes(NOT_VIABLE, estimate.mismatch),
            floor=0.0 if curve.has_threshold else 0.2,
        )
    if curve.has_threshold and isinstance(spr0, str):
        rows.add("Bcollapse", np.nan, estimate.index.unit, undefined=spr0)
    elif curve.has_threshold:
        unfished = np.asarray(spr0)
        add_threshold_row(
            estimate,
            "Bcollapse",
            best=collapse_threshold(curve, unfished),
            drawn=collapse_threshold(draws, unfished) if draws else None,
            meaning="below it the stock collapses even unfished",
            summary=summary,
            spread=spread,
        )


def add_threshold_row(
    estimate: Estimate,
    quantity: str,
    *,
    best: Reals,
    drawn: Reals | None,
    meaning: str,
    summary: Summary,
    spread: Spread,
) -> None:
    """A stock size below which the stock collapses, on the best curve and in each draw."""
    value = estimate.central(best, drawn)
    if value == np.inf:
        undefined = NOT_VIABLE
    elif np.isnan(value):
        undefined = "Fmsy is undefined"
    elif estimate.posterior is None and estimate.curve.no_decline[0]:
        undefined = f"{NO_DECLINE}, so they do not show a collapse"
    else:
        undefined = "there is no depensation (c is not above 1), so the stock recovers from any size"
    spread.add(
        estimate.rows_of(summary),
        quantity,
        value,
        drawn,
        estimate.index.unit,
        note=join_notes(meaning if np.isfinite(value) else "", "" if estimate.best else GIVEN),
        weak=join_notes(estimate.weak_at_equilibrium, estimate.far_stock_size(quantity, value)),
        undefined=undefined,
    )


def _add_parameter_row(
    stock: Stock, estimate: Estimate, name: str, options: FitOptions, rows: Summary, spread: Spread
) -> None:
    curve, draws = estimate.curve, estimate.draws
    value = getattr(curve, name)
    drawn = draws.ranked_parameter(name) if draws else None
    note = ""
    if estimate.best is None:
        note = GIVEN
    elif name == "a":
        note = f"{curve.equation}; {'bias-corrected' if options.bias_correction else 'no bias correction'}"
    elif name == curve.fixable and fixed_parameter(curve.name, options) is not None:
        note = "fixed, not fitted"
        drawn = getattr(draws, name) if draws else None
    elif np.isnan(curve.ranked_parameter(name)[0]):
        value = np.array([np.nan])
    spread.add(
        rows,
        name,
        value=estimate.central(value, drawn),
        draws=drawn,
        unit=curve.parameters[name].format(R=recruit_unit(stock), S=estimate.index.unit),
        note=note,
        weak=estimate.weak,
        undefined=f"{NO_DECLINE}, so every value fits them alike",
    )


def add_model_choice(estimates: Sequence[Estimate], summary: Summary) -> None:
    """Likelihoods and information criteria. Weights compare the curves fitted to the same pairs."""
    fitted = [estimate for estimate in estimates if isinstance(estimate, FittedEstimate)]
    for _, group in groupby(fitted, key=lambda estimate: id(estimate.sample)):
        rivals = list(group)
        criteria = np.array([aicc(one.best.loglik[0], one.free_parameters, len(one.sample.pairs)) for one in rivals])
        weights = akaike_weights(criteria) if np.isfinite(criteria).all() else np.full(len(rivals), np.nan)
        for estimate, criterion, weight in zip(rivals, criteria, weights, strict=True):
            values = {"loglik": estimate.best.loglik[0], "AICc": criterion}
            if len(rivals) > 1:
                values["AICc_weight"] = weight
            _add_criteria(estimate, values, estimate.rows_of(summary))


def _add_criteria(estimate: FittedEstimate, values: dict[str, float], rows: Summary) -> None:
    note = "of the maximum-likelihood fit" if estimate.posterior else ""
    undefined = f"{len(estimate.sample.pairs)} years are too few for AICc"
    if estimate.best.sigma[0] < 1e-9:
        values, undefined = dict.fromkeys(values, np.nan), "the curve passes through every point"
    for quantity, value in values.items():
        rows.add(quantity, value, note=note, weak=estimate.weak, undefined=undefined)
    if estimate.posterior:
        note = f"pD = {estimate.posterior.effective_parameters:.2f}"
        rows.add("DIC", estimate.posterior.dic, note=note, weak=estimate.weak)


def models_table(stock: Stock, estimates: Sequence[Estimate], options: FitOptions) -> pd.DataFrame:
    """Each curve's equation and units, and how it was obtained."""
    rows = []
    for estimate in estimates:
        row: dict[str, Any] = {
            **estimate.keys,
            "equation": estimate.curve.equation,
            "unit_of_R": recruit_unit(stock),
            "unit_of_S": estimate.index.unit,
            "method": "given",
            "years": "",
            "pairs": 0,
            "ar1": False,
            "bias_correction": False,
        }
        if isinstance(estimate, FittedEstimate):
            row["method"] = "bayes" if estimate.posterior else "maximum likelihood"
            row["years"] = spans_of(estimate.sample.pairs)
            row["pairs"] = len(estimate.sample.pairs)
            row["ar1"] = options.ar1
            row["bias_correction"] = options.bias_correction
        rows.append(row)
    return pd.DataFrame(rows)


def draws_tables(
    estimates: Sequence[Estimate], points: list[dict[str, Reals]] | None = None
) -> dict[str, pd.DataFrame]:
    """Posterior draws, with the reference points of each; an undefined point is left empty."""
    blocks = []
    for position, estimate in enumerate(estimates):
        if estimate.posterior is None or estimate.draws is None:
            continue
        curve, sigma = estimate.draws, estimate.posterior.draws.sigma
        block = {
            **estimate.keys,
            "draw": np.arange(len(sigma)) + 1,
            "a": curve.a,
            "b": curve.b,
            "c": curve.c if "c" in curve.parameters else np.nan,
            "sigma": sigma,
            "tau": sigma**-2.0,
        }
        if points:
            block |= {name: np.where(np.isfinite(values), values, np.nan) for name, values in points[position].items()}
        blocks.append(block)
    return {"draws": stack(blocks)} if blocks else {}
