"""Whether a projection has run long enough for its start not to matter."""

import numpy as np

from fishrp.analyses.advice.f_points import Scans
from fishrp.analyses.advice.scans import Scan

# A run that drifts by more than the first is too short. Once lengthened, it is taken on to the second.
TOLERABLE_DRIFT, NEGLIGIBLE_DRIFT = 0.03, 0.01
_REPLICATES = 300
_NUDGE = 0.05


def drift(scans: Scans) -> float:
    """The greatest share by which a point would move if the run were twice as long."""
    points = scans.points()
    return max(
        _drift_at(scans.error, points["Fmsy_uncapped"], level=0.5),
        _drift_at(scans.trigger, points["Fp05"], level=0.05),
        _drift_at(scans.limit, points["Flim"], level=0.5),
    )


def _drift_at(scan: Scan, point: float, level: float) -> float:
    """How far the quantile of stock size that decides a point moves. Both runs keep the same random numbers.

    Near collapse a stock sinks for ever, though the F at which it does so is known closely. So the move also
    counts as the change in F that would cause it, and the smaller of the two shares is taken.
    """
    f = float(np.clip(point, scan.f[0], scan.f[-1]))
    projection = scan.projection.first_replicates(_REPLICATES)
    sizes = projection.at(f * np.array([1 - _NUDGE, 1, 1 + _NUDGE])).ssb
    at_lower_f, as_run, at_higher_f = (float(np.quantile(at_f, level)) for at_f in sizes)
    move = abs(float(np.quantile(projection.twice_as_long().at(np.array([f])).ssb, level)) - as_run)
    size_per_share_of_f = abs(at_lower_f - at_higher_f) / (2 * _NUDGE)
    return move / max(as_run, scan.pooling.blim, size_per_share_of_f)
