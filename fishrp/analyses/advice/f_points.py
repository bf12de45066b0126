"""The F points of `advice`: read from three scans, each with its Monte Carlo error and how it was reached."""

from typing import Any, NamedTuple

import numpy as np

from fishrp.analyses.advice.biomass_points import BiomassPoints
from fishrp.analyses.advice.scans import GROUPS, Scan
from fishrp.analyses.shared.reporting import ranked_quantiles
from fishrp.models import Array
from fishrp.models.projection.scan_points import capped, msy_range, rises_to
from fishrp.models.recruitment.log_errors import resample_weights
from fishrp.result import Summary, join_notes
from fishrp.stock.units import PER_YEAR

LIMIT_RISK, PRECAUTIONARY_RISK = 0.5, 0.05
_MSY = ("Fmsy", "Fmsy_lower", "Fmsy_upper")
_RESAMPLES = 200


class Scans(NamedTuple):
    """With advice error; with the trigger rule too; and with neither."""

    error: Scan
    trigger: Scan
    limit: Scan

    def points(self, yields: Array, trigger_risk: Array, limit_risk: Array) -> dict[str, float]:
        fp05, uncapped = rises_to(self.trigger.f, trigger_risk, PRECAUTIONARY_RISK), msy_range(self.error.f, yields)
        return (
            dict(zip(_MSY, capped(self.error.f, yields, uncapped, fp05), strict=True))
            | {"Fp05": fp05, "Fpa": fp05, "Flim": rises_to(self.limit.f, limit_risk, LIMIT_RISK)}
            | {f"{name}_uncapped": value for name, value in zip(_MSY, uncapped, strict=True)}
        )

    def best(self) -> dict[str, float]:
        return self.points(self.error.median_yield, self.trigger.risk, self.limit.risk)


def add_f_points(
    scans: Scans, biomass: BiomassPoints, weak: str, draws: int, seed: int, rows: Summary
) -> list[dict[str, Any]]:
    """Add the F points to the summary, and give the table of their Monte Carlo errors."""
    weights = resample_weights(min(GROUPS, draws), _RESAMPLES, np.random.default_rng(seed))
    curves = (scans.error.resampled(weights)[0], scans.trigger.resampled(weights)[1], scans.limit.resampled(weights)[1])
    resampled = [scans.points(*one) for one in zip(*curves, strict=True)]
    values, errors = scans.best(), []
    for name, value in values.items():
        others = np.array([points[name] for points in resampled])
        lower, upper = ranked_quantiles(others, (0.05, 0.95))
        finite = others[np.isfinite(others)]
        error = finite.std() if np.isfinite(value) and len(finite) > 0.9 * _RESAMPLES else np.nan
        size = f"Monte Carlo SE {error:.2g}" if np.isfinite(error) else ""
        noisy = "Monte Carlo error leaves it undetermined, so raise --draws" * (not error <= 0.1 * value)
        on_blim = not name.endswith("uncapped")
        rows.add(
            name,
            value,
            PER_YEAR,
            interval=(min(lower, value), max(upper, value)),
            note=join_notes(_how(name, values, scans) * bool(np.isfinite(value)), size, biomass.caveat * on_blim),
            weak=weak or biomass.blim.weak * on_blim or noisy,
            undefined=_why_not(name, values, scans),
        )
        errors.append({"index": rows.index, "quantity": name, "value": value, "standard_error": error})
    return errors


def _how(name: str, values: dict[str, float], scans: Scans) -> str:
    yields = scans.error.yields
    own = {
        "Fmsy": f"the F of greatest median {yields}, with advice error and no trigger",
        "Fmsy_lower": f"the lowest F that gives 95% of the greatest median {yields}",
        "Fmsy_upper": f"the highest F that gives 95% of the greatest median {yields}",
        "Fp05": "the target F with a 5% risk of being below Blim, with advice error and the trigger rule",
        "Fpa": "equal to Fp05",
        "Flim": f"the F with a 50% risk of being below Blim, with {scans.limit.name}",
    }
    if name not in _MSY:
        return own[name.removesuffix("_uncapped")]
    if values[name] == values[f"{name}_uncapped"]:
        return f"{own[name]}; not capped by Fp05"
    return (
        f"the lowest F that gives 95% of the {yields} at the capped Fmsy" if name == "Fmsy_lower" else "capped at Fp05"
    )


def _why_not(name: str, values: dict[str, float], scans: Scans) -> str:
    scan = scans.limit if name == "Flim" else scans.trigger if name in ("Fp05", "Fpa") else scans.error
    end = f"F = {scan.f[-1]:g}, the end of the grid"
    start = "without fishing" if scan.f[0] == 0 else f"at F = {scan.f[0]:g}, the start of the grid"
    if scan is not scans.error:
        level = LIMIT_RISK if name == "Flim" else PRECAUTIONARY_RISK
        if values[name] < 0:
            return f"the risk of being below Blim is {scan.risk[0]:.0%} even {start}"
        return f"the risk of being below Blim is still under {level:.0%} at {end}"
    if name in _MSY and values["Fp05"] == -np.inf:
        return "no F is precautionary, as Fp05 shows"
    if values["Fmsy_uncapped"] == np.inf:
        return f"median {scan.yields} has no peak: it is greatest at {end}"
    if values[name] < 0:
        return f"it lies before F = {scan.f[0]:g}, the start of the grid" if scan.f[0] else "there is no yield at any F"
    return f"median {scan.yields} is still above 95% of its peak at {end}"
