"""The quantities in a workbook: one tidy sheet, or a wide sheet for each quantity, named after it."""

from dataclasses import replace

from fishrp.readers.grid import Assessment, Grid, add_grid
from fishrp.readers.layouts import at_age_layout
from fishrp.readers.names import at_age_header
from fishrp.readers.series import is_series
from fishrp.readers.table import Table


def read_sheets(tables: dict[str, Table], axis: str) -> Assessment:
    if len(tables) == 1:
        (table,) = tables.values()
        return at_age_layout(table, axis)
    grids: dict[str, Grid] = {}
    unused: list[str] = []
    plus_group = None
    for title, table in tables.items():
        header = at_age_header(title)
        if header.name or axis in table.named(at_age_header):
            sheet = at_age_layout(table, axis)
            plus_group = plus_group or sheet.plus_group
            unused += sheet.unused
            for name, grid in sheet.grids.items():
                add_grid(grids, name or header.name or title, replace(grid, unit=grid.unit or header.unit))
        elif not is_series(table):
            unused.append(title)
    return Assessment(grids, plus_group=plus_group, unused=unused)
