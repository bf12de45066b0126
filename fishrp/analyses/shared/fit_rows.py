"""The summary rows and tables that describe stock-recruit curves, for `fit-sr` and `brp`."""

from itertools import groupby

import numpy as np
import pandas as pd

from fishrp.analyses.shared.estimates import Estimate, spans_of
from fishrp.analyses.shared.options import FitOptions
from fishrp.analyses.shared.reporting import Spread, recruit_unit, stack
from fishrp.models import Array
from fishrp.models.recruitment.log_errors import aicc, akaike_weights
from fishrp.models.recruitment.stock_recruit import BevertonHolt, Curve, Ricker, Shepherd
from fishrp.result import Summary
from fishrp.stock.stock import Stock

GIVEN = "from parameters given in the stock file"
NOT_VIABLE = "there is no viable stock: on this curve it cannot replace itself even unfished"


def add_curve_rows(
    stock: Stock, estimate: Estimate, spr0: float | str, options: FitOptions, summary: Summary, spread: Spread
) -> None:
    """Parameters, residual spread and steepness. `spr0` is unfished SPR, or the reason it is not known."""
    curve, draws, best, drawn = estimate.curve, estimate.draws, estimate.best, estimate.drawn
    rows = estimate.rows_of(summary)

    def add(quantity: str, value: Array, values: Array | None, unit: str = "", **more: str | float) -> None:
        more = {"weak": estimate.weak, "note": "" if best else GIVEN} | more
        spread.add(rows, quantity, None if estimate.posterior else value[0], values, unit, **more)  # type: ignore[arg-type]

    for name, unit in curve.parameters.items():
        unit = unit.format(R=recruit_unit(stock), S=estimate.index.unit)
        add(
            name,
            getattr(curve, name),
            _parameter_draws(draws, name) if draws else None,
            unit,
            **_remark(estimate, name, options),
        )
    if best:
        add("sigma", best.sigma, drawn.sigma if drawn else None, "ln recruits")
        if options.ar1:
            add("rho", best.rho, drawn.rho if drawn else None)
    if estimate.posterior and drawn:
        add("tau", drawn.sigma, drawn.sigma**-2.0)
    if isinstance(spr0, str):
        rows.add("steepness", np.nan, undefined=spr0)
    else:
        add(
            "steepness",
            curve.steepness(spr0),
            draws.steepness(spr0) if draws else None,
            undefined=NOT_VIABLE,
            floor=0.2,
        )


def _remark(estimate: Estimate, name: str, options: FitOptions) -> dict[str, str]:
    if estimate.best is None:
        return {}
    if name == "a":
        correction = "bias-corrected" if options.bias_correction else "no bias correction"
        return {"note": f"{estimate.curve.equation}; {correction}"}
    fixed = {("hockey-stick", "b"): options.breakpoint, ("shepherd", "c"): options.exponent}
    return {"note": "fixed, not fitted"} if fixed.get((estimate.curve.name, name)) else {}


def _parameter_draws(draws: Curve, name: str) -> Array:
    """A fit that ran to a limit stopped at an arbitrary value, which must not become an interval's end."""
    values = getattr(draws, name)
    if name == "b":
        values = np.where(draws.no_plateau, -np.inf if isinstance(draws, Ricker) else np.inf, values)
        return np.where(draws.no_decline, -np.inf, values)
    if name == "a" and isinstance(draws, BevertonHolt | Shepherd):
        return np.where(draws.no_plateau if isinstance(draws, BevertonHolt) else draws.no_decline, np.inf, values)
    return values


def add_model_choice(estimates: list[Estimate], summary: Summary) -> None:
    """Likelihoods and information criteria. Weights compare the curves fitted to the same pairs."""
    fitted = [estimate for estimate in estimates if estimate.best]
    for _, group in groupby(fitted, key=lambda estimate: id(estimate.sample)):
        rivals = list(group)
        criteria = np.array([_aicc(estimate) for estimate in rivals])
        weights = akaike_weights(criteria) if np.isfinite(criteria).all() else np.full(len(rivals), np.nan)
        for estimate, criterion, weight in zip(rivals, criteria, weights, strict=True):
            assert estimate.best and estimate.sample
            rows, note = estimate.rows_of(summary), "of the maximum-likelihood fit" * bool(estimate.posterior)
            few = f"{len(estimate.sample.pairs)} years are too few for AICc"
            exact = "the curve passes through every point" * bool(estimate.best.sigma[0] < 1e-9)
            values = {"loglik": estimate.best.loglik[0], "AICc": criterion}
            for quantity, value in (values | {"AICc_weight": weight} if len(rivals) > 1 else values).items():
                rows.add(quantity, np.nan if exact else value, note=note, weak=estimate.weak, undefined=exact or few)
            if estimate.posterior:
                note = f"pD = {estimate.posterior.effective_parameters:.2f}"
                rows.add("DIC", estimate.posterior.dic, note=note, weak=estimate.weak)


def _aicc(estimate: Estimate) -> float:
    assert estimate.best and estimate.sample
    return aicc(estimate.best.loglik[0], estimate.free_parameters, len(estimate.sample.pairs))


def models_table(stock: Stock, estimates: list[Estimate], options: FitOptions) -> pd.DataFrame:
    """Each curve's equation and units, and how it was obtained."""
    rows = []
    for estimate in estimates:
        pairs = estimate.sample.pairs if estimate.sample and estimate.best else None
        method = "given" if pairs is None else "bayes" if estimate.posterior else "maximum likelihood"
        rows.append(
            estimate.keys
            | {"equation": estimate.curve.equation, "unit_of_R": recruit_unit(stock), "unit_of_S": estimate.index.unit}
            | {"method": method, "years": spans_of(pairs) if pairs else "", "pairs": len(pairs or ())}
            | {"ar1": bool(pairs) and options.ar1, "bias_correction": bool(pairs) and options.bias_correction}
        )
    return pd.DataFrame(rows)


def draws_tables(estimates: list[Estimate], points: list[dict[str, Array]] | None = None) -> dict[str, pd.DataFrame]:
    """Posterior draws, with the reference points of each; an undefined point is left empty."""
    blocks = []
    for at, estimate in enumerate(estimates):
        if estimate.posterior and estimate.draws and estimate.drawn:
            curve, sigma = estimate.draws, estimate.drawn.sigma
            c = curve.c if isinstance(curve, Shepherd) else np.nan
            block = {
                "draw": np.arange(len(sigma)) + 1,
                "a": curve.a,
                "b": curve.b,
                "c": c,
                "sigma": sigma,
                "tau": sigma**-2.0,
            }
            extra = (
                {name: np.where(np.isfinite(values), values, np.nan) for name, values in points[at].items()}
                if points
                else {}
            )
            blocks.append(estimate.keys | block | extra)
    return {"draws": stack(blocks)} if blocks else {}
