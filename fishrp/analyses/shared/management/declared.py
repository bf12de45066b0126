"""The values of the points that the stock file's management section declares."""

from dataclasses import dataclass, replace

import numpy as np

from fishrp.analyses.shared.common_options import ManagementOptions
from fishrp.analyses.shared.given import given_for
from fishrp.analyses.shared.management.computed import compute_points, point_inputs
from fishrp.errors import suggest
from fishrp.inputs.indices import Index, chosen_indices
from fishrp.result import PER_YEAR, Notes, SummaryRow
from fishrp.stock.schema.management import F_POINTS, Multiple
from fishrp.stock.stock import Stock

_DECLARED = "declared in the stock file"


@dataclass(frozen=True, kw_only=True)
class ManagementPoint:
    """`index` is that of a stock size, and empty for an F. `model` and `scenario` are those of a curve behind it.

    The value is NaN if it is a multiple of an undefined point, and `undefined` then says why.
    """

    name: str
    value: float
    unit: str
    index: str
    basis: str
    model: str = ""
    scenario: str = ""
    interval: tuple[float, float] = (np.nan, np.nan)
    weak: str = ""
    undefined: str = ""


def management_index(stock: Stock) -> Index:
    name = stock.management.index
    if name.lower() not in [known.lower() for known in stock.index_names]:
        raise stock.error("management.index", f"is '{name}', which is not an index. {suggest(name, stock.index_names)}")
    return chosen_indices(stock, [name], stock.index_names)[0]


def declared_point(stock: Stock, name: str, notes: Notes, model: str | None = None) -> ManagementPoint | None:
    """The one value of a point such as Ftarget; None if it is not declared.

    A multiple of a point on a curve takes the curve in management.model, or else `model`, or else the only one.
    """
    if name not in stock.management.points():
        return None
    options = ManagementOptions(model=[model] if model else [])
    points = point_values(stock, name, [], options, notes)
    given_curves = given_for(stock, management_index(stock))
    given = [point for point in points if point.model in given_curves]
    if len(given) == 1:
        points = given
    if len(points) > 1:
        values = ", ".join(f"{point.value:.4g} on {point.model}" for point in points)
        remedy = f"Choose one with management.model, such as: model: {points[0].model}"
        raise stock.error(f"management.{name}", f"depends on the curve ({values}). {remedy}")
    if points[0].undefined:
        raise stock.error(f"management.{name}", f"has no value, as {points[0].undefined}. Give a number instead.")
    return points[0]


def point_values(
    stock: Stock, name: str, computed: list[SummaryRow], options: ManagementOptions, notes: Notes
) -> list[ManagementPoint]:
    """A declared point, once for each curve and period that it depends on.

    A multiple is taken from the `computed` rows. If they lack its index or curve, those are computed here.
    """
    declared, index = stock.management.points()[name], management_index(stock)
    unit, index_name = (PER_YEAR, "") if name in F_POINTS else (index.unit, index.name)
    if not isinstance(declared, Multiple):
        return [ManagementPoint(name=name, value=declared, unit=unit, index=index_name, basis=_DECLARED)]
    rows = _rows_behind(stock, declared, computed) or _rows_behind(
        stock, declared, _compute(stock, declared, options, notes)
    )
    basis = f"{_DECLARED} as {declared}"
    if not rows:
        undefined = (
            f"{declared.quantity} needs a stock-recruit {'curve' if declared.on_curve else 'series'} for {index.name}"
        )
        return [ManagementPoint(name=name, value=np.nan, unit=unit, index=index_name, basis=basis, undefined=undefined)]
    return [
        ManagementPoint(
            name=name,
            value=declared.factor * row.value,
            unit=unit,
            index=index_name,
            basis=basis,
            model=row.model,
            scenario=row.scenario,
            interval=(declared.factor * row.lower, declared.factor * row.upper),
            weak=row.reason if row.status == "weak" else "",
            undefined=f"{row.quantity} is undefined: {row.reason}" if row.status == "undefined" else "",
        )
        for row in rows
    ]


def _rows_behind(stock: Stock, multiple: Multiple, computed: list[SummaryRow]) -> list[SummaryRow]:
    index, model = management_index(stock).name, stock.management.model
    return [
        row
        for row in computed
        if row.quantity == multiple.quantity
        and row.index in ("", index)
        and (model is None or row.model in ("", model))
    ]


def _compute(stock: Stock, multiple: Multiple, options: ManagementOptions, notes: Notes) -> list[SummaryRow]:
    """The points on the index and the curve that management names."""
    index, model = management_index(stock), stock.management.model
    if options.breakpoint and options.index and options.index[0].lower() != index.name.lower():
        if multiple.on_curve:
            notes.warn(
                f"--breakpoint is in the unit of {options.index[0]}, so {multiple.quantity} in the management "
                f"section, which is on {index.name}, does not use it."
            )
        options = replace(options, breakpoint=None)
    # An option that is idle here may well serve the command's own points, so none is to be named as unused.
    options = replace(options, index=[index.name], depletion=[], typed=frozenset())
    if model:
        options = replace(options, model=[model], breakpoint=options.breakpoint if model == "hockey-stick" else None)
    if options.uncertainty == "bootstrap":
        options = replace(options, uncertainty="none")
    # How these fits were made must not be taken for how the command's own were.
    aside = Notes()
    inputs = point_inputs(stock, options, aside, on_curves=multiple.on_curve)
    rows = compute_points(stock, inputs, options, aside).summary.rows
    notes.take_warnings(aside)
    notes.method(f"{multiple.quantity} in the management section is as brp computes it on {index.name}.")
    return rows
