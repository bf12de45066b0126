"""Equilibrium reference points, from a per-recruit model and a stock-recruit curve.

Sissenwine and Shepherd (1987). The model's outputs must be per unit of the curve's R, and its
spawning output in the unit of the curve's S. F is per year. Results are arrays over draws.
A point that does not exist is −inf or +inf, whichever end it runs off, so draws still rank.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from fishrp.models import TINY, Mask, Reals
from fishrp.models.per_recruit.by_age import PerRecruit
from fishrp.models.per_recruit.f_points import F_LIMIT, SEARCH_GRID, f_at_spr, is_true_peak, spr_at
from fishrp.models.recruitment.curve import Curve
from fishrp.models.solvers import peak_up_to


class Equilibrium(NamedTuple):
    spawners: Reals
    recruits: Reals
    yields: Reals


def equilibrium(model: PerRecruit, index_position: int, curve: Curve, f: Reals) -> Equilibrium:
    """The steady state at each F, which broadcasts against the curve's draws."""
    outputs = model.at(f)
    spr = outputs.spawning[index_position]
    spawners = curve.equilibrium(spr)
    recruits = spawners / np.maximum(spr, TINY)
    return Equilibrium(spawners, recruits, recruits * outputs.yields)


def f_msy(model: PerRecruit, index_position: int, curve: Curve, f_crash: Reals) -> Reals:
    """The F that gives the greatest equilibrium yield. Any fixed bycatch stays, so it is never below the F of that."""

    def yields(f: Reals) -> Reals:
        return equilibrium(model, index_position, curve, f).yields

    lowest = model.lowest_f
    grid = lowest + SEARCH_GRID * (1 - lowest / F_LIMIT)
    on_grid = yields(grid[:, None])
    # Under a hockey stick, yield can rise right up to the collapse.
    best, height, at_edge = peak_up_to(np.clip(f_crash, lowest, F_LIMIT), yields, on_grid, grid)
    best = np.where(is_true_peak(np.maximum(height, at_edge), on_grid[-1]), best, np.inf)
    return np.where(f_crash > lowest, best, -np.inf)


def reference_points(
    model: PerRecruit, index_position: int, curve: Curve, f_crash: Reals | None = None
) -> dict[str, Reals]:
    """Fmsy, MSY, Bmsy, Rmsy, SPRmsy (as a share of unfished), B0, R0, Fcrash and B50%R.

    Fcrash is where the stable equilibrium vanishes. A caller that has found it already may pass it.
    """
    if f_crash is None:
        f_crash = f_at_spr(model, index_position, 1 / curve.greatest_survival())
    fmsy = f_msy(model, index_position, curve, f_crash)
    viable, peaked = f_crash > 0, np.isfinite(fmsy)
    f = np.where(peaked, fmsy, 0.0)
    at_msy = equilibrium(model, index_position, curve, f)
    unfished = equilibrium(model, index_position, curve, np.zeros(1))
    size = partial(size_where_known, curve, viable)
    # Where yield rises without a peak, the stock that would give MSY shrinks towards nothing.
    return {
        "Fmsy": fmsy,
        "MSY": size(at_msy.yields, peaked, fmsy),
        "Bmsy": size(at_msy.spawners, peaked),
        "Rmsy": size(at_msy.recruits, peaked, np.nan),
        "SPRmsy": np.where(peaked, spr_at(model, index_position, f) / spr_at(model, index_position, 0.0), -fmsy),
        "B0": size(unfished.spawners, viable),
        "R0": size(unfished.recruits, viable),
        "Fcrash": np.where(viable, f_crash, -np.inf),
        "B50%R": _half_recruitment(curve),
    }


def size_where_known(
    curve: Curve, viable: Mask, sizes: Reals, known: Mask, otherwise: Reals | float = -np.inf
) -> Reals:
    """Stock sizes or yields: −inf where the stock is not viable, and +inf where its curve sets no limit."""
    sizes = np.where(curve.unbounded(), np.inf, sizes)
    return np.where(viable, np.where(known, sizes, otherwise), -np.inf)


def _half_recruitment(curve: Curve) -> Reals:
    spawners = curve.half_recruitment_spawners()
    return np.where(curve.no_decline & np.isfinite(spawners), -np.inf, np.where(curve.no_plateau, np.inf, spawners))


def depletion_point(model: PerRecruit, index_position: int, curve: Curve, share: float) -> tuple[Reals, Reals]:
    """The F whose equilibrium is this share of B0, and the yield there.

    The F is +inf where no F up to the limit takes the stock so low, or where the stock collapses first.
    """
    unfished = curve.equilibrium(spr_at(model, index_position, 0.0))
    viable = unfished > 0
    spawners = np.where(viable, share * unfished, 1.0)
    recruits = np.maximum(curve.recruits(spawners), TINY)
    spr = np.where(viable, spawners / recruits, np.inf)
    f = f_at_spr(model, index_position, spr)
    # Where the curve meets that replacement line again higher up, the stock settles there instead.
    stable = curve.equilibrium(np.where(viable, spr, 0.0)) <= 1.01 * spawners
    f = np.where(stable | ~viable, f, np.inf)
    yields = np.where(curve.unbounded(), np.inf, recruits * model.at(np.where(np.isfinite(f), f, 0.0)).yields)
    return f, np.where(np.isfinite(f), yields, -np.inf)


def collapse_threshold(curve: Curve, spr: Reals) -> Reals:
    """The S below which the stock collapses: −inf if it recovers from any size, +inf if from none."""
    spawners = curve.collapse_spawners(spr)
    return np.where(spawners > 0, spawners, -np.inf)


def f_loss(model: PerRecruit, index_position: int, curve: Curve, lowest_spawners: float) -> Reals:
    """The F whose replacement line meets the curve at the lowest observed S. Cook (1998)."""
    with np.errstate(divide="ignore", over="ignore"):
        return f_at_spr(model, index_position, lowest_spawners / curve.recruits(np.asarray(lowest_spawners)))


def state_at(model: PerRecruit, index_position: int, curve: Curve, f: Reals) -> tuple[Reals, Reals]:
    """Equilibrium spawners and yield: −inf if the stock collapses, +inf if it has no limit, and NaN without an F."""
    state = equilibrium(model, index_position, curve, np.where(np.isfinite(f), f, 0.0))
    cases = [~np.isfinite(f), state.spawners == 0, curve.unbounded()]
    ends = [np.nan, -np.inf, np.inf]
    return np.select(cases, ends, state.spawners), np.select(cases, ends, state.yields)
