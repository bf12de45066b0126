"""How far each change moves each point, beside the interval of the base."""

import math
from dataclasses import dataclass, replace

from fishrp.analyses.sensitivity.base import INDEX
from fishrp.analyses.sensitivity.change import BASE, Change
from fishrp.result import Result, SummaryRow, join_notes

Points = dict[str, SummaryRow]

# In another index these have another unit, so a change in percent would mean nothing.
_STOCK_SIZES = ("Bmsy", "B0", "Blim", "Bpa", "MSY_Btrigger")


def points_of(result: Result, change: Change, quantities: tuple[str, ...], model: str) -> Points:
    """Those of these quantities that a result has, on one curve or on none, under the change's name."""
    rows = {
        row.quantity: replace(row, scenario=change.name)
        for row in result.rows
        if row.scenario == change.scenario and row.model in ("", model)
    }
    points = {quantity: rows[quantity] for quantity in quantities if quantity in rows}
    if change.name == BASE:
        return points
    return {quantity: replace(row, lower=math.nan, upper=math.nan) for quantity, row in points.items()}


def with_doubts_of_fit(point: SummaryRow, fitted: SummaryRow, further_doubt: str) -> SummaryRow:
    """A point on a fitted curve that was handed on as given is no firmer than on the fit itself."""
    if not point.model or point.status == "undefined":
        return point
    if fitted.status == "undefined":
        return replace(fitted, scenario=point.scenario)
    reason = join_notes(fitted.reason, further_doubt, point.reason)
    return replace(point, status="weak" if reason else "ok", reason=reason, note="")


@dataclass(frozen=True)
class Effect:
    """One point under one change. `start` is the point that it is measured from, and `base` holds the interval."""

    change: Change
    point: SummaryRow
    start: SummaryRow
    base: SummaryRow

    @property
    def status(self) -> str:
        """A difference is no firmer than either of its ends."""
        if math.isnan(self.percent):
            return "undefined"
        return "weak" if "weak" in (self.point.status, self.start.status) else "ok"

    @property
    def percent(self) -> float:
        """NaN if either value is undefined."""
        return 100 * (self.point.value / self.start.value - 1) if self.start.value else math.nan

    @property
    def size(self) -> float:
        """What the effects are ranked by. Halving and doubling are as large as each other."""
        if math.isnan(self.percent):
            return -1.0
        return abs(math.log1p(self.percent / 100)) if self.percent > -100 else math.inf

    @property
    def times_interval(self) -> float:
        """The change over the distance to the interval's end on that side: 0 if that end is open, NaN with none."""
        if math.isnan(self.percent) or not has_interval(self.base):
            return math.nan
        lower, upper = interval_percents(self.base)
        reach = upper if self.percent > 0 else -lower
        if math.isnan(reach) or abs(self.percent) < 1e-4:
            return 0.0
        # An estimate can sit on its interval's end, and then any move that way leaves the interval.
        return abs(self.percent) / max(reach, 1e-3)

    @property
    def beyond_interval(self) -> bool:
        return self.times_interval > 1


def effects_of(changes: list[Change], points: dict[str, Points]) -> list[Effect]:
    """`points` are by the name of their change."""
    effects = []
    for change in changes:
        start = points[change.compared_with]
        for quantity, point in points[change.name].items():
            is_comparable = quantity not in _STOCK_SIZES or point.index == INDEX
            if is_comparable and quantity in start and quantity in points[BASE]:
                effects.append(Effect(change, point, start[quantity], points[BASE][quantity]))
    return effects


def has_interval(point: SummaryRow) -> bool:
    return not (math.isnan(point.lower) and math.isnan(point.upper))


def interval_percents(point: SummaryRow) -> tuple[float, float]:
    """The ends of a point's interval, as changes from its value."""
    if not point.value:
        return math.nan, math.nan
    return 100 * (point.lower / point.value - 1), 100 * (point.upper / point.value - 1)


def ranked(effects: list[Effect], quantity: str) -> list[Effect]:
    """The effects on one point, the largest first."""
    on_point = [effect for effect in effects if effect.point.quantity == quantity]
    return sorted(on_point, key=lambda effect: -effect.size)
