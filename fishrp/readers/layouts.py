"""The three ways a table holds values by year and age: tidy, wide, and FLQuant's long form."""

import numpy as np

from fishrp.errors import InputError, Problems, some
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
_FIRST_YEAR = 1000


def at_age_layout(table: Table, axis: str = "age") -> Assessment:
    """The quantities in a table whose classes run along `axis`: age or length."""
    labels = {at: class_label(header) for at, header in enumerate(table.headers)}
    numbered = {at: label for at, label in labels.items() if label is not None}
    named = table.named(at_age_header)
    if axis in named and not (numbered and min(numbered.values()) >= _FIRST_YEAR):
        _refuse_extra_dimensions(table)
        return _long(table, named, axis) if "slot" in named else _tidy(table, named, axis)
    if numbered:
        return _wide(table, named, numbered, axis)
    raise InputError(
        f"{table.source}: no column is headed '{axis}', and the headers ({some(table.headers)}) are not "
        f"{axis}s. Give columns year, {axis} and the quantities, or a year column and one column for each {axis}."
    )


def _tidy(table: Table, named: dict[str, int], axis: str) -> Assessment:
    problems = Problems()
    years = classes = None
    with problems.collect():
        years = table.years(named["year"]) if "year" in named else None
    with problems.collect():
        classes = table.classes(named[axis])
    values = {}
    for name in [name for name in named if name not in ("year", axis)]:
        with problems.collect():
            values[name] = table.numbers(named[name])
    problems.raise_any()
    assert classes is not None
    lines = np.array(table.lines)
    grids = {
        UNNAMED if name == "data" else name: Grid(
            table.source, years, classes, column, lines, at_age_header(table.headers[named[name]]).unit
        )
        for name, column in values.items()
    }
    plus_group = any(cell.endswith("+") for cell in table.cells(named[axis])) or None
    unused = [
        header
        for header in table.headers
        if not at_age_header(header).name and squeeze(header) not in ("", "x", *FLQUANT_DIMENSIONS)
    ]
    return Assessment(grids, plus_group=plus_group, unused=unused)


def _long(table: Table, named: dict[str, int], axis: str) -> Assessment:
    """`as.data.frame(FLStock)`: a slot column says which quantity each row holds."""
    if "data" not in named:
        raise InputError(f"{table.source} has a slot column but no data column. Write it with as.data.frame().")
    slots = table.cells(named["slot"])
    keys = {name: column for name, column in named.items() if name != "slot"}
    grids = {}
    for slot in dict.fromkeys(slots):
        if name := at_age_header(slot).name:
            grids[name] = _tidy(table.where(cell == slot for cell in slots), keys, axis).grids[UNNAMED]
    return Assessment(grids)


def _wide(table: Table, named: dict[str, int], numbered: dict[int, float], axis: str) -> Assessment:
    years_across = min(numbered.values()) >= _FIRST_YEAR
    key = named.get(axis if years_across else "year", min(numbered) - 1)
    if key < 0:
        raise InputError(f"{table.source}: there is no year column before the {axis}s. Add one, headed 'year'.")
    down = table.classes(key) if years_across else table.years(key)
    across = np.array(list(numbered.values()))
    problems = Problems()
    columns = []
    for column in numbered:
        with problems.collect():
            columns.append(table.numbers(column))
    problems.raise_any()
    down, across = np.tile(down, len(across)), np.repeat(across, len(down))
    years, classes = (across.astype(int), down) if years_across else (down, across)
    grid = Grid(table.source, years, classes, np.concatenate(columns), np.tile(table.lines, len(columns)))
    labels = table.cells(key) if years_across else table.headers
    unused = [header for at, header in enumerate(table.headers) if header and at != key and at not in numbered]
    return Assessment({UNNAMED: grid}, plus_group=any("+" in label for label in labels) or None, unused=unused)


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
