"""The F points of `advice`, read from its three scans: their values, how each was reached, and why one is undefined."""

from dataclasses import dataclass

import numpy as np

from fishrp.analyses.advice.scans import Scan
from fishrp.models import Reals
from fishrp.models.projection.outcomes import BATCHES
from fishrp.models.projection.scan_points import (
    LIMIT_RISK,
    PRECAUTIONARY_RISK,
    capped,
    msy_range,
    precautionary_buffer,
    rises_to,
)
from fishrp.models.recruitment.log_errors import resample_weights

CAPPED = ("Fmsy", "Fmsy_lower", "Fmsy_upper")
UNCAPPED = ("Fmsy_uncapped", "Fmsy_lower_uncapped", "Fmsy_upper_uncapped")
_RESAMPLES = 200


@dataclass(frozen=True)
class Scans:
    """With advice error; with the trigger rule too; and with neither. With a `sigma_f`, Fpa follows from Flim."""

    error: Scan
    trigger: Scan
    limit: Scan
    sigma_f: float | None

    @property
    def all(self) -> list[Scan]:
        return [self.error, self.trigger, self.limit]

    def points(self) -> dict[str, float]:
        """Each is −inf or +inf where it lies off that end of its grid."""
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
        f = self.error.f
        fp05 = rises_to(self.trigger.f, trigger_risk, PRECAUTIONARY_RISK)
        flim = rises_to(self.limit.f, limit_risk, LIMIT_RISK)
        fpa = fp05 if self.sigma_f is None else flim / precautionary_buffer(self.sigma_f)
        uncapped = msy_range(f, yields)
        msy = capped(f, yields, uncapped, min(fp05, fpa))
        if -np.inf < fpa < fp05:
            # The older Fpa caps Fmsy, but not the upper end of its range.
            msy = msy._replace(upper=min(uncapped.upper, fp05))
        return {
            **dict(zip(CAPPED, msy, strict=True)),
            "Fp05": fp05,
            "Fpa": fpa,
            "Flim": flim,
            **dict(zip(UNCAPPED, uncapped, strict=True)),
        }

    def how(self, name: str, points: dict[str, float]) -> str:
        yields = self.error.pooling.yield_kind
        definitions = {
            "Fmsy": f"the F of greatest median {yields}, with advice error and no trigger",
            "Fmsy_lower": f"the lowest F that gives 95% of the greatest median {yields}",
            "Fmsy_upper": f"the highest F that gives 95% of the greatest median {yields}",
            "Fp05": "the target F with a 5% risk of being below Blim, with advice error and the trigger rule",
            "Fpa": "equal to Fp05" if self.sigma_f is None else f"Flim*exp(-1.645*{self.sigma_f:g})",
            "Flim": f"the F with a 50% risk of being below Blim, with {self.limit.name}",
        }
        if name not in CAPPED:
            return definitions[name.removesuffix("_uncapped")]
        if points[name] == points[f"{name}_uncapped"]:
            return f"{definitions[name]}; not capped by Fp05"
        if name == "Fmsy_lower":
            return f"the lowest F that gives 95% of the {yields} at the capped Fmsy"
        return "capped at Fp05" if points[name] == points["Fp05"] else "capped at Fpa"

    def why_undefined(self, name: str, points: dict[str, float]) -> str:
        if name == "Flim" or (name == "Fpa" and self.sigma_f is not None):
            return _why_no_crossing(self.limit, points[name], LIMIT_RISK)
        if name in ("Fp05", "Fpa"):
            return _why_no_crossing(self.trigger, points[name], PRECAUTIONARY_RISK)
        for cap in ("Fp05", "Fpa"):
            if name in CAPPED and points[cap] == -np.inf:
                return f"no F is precautionary, as {cap} shows"
        f, yields = self.error.f, self.error.pooling.yield_kind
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
