"""The three ways a table holds values by year and age: tidy, wide, and FLQuant's long form."""

from dataclasses import replace

import numpy as np

from fishrp.errors import InputError, Problems, some
from fishrp.models import Integers, Reals
from fishrp.readers.grid import TOTAL_SLOTS, UNNAMED, Assessment, Grid, Reported
from fishrp.readers.names import Header, at_age_header, means_year_class, squeeze
from fishrp.readers.table import Table, class_label, is_unnumbered_plus_group, marks_plus_group, with_plus_group
from fishrp.readers.units import MASS, standard_unit, unit_in_title, unit_named

# FLQuant dimensions that must have a single level, and how to get there.
_DIMENSIONS = {
    "unit": "Save the stock with saveRDS() and name that file, or combine them in R with simplify()",
    "season": "fishrp needs yearly values: combine them in R with simplify()",
    "area": "Combine them in R with simplify()",
    "iter": "Save the stock with saveRDS() and name that file, or choose one in R with iter()",
}
_BOTH_SEXES = ("", "all", "both", "combined", "total", "pooled")
_MOST_SEXES = 4
# A number in a header is a year from here up, and an age or length below.
FIRST_YEAR = 1000


def at_age_layout(table: Table, axis: str = "age") -> Assessment:
    """The quantities in a table whose classes run along `axis`: age or length."""
    sex_column = _sex_column(table)
    if sex_column is None:
        return _layout(table, axis)
    table = table.filled_down(sex_column)
    sexes = _spelled_alike(table.cells(sex_column))
    names = list(dict.fromkeys(sexes))
    if len(names) > 1 and any(squeeze(name) in _BOTH_SEXES for name in names):
        raise InputError(
            f"{table.source} has rows for each sex and for both together ({some(names)}), so fish would be counted "
            "twice. Keep the rows of one kind."
        )
    table = table.without(sex_column)
    whole = _layout(table, axis)
    if len(names) == 1:
        return whole
    groups = {name: _layout(table.where(sex == name for sex in sexes), axis).grids for name in names}
    return replace(whole, groups=groups, reported=None)


def _spelled_alike(labels: list[str]) -> list[str]:
    """Labels that differ only in letter case take the spelling of the first."""
    spellings: dict[str, str] = {}
    return [spellings.setdefault(label.lower(), label) for label in labels]


def _sex_column(table: Table) -> int | None:
    """FLQuant keeps the sexes under `unit`."""
    unit = table.column_headed("unit")
    if unit is not None and {cell.lower() for cell in table.cells(unit)} in ({"f", "m"}, {"female", "male"}):
        return unit
    column = table.column_headed("sex", "gender")
    sexes = [] if column is None else list(dict.fromkeys(_spelled_alike(table.cells(column))))
    if len(sexes) > _MOST_SEXES:
        raise InputError(f"{table.source}: the column of sexes holds {some(sexes)}. Name each row's sex.")
    return column


def _layout(table: Table, axis: str) -> Assessment:
    labels = {column: class_label(header) for column, header in enumerate(table.headers)}
    numbered = {column: label for column, label in labels.items() if label is not None}
    named = _named_columns(table)
    years_run_across = bool(numbered) and min(numbered.values()) >= FIRST_YEAR
    if axis in named and not years_run_across:
        _refuse_extra_dimensions(table)
        if "year" in named:
            table = table.filled_down(named["year"])
        return _long(table, named, axis) if "slot" in named else _tidy(table, named, axis)
    if numbered:
        return _wide(table, named, numbered, axis)
    raise InputError(
        f"{table.source}: no column is headed '{axis}', and the headers ({some(table.headers)}) are not "
        f"{axis}s. Give columns year, {axis} and the quantities, or a year column and one column for each {axis}."
    )


def _named_columns(table: Table) -> dict[str, int]:
    """A column of cohorts stands in for years only where there is no column of years."""
    years = [header for header in table.headers if at_age_header(header).name == "year"]
    if all(means_year_class(header) for header in years):
        return table.named(at_age_header)
    return table.named(
        lambda header: Header(None) if means_year_class(header) and header in years else at_age_header(header)
    )


def _calendar_years(years: Integers, classes: Reals, header: str, axis: str) -> Integers:
    """A table by cohort lists each fish under the year in which it was age 0."""
    return years + classes.astype(int) if axis == "age" and means_year_class(header) else years


def _tidy(table: Table, named: dict[str, int], axis: str) -> Assessment:
    """A row for each year and age, and a column for each quantity."""
    problems = Problems()
    years = None
    classes: Reals = np.zeros(0)
    with problems.collect():
        classes = table.classes(named[axis])
    if "year" in named:
        with problems.collect():
            years = table.years(named["year"])
    values = {}
    for name, column in named.items():
        if name not in ("year", axis):
            with problems.collect():
                values[name] = table.numbers(column)
    problems.raise_any()
    if years is not None:
        years = _calendar_years(years, classes, table.headers[named["year"]], axis)
    grids = {
        UNNAMED if name == "data" else name: Grid(
            source=table.source,
            years=years,
            classes=classes,
            values=cells,
            lines=np.array(table.lines),
            unit=at_age_header(table.headers[named[name]]).unit,
            unit_hint=unit_in_title(table.title),
            percent_cells=table.percent_cells(named[name]),
        )
        for name, cells in values.items()
    }
    unit = _stated_unit(table)
    if unit and len(grids) > 1:
        raise InputError(
            f"{table.source} has a column of units ('{unit}') beside several quantities, and does not say which it "
            "is for. Remove it, and put each unit in its header, as in 'n (millions)'."
        )
    unused = [
        header
        for header in table.headers
        if not at_age_header(header).name and squeeze(header) not in ("", "x", "units", *_DIMENSIONS)
    ]
    return Assessment(
        {name: grid.stated_in(unit) for name, grid in grids.items()},
        plus_group=_plus_group(table.cells(named[axis])),
        unused=unused,
    )


