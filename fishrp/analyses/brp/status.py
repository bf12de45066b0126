"""Where the stock stands against its reference points, now and year by year."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from fishrp.analyses.shared.management.declared import ManagementPoint, management_index
from fishrp.analyses.shared.reporting import stack
from fishrp.inputs.history import History
from fishrp.models import Reals
from fishrp.result import Summary, SummaryRow, join_notes
from fishrp.stock.stock import Stock


def add_declared_rows(points: list[ManagementPoint], history: History, summary: Summary) -> list[str]:
    """Each declared point, and the latest stock size or F over it. Gives the rows' names."""
    names = []
    for point in points:
        rows = summary.within(scenario=point.scenario, index=point.index, model=point.model)
        row = rows.add(
            point.name,
            point.value,
            point.unit,
            interval=point.interval,
            note=point.basis,
            weak=point.weak,
            undefined=point.undefined,
        )
        names += [point.name, _add_ratio(row, point.index or "F", history, summary).quantity]
    return list(dict.fromkeys(names))


def add_msy_status(history: History, summary: Summary) -> list[str]:
    """The latest stock size over Bmsy and F over Fmsy, on each curve, if there is a series. Gives the rows' names."""
    names = []
    for row in [row for row in summary.rows if row.quantity in ("Bmsy", "Fmsy")]:
        series = row.index if row.quantity == "Bmsy" else "F"
        if np.isfinite(_series(history, series)).any():
            names.append(_add_ratio(row, series, history, summary).quantity)
    return list(dict.fromkeys(names))


def _series(history: History, name: str) -> Reals:
    """F or an index in each year; NaN where it is not known."""
    return history.observed("fbar" if name == "F" else name)


def _add_ratio(point: SummaryRow, series: str, history: History, summary: Summary) -> SummaryRow:
    rows = summary.within(scenario=point.scenario, index=point.index, model=point.model)
    quantity = f"{series}/{point.quantity}"
    values = _series(history, series)
    known = np.flatnonzero(np.isfinite(values))
    if not len(known):
        return rows.add(quantity, np.nan, undefined=f"there is no series of {series}")
    with np.errstate(divide="ignore", invalid="ignore"):
        ratio, lower, upper = values[known[-1]] / np.array([point.value, point.upper, point.lower])
    return rows.add(
        quantity,
        ratio,
        interval=(lower, upper),
        note=f"in {history.years[known[-1]]}",
        weak=point.reason,
        undefined=f"{point.quantity} is {'zero' if point.value == 0 else 'undefined'}",
    )


@dataclass(frozen=True)
class _Targets:
    """A stock size and an F that go together."""

    size: SummaryRow
    f: SummaryRow

    @property
    def model(self) -> str:
        return self.size.model or self.f.model

    @property
    def weak(self) -> str:
        return join_notes(self.size.reason, self.f.reason)


def kobe_table(stock: Stock, history: History, summary: Summary, given: set[tuple[str, str]]) -> pd.DataFrame:
    """Stock size and F over each pair of targets, by year. The pair to lead with comes first for each index.

    `given` holds the index and the name of each curve that the stock file gives.
    """
    blocks = []
    for index in dict.fromkeys(row.index for row in summary.rows):
        sizes, f = _series(history, index), _series(history, "F")
        known = np.isfinite(sizes + f)
        if not known.any():
            continue
        for targets in _targets(stock, index, summary.rows, given):
            blocks.append(
                {
                    "scenario": targets.size.scenario or targets.f.scenario,
                    "index": index,
                    "model": targets.model,
                    "size_point": targets.size.quantity,
                    "f_point": targets.f.quantity,
                    "status": "weak" if targets.weak else "ok",
                    "year": history.years[known],
                    "size_ratio": sizes[known] / targets.size.value,
                    "f_ratio": f[known] / targets.f.value,
                }
            )
    return stack(blocks)


def _targets(stock: Stock, index: str, rows: list[SummaryRow], given: set[tuple[str, str]]) -> list[_Targets]:
    """The managers' targets; MSY on a given curve; on fitted curves that are not weak, best first; F40%; the rest."""
    rows = [row for row in rows if row.index in (index, "") and row.value > 0]
    support = {(row.scenario, row.model): row.value for row in rows if row.quantity == "AICc_weight"}

    def paired(size_name: str, f_name: str) -> list[_Targets]:
        pairs = [
            _Targets(size, f)
            for size in rows
            if size.quantity == size_name
            for f in rows
            if f.quantity == f_name and _go_together(size, f)
        ]
        return sorted(pairs, key=lambda pair: -support.get((pair.size.scenario, pair.model), 0.0))

    declared = paired("Btarget", "Ftarget") if index == management_index(stock).name else []
    at_msy = paired("Bmsy", "Fmsy")
    chosen = [pair for pair in at_msy if (index, pair.model) in given or pair.model == stock.management.model]
    sound = [pair for pair in at_msy if not pair.weak]
    return list(dict.fromkeys([*declared, *chosen, *sound, *paired("B_F40%", "F40%"), *at_msy]))


def _go_together(first: SummaryRow, second: SummaryRow) -> bool:
    """Two points do unless they come from different curves or periods."""
    same_model = first.model == second.model or not (first.model and second.model)
    return same_model and (first.scenario == second.scenario or not (first.scenario and second.scenario))
