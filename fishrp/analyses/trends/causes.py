"""The change in each point between two periods, split exactly among its causes."""

from dataclasses import dataclass
from typing import get_args

import numpy as np
import pandas as pd

from fishrp.analyses.trends.points import Point, Solved, Solver
from fishrp.analyses.trends.windows import Conditions
from fishrp.inputs.age_schedule import Part
from fishrp.models.change.shapley import mixtures, shapley_values
from fishrp.result import Summary, join_notes
from fishrp.rounding import short

CAUSES = (*get_args(Part), "recruitment")
_IN_WORDS = {"weight": "weight at age", "m": "natural mortality", "discards": "discarding"}
_NEGLIGIBLE = 1e-5
_NO_SPLIT = "a mixture of the two periods has no such point, so the change cannot be split"


@dataclass(frozen=True)
class Change:
    """One point in two periods. The `contributions` of the causes are NaN if the change cannot be split."""

    point: Point
    before: Solved
    after: Solved
    contributions: dict[str, float]

    @property
    def size(self) -> float:
        is_rounding = np.isclose(self.after.value, self.before.value, rtol=1e-10, atol=0)
        return 0.0 if is_rounding else self.after.value - self.before.value

    @property
    def shown(self) -> dict[str, float]:
        """The contributions for people to read, with zero for those that come from the rounding of the tables."""
        least = _NEGLIGIBLE * abs(self.before.value)
        return {cause: 0.0 if abs(value) < least else value for cause, value in self.contributions.items()}

    @property
    def weak(self) -> str:
        return join_notes(self.before.reason, self.after.reason)

    def sentences(self, earlier: str, later: str) -> str:
        """For a point that both periods have."""
        point = self.point
        basis = f" on {point.index_name}" + (f" and the {point.model} curve" if point.model else "")
        values = f"{short(self.before.value)} in {earlier} and {short(self.after.value)} in {later}"
        text = f"{point.quantity}{basis} is {values}" + (", and is weak." if self.weak else ".")
        ranked = sorted(self.shown.items(), key=lambda item: -abs(item[1]))
        parts = [f"{_IN_WORDS.get(cause, cause)} {_signed(value)}" for cause, value in ranked if abs(value) > 0]
        return f"{text} The change comes from {', '.join(parts)}." if parts else text


def changes(solver: Solver, before: Conditions, after: Conditions) -> list[Change]:
    mixed = [_mixture(before, after, dict(zip(CAUSES, row, strict=True))) for row in mixtures(len(CAUSES))]
    all_changes = []
    for point, solved in solver.solve(mixed).items():
        contributions = shapley_values(np.array([each.value for each in solved]))
        all_changes.append(Change(point, solved[0], solved[-1], dict(zip(CAUSES, contributions, strict=True))))
    return all_changes


def _mixture(before: Conditions, after: Conditions, switched: dict[str, bool]) -> Conditions:
    schedule = before.schedule
    for part in get_args(Part):
        if switched[part]:
            schedule = schedule.with_part(part, after.schedule)
    return Conditions(schedule, after.period if switched["recruitment"] else before.period)


def add_change_rows(change: Change, earlier: str, later: str, summary: Summary) -> None:
    point = change.point
    rows = summary.within(index=point.index_name, model=point.model)
    for period, solved in ((earlier, change.before), (later, change.after)):
        rows.within(scenario=period).add(
            point.quantity, solved.value, point.unit, note=solved.note, weak=solved.reason, undefined=solved.reason
        )
    rows, weak = rows.within(scenario=f"{earlier} to {later}"), change.weak
    undefined = _NO_SPLIT if np.isfinite(change.size) else f"{point.quantity} is undefined in one period or both"
    rows.add(f"{point.quantity}_change", change.size, point.unit, weak=weak, undefined=undefined)
    for cause, value in change.contributions.items():
        rows.add(f"{point.quantity}_from_{cause}", value, point.unit, weak=weak, undefined=undefined)


def overview(all_changes: list[Change], earlier: str, later: str) -> pd.DataFrame:
    """The same as text for people to read, without the causes that changed no point."""
    acting = [cause for cause in CAUSES if any(abs(each.shown[cause]) > 0 for each in all_changes)]
    several_indices = len({each.point.index_name for each in all_changes} - {""}) > 1
    several_models = len({each.point.model for each in all_changes} - {""}) > 1
    rows = []
    for change in all_changes:
        point = change.point
        words = [point.quantity, point.index_name if several_indices else "", point.model if several_models else ""]
        row = {"point": " ".join(word for word in words if word), "unit": point.unit}
        for period, solved in ((earlier, change.before), (later, change.after)):
            row[period] = _marked(solved)
        rows.append(row | {cause: _signed(change.shown[cause]) for cause in acting})
    return pd.DataFrame(rows)


def _marked(solved: Solved) -> str:
    if solved.status == "undefined":
        return "undefined"
    return f"{short(solved.value)}*" if solved.status == "weak" else short(solved.value)


def _signed(value: float) -> str:
    return f"+{short(value, 2)}" if value > 0 else short(value, 2)


def causes_table(all_changes: list[Change]) -> pd.DataFrame:
    """A row for each point that both periods have."""
    rows = [
        {
            "index": change.point.index_name,
            "model": change.point.model,
            "point": change.point.quantity,
            "before": change.before.value,
            "after": change.after.value,
            "change": change.size,
            **change.contributions,
        }
        for change in all_changes
        if np.isfinite(change.size)
    ]
    return pd.DataFrame(rows)
