"""Blim, Bpa and MSY Btrigger: the candidates, the choice among them, and how each was reached. ICES (2021)."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fishrp.analyses.shared.estimates import Sample, boundary
from fishrp.errors import InputError
from fishrp.models.recruitment.curves.hockey_stick import HockeyStick
from fishrp.models.recruitment.fit import fit_curve
from fishrp.result import Notes
from fishrp.stock.schema.advice import Advice

USUAL_SIGMA = 0.2
ASSUMED = "Blim was not declared, so this rests on a default"
_NORMAL_95 = 1.645


class Point(NamedTuple):
    value: float
    how: str
    weak: str = ""
    declared: bool = False


@dataclass(frozen=True)
class BiomassPoints:
    """`candidates` are by ICES stock type. `caveat` goes on every row that depends on Blim."""

    candidates: dict[int, Point]
    blim: Point
    bpa: Point
    btrigger: Point
    caveat: str


def precautionary_buffer(sigma: float) -> float:
    """Bpa over Blim: a stock estimated at Bpa is above Blim with 95% probability."""
    return float(np.exp(_NORMAL_95 * sigma))


def candidates(sample: Sample, large_percentile: float, sigma: float) -> dict[int, Point]:
    pairs, name = sample.pairs, sample.index.name
    large = pairs.recruits > np.percentile(pairs.recruits, large_percentile)
    fit = fit_curve(HockeyStick, pairs)
    spasmodic = f"the lowest {name} that gave a year class above the {large_percentile:g}th percentile"
    from_bloss = Point(sample.lowest / precautionary_buffer(sigma), f"Bloss as Bpa, over exp(1.645*{sigma:g})")
    return {
        1: Point(pairs.spawners[large].min(), spasmodic) if large.any() else Point(np.nan, "no year class stands out"),
        2: Point(float(fit.curve.b[0]), "the hockey-stick breakpoint", boundary(fit, pairs, False)),
        3: Point(np.nan, f"the user judges it, near the highest {name} of {pairs.spawners.max():.6g}"),
        4: from_bloss,
        5: Point(sample.lowest, f"Bloss, the lowest observed {name}"),
        6: from_bloss,
    }


def biomass_points(sample: Sample, declared: Advice, large_percentile: float, notes: Notes) -> BiomassPoints:
    sigma = USUAL_SIGMA if declared.sigma is None else declared.sigma
    by_type, index, caveat = candidates(sample, large_percentile, sigma), sample.index, ""
    if declared.blim is not None:
        blim = Point(declared.blim, "declared", declared=True)
    else:
        kind = declared.blim_type or (5 if by_type[2].weak else 2)
        blim = by_type[kind]._replace(how=f"stock type {kind}: {by_type[kind].how}")
        if not np.isfinite(blim.value):
            raise InputError(f"The data give no Blim for {blim.how}. Give the value with --blim.")
        if declared.blim_type is None:
            caveat = ASSUMED
    bpa = Point(blim.value * precautionary_buffer(sigma), f"Blim*exp(1.645*{sigma:g})", blim.weak)
    if declared.bpa is not None:
        bpa = Point(declared.bpa, "declared", declared=True)
    elif declared.sigma is None:
        notes.default(f"sigma for Bpa: {USUAL_SIGMA}")
    if bpa.value < blim.value:
        raise InputError(
            f"Bpa ({bpa.value:.6g}) is below Blim ({blim.value:.6g} {index.unit}, {blim.how}). "
            "Raise --bpa, or lower --blim."
        )
    btrigger = Point(bpa.value, "equal to Bpa", bpa.weak)
    if declared.btrigger is not None:
        btrigger = Point(declared.btrigger, "declared", declared=True)
    if btrigger.value < bpa.value * (1 - 1e-6):
        notes.warn(f"MSY Btrigger ({btrigger.value:.6g}) is below Bpa ({bpa.value:.6g}), which ICES does not allow.")
    observed = sample.pairs.spawners
    for name, point in (("Blim", blim), ("Bpa", bpa), ("MSY Btrigger", btrigger)):
        if point.declared and not observed.min() / 20 < point.value < observed.max() * 20:
            notes.warn(
                f"{name} is {point.value:g} {index.unit}, while observed {index.name} runs from "
                f"{observed.min():.4g} to {observed.max():.4g}. Check its unit."
            )
    return BiomassPoints(by_type, blim, bpa, btrigger, caveat)
