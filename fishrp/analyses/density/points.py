"""Equilibrium points and yield curves on one stock-recruit curve, with constant biology and with the response."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fishrp.analyses.density.options import Options
from fishrp.analyses.shared.density import DensityDependence
from fishrp.analyses.shared.equilibrium_rows import (
    MAIN_POINTS,
    how_reached,
    point_units,
    steady_state_columns,
    why_undefined,
    why_weak,
)
from fishrp.analyses.shared.estimates import Estimate
from fishrp.analyses.shared.reporting import Spread, ranked_quantiles
from fishrp.models import Reals
from fishrp.models.density.equilibrium import ResponsiveModel, responsive_points, stable_states, steady_state
from fishrp.models.per_recruit.f_points import SEARCH_GRID
from fishrp.models.recruitment.curve import Curve
from fishrp.models.recruitment.equilibrium import equilibrium, reference_points
from fishrp.result import Notes, Summary, join_notes
from fishrp.stock.stock import Stock

CONSTANT, DEPENDENT = "constant", "density-dependent"
# The density at which each point lies.
_DENSITY_AT = {"Fmsy": "Dmsy", "MSY": "Dmsy", "Bmsy": "Dmsy", "B0": "D0", "Fcrash": "Dcrash"}
_DRAWS_AT_ONCE = 1000


@dataclass(frozen=True)
class Solution:
    """One scenario's points: the best values, and any draws."""

    values: dict[str, float]
    draws: dict[str, Reals]


