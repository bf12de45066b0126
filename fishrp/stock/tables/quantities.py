"""Puts each quantity on the stock's grid, in the stock's units, whatever form it was given in."""

from dataclasses import replace

import numpy as np

from fishrp import limits
from fishrp.errors import InputError, Problems, some, suggest
from fishrp.models import Integers, Mask, Reals
from fishrp.readers.grid import Grid
from fishrp.readers.series import Series
from fishrp.result import Notes
from fishrp.stock.origin import Loading
from fishrp.stock.schema.biology import Biology
from fishrp.stock.schema.quantities import NamedCurve, Power, Values
from fishrp.stock.tables.at_age_table import ASSESSED_M, CATCHES, COUNTS, AtAgeTable, Axis, Field
from fishrp.stock.tables.files import Keyed, how_to_state_unit
from fishrp.stock.units import other_unit, to_stock_units


def build_table(
    loading: Loading,
    section: Biology,
    *,
    axis: Axis,
    classes: Reals,
    grids: dict[str, Grid],
    keyed: dict[str, Keyed],
    covariates: Series | None,
) -> AtAgeTable:
    """`grids` are the quantities that came from files. The rest of `keyed` are numbers, lists and curves."""
    table = AtAgeTable(axis, classes, _all_years(grids), {})
    problems = Problems()
    for name, grid in grids.items():
        with problems.collect():
            field = _from_grid(loading, table, name, grid)
            if name in CATCHES:
                field = _without_negative_catches(field, loading.notes)
            if not np.isnan(field.values).all() or name in keyed or name in section.if_empty:
                table = table.with_field(_adjusted(field, section, loading.notes))
            else:
                loading.notes.method(f"The {name} in the table is empty throughout, and is not used.")
    # Other curves can be functions of length or weight, so those come first.
    for name in sorted(keyed.keys() - grids.keys(), key=lambda name: (name != "length", name != "stock_weight", name)):
        with problems.collect():
            field = _from_key(loading, table, name, keyed[name], covariates)
            table = table.with_field(_adjusted(field, section, loading.notes))
    problems.raise_any()
    for key in ("multiply", "if_empty"):
        for name in getattr(section, key):
            if name not in table:
                raise loading.error(f"at_{axis}.{key}.{name}", f"is not given. {suggest(name, table.fields)}")
    return table


def _without_negative_catches(field: Field, notes: Notes) -> Field:
    """Working groups mark the years without age data with a catch such as -1."""
    negative = field.values < 0
    if negative.any():
        notes.warn(f"{field.about(negative, 'negative')}. It is taken as missing.")
    return replace(field, values=np.where(negative, np.nan, field.values))


def _adjusted(field: Field, section: Biology, notes: Notes) -> Field:
    name, values, empty = field.name, field.values, np.isnan(field.values)
    if name in section.if_empty and empty.any():
        values = np.where(empty, section.if_empty[name], values)
        key = f"at_{field.axis}.if_empty"
        notes.method(f"{empty.sum()} empty cells of {name} are taken as {section.if_empty[name]:g} ({key}).")
    return replace(field, values=values * section.multiply.get(name, 1.0))


def _all_years(grids: dict[str, Grid]) -> Integers:
    dated = [(grid.source, grid.years) for grid in grids.values() if grid.years is not None]
    if not dated:
        return np.zeros(0, dtype=int)
    years = np.unique(np.concatenate([years for _, years in dated]))
    if years[-1] - years[0] >= limits.YEARS:
        raise InputError(
            f"{some(dict(dated), 2)}: the years run from {years[0]} to {years[-1]}, "
            f"past the limit of {limits.YEARS} years. Look for a mistyped year."
        )
    return np.arange(years[0], years[-1] + 1)


def _from_grid(loading: Loading, table: AtAgeTable, name: str, grid: Grid) -> Field:
    columns = table.positions(grid.classes)
    inside = columns >= 0
    if not inside.all() and name != ASSESSED_M:
        _report_outside(loading, table, name, grid, ~inside)
    rows = np.zeros(len(columns), dtype=int) if grid.years is None else grid.years - table.years[0]
    cells = (rows * len(table.classes) + columns)[inside]
    _refuse_repeats(table.axis, grid, cells, np.flatnonzero(inside))
    shape = (1, len(table.classes)) if grid.years is None else table.shape
    values, lines = np.full(shape, np.nan), np.zeros(shape, dtype=int)
    scale = to_stock_units(loading.sections.units, name, grid.unit, grid.source, loading.notes)
    values.flat[cells] = grid.values[inside] * scale
    lines.flat[cells] = grid.lines[inside]
    field = table.new_field(name, values, grid.source, by_year=grid.years is not None, lines=lines)
    assumed = other_unit(loading.sections.units, name, grid.unit_hint)
    if grid.unit is None and assumed:
        loading.notes.warn(
            f"{grid.source}: its title says {grid.unit_hint}, but {name} is taken to be in {assumed}. If the title "
            f"is right, set {how_to_state_unit(loading, field, str(grid.unit_hint))}, and if not, unit: {assumed}."
        )
    return replace(field, states_unit=grid.unit is not None)


