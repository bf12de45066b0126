"""The quantities in a workbook: one tidy sheet, or a wide sheet for each quantity, named after it."""

from dataclasses import replace

from fishrp.errors import some
from fishrp.readers.grid import UNNAMED, Assessment, Grid, add_grid
from fishrp.readers.names import at_age_header
from fishrp.readers.series import is_summary
from fishrp.readers.table import Table
from fishrp.readers.tables.layouts import at_age_layout


def read_sheets(tables: dict[str, Table], axis: str) -> Assessment:
    if len(tables) == 1:
        ((title, table),) = tables.items()
        return _in_unit(at_age_layout(table, axis), at_age_header(title).unit)
    grids: dict[str, Grid] = {}
    unused: list[str] = []
    doubts: list[str] = []
    groups: dict[str, dict[str, Grid]] = {}
    plus_group = None
    for title, table in tables.items():
        header = at_age_header(title)
        if header.name or any(at_age_header(column).name == axis for column in table.headers):
            sheet = _in_unit(at_age_layout(table, axis), header.unit)
            plus_group = plus_group or sheet.plus_group
            doubts += sheet.doubts
            if UNNAMED in sheet.grids and sheet.unused:
                doubts.append(f"{table.source}: the column {some(sheet.unused)} is not an {axis}, and is not used.")
            else:
                unused += sheet.unused
            for sex, its_grids in sheet.groups.items():
                for name, grid in its_grids.items():
                    add_grid(groups.setdefault(sex, {}), name or header.name or title, grid)
            for name, grid in sheet.grids.items():
                add_grid(grids, name or header.name or title, grid)
        elif not is_summary(table):
            unused.append(title)
    return Assessment(grids, plus_group=plus_group, unused=unused, doubts=doubts, groups=groups)


def _in_unit(sheet: Assessment, unit: str | None) -> Assessment:
    """The unit in a sheet's name holds for all its values that have none of their own."""

    def with_unit(grids: dict[str, Grid]) -> dict[str, Grid]:
        return {name: replace(grid, unit=grid.unit or unit) for name, grid in grids.items()}

    groups = {sex: with_unit(grids) for sex, grids in sheet.groups.items()}
    return replace(sheet, grids=with_unit(sheet.grids), groups=groups)
