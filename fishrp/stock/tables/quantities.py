"""Builds a `AtAgeTable` from the at_age or at_length section, whatever form each quantity has."""

from dataclasses import replace
from typing import Any

import numpy as np

from fishrp import limits
from fishrp.errors import InputError, Problems, some, suggest
from fishrp.models import Array
from fishrp.readers.grid import UNNAMED, Assessment, Grid
from fishrp.readers.names import at_age_header
from fishrp.result import Notes
from fishrp.stock.schema.biology import Biology
from fishrp.stock.schema.quantities import NamedCurve, Power, QuantityFile, Values
from fishrp.stock.stock import Stock
from fishrp.stock.tables.at_age_table import COUNTS, AtAgeTable, Field
from fishrp.stock.units import to_stock_units

# A quantity's name, with the key that gives it and what that key holds.
Keyed = dict[str, tuple[str, Any]]


def quantity_names(section: Biology) -> list[str]:
    others = ("source", "basis", "table", "multiply", "if_empty", "key")
    return [name for name in type(section).model_fields if name not in others]


def build_structure(stock: Stock, axis: str, classes: Array, section: Biology, extra: Keyed) -> AtAgeTable:
    """`extra` holds quantities over the same classes that other sections give."""
    names = quantity_names(section)
    keyed = {name: (f"at_{axis}.{name}", given) for name in names if (given := getattr(section, name)) is not None}
    keyed |= extra
    grids = _read_files(stock, axis, section, keyed)
    structure = AtAgeTable(axis, classes, _all_years(grids), {})
    problems = Problems()
    for name, grid in grids.items():
        with problems.collect():
            field = _from_grid(stock, structure, name, grid)
            if not np.isnan(field.values).all() or name in keyed:
                structure.fields[name] = _adjusted(stock, structure, section, name, field)
    # Other curves can be functions of length, so it comes first.
    for name in sorted(keyed.keys() - grids.keys(), key=lambda name: (name != "length", name)):
        with problems.collect():
            field = _from_key(stock, structure, name, *keyed[name])
            structure.fields[name] = _adjusted(stock, structure, section, name, field)
    problems.raise_any()
    for key in ("multiply", "if_empty"):
        for name in getattr(section, key).keys() - structure.fields.keys():
            raise stock.error(f"at_{axis}.{key}.{name}", f"is not given. {suggest(name, structure.fields)}")
    return structure


def _adjusted(stock: Stock, structure: AtAgeTable, section: Biology, name: str, field: Field) -> Field:
    values, empty = field.values, np.isnan(field.values)
    if name in section.if_empty and empty.any():
        values = np.where(empty, section.if_empty[name], values)
        key = f"at_{structure.axis}.if_empty"
        stock.notes.method(f"{empty.sum()} empty cells of {name} are taken as {section.if_empty[name]:g} ({key}).")
    return replace(field, values=values * section.multiply.get(name, 1.0))


def _read_files(stock: Stock, axis: str, section: Biology, keyed: Keyed) -> dict[str, Grid]:
    problems = Problems()
    grids: dict[str, Grid] = {}
    if section.table is not None:
        with problems.collect():
            grids = _read_table(stock, axis, section)
    for name, (key, given) in keyed.items():
        if grids.pop(name, None):
            stock.notes.method(f"{key} is used in place of the {name} in the table.")
        if isinstance(given, str | QuantityFile):
            with problems.collect():
                grids[name] = _read_one(stock, axis, name, key, given)
    problems.raise_any()
    return grids


def _read_table(stock: Stock, axis: str, section: Biology) -> dict[str, Grid]:
    assert section.table is not None
    source, names = stock.source(section.table), quantity_names(section)
    found = _assessment(stock, axis, section.table)
    grids = {name: grid for name, grid in found.grids.items() if name in names}
    if not grids:
        raise stock.error(
            f"at_{axis}.table",
            f"names {source.path.name}, which does not say what quantity it holds. "
            f"Give it under that quantity's own key, such as at_{axis}.n: {source.path.name}",
        )
    for header in [*found.unused, *(name or "value" for name in found.grids.keys() - grids.keys())]:
        hint = suggest(header, names)
        misspelt = hint.startswith("Did")
        stock.notes.warn(f"{source.path}: '{header}' is not used. {hint * misspelt}".strip(), harmless=not misspelt)
    return grids


