"""The F points of `advice`: read from three scans, each with its Monte Carlo error and how it was reached."""

from typing import Any, NamedTuple

import numpy as np

from fishrp.analyses.advice.biomass_points import BiomassPoints
from fishrp.analyses.advice.scans import Scan
from fishrp.analyses.shared.reporting import ranked_quantiles
from fishrp.models import Reals
from fishrp.models.projection.outcomes import BATCHES
from fishrp.models.projection.scan_points import capped, msy_range, rises_to
from fishrp.models.recruitment.log_errors import resample_weights
from fishrp.result import Summary
from fishrp.stock.units import PER_YEAR

LIMIT_RISK, PRECAUTIONARY_RISK = 0.5, 0.05
_CAPPED = ("Fmsy", "Fmsy_lower", "Fmsy_upper")
_UNCAPPED = ("Fmsy_uncapped", "Fmsy_lower_uncapped", "Fmsy_upper_uncapped")
_RESAMPLES = 200


class Scans(NamedTuple):
    """With advice error; with the trigger rule too; and with neither."""

    error: Scan
    trigger: Scan
    limit: Scan

    def points(self) -> dict[str, float]:
        return self._read(self.error.median_yield, self.trigger.risk, self.limit.risk)

    def resampled_points(self, seed: int) -> list[dict[str, float]]:
        """The points again, for each bootstrap resample of the batches of replicates."""
        batch_count = min(BATCHES, self.error.projection.chance.replicate_count)
        weights = resample_weights(batch_count, _RESAMPLES, np.random.default_rng(seed))
        yields = self.error.resampled_yield(weights)
        trigger_risks = self.trigger.resampled_risk(weights)
        limit_risks = self.limit.resampled_risk(weights)
        return [self._read(*curves) for curves in zip(yields, trigger_risks, limit_risks, strict=True)]

    def _read(self, yields: Reals, trigger_risk: Reals, limit_risk: Reals) -> dict[str, float]:
        fp05 = rises_to(self.trigger.f, trigger_risk, PRECAUTIONARY_RISK)
        uncapped = msy_range(self.error.f, yields)
        return {
            **dict(zip(_CAPPED, capped(self.error.f, yields, uncapped, fp05), strict=True)),
            "Fp05": fp05,
            "Fpa": fp05,
            "Flim": rises_to(self.limit.f, limit_risk, LIMIT_RISK),
            **dict(zip(_UNCAPPED, uncapped, strict=True)),
        }


def add_f_points(scans: Scans, biomass: BiomassPoints, weak: str, seed: int, rows: Summary) -> list[dict[str, Any]]:
    """Add the F points to the summary, and give the table of their Monte Carlo errors."""
    points, resampled = scans.points(), scans.resampled_points(seed)
    errors = []
    for name, value in points.items():
        resamples = np.array([resample[name] for resample in resampled])
        lower, upper = ranked_quantiles(resamples, (0.05, 0.95))
        error = _standard_error(value, resamples)
        reason, caveats = weak, []
        if np.isfinite(error):
            caveats.append(f"Monte Carlo SE {error:.2g}")
        if name not in _UNCAPPED:
            caveats.append(biomass.caveat)
            reason = reason or biomass.blim.weak
        if not error <= 0.1 * value:
            reason = reason or "Monte Carlo error leaves it undetermined, so raise --draws"
        rows.add(
            name,
            value,
            PER_YEAR,
            interval=(min(lower, value), max(upper, value)),
            note=_how(name, points, scans) if np.isfinite(value) else "",
            caveats=caveats,
            weak=reason,
            undefined=_why_undefined(name, points, scans),
        )
        errors.append({"index": rows.index, "quantity": name, "value": value, "standard_error": error})
    return errors


def _standard_error(value: float, resamples: Reals) -> float:
    defined = resamples[np.isfinite(resamples)]
    if np.isfinite(value) and len(defined) > 0.9 * len(resamples):
        return float(defined.std())
    return np.nan


def _how(name: str, points: dict[str, float], scans: Scans) -> str:
    yields = scans.error.pooling.yield_kind
    definitions = {
        "Fmsy": f"the F of greatest median {yields}, with advice error and no trigger",
        "Fmsy_lower": f"the lowest F that gives 95% of the greatest median {yields}",
        "Fmsy_upper": f"the highest F that gives 95% of the greatest median {yields}",
        "Fp05": "the target F with a 5% risk of being below Blim, with advice error and the trigger rule",
        "Fpa": "equal to Fp05",
        "Flim": f"the F with a 50% risk of being below Blim, with {scans.limit.name}",
    }
    if name not in _CAPPED:
        return definitions[name.removesuffix("_uncapped")]
    if points[name] == points[f"{name}_uncapped"]:
        return f"{definitions[name]}; not capped by Fp05"
    if name == "Fmsy_lower":
        return f"the lowest F that gives 95% of the {yields} at the capped Fmsy"
    return "capped at Fp05"


def _why_undefined(name: str, points: dict[str, float], scans: Scans) -> str:
    if name == "Flim":
        return _why_no_crossing(scans.limit, points[name], LIMIT_RISK)
    if name in ("Fp05", "Fpa"):
        return _why_no_crossing(scans.trigger, points[name], PRECAUTIONARY_RISK)
    if name in _CAPPED and points["Fp05"] == -np.inf:
        return "no F is precautionary, as Fp05 shows"
    f, yields = scans.error.f, scans.error.pooling.yield_kind
    if points["Fmsy_uncapped"] == np.inf:
        return f"median {yields} has no peak: it is greatest at F = {f[-1]:g}, the end of the grid"
    if points[name] > 0:
        return f"median {yields} is still above 95% of its peak at F = {f[-1]:g}, the end of the grid"
    if f[0] > 0:
        return f"it lies before F = {f[0]:g}, the start of the grid"
    return "there is no yield at any F"


def _why_no_crossing(scan: Scan, point: float, level: float) -> str:
    if point > 0:
        return f"the risk of being below Blim is still under {level:.0%} at F = {scan.f[-1]:g}, the end of the grid"
    start = "without fishing" if scan.f[0] == 0 else f"at F = {scan.f[0]:g}, the start of the grid"
    return f"the risk of being below Blim is {scan.risk[0]:.0%} even {start}"
