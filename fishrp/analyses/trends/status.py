"""The stock's size and F against the points of its day."""

import numpy as np
import pandas as pd

from fishrp.analyses.shared.reporting import stack
from fishrp.analyses.trends.points import Point, Solutions, Solved
from fishrp.inputs.history import History
from fishrp.inputs.periods import Period
from fishrp.models import Integers, Reals
from fishrp.result import Summary
from fishrp.stock.census import spread

_TARGETS = ("Fmsy", "Bmsy", "F40%")


def _series_name(point: Point) -> str:
    return point.index_name if point.quantity == "Bmsy" else "F"


def _observed(history: History, point: Point, years: Integers) -> Reals:
    """The series that a point is a target for, NaN where it is not known."""
    column = history.observed(point.index_name if point.quantity == "Bmsy" else "fbar")
    return spread(np.arange(years[0], years[-1] + 1), history.years, column)[years - years[0]]


def status_table(history: History, years: Integers, solutions: Solutions) -> pd.DataFrame:
    """Each year's F or stock size over that year's point, and over the latest one."""
    blocks = []
    for point, solved in solutions.items():
        observed = _observed(history, point, years)
        if point.quantity in _TARGETS and np.isfinite(observed).any():
            values = np.array([each.value for each in solved])
            blocks.append(
                {
                    "index": point.index_name,
                    "model": point.model,
                    "quantity": f"{_series_name(point)}/{point.quantity}",
                    "year": years,
                    "observed": observed,
                    "over_point_of_the_day": observed / values,
                    "over_latest_point": observed / values[-1],
                    "status": np.array([each.status for each in solved]),
                }
            )
    return stack(blocks)


def add_status_row(history: History, point: Point, period: Period, solved: Solved, summary: Summary) -> None:
    """The period's mean F or stock size over its own point."""
    observed = _observed(history, point, period.years)
    if point.quantity in _TARGETS and np.isfinite(observed).any():
        summary.within(scenario=period.name, index=point.index_name, model=point.model).add(
            f"{_series_name(point)}/{point.quantity}",
            np.nanmean(observed) / solved.value,
            note="the period's mean, over its own point",
            weak=solved.reason,
            undefined=f"{point.quantity} is undefined",
        )
