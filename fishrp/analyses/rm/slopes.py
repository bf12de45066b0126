"""The slope at the origin of a stock-recruit relation, scaled to spawners per spawner."""

from dataclasses import dataclass

import numpy as np

from fishrp.analyses.shared.weak import NO_PLATEAU, few_years
from fishrp.models import Reals
from fishrp.models.demography.growth_rate import LOWEST_YEARS, median_slope, ricker_line, slope_through_origin
from fishrp.models.recruitment.fit import Pairs
from fishrp.models.recruitment.log_errors import resample_weights
from fishrp.result import join_notes
from fishrp.stock.given_curves import given_curve
from fishrp.stock.schema.recruitment import Parameters

GIVEN = "given"


@dataclass(frozen=True, kw_only=True)
class Slope:
    """`spawners` holds the estimate and then any resamples of it. `decay` is a Ricker curve's β."""

    model: str
    spawners: Reals
    meaning: str
    how: str = "given"
    weak: str = ""
    undefined: str = ""
    decay: float = 0.0


def slopes_from_series(pairs: Pairs, spr0: float, *, meaning: str, draws: int, seed: int) -> list[Slope]:
    """The paper's three estimates: from a Ricker fit, and two from the years of lowest stock."""
    rng, count = np.random.default_rng(seed), len(pairs)
    too_few = few_years(count)
    alpha, beta = np.full((2, 1), np.nan)
    if count > 2:
        weights = np.vstack([np.ones(count), resample_weights(count, draws, rng)])
        alpha, beta = ricker_line(pairs.spawners, pairs.recruits, weights)
    boundary = f"boundary fit: {NO_PLATEAU}" if beta[0] <= 0 else ""
    ricker = Slope(
        model="ricker",
        spawners=alpha * spr0,
        meaning=meaning,
        how="bias-corrected Ricker fit",
        weak=join_notes(too_few, boundary),
        undefined="it needs three years with different stock sizes" if np.isnan(alpha[0]) else "",
        decay=beta[0],
    )
    lowest = np.argsort(pairs.spawners, kind="stable")[:LOWEST_YEARS]
    samples = np.vstack([lowest, rng.choice(lowest, (draws, len(lowest)))])
    spawners, recruits = pairs.spawners[samples], pairs.recruits[samples]
    in_lowest_years = f"in the {len(lowest)} years of lowest stock"
    median = Slope(
        model="median",
        spawners=median_slope(spawners, recruits) * spr0,
        meaning=meaning,
        how=f"median recruits per spawner, {in_lowest_years}",
        weak=too_few,
    )
    origin = Slope(
        model="origin",
        spawners=slope_through_origin(spawners, recruits) * spr0,
        meaning=meaning,
        how=f"line through the origin, {in_lowest_years}",
        weak=too_few,
    )
    return [ricker, median, origin]


def slope_from_curve(model: str, parameters: Parameters, spr0: float, *, meaning: str) -> Slope:
    spawners = given_curve(model, parameters, spr0).slope() * spr0
    undefined = ""
    if np.isinf(spawners[0]):
        undefined = "the curve is vertical at the origin"
    elif spawners[0] == 0:
        undefined = "recruits per spawner fall to zero at the origin of a depensatory curve"
    return Slope(
        model=f"{GIVEN} {model}",
        spawners=spawners,
        meaning=meaning,
        how="from the stock file's parameters",
        undefined=undefined,
    )
