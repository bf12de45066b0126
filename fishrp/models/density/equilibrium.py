"""The steady state of a stock whose weights and maturity follow its density.

At each F the density D must be the one that the stock then has: D = R·Σ l(a)·w̄(a), with R on the stock-recruit curve.
Units are those of `models/recruitment/equilibrium.py`. Results are arrays over draws, with ±inf where undefined.
"""

from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from fishrp.models import TINY, Integers, Mask, Reals
from fishrp.models.density.response import Response
from fishrp.models.per_recruit.by_age import AgeModel, caught_share, survivorship
from fishrp.models.per_recruit.f_points import F_LIMIT, SEARCH_GRID, is_true_peak
from fishrp.models.recruitment.curve import Curve
from fishrp.models.recruitment.equilibrium import size_where_known
from fishrp.models.solvers import peak_up_to

# Halvings of a bracket before a last straight-line step, which then leaves about 1e-12 or 1e-6.
_FINE, _ROUGH = 16, 6


@dataclass(frozen=True)
class ResponsiveModel:
    """A per-recruit model with one index, at the reference density, and what ties it to density.

    Arrays run over its ages. `density_weights` (w̄) turn numbers into D. The index is proportional to
    `maturity`, and to weight raised to `weight_power`; `maturity` is all ones if it does not depend on it.
    Fish younger than the recruits are no part of D, and do not respond to it.
    """

    at_reference: AgeModel
    density_weights: Reals
    maturity: Reals
    weight_power: float
    response: Response

    def at_density(self, log_density: float) -> AgeModel:
        """The ordinary per-recruit model with the biology of one x, for a response without draws."""
        departure = self.response.departure(np.asarray(log_density))
        weight = self.response.weight_factor(departure)
        output = self.at_reference.output * self.response.maturity_factor(self.maturity, departure)
        return replace(
            self.at_reference,
            yield_per_catch=self.at_reference.yield_per_catch * weight,
            output=output * weight**self.weight_power,
        )


class State(NamedTuple):
    density: Reals
    spawners: Reals
    recruits: Reals
    yields: Reals


class _PerRecruit(NamedTuple):
    """What one recruit adds to D, to the yield and at each age to the spawning output, at the reference density."""

    density: Reals
    yields: Reals
    output_at_age: Reals


class _Beyond(NamedTuple):
    """D below the range of the response and whether the stock can rest there, and the same above it."""

    below: Reals
    rests_below: Mask
    above: Reals
    rests_above: Mask


@dataclass(frozen=True)
class _Balance:
    """The balance of births and deaths at given F, as (values of F, draws)."""

    model: ResponsiveModel
    curve: Curve
    f: Reals

    @cached_property
    def _per_recruit(self) -> _PerRecruit:
        ages = self.model.at_reference
        fishing, natural = ages.selectivity[:, None] * self.f.ravel(), ages.m[:, None]
        numbers = survivorship(fishing + natural, ages.plus_group)
        before_spawning = fishing * ages.f_before_spawning[:, None] + natural * ages.m_before_spawning[:, None]
        return _PerRecruit(
            density=(self.model.density_weights @ numbers).reshape(self.f.shape),
            yields=(ages.yield_per_catch @ (numbers * caught_share(fishing, natural))).reshape(self.f.shape),
            output_at_age=(ages.output[0][:, None] * numbers * np.exp(-before_spawning)).reshape(-1, *self.f.shape),
        )

    @cached_property
    def _responding_ages(self) -> Mask:
        maturity = self.model.maturity
        return (maturity > 0) & (maturity < 1) & self.model.response.maturity_slope.any()

    @cached_property
    def _steady_output(self) -> Reals:
        return self._per_recruit.output_at_age[~self._responding_ages].sum(axis=0)

    def spr(self, log_density: Reals) -> Reals:
        response = self.model.response
        departure = response.departure(log_density)
        spr = self._steady_output
        for age in np.flatnonzero(self._responding_ages):
            maturity_factor = response.maturity_factor(self.model.maturity[age], departure)
            spr = spr + self._per_recruit.output_at_age[age] * maturity_factor
        spr = spr * response.weight_factor(self.model.weight_power * departure)
        return np.maximum(spr + self.model.at_reference.young_output, TINY)

    def surplus(self, log_density: Reals) -> Reals:
        """The recruits that a stock held at this x would have, over those that it needs to stay there, less one."""
        needed = np.exp(log_density) / np.maximum(self._per_recruit.density, 1e-100)
        return self.curve.recruits(needed * self.spr(log_density)) / needed - 1

    @cached_property
    def _nodes(self) -> Reals:
        """The values of x between which roots are sought: closely for one curve, and less so for many draws."""
        response = self.model.response
        count = 100 if len(self.curve.a) == 1 else 10
        if self.curve.has_threshold:
            # Near collapse, such a stock grows only within a narrow band of densities.
            count *= 5
        observed = np.linspace(response.lowest, response.highest, count)
        if not response.extrapolate:
            return observed
        return np.union1d(observed, np.linspace(*response.limits, 4 * count))

    @cached_property
    def _growing(self) -> Mask:
        """Whether the stock would hold its own at each node, as (nodes, values of F, draws)."""
        return self.surplus(self._nodes[:, None, None]) >= 0

    def _beyond(self, end: float) -> Reals:
        """D with the biology of one end of the range, past which biology is constant and the curve gives R."""
        spr = self.spr(np.asarray(end))
        return self.curve.equilibrium(spr) / spr * self._per_recruit.density

    @cached_property
    def _ends(self) -> _Beyond:
        low, high = self.model.response.limits
        below, above = self._beyond(low), self._beyond(high)
        # A fit at the limit of its family has an equilibrium up to 0.1% away from where its curve gives no surplus.
        return _Beyond(
            below=below,
            rests_below=below <= np.exp(low) * 1.01,
            above=above,
            rests_above=(above >= np.exp(high)) | self._growing[-1],
        )

    def persists(self) -> Mask:
        ends = self._ends
        return ends.rests_above | self._growing.any(axis=0) | (ends.rests_below & (ends.below > 0))

    def stable_states(self) -> Integers:
        """How many sizes the stock could settle at. Collapse counts as one, where a small stock cannot recover."""
        inside = (self._growing[:-1] & ~self._growing[1:]).sum(axis=0)
        return inside + (self._ends.rests_below & ~self._growing[0]) + self._ends.rests_above

    def state(self, halvings: int) -> State:
        """The largest stable state. On a hockey stick it may lie on the rising limb."""
        ends = self._ends
        outside = np.where(ends.rests_above, ends.above, np.where(ends.rests_below, ends.below, 0.0))
        inside = self._growing.any(axis=0) & ~ends.rests_above
        density = np.where(inside, np.exp(self._highest_root(halvings)), outside)
        log_density = np.log(np.maximum(density, TINY))
        recruits = density / np.maximum(self._per_recruit.density, TINY)
        weight = self.model.response.weight_factor(self.model.response.departure(log_density))
        return State(density, recruits * self.spr(log_density), recruits, recruits * self._per_recruit.yields * weight)

    def _highest_root(self, halvings: int) -> Reals:
        """By bisection, because the surplus is nearly flat along a hockey stick's limb and would stall a secant."""
        last_growing = len(self._nodes) - 1 - np.argmax(self._growing[::-1], axis=0)
        position = np.minimum(last_growing, len(self._nodes) - 2)
        low, high = self._nodes[position], self._nodes[position + 1]
        for _ in range(halvings):
            middle = (low + high) / 2
            grows = self.surplus(middle) >= 0
            low, high = np.where(grows, middle, low), np.where(grows, high, middle)
        at_low, at_high = self.surplus(low), self.surplus(high)
        crosses = (at_low >= 0) & (at_high < 0)
        return low + (high - low) * np.where(crosses, at_low, 0.0) / np.where(crosses, at_low - at_high, 1.0)