def _read_one(stock: Stock, axis: str, name: str, key: str, given: str | QuantityFile) -> Grid:
    block = QuantityFile(file=given) if isinstance(given, str) else given
    if block.file.replace(",", "", 1).isdecimal():
        raise stock.error(key, f"is '{block.file}'. Write numbers in YAML with a decimal point and no quotes.")
    found = _assessment(stock, axis, block)
    wanted = at_age_header(block.column).name or block.column if block.column else name
    grid = found.grids.get(wanted) or found.grids.get(UNNAMED)
    if grid is None:
        raise stock.error(
            key,
            f"names {block.file}, which holds {some(found.grids) or 'nothing known'} but no {wanted}. "
            "Say which to take with {file: ..., column: NAME}, or head the column 'value'.",
        )
    if found.unused and UNNAMED in found.grids:
        stock.notes.warn(f"{grid.source}: the column {some(found.unused)} is not an {axis}, and is not used.")
    return replace(grid, unit=block.unit or grid.unit)


def _assessment(stock: Stock, axis: str, reference: Any) -> Assessment:
    source = stock.source(reference)
    found = source.at_age(axis)
    if axis == "age" and found.plus_group and stock.file.ages and stock.file.ages.plus_group is False:
        stock.notes.warn(f"{source.path} marks its last age as a plus group, but ages.plus_group is false.")
    return found


def _all_years(grids: dict[str, Grid]) -> Array:
    dated = [grid for grid in grids.values() if grid.years is not None]
    if not dated:
        return np.zeros(0, dtype=int)
    years = np.unique(np.concatenate([grid.years for grid in dated]))
    if years[-1] - years[0] >= limits.YEARS:
        raise InputError(
            f"{some({grid.source: 0 for grid in dated}, 2)}: the years run from {years[0]} to {years[-1]}, "
            f"past the limit of {limits.YEARS} years. Look for a mistyped year."
        )
    return np.arange(years[0], years[-1] + 1)


def _from_grid(stock: Stock, structure: AtAgeTable, name: str, grid: Grid) -> Field:
    columns = class_positions(structure, grid.classes)
    inside = columns >= 0
    if not inside.all():
        _report_outside(stock, structure, name, grid, ~inside)
    rows = np.zeros(len(columns), dtype=int) if grid.years is None else grid.years - structure.years[0]
    cells = (rows * len(structure.classes) + columns)[inside]
    _refuse_repeats(structure, grid, cells, np.flatnonzero(inside))
    shape = (1, len(structure.classes)) if grid.years is None else structure.shape
    values, lines = np.full(shape, np.nan), np.zeros(shape, dtype=int)
    scale = to_stock_units(stock.file.units, name, grid.unit, grid.source, stock.notes)
    values.flat[cells], lines.flat[cells] = grid.values[inside] * scale, grid.lines[inside]
    values, lines = (np.broadcast_to(part, structure.shape) for part in (values, lines))
    return Field(values, grid.years is not None, grid.source, lines)


def class_positions(structure: AtAgeTable, labels: Array) -> Array:
    """The column of each age or length label, or −1. A length class goes by its lower bound or midpoint."""
    positions = np.full(len(labels), -1)
    for known in (structure.midpoints, structure.classes):
        nearest = np.minimum(np.searchsorted(known, labels - 1e-6), len(known) - 1)
        positions = np.where(np.abs(known[nearest] - labels) < 1e-6, nearest, positions)
    return positions


