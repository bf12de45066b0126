"""The slope at the origin of a stock-recruit relation, scaled to spawners per spawner."""

from dataclasses import dataclass

import numpy as np

from fishrp.models import Array
from fishrp.models.demography.growth_rate import LOWEST_YEARS, median_slope, ricker_line, slope_through_origin
from fishrp.models.recruitment.fit import Pairs
from fishrp.models.recruitment.log_errors import resample_weights
from fishrp.stock.given_curves import given_curve
from fishrp.stock.schema.recruitment import Parameters


@dataclass(frozen=True)
class Slope:
    """`spawners` holds the estimate and then any resamples of it. `decay` is a Ricker curve's β."""

    model: str
    spawners: Array
    meaning: str
    how: str = "given"
    weak: str = ""
    undefined: str = ""
    decay: float = 0.0


def slopes_from_series(pairs: Pairs, spr0: float, meaning: str, draws: int, seed: int) -> list[Slope]:
    rng, count = np.random.default_rng(seed), len(pairs)
    few = f"it rests on only {count} years" * (count < LOWEST_YEARS)
    alpha, beta = np.full((2, 1), np.nan)
    if count > 2:
        weights = np.vstack([np.ones(count), resample_weights(count, draws, rng)])
        alpha, beta = ricker_line(pairs.spawners, pairs.recruits, weights)
    rising = "recruits per spawner do not fall as the stock grows" * bool(beta[0] <= 0)
    reason = "it needs three years with different stock sizes" * bool(np.isnan(alpha[0]))
    slopes = [Slope("ricker", alpha * spr0, meaning, "bias-corrected Ricker fit", few or rising, reason, beta[0])]
    lowest = np.argsort(pairs.spawners, kind="stable")[:LOWEST_YEARS]
    picks = np.vstack([lowest, rng.choice(lowest, (draws, len(lowest)))])
    for model, estimator, how in (
        ("median", median_slope, "median recruits per spawner"),
        ("origin", slope_through_origin, "line through the origin"),
    ):
        values = estimator(pairs.spawners[picks], pairs.recruits[picks]) * spr0
        slopes.append(Slope(model, values, meaning, f"{how}, in the {len(lowest)} years of lowest stock", few))
    return slopes


def slopes_from_curves(curves: dict[str, Parameters], spr0: float, meaning: str) -> list[Slope]:
    slopes = []
    for model, parameters in curves.items():
        values = given_curve(model, parameters, spr0).slope() * spr0
        reason = "the curve is vertical at the origin" * bool(np.isinf(values[0]))
        slopes.append(Slope(f"given {model}", values, meaning, "from the stock file's parameters", undefined=reason))
    return slopes