def _report_outside(loading: Loading, table: AtAgeTable, name: str, grid: Grid, outside: Mask) -> None:
    """Dropping the oldest fish would lose spawners without a trace, so that is refused."""
    axis, first, last = table.axis, table.classes[0], table.classes[-1]
    refused = outside & (grid.classes > first) & (grid.classes < last)
    if name == "n":
        refused |= outside & (grid.classes > last) & (grid.values > 0)
    if refused.any():
        cell = np.argmax(refused)
        place = f"{grid.source}, line {grid.lines[cell]}" if grid.lines[cell] else grid.source
        remedy = f"Correct it or the {axis}s section."
        if axis == "age" and grid.classes[cell] > last:
            remedy = (
                f"Set ages.last: {grid.classes.max():g}, or merge the older fish into age {last:g} with "
                "ages.form_plus_group: true."
            )
        raise InputError(
            f"{place}: {axis} {grid.classes[cell]:g} is not one of the {axis}s {first:g} to {last:g} that the stock "
            f"file declares. {remedy}"
        )
    labels = some(f"{label:g}" for label in np.unique(grid.classes[outside]))
    finding = f"{grid.source}: {axis} {labels} is outside {first:g} to {last:g} and is not used."
    ages = loading.sections.ages
    has_plus_group = axis == "age" and ages is not None and ages.has_plus_group
    if has_plus_group and name not in COUNTS and (grid.classes > last).any():
        loading.notes.warn(f"{finding} The plus group takes the values of age {last:g} alone.")
    elif name in (*COUNTS, "f") and (grid.values[outside] > 0).any():
        loading.notes.warn(f"{finding} Those fish add nothing to the stock or the yield.")
    else:
        loading.notes.warn(finding, harmless=True)


def _refuse_repeats(axis: Axis, grid: Grid, cells: Integers, positions: Integers) -> None:
    order = np.argsort(cells, kind="stable")
    repeats = np.flatnonzero(np.diff(cells[order]) == 0)
    if len(repeats):
        first, second = positions[order[repeats[0] : repeats[0] + 2]]
        year = "" if grid.years is None else f" in {grid.years[first]}"
        raise InputError(
            f"{grid.source}, line {grid.lines[second]}: {axis} {grid.classes[first]:g}{year} "
            f"is also on line {grid.lines[first]}. Keep one."
        )


def _from_key(loading: Loading, table: AtAgeTable, name: str, keyed: Keyed, covariates: Series | None) -> Field:
    key, given = keyed
    by_year = False
    if isinstance(given, NamedCurve):
        values, by_year = _from_curve(loading, table, key, given, covariates)
    else:
        values = np.array(given.values if isinstance(given, Values) else given, dtype=float)
        ages = loading.sections.ages
        if values.ndim and table.axis == "age" and ages is not None and len(values) == ages.last - ages.first + 1:
            # Where a plus group is formed, a list may end with it.
            values = np.pad(values, (0, len(table.classes) - len(values)), mode="edge")
        if values.ndim and len(values) != len(table.classes):
            first, last = table.classes[[0, -1]]
            raise loading.error(
                key,
                f"has {len(values)} values, but {table.axis}s {first:g} to {last:g} need "
                f"{len(table.classes)}. Give one for each, or a single number.",
            )
    place = loading.document.place(tuple(key.split(".")))
    unit = given.unit if isinstance(given, Values | NamedCurve) else None
    scale = to_stock_units(loading.sections.units, name, unit, place, Notes())
    return replace(table.new_field(name, values * scale, place, by_year=by_year), states_unit=unit is not None)


def _from_curve(
    loading: Loading, table: AtAgeTable, key: str, curve: NamedCurve, covariates: Series | None
) -> tuple[Reals, bool]:
    """The curve's values, and whether they vary by year."""
    x, by_year = table.midpoints, False
    if (curve.of or table.axis) != table.axis:
        argument = _argument(loading, table, key, curve)
        x, by_year = argument.values, argument.by_year
    if isinstance(curve, Power) and not curve.covariate:
        _warn_of_terms_without_covariate(loading, key, curve)
    with np.errstate(all="ignore"):
        values = np.where(np.isnan(x), np.nan, curve.at(x))
        if isinstance(curve, Power) and curve.covariate:
            covariate = _covariate(loading, table, key, curve, covariates)[:, None]
            values = values * covariate**curve.covariate_exponent * np.exp(curve.covariate_slope * covariate)
            values, by_year = np.where(np.isnan(covariate), np.nan, values), True
    if np.isinf(values).any():
        raise loading.error(key, "gives values too large to hold. Check its parameters.")
    return values, by_year


def _warn_of_terms_without_covariate(loading: Loading, key: str, curve: Power) -> None:
    for term in ("covariate_exponent", "covariate_slope"):
        if getattr(curve, term):
            text = "is not used without covariate. Add that key, with the name of a column of covariates.table."
            loading.notes.warn(loading.document.problem(f"{key}.{term}", text))


def _argument(loading: Loading, table: AtAgeTable, key: str, curve: NamedCurve) -> Field:
    """The quantity that a curve is a function of."""
    name = "stock_weight" if curve.of == "weight" else str(curve.of)
    if key.endswith(f".{name}"):
        raise loading.error(key, "cannot be a curve of itself. Choose another with the key 'of'.")
    if name not in table:
        raise loading.error(key, f"is a curve of {curve.of}, but at_{table.axis} gives no {name}. Add it.")
    return table.fields[name]


def _covariate(loading: Loading, table: AtAgeTable, key: str, curve: Power, covariates: Series | None) -> Reals:
    values = covariates.other(str(curve.covariate)) if covariates else None
    if covariates is None or values is None or not len(table.years):
        raise loading.error(
            f"{key}.covariate", f"needs a column '{curve.covariate}' in covariates.table, and tables by year."
        )
    if not (curve.covariate_exponent or curve.covariate_slope):
        raise loading.error(f"{key}.covariate", "has no effect. Give covariate_exponent or covariate_slope.")
    by_year = dict(zip(covariates.years.tolist(), values, strict=True))
    return np.array([by_year.get(year, np.nan) for year in table.years.tolist()])
