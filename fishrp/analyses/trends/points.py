"""Solves the reference points under many conditions at once: each year's window, or each mixture of two periods."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from fishrp.analyses.shared.equilibrium_rows import MAIN_POINTS, how_reached, point_units, why_undefined, why_weak
from fishrp.analyses.shared.estimates import Estimate
from fishrp.analyses.shared.per_recruit import BEYOND_LIMIT, too_much_left
from fishrp.analyses.trends.curves import ShiftingCurve
from fishrp.analyses.trends.windows import Conditions
from fishrp.models import Reals
from fishrp.models.change.stacked import StackedModels
from fishrp.models.recruitment.equilibrium import reference_points
from fishrp.result import PER_YEAR, join_notes
from fishrp.stock.indices import Index
from fishrp.stock.stock import Stock

USUAL_PERCENTS = (35, 40)
_CONDITIONS_AT_ONCE = 64


class Point(NamedTuple):
    """What a reference point is called in the summary."""

    quantity: str
    unit: str
    index_name: str = ""
    model: str = ""


class Solved(NamedTuple):
    """A point under one set of conditions. If its value is NaN, `reason` says why; otherwise, why it is weak."""

    value: float
    reason: str
    note: str = ""

    @property
    def status(self) -> str:
        if np.isnan(self.value):
            return "undefined"
        return "weak" if self.reason else "ok"


Solutions = dict[Point, list[Solved]]


@dataclass(frozen=True, kw_only=True)
class Solver:
    """`unrecruited` is the number of ages before the recruit age."""

    stock: Stock
    curves: list[ShiftingCurve]
    percents: Iterable[float]
    unrecruited: int

    def solve(self, conditions: list[Conditions]) -> Solutions:
        """In blocks that bound the memory used."""
        solutions: Solutions = {}
        for start in range(0, len(conditions), _CONDITIONS_AT_ONCE):
            block = conditions[start : start + _CONDITIONS_AT_ONCE]
            for point, solved in (self._on_curves(block) | self._per_recruit(block)).items():
                solutions.setdefault(point, []).extend(solved)
        return solutions

    def _per_recruit(self, conditions: list[Conditions]) -> Solutions:
        models = StackedModels.of([each.schedule.model() for each in conditions])
        solutions: Solutions = {}
        for position, index in enumerate(conditions[0].schedule.indices):
            solutions |= self._of_index(models, position, index)
        per_recruit = f"{self.stock.yield_kind} per recruit"
        return solutions | {
            Point("F0.1", PER_YEAR): _solved(models.f_tenth(), f"{per_recruit} does not level off by {BEYOND_LIMIT}"),
            Point("Fmax", PER_YEAR): _solved(models.f_max(), f"{per_recruit} has no peak below {BEYOND_LIMIT}"),
        }

    def _of_index(self, models: StackedModels, position: int, index: Index) -> Solutions:
        unfished, solutions = models.unfished(position), {}
        for percent in sorted({*USUAL_PERCENTS, *self.percents}):
            f = models.f_at_spr(position, unfished * percent / 100)
            solutions[Point(f"F{percent:g}%", PER_YEAR, index.name)] = _solved(f, too_much_left(percent, index.name))
        return solutions | {Point("SPR0", index.per_recruit_unit, index.name): _solved(unfished / index.scale, "")}

    def _on_curves(self, conditions: list[Conditions]) -> Solutions:
        models = StackedModels.of([each.schedule.model().without_youngest(self.unrecruited) for each in conditions])
        solutions = {}
        for shifting in self.curves:
            estimate, index = shifting.estimate, shifting.estimate.index
            position = conditions[0].schedule.indices.index(index)
            multipliers = np.array([shifting.multiplier(each.period) for each in conditions])
            doubts = [shifting.why_weak(each.period) for each in conditions]
            # Every curve is proportional to its a.
            curve = replace(estimate.curve, a=estimate.curve.a * multipliers).part(slice(None))
            points = reference_points(models, position, curve, models.f_at_spr(position, 1 / curve.greatest_survival()))
            members = [dict(zip(points, values, strict=True)) for values in zip(*points.values(), strict=True)]
            units = point_units(self.stock, index)
            for name in MAIN_POINTS:
                solutions[Point(name, units[name], index.name, curve.name)] = [
                    _solved_on_curve(estimate, name, values, multiplier, doubt)
                    for values, multiplier, doubt in zip(members, multipliers, doubts, strict=True)
                ]
        return solutions


def _solved_on_curve(estimate: Estimate, name: str, values: dict[str, float], multiplier: float, doubt: str) -> Solved:
    """`doubt` is why the multiplier is weak, if it is."""
    if not np.isfinite(values[name]):
        return Solved(np.nan, why_undefined(estimate, name, values))
    regime = "" if multiplier == 1 else f"with recruitment at {multiplier:.2g} of the curve, for its regime"
    note = join_notes(how_reached(estimate, name, values), regime)
    return Solved(float(values[name]), join_notes(why_weak(estimate, name, values), doubt), note)


def _solved(values: Reals, why_not: str) -> list[Solved]:
    return [Solved(float(value), "") if np.isfinite(value) else Solved(np.nan, why_not) for value in values]