def steady_state(model: ResponsiveModel, curve: Curve, f: Reals) -> State:
    """The largest stable state at each F, as (values of F, draws). `f` is (values, 1) or (values, draws)."""
    return _Balance(model, curve, f).state(_FINE)


def stable_states(model: ResponsiveModel, curve: Curve, f: Reals) -> Integers:
    """How many stable states there are at each F, collapse included. Shapes are as for `steady_state`."""
    return _Balance(model, curve, f).stable_states()


def _f_crash(model: ResponsiveModel, curve: Curve) -> Reals:
    """The highest F at which the stock has any steady state but zero."""

    def persists(f: Reals) -> Mask:
        return _Balance(model, curve, f[None, :]).persists()[0]

    low, high = np.zeros(len(curve.a)), np.full(len(curve.a), F_LIMIT)
    viable, endless = persists(low), persists(high)
    for _ in range(40):
        middle = (low + high) / 2
        survives = persists(middle)
        low, high = np.where(survives, middle, low), np.where(survives, high, middle)
    return np.where(endless, np.inf, np.where(viable, low, -np.inf))


def _f_msy(model: ResponsiveModel, curve: Curve, f_crash: Reals) -> Reals:
    def yields(f: Reals) -> Reals:
        return steady_state(model, curve, f[None, :]).yields[0]

    grid = SEARCH_GRID if len(curve.a) == 1 else SEARCH_GRID[::4]
    on_grid = _Balance(model, curve, grid[:, None]).state(_ROUGH).yields
    # Yield can rise right up to the collapse, or to the end of the search.
    best, height, at_edge = peak_up_to(np.clip(f_crash, 0.0, F_LIMIT), yields, on_grid, grid)
    best = np.where(np.isfinite(f_crash) | is_true_peak(height, at_edge), best, np.inf)
    return np.where(f_crash > 0, best, -np.inf)


def responsive_points(model: ResponsiveModel, curve: Curve) -> dict[str, Reals]:
    """Fmsy, MSY, Bmsy, B0 and Fcrash; and Dmsy, D0 and Dcrash, the densities at which they lie."""
    f_crash = _f_crash(model, curve)
    f_msy = _f_msy(model, curve, f_crash)
    viable, peaked = f_msy > -np.inf, np.isfinite(f_msy)
    f = np.array([np.zeros_like(f_msy), np.where(peaked, f_msy, 0.0), np.clip(f_crash, 0.0, F_LIMIT)])
    density, spawners, _, yields = steady_state(model, curve, f)
    response = model.response
    if response.extrapolate:
        # Fish that grow without limit as the stock dwindles never let it crash.
        unbounded = (response.weight_slope * model.weight_power < 0) & (density[2] <= 2 * np.exp(response.limits[0]))
        f_crash = np.where(viable & unbounded, np.inf, f_crash)

    size = partial(size_where_known, curve, viable)
    return {
        "Fmsy": f_msy,
        "MSY": size(yields[1], peaked, np.inf),
        "Bmsy": size(spawners[1], peaked),
        "B0": size(spawners[0], viable),
        "Fcrash": f_crash,
        "Dmsy": size(density[1], peaked),
        "D0": size(density[0], viable),
        "Dcrash": density[2],
    }