@dataclass(frozen=True)
class Case:
    """One curve of one index, and the model from the recruit age that it is solved with."""

    estimate: Estimate
    model: ResponsiveModel
    dependence: DensityDependence
    options: Options

    def scenario(self, biology: str) -> str:
        """A curve fitted to chosen years has them in its scenario."""
        return f"{biology} {self.estimate.keys['scenario']}".strip()

    def solve(self) -> dict[str, Solution]:
        constant = dependent = self._solution(responsive=False)
        if self._responds:
            responsive = self._solution(responsive=True)
            # The curve's bend, by which Fcrash is judged, is the same whatever the biology.
            dependent = replace(responsive, values=responsive.values | {"B50%R": constant.values["B50%R"]})
        return {CONSTANT: constant, DEPENDENT: dependent}

    @property
    def _responds(self) -> bool:
        return self.model.response.acts or any(slope.is_uncertain for slope in self.dependence.slopes)

    def _drawn_curves(self, responsive: bool) -> Curve | None:
        """A given curve has no draws, but uncertain slopes still give its points an interval."""
        if self.estimate.draws is not None or self.options.uncertainty == "none":
            return self.estimate.draws
        if responsive and any(slope.is_uncertain for slope in self.dependence.slopes):
            return replace(self.estimate.curve, a=np.repeat(self.estimate.curve.a, self.options.draws))
        return None

    def _solution(self, responsive: bool) -> Solution:
        def points(model: ResponsiveModel, curve: Curve) -> dict[str, Reals]:
            return responsive_points(model, curve) if responsive else reference_points(model.at_reference, 0, curve)

        curves, draws = self._drawn_curves(responsive), {}
        if curves is not None:
            response = self.dependence.drawn(len(curves.a), self.options.seed)
            # A curve with a threshold is searched more closely, which takes more memory.
            blocks, size = [], _DRAWS_AT_ONCE // 5 if curves.has_threshold else _DRAWS_AT_ONCE
            for start in range(0, len(curves.a), size):
                block = slice(start, start + size)
                blocks.append(points(replace(self.model, response=response.part(block)), curves.part(block)))
            draws = {name: np.concatenate([block[name] for block in blocks]) for name in blocks[0]}
        if self.estimate.posterior:
            return Solution({name: float(ranked_quantiles(each, [0.5])[0]) for name, each in draws.items()}, draws)
        best = points(self.model, self.estimate.curve)
        return Solution({name: float(value[0]) for name, value in best.items()}, draws)

    def add_rows(self, stock: Stock, summary: Summary, spread: Spread, notes: Notes) -> None:
        estimate, solutions = self.estimate, self.solve()
        units = point_units(stock, estimate.index)
        for biology, solution in solutions.items():
            rows = estimate.rows_of(summary).within(scenario=self.scenario(biology))
            responsive = biology == DEPENDENT and self._responds
            for name in MAIN_POINTS:
                spread.add(
                    rows,
                    name,
                    solution.values[name],
                    solution.draws.get(name),
                    units[name],
                    note=self._note(biology, name, solution.values),
                    weak=self._weak(name, solution.values, responsive),
                    undefined=self._undefined(name, solution.values, responsive),
                )
        if self._responds:
            self._add_ratios(solutions, estimate.rows_of(summary).within(scenario=self.scenario(DEPENDENT)), spread)
            self._warn_of_several_states(notes)

    def _add_ratios(self, solutions: dict[str, Solution], rows: Summary, spread: Spread) -> None:
        """Both scenarios share each draw of the curve, so their ratio is far better known than either."""
        constant, dependent = solutions[CONSTANT], solutions[DEPENDENT]
        for name in MAIN_POINTS:
            draws = None
            if dependent.draws:
                draws = _ratio(dependent.draws[name], constant.draws.get(name, constant.values[name]))
            spread.add(
                rows,
                f"{name}_ratio",
                float(_ratio(dependent.values[name], constant.values[name])),
                draws,
                "of constant",
                weak=self._weak(name, dependent.values, True) or self._weak(name, constant.values, False),
                undefined=f"{name} is undefined in one scenario or both",
            )

    def _weak(self, name: str, values: dict[str, float], responsive: bool) -> str:
        return join_notes(why_weak(self.estimate, name, values), self.dependence.weak if responsive else "")

    def _undefined(self, name: str, values: dict[str, float], responsive: bool) -> str:
        response = self.model.response
        grows_without_limit = response.extrapolate and response.weight_slope[0] * self.model.weight_power < 0
        if responsive and grows_without_limit and name == "Fcrash" and values[name] == np.inf:
            return "with the response extrapolated, fish grow without limit as the stock dwindles"
        return why_undefined(self.estimate, name, values)

    def _note(self, biology: str, name: str, values: dict[str, float]) -> str:
        notes = [how_reached(self.estimate, name, values)]
        if biology == DEPENDENT and not self._responds:
            notes.append("no slope is applied, so it equals the constant value")
        elif biology == DEPENDENT and np.isfinite(values[name]):
            notes += [self._beyond_observed(values[_DENSITY_AT[name]]), self._other_states(name, values)]
            if name == "Fmsy":
                notes.append(self._second_peak())
        return join_notes(*notes)

    def _beyond_observed(self, density: float) -> str:
        response = self.model.response
        lowest, highest = np.exp([response.lowest, response.highest])
        # A hockey stick collapses right at the lowest observed density, give or take rounding.
        if lowest * (1 + 1e-6) < density <= highest or not np.isfinite(density):
            return ""
        side = "above" if density > highest else "below"
        beyond = "is extrapolated" if response.extrapolate else "stops at their edge"
        return f"its density lies {side} those observed, and the response {beyond}"

    def _second_peak(self) -> str:
        """The response starts at the edge of the observed densities, and yield may rise again from there."""
        yields = steady_state(self.model, self.estimate.curve, SEARCH_GRID[:, None]).yields[:, 0]
        peaks = 1 + np.flatnonzero((yields[1:-1] > yields[:-2]) & (yields[1:-1] > yields[2:]))
        if len(peaks) < 2:
            return ""
        second = peaks[np.argsort(yields[peaks])[-2]]
        return (
            f"yield has a second peak near F = {SEARCH_GRID[second]:.2g}, at {yields[second] / yields.max():.0%} of MSY"
        )

    def _other_states(self, name: str, values: dict[str, float]) -> str:
        if name == "Fcrash":
            return ""
        f = 0.0 if name == "B0" else values["Fmsy"]
        if stable_states(self.model, self.estimate.curve, np.array([[f]]))[0, 0] > 1:
            return "the stock has more than one stable state at this F, and this is the largest"
        return ""

    def _warn_of_several_states(self, notes: Notes) -> None:
        several = SEARCH_GRID[stable_states(self.model, self.estimate.curve, SEARCH_GRID[:, None])[:, 0] > 1]
        if len(several):
            notes.warn(
                f"On the {self.estimate.curve.name} curve of {self.estimate.index.name}, the stock has more than one "
                f"stable state at F from {several[0]:.2g} to {several[-1]:.2g}, and a depleted stock may stay low. "
                "The largest state is reported."
            )

    def equilibrium_blocks(self, f: Reals) -> list[dict[str, Any]]:
        """The steady state against F: on the best curve, or the posterior median."""
        curve = self.estimate.central_draws
        constant = equilibrium(self.model.at_reference, 0, curve, f[:, None])
        states = {
            CONSTANT: constant,
            DEPENDENT: steady_state(self.model, curve, f[:, None]) if self._responds else constant,
        }
        blocks = []
        for biology, state in states.items():
            keys = self.estimate.keys
            block = {**keys, "scenario": self.scenario(biology), "fitted_years": keys["scenario"], "f": f}
            blocks.append(block | steady_state_columns(self.estimate, state))
        return blocks


def _ratio(top: Reals | float, bottom: Reals | float) -> Reals:
    known = np.isfinite(top) & np.isfinite(bottom) & (np.asarray(bottom) > 0)
    return np.where(known, top / np.where(known, bottom, 1.0), np.nan)
