"""Picks the reader for a file by what the file holds."""

from dataclasses import dataclass, replace
from pathlib import Path

from fishrp.errors import InputError, Problems, some
from fishrp.readers import lowestoft
from fishrp.readers.delimited import read_delimited
from fishrp.readers.files import Files
from fishrp.readers.grid import UNNAMED, Assessment, Grid
from fishrp.readers.layouts import at_age_layout
from fishrp.readers.names import at_age_header
from fishrp.readers.r.flstock import is_r_data, read_flstock
from fishrp.readers.series import Series, is_series, read_series
from fishrp.readers.table import Table
from fishrp.readers.text import decode
from fishrp.readers.workbook import is_workbook, read_workbook
from fishrp.result import Notes

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


@dataclass(frozen=True)
class Source:
    """A file, and which part of it to read."""

    files: Files
    path: Path
    notes: Notes
    sheet: str | None = None
    object: str | None = None
    assessment_year: int | None = None
    decimal: str | None = None

    def at_age(self, axis: str = "age") -> Assessment:
        """Quantities by year and age (or length), from any format."""
        data, name = self.files.read(self.path), str(self.path)
        if is_r_data(name):
            return read_flstock(data, name, self.object)
        if is_workbook(data) or data.startswith(_OLD_EXCEL):
            return self._from_sheets(self.tables(), axis)
        text = decode(data, name)
        if lowestoft.is_matrix(text):
            matrix = lowestoft.read_matrix(text, name, self.notes, self.decimal)
            return Assessment({UNNAMED: matrix.grid}, title=matrix.title)
        if lowestoft.is_index(text):
            return self._from_index(text)
        if lowestoft.is_tuning(text):
            raise InputError(f"{name} is a Lowestoft file of survey fleets, which fishrp has no use for. Leave it out.")
        return at_age_layout(self.table(), axis)

    def series(self) -> Series:
        """A table with one row for each year."""
        tables = self.tables()
        likely = {name: table for name, table in tables.items() if is_series(table)}
        return read_series(self._only(likely or tables), self.object, self.assessment_year)

    def table(self) -> Table:
        return self._only(self.tables())

    def tables(self) -> dict[str, Table]:
        data, name = self.files.read(self.path), str(self.path)
        if is_workbook(data):
            return read_workbook(data, name, self.notes, self.sheet, self.decimal)
        if data.startswith(_OLD_EXCEL):
            raise InputError(f"{name} is an old or password-protected Excel file. Save it as plain .xlsx.")
        if is_r_data(name):
            raise InputError(f"{name} is an R file. Name it as at_age.table, and the series is taken from it.")
        return {UNNAMED: read_delimited(decode(data, name), name, self.notes, self.decimal)}

    def _only(self, tables: dict[str, Table]) -> Table:
        if len(tables) > 1:
            raise InputError(
                f"{self.path} has the sheets {some(tables, 20)}. Choose one with {{file: ..., sheet: NAME}}."
            )
        return next(iter(tables.values()))

    def _from_sheets(self, tables: dict[str, Table], axis: str) -> Assessment:
        """One tidy sheet, or a wide sheet for each quantity, named after it."""
        if len(tables) == 1:
            return at_age_layout(self._only(tables), axis)
        grids: dict[str, Grid] = {}
        unused: list[str] = []
        plus_group = None
        for title, table in tables.items():
            quantity, unit = at_age_header(title)
            if quantity or axis in table.named(at_age_header):
                sheet = at_age_layout(table, axis)
                plus_group, unused = plus_group or sheet.plus_group, unused + sheet.unused
                for name, grid in sheet.grids.items():
                    _add(grids, name or quantity or title, replace(grid, unit=grid.unit or unit))
            elif not is_series(table):
                unused.append(title)
        return Assessment(grids, plus_group=plus_group, unused=unused)

    def _from_index(self, text: str) -> Assessment:
        problems = Problems()
        matrices = {}
        for entry in lowestoft.index_entries(text):
            with problems.collect():
                path = self._beside(entry)
                member = decode(self.files.read(path), str(path))
                # An index also lists the tuning fleets, which are not matrices.
                if lowestoft.is_matrix(member):
                    matrices[entry] = lowestoft.read_matrix(member, str(path), self.notes, self.decimal)
        problems.raise_any()
        grids: dict[str, Grid] = {}
        for entry, quantity in lowestoft.quantities(matrices).items():
            _add(grids, quantity, matrices[entry].grid)
        return Assessment(grids, title=text.strip().split("\n")[0].strip())

    def _beside(self, entry: str) -> Path:
        """Indexes written on Windows do not keep to the case of file names."""
        path = self.path.parent / entry
        if self.path.parent.is_dir():
            alike = [other for other in self.path.parent.iterdir() if other.name.lower() == path.name.lower()]
            if len(alike) == 1 and "/" not in entry:
                return alike[0]
        return path


def _add(grids: dict[str, Grid], name: str, grid: Grid) -> None:
    if name in grids:
        raise InputError(
            f"{grids[name].source} and {grid.source} both hold {name}. "
            f"Name the one to use for each quantity, as in at_age.{name}, or choose one sheet."
        )
    grids[name] = grid
