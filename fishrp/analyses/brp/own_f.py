"""Each F point again, in the measure of F that the assessment model itself reports."""

import numpy as np

from fishrp.inputs.groups import group_model
from fishrp.inputs.schedules import Schedules
from fishrp.result import PER_YEAR, Notes, Summary
from fishrp.stock.stock import Stock

SUFFIX = "_own"


def add_own_f_rows(stock: Stock, schedules: Schedules, summary: Summary, notes: Notes) -> dict[str, str]:
    """Gives the name of the row to show beside each F point: none, unless a model's measure differs from mean F."""
    measure = stock.assessment.f_measure if stock.assessment else None
    if measure is None:
        return {}
    model = group_model(stock, schedules.indices, Notes())
    if not measure.fits(model):
        notes.method(
            f"The model's own F ({measure.label}) is not shown, as the stock's schedules are no longer its own."
        )
        return {}
    points = [row for row in summary.rows if row.unit == PER_YEAR and row.quantity.startswith("F")]
    mean_f = np.array([[row.value, row.lower, row.upper] for row in points])
    own_f = np.full(mean_f.shape, np.nan)
    own_f[mean_f >= 0] = measure.at(model, mean_f[mean_f >= 0])
    for row, (value, lower, upper) in zip(points, own_f, strict=True):
        summary.within(scenario=row.scenario, index=row.index, model=row.model).add(
            row.quantity + SUFFIX,
            value,
            measure.label,
            interval=(lower, upper),
            note=f"{row.quantity} as the assessment model measures F, at equilibrium",
            weak=row.reason if row.status == "weak" else "",
            undefined=row.reason,
        )
    if np.allclose(own_f, mean_f, rtol=1e-6, equal_nan=True):
        notes.method(f"The mean F is the assessment model's own measure, the {measure.label}.")
        return {}
    return {row.quantity: row.quantity + SUFFIX for row in points}