def _stated_unit(table: Table) -> str:
    """What a column of units says. FLQuant's `unit` is a dimension, but other tables use that header for a unit."""
    column = table.column_headed("units")
    if column is None:
        column = table.column_headed("unit")
        level = "" if column is None else table.rows[0][column]
        return level if unit_named(level) and not level.isdigit() else ""
    units = [unit for unit in dict.fromkeys(_spelled_alike(table.cells(column))) if unit]
    if len(units) > 1:
        raise InputError(f"{table.source} mixes the units {some(units)} in one quantity. Bring them to one.")
    return units[0] if units else ""


def _plus_group(labels: list[str]) -> bool | None:
    """A table can show that it has a plus group, but not that it has none."""
    return True if any(marks_plus_group(label) for label in set(labels)) else None


def _long(table: Table, named: dict[str, int], axis: str) -> Assessment:
    """`as.data.frame(FLStock)`: a slot column says which quantity each row holds."""
    if "data" not in named:
        raise InputError(f"{table.source} has a slot column but no data column. Write it with as.data.frame().")
    slots = table.cells(named["slot"])
    columns = {name: named[name] for name in ("year", axis, "data") if name in named}
    grids, totals, unused, doubts = {}, {}, [], []
    slot_of: dict[str, str] = {}
    for slot in dict.fromkeys(slots):
        rows = replace(table.where(cell == slot for cell in slots), source=f"{table.source}, slot {slot}")
        quantity, unit = at_age_header(slot)
        if quantity in slot_of:
            doubts.append(
                f"{table.source}: the slots '{slot_of[quantity]}' and '{slot}' both mean {quantity}, and the last is "
                "used. Remove or rename one."
            )
        if quantity:
            slot_of[quantity] = slot
            grid = _tidy(rows, columns, axis).grids[UNNAMED]
            grids[quantity] = replace(grid, source=table.source, unit=grid.unit or unit)
        elif slot in TOTAL_SLOTS and "year" in named:
            totals[TOTAL_SLOTS[slot]] = rows
        elif slot != "discards":
            unused.append(slot)
    return Assessment(
        grids,
        plus_group=_plus_group(table.cells(named[axis])),
        unused=unused,
        doubts=doubts,
        reported=_reported(table, totals, named) if totals else None,
    )


def _reported(table: Table, totals: dict[str, Table], named: dict[str, int]) -> Reported:
    years = np.unique(table.years(named["year"]))
    columns, units = {}, {}
    for name, rows in totals.items():
        unit, factor = standard_unit(_stated_unit(rows), MASS)
        columns[name] = np.full(len(years), np.nan)
        columns[name][np.searchsorted(years, rows.years(named["year"]))] = rows.numbers(named["data"]) * factor
        if unit and unit in MASS:
            units[name] = unit
    return Reported(table.source, years, columns, units)


def _wide(table: Table, named: dict[str, int], numbered: dict[int, float], axis: str) -> Assessment:
    """One quantity, with years down and ages across, or the reverse. `numbered` is each value column's label."""
    years_run_across = min(numbered.values()) >= FIRST_YEAR
    key_column = named.get(axis if years_run_across else "year", min(numbered) - 1)
    if key_column < 0:
        raise InputError(f"{table.source}: there is no year column before the {axis}s. Add one, headed 'year'.")
    if not years_run_across:
        plus_groups = [column for column, header in enumerate(table.headers) if is_unnumbered_plus_group(header)]
        numbered = numbered | dict.fromkeys(plus_groups, np.nan)
    across = np.repeat(with_plus_group(np.array(list(numbered.values()))), len(table.rows))
    if years_run_across:
        years, classes = across.astype(int), np.tile(table.classes(key_column), len(numbered))
        class_labels = table.cells(key_column)
    else:
        years, classes = np.tile(table.years(key_column), len(numbered)), across
        years = _calendar_years(years, classes, table.headers[key_column], axis)
        class_labels = table.headers
    problems = Problems()
    columns = []
    for column in numbered:
        with problems.collect():
            columns.append(table.numbers(column))
    problems.raise_any()
    grid = Grid(
        source=table.source,
        years=years,
        classes=classes,
        values=np.concatenate(columns),
        lines=np.tile(table.lines, len(columns)),
        unit_hint=unit_in_title(f"{table.headers[key_column]} {table.title}"),
        percent_cells=table.percent_cells(*numbered),
    )
    used = (key_column, table.column_headed("units"), *numbered)
    unused = [header for column, header in enumerate(table.headers) if header and column not in used]
    return Assessment(
        {UNNAMED: grid.stated_in(_stated_unit(table))}, plus_group=_plus_group(class_labels), unused=unused
    )


def _refuse_extra_dimensions(table: Table) -> None:
    for dimension, remedy in _DIMENSIONS.items():
        column = table.column_headed(dimension)
        levels = [] if column is None else list(dict.fromkeys(table.cells(column)))
        if len(levels) > 1:
            what = "iteration" if dimension == "iter" else dimension
            raise InputError(
                f"{table.source} has {len(levels)} {what}s ({some(levels, 4)}), and fishrp reads one. {remedy}."
            )
