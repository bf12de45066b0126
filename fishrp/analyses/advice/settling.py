"""Whether a projection has run long enough for its start not to matter."""

import numpy as np

from fishrp.analyses.advice.f_points import Scans
from fishrp.analyses.advice.scans import Runner
from fishrp.models import Reals
from fishrp.models.projection.scan_points import LIMIT_RISK, PRECAUTIONARY_RISK

# A run that drifts by more than the first is too short. Once lengthened, it is taken on to the second.
TOLERABLE_DRIFT, NEGLIGIBLE_DRIFT = 0.03, 0.01
_REPLICATES = 300
_NUDGE = 0.05


def drift(scans: Scans, runner: Runner) -> float:
    """The greatest share by which a point would move if the run were twice as long."""
    points = scans.points()
    # Each scan, its point, and the quantile of stock size that decides the point.
    checks = [
        (scans.error, points["Fmsy_uncapped"], 0.5),
        (scans.trigger, points["Fp05"], PRECAUTIONARY_RISK),
        (scans.limit, points["Flim"], LIMIT_RISK),
    ]
    longer_runs, nudged_runs = [], []
    for scan, point, _ in checks:
        f = float(np.clip(point, scan.f[0], scan.f[-1]))
        projection = scan.projection.first_replicates(_REPLICATES)
        longer_runs.append((projection.twice_as_long(), np.array([f])))
        nudged_runs.append((projection, f * np.array([1 - _NUDGE, 1, 1 + _NUDGE])))
    kept = runner.kept_years(longer_runs + nudged_runs)
    return max(
        _share_moved(longer.ssb, nudged.ssb, level, scan.pooling.blim)
        for (scan, _, level), longer, nudged in zip(checks, kept[: len(checks)], kept[len(checks) :], strict=True)
    )


def _share_moved(longer_sizes: Reals, nudged_sizes: Reals, level: float, blim: float) -> float:
    """How far a quantile of stock size moves in the longer run. Both runs keep the same random numbers.

    Near collapse a stock sinks for ever, though the F at which it does so is known closely. So the move also
    counts as the change in F that would cause it, and the smaller of the two shares is taken.
    """
    at_lower_f, as_run, at_higher_f = (float(np.quantile(at_f, level)) for at_f in nudged_sizes)
    move = abs(float(np.quantile(longer_sizes, level)) - as_run)
    size_per_share_of_f = abs(at_lower_f - at_higher_f) / (2 * _NUDGE)
    return move / max(as_run, blim, size_per_share_of_f)
