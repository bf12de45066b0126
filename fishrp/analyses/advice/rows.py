"""The summary rows of a finished sequence, with the reasons for those that are weak."""

from typing import Any

import numpy as np

from fishrp.analyses.advice.f_points import CAPPED, UNCAPPED
from fishrp.analyses.advice.sequence import Sequence
from fishrp.analyses.advice.settling import TOLERABLE_DRIFT
from fishrp.analyses.shared import weak
from fishrp.analyses.shared.projection.recruitment import GivenCurves
from fishrp.analyses.shared.reporting import ranked_quantiles
from fishrp.models import Reals
from fishrp.result import PER_YEAR, Summary, join_notes
from fishrp.rounding import ices_rounded


def add_biomass_points(sequence: Sequence, rows: Summary) -> None:
    biomass = sequence.biomass
    unit, caveat = biomass.index.unit, biomass.caveat
    for name, point in (("Blim", biomass.blim), ("Bpa", biomass.bpa), ("MSY_Btrigger", biomass.btrigger)):
        if point.declared:
            caveat = ""
        rows.add(name, point.value, unit, note=point.how, caveats=[caveat], weak=point.weak)
    rows.add(
        "Bloss", biomass.sample.lowest if biomass.sample else np.nan, unit, undefined="there is no observed series"
    )


def add_f_points(sequence: Sequence, rows: Summary) -> list[dict[str, Any]]:
    """Add the F points to the summary, and give the table of their Monte Carlo errors."""
    scans, settings = sequence.scans, sequence.benchmark.settings
    points, resampled = scans.points(), scans.resampled_points(settings.seed)
    errors = []
    for name, value in points.items():
        resamples = np.array([resample[name] for resample in resampled])
        lower, upper = ranked_quantiles(resamples, (0.05, 0.95))
        error = _standard_error(value, resamples)
        caveats = [f"Monte Carlo SE {error:.2g}"] if np.isfinite(error) else []
        if name not in UNCAPPED or settings.breakpoint == "blim":
            caveats.append(sequence.biomass.caveat)
        if name in (*CAPPED, "Fp05", "Fpa") and value > points["Flim"] > 0 and np.isfinite(value):
            caveats.append(f"above Flim, {why_above_flim(sequence)}")
        reason = _why_weak(sequence, name, points)
        if not error <= 0.1 * value:
            reason = reason or _why_undetermined(sequence)
        rows.add(
            name,
            value,
            PER_YEAR,
            interval=(min(lower, value), max(upper, value)),
            note=scans.how(name, points) if np.isfinite(value) else "",
            caveats=caveats,
            weak=reason,
            undefined=scans.why_undefined(name, points),
        )
        errors.append({"quantity": name, "value": value, "standard_error": error})
    return errors


def add_state_at_fmsy(sequence: Sequence, rows: Summary) -> None:
    stock, index, state = sequence.benchmark.stock, sequence.benchmark.index, sequence.state
    points = sequence.scans.points()
    percentile = f"the 5th percentile of {index.name} at"
    for name, value, unit, how in (
        ("MSY", state.msy, stock.units.biomass, f"median {stock.yield_kind} at Fmsy"),
        ("Bmsy", state.bmsy, index.unit, f"median {index.name} at Fmsy"),
        ("Bmsy_p05", state.low_bmsy, index.unit, f"{percentile} Fmsy without advice error"),
    ):
        rows.add(
            name,
            value,
            unit,
            note=how,
            caveats=[sequence.biomass.caveat],
            weak=_why_weak(sequence, "Fmsy", points),
            undefined="Fmsy is undefined",
        )
    rows.add(
        "Bmsy_p05_uncapped",
        state.low_uncapped_bmsy,
        index.unit,
        note=f"{percentile} the uncapped Fmsy without advice error",
        weak=_why_weak(sequence, "Fmsy_uncapped", points),
        undefined="the uncapped Fmsy is undefined",
    )


def add_model_weights(sequence: Sequence, rows: Summary) -> None:
    replicates = sequence.main.replicates
    note = "the share of bootstrap replicates that this curve fits best"
    if isinstance(sequence.main.step.curves, GivenCurves):
        note = "the given curves share the replicates equally"
    for model, weight in zip(replicates.models, replicates.weights(), strict=True):
        rows.within(model=model).add("weight", weight, note=note)


def why_above_flim(sequence: Sequence) -> str:
    """Why a target that is precautionary can exceed the limit."""
    points = sequence.scans.points()
    realised = sequence.scans.trigger.between_points("realised_f", points["Fp05"])
    if realised > points["Flim"] and sequence.flim is not sequence.main:
        return "because Flim is found with other curves or years than Fp05"
    return (
        "because Flim is a constant F, while the trigger rule lowers a target as the stock falls "
        f"(at a target of Fp05 the median F applied is {ices_rounded(realised)})"
    )


def why_unsettled(sequence: Sequence) -> str:
    if sequence.drift <= TOLERABLE_DRIFT:
        return ""
    return f"the stock has not settled in {sequence.years} years"


def _why_weak(sequence: Sequence, name: str, points: dict[str, float]) -> str:
    from_flim = name == "Flim" or (name == "Fpa" and sequence.scans.sigma_f is not None)
    reasons = [sequence.flim.weak if from_flim else sequence.main.weak]
    if name in CAPPED and points["Fmsy"] == points["Fpa"] != points["Fp05"]:
        reasons.append(sequence.flim.weak)
    reasons += [_extrapolated(sequence, name, points), why_unsettled(sequence)]
    if name not in UNCAPPED:
        reasons.append(sequence.biomass.blim.weak)
    return join_notes(*reasons)


def _extrapolated(sequence: Sequence, name: str, points: dict[str, float]) -> str:
    """Whether a point stands at a stock size or an F far beyond those observed."""
    sample = sequence.main.step.curves.sample
    if sample is None:
        return ""
    observed, index = sample.pairs.spawners, sample.index.name
    if name in CAPPED or name in UNCAPPED:
        fmsy = points["Fmsy" if name in CAPPED else "Fmsy_uncapped"]
        bmsy = sequence.scans.error.between_points("ssb", fmsy) if np.isfinite(fmsy) else np.nan
        return weak.far_stock_size("Bmsy", bmsy, observed, index) or weak.far_f("Fmsy", fmsy, sample.highest_f)
    # Under the trigger rule, the F that the stock feels is less than the target.
    applied = points[name]
    if applied == points["Fp05"] and np.isfinite(applied):
        applied = sequence.scans.trigger.between_points("realised_f", applied)
    far_blim = weak.far_stock_size("Blim", sequence.biomass.blim.value, observed, index)
    return far_blim or weak.far_f(name if applied == points[name] else "the F applied", applied, sample.highest_f)


def _why_undetermined(sequence: Sequence) -> str:
    remedy = "raise --draws or widen --f-grid" if sequence.benchmark.settings.f_grid else "raise --draws"
    return f"Monte Carlo error leaves it undetermined, so {remedy}"


def _standard_error(value: float, resamples: Reals) -> float:
    defined = resamples[np.isfinite(resamples)]
    if np.isfinite(value) and len(defined) > 0.9 * len(resamples):
        return float(defined.std())
    return np.nan