def _report_outside(stock: Stock, structure: AtAgeTable, name: str, grid: Grid, outside: Array) -> None:
    """Dropping the oldest fish would lose spawners without a trace, so that is refused."""
    axis, first, last = structure.axis, structure.classes[0], structure.classes[-1]
    labels = some(f"{label:g}" for label in np.unique(grid.classes[outside]))
    between = outside & (grid.classes > first) & (grid.classes < last)
    older = outside & (grid.classes > last) & (grid.values > 0) & (name == "n")
    if between.any() or older.any():
        at = np.argmax(between | older)
        place = f"{grid.source}, line {grid.lines[at]}" if grid.lines[at] else grid.source
        raise InputError(
            f"{place}: {axis} {grid.classes[at]:g} is not one of the {axis}s {first:g} to {last:g} that the stock "
            f"file declares. Correct it or the {axis}s section; fishrp does not form a plus group itself."
        )
    merged = axis == "age" and stock.file.ages is not None and stock.file.ages.plus_group is not False
    matters = merged and name not in COUNTS and bool((grid.classes > last).any())
    stock.notes.warn(
        f"{grid.source}: {axis} {labels} is outside {first:g} to {last:g} and is not used."
        + f" The plus group takes the values of age {last:g} alone." * matters,
        harmless=not matters,
    )


def _refuse_repeats(structure: AtAgeTable, grid: Grid, cells: Array, positions: Array) -> None:
    order = np.argsort(cells, kind="stable")
    repeats = np.flatnonzero(np.diff(cells[order]) == 0)
    if len(repeats):
        first, second = positions[order[repeats[0] : repeats[0] + 2]]
        year = "" if grid.years is None else f" in {grid.years[first]}"
        raise InputError(
            f"{grid.source}, line {grid.lines[second]}: {structure.axis} {grid.classes[first]:g}{year} "
            f"is also on line {grid.lines[first]}. Keep one."
        )


def _from_key(stock: Stock, structure: AtAgeTable, name: str, key: str, given: Any) -> Field:
    place = stock.document.place(tuple(key.split(".")))
    by_year = False
    if isinstance(given, NamedCurve):
        values, by_year = _from_curve(stock, structure, key, given)
    else:
        values = np.array(given.values if isinstance(given, Values) else given, dtype=float)
        if values.ndim and len(values) != len(structure.classes):
            first, last = structure.classes[[0, -1]]
            raise stock.error(
                key,
                f"has {len(values)} values, but {structure.axis}s {first:g} to {last:g} need "
                f"{len(structure.classes)}. Give one for each, or a single number.",
            )
    values = values * to_stock_units(stock.file.units, name, getattr(given, "unit", None), place, Notes())
    return Field(np.broadcast_to(values, structure.shape), by_year, place, np.zeros(structure.shape, dtype=int))


def _from_curve(stock: Stock, structure: AtAgeTable, key: str, curve: NamedCurve) -> tuple[Array, bool]:
    x, by_year = structure.midpoints, False
    if (curve.of or structure.axis) != structure.axis:
        if "length" not in structure:
            raise stock.error(key, f"is a curve of {curve.of}, which at_{structure.axis} does not give. Add it.")
        x, by_year = structure["length"], structure.fields["length"].by_year
    with np.errstate(all="ignore"):
        values = curve.at(x)
        if isinstance(curve, Power) and curve.covariate:
            covariate = _covariate(stock, structure, key, curve)[:, None]
            values = values * covariate**curve.covariate_exponent * np.exp(curve.covariate_slope * covariate)
            values, by_year = np.where(np.isnan(covariate), np.nan, values), True
    if np.isinf(values).any():
        raise stock.error(key, "gives values too large to hold. Check its parameters.")
    return values, by_year


def _covariate(stock: Stock, structure: AtAgeTable, key: str, curve: Power) -> Array:
    values = stock.covariates.other(str(curve.covariate)) if stock.covariates else None
    if stock.covariates is None or values is None or not len(structure.years):
        raise stock.error(
            f"{key}.covariate", f"needs a column '{curve.covariate}' in covariates.table, and tables by year."
        )
    if not (curve.covariate_exponent or curve.covariate_slope):
        raise stock.error(f"{key}.covariate", "has no effect. Give covariate_exponent or covariate_slope.")
    by_year = dict(zip(stock.covariates.years.tolist(), values, strict=True))
    return np.array([by_year.get(year, np.nan) for year in structure.years.tolist()])
