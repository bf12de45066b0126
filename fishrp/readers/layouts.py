"""The three ways a table holds values by year and age: tidy, wide, and FLQuant's long form."""

import numpy as np

from fishrp.errors import InputError, Problems, some
from fishrp.models import Reals
from fishrp.readers.grid import UNNAMED, Assessment, Grid
from fishrp.readers.names import at_age_header, squeeze
from fishrp.readers.table import Table, class_label

# FLQuant dimensions that must have a single level, and how to get there in R.
FLQUANT_DIMENSIONS = {
    "unit": "Combine them in R with simplify()",
    "season": "fishrp needs yearly values: combine them in R with simplify()",
    "area": "Combine them in R with simplify()",
    "iter": "Choose one in R with iter(), or take their medians with iterMedians()",
}
# A number in a header is a year from here up, and an age or length below.
_FIRST_YEAR = 1000


def at_age_layout(table: Table, axis: str = "age") -> Assessment:
    """The quantities in a table whose classes run along `axis`: age or length."""
    labels = {column: class_label(header) for column, header in enumerate(table.headers)}
    numbered = {column: label for column, label in labels.items() if label is not None}
    named = table.named(at_age_header)
    years_run_across = bool(numbered) and min(numbered.values()) >= _FIRST_YEAR
    if axis in named and not years_run_across:
        _refuse_extra_dimensions(table)
        return _long(table, named, axis) if "slot" in named else _tidy(table, named, axis)
    if numbered:
        return _wide(table, named, numbered, axis)
    raise InputError(
        f"{table.source}: no column is headed '{axis}', and the headers ({some(table.headers)}) are not "
        f"{axis}s. Give columns year, {axis} and the quantities, or a year column and one column for each {axis}."
    )


def _tidy(table: Table, named: dict[str, int], axis: str) -> Assessment:
    """A row for each year and age, and a column for each quantity."""
    problems = Problems()
    years = None
    if "year" in named:
        with problems.collect():
            years = table.years(named["year"])
    classes: Reals = np.zeros(0)
    with problems.collect():
        classes = table.classes(named[axis])
    grids = {}
    for name, column in named.items():
        if name in ("year", axis):
            continue
        with problems.collect():
            grids[UNNAMED if name == "data" else name] = Grid(
                source=table.source,
                years=years,
                classes=classes,
                values=table.numbers(column),
                lines=np.array(table.lines),
                unit=at_age_header(table.headers[column]).unit,
            )
    problems.raise_any()
    unused = [
        header
        for header in table.headers
        if not at_age_header(header).name and squeeze(header) not in ("", "x", *FLQUANT_DIMENSIONS)
    ]
    marked = any(cell.endswith("+") for cell in table.cells(named[axis]))
    return Assessment(grids, plus_group=True if marked else None, unused=unused)


def _long(table: Table, named: dict[str, int], axis: str) -> Assessment:
    """`as.data.frame(FLStock)`: a slot column says which quantity each row holds."""
    if "data" not in named:
        raise InputError(f"{table.source} has a slot column but no data column. Write it with as.data.frame().")
    slots = table.cells(named["slot"])
    other_columns = {name: column for name, column in named.items() if name != "slot"}
    grids = {}
    for slot in dict.fromkeys(slots):
        quantity = at_age_header(slot).name
        if quantity:
            rows = table.where(cell == slot for cell in slots)
            grids[quantity] = _tidy(rows, other_columns, axis).grids[UNNAMED]
    return Assessment(grids)


def _wide(table: Table, named: dict[str, int], numbered: dict[int, float], axis: str) -> Assessment:
    """One quantity, with years down and ages across, or the reverse. `numbered` is each value column's label."""
    years_run_across = min(numbered.values()) >= _FIRST_YEAR
    key_column = named.get(axis if years_run_across else "year", min(numbered) - 1)
    if key_column < 0:
        raise InputError(f"{table.source}: there is no year column before the {axis}s. Add one, headed 'year'.")
    row_count = len(table.rows)
    across = np.repeat(list(numbered.values()), row_count)
    if years_run_across:
        years, classes = across.astype(int), np.tile(table.classes(key_column), len(numbered))
        class_labels = table.cells(key_column)
    else:
        years, classes = np.tile(table.years(key_column), len(numbered)), across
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
    )
    unused = [header for column, header in enumerate(table.headers) if header and column not in (key_column, *numbered)]
    marked = any("+" in label for label in class_labels)
    return Assessment({UNNAMED: grid}, plus_group=True if marked else None, unused=unused)


def _refuse_extra_dimensions(table: Table) -> None:
    for column, header in enumerate(table.headers):
        if squeeze(header) in FLQUANT_DIMENSIONS:
            refuse_levels(table.source, squeeze(header), list(dict.fromkeys(table.cells(column))))


def refuse_levels(source: str, dimension: str, levels: list[str]) -> None:
    if len(levels) > 1:
        what = "iteration" if dimension == "iter" else dimension
        raise InputError(
            f"{source} has {len(levels)} {what}s ({some(levels, 4)}), and fishrp reads one. "
            f"{FLQUANT_DIMENSIONS[dimension]}."
        )
