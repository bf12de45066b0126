"""An assessment's numbers and F, worked out again for another natural mortality and the same catches."""

import numpy as np

from fishrp.models import Mask, Reals
from fishrp.models.per_recruit.by_age import caught_share

_NEWTON_STEPS = 30


def with_same_catches(n: Reals, f: Reals, m: Reals, new_m: Reals, f_is_kept: Mask) -> tuple[Reals, Reals]:
    """Numbers and F under `new_m`, by working back along each cohort as in a VPA. Gulland (1965).

    Arrays are (years, ages), and rates are per year. F stays as it was in the last year, at the last age, in the
    cells of `f_is_kept`, and where a cohort's next cell is empty. A cell's survivors change in the same proportion
    as the next cell of its cohort, which keeps any process error.
    """
    catch = n * caught_share(f, m)
    survivors = n * np.exp(-f - m)
    new_f = f.copy()
    new_n = np.divide(catch, caught_share(f, new_m), out=n.copy(), where=f > 0)
    for year in reversed(range(len(n) - 1)):
        can_solve = (survivors[year, :-1] > 0) & (n[year + 1, 1:] > 0) & (new_n[year + 1, 1:] > 0)
        ages = np.flatnonzero(can_solve & ~f_is_kept[year, :-1])
        new_survivors = survivors[year, ages] * new_n[year + 1, ages + 1] / n[year + 1, ages + 1]
        new_f[year, ages] = _f_for(catch[year, ages] / new_survivors, new_m[year, ages])
        new_n[year, ages] = new_survivors * np.exp(new_f[year, ages] + new_m[year, ages])
    return new_n, new_f


def _f_for(catch_per_survivor: Reals, m: Reals) -> Reals:
    """Solves Baranov's equation, catch/survivors = F·(exp(Z) − 1)/Z, whose right side is convex in F."""
    # This is the answer for M = 0, and above it otherwise, so Newton's steps fall to it without overshooting.
    f = np.log1p(catch_per_survivor)
    for _ in range(_NEWTON_STEPS):
        z = np.maximum(f + m, 1e-12)
        slope = f / z * np.exp(z) + m / z**2 * np.expm1(z)
        step = (f / z * np.expm1(z) - catch_per_survivor) / np.maximum(slope, 1.0)
        f = f - step
        if (np.abs(step) <= 1e-13 * f).all():
            break
    return f
