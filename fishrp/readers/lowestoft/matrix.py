"""A Lowestoft data file. Its five header lines are a title, sex and type codes, years, ages, and a layout code."""

import re
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fishrp import limits
from fishrp.errors import InputError
from fishrp.models import Integers, Reals
from fishrp.readers.grid import Grid
from fishrp.readers.numbers import decimal_mark, is_number, parse_number
from fishrp.readers.table import Row
from fishrp.readers.units import unit_named
from fishrp.result import Notes

_HEADER_CHARACTERS = 20_000


class Layout(NamedTuple):
    row_for_each_year: bool
    column_for_each_age: bool


_LAYOUTS = {
    1: Layout(row_for_each_year=True, column_for_each_age=True),
    2: Layout(row_for_each_year=False, column_for_each_age=True),
    3: Layout(row_for_each_year=False, column_for_each_age=False),
    5: Layout(row_for_each_year=True, column_for_each_age=False),
}


@dataclass(frozen=True)
class Matrix:
    """A data file, with its values spread over every year and age."""

    title: str
    type_code: int
    layout: int
    grid: Grid

    def unit_in_title(self) -> str | None:
        units = (unit_named(word) for word in re.findall(r"[a-z]{2,}", self.title.lower()))
        # "Fish" and "numbers" are in most titles, and say nothing about the unit.
        return next((unit for unit in units if unit and unit != "ones"), None)


def is_matrix(text: str) -> bool:
    header = opening_rows(text)[:4]
    whole_numbers = all(re.fullmatch(r"-?\d{1,6}", cell, re.ASCII) for cells in header for cell in cells)
    return whole_numbers and [len(cells) for cells in header[1:]] == [2, 2, 1] and len(header[0]) <= 2


def is_tuning(text: str) -> bool:
    """A file of survey fleets has a code above 100 under its title, and then a fleet's name."""
    rows = opening_rows(text)
    return len(rows) > 4 and bool(re.fullmatch(r"[1-9]\d\d", rows[0][0])) and not is_number(rows[1][0])


def opening_rows(text: str) -> list[list[str]]:
    """The cells of the first lines after the title."""
    return [cells for _, cells in _rows(text[:_HEADER_CHARACTERS])]


def read_matrix(text: str, source: str, notes: Notes, decimal: str | None = None) -> Matrix:
    (_, codes), (years_line, year_range), (ages_line, age_range), (layout_line, layout_cells), *body = _rows(text)
    first_year, last_year = map(int, year_range)
    first_age, last_age = map(int, age_range)
    layout_code = int(layout_cells[0])
    if not 0 <= first_year <= last_year <= min(first_year + limits.YEARS, 9999):
        raise InputError(f"{source}, line {years_line}: give the first and last year, within {limits.YEARS} years.")
    if not 0 <= first_age <= last_age <= limits.AGE:
        raise InputError(f"{source}, line {ages_line}: give the first and last age, from 0 to {limits.AGE}.")
    if layout_code not in _LAYOUTS:
        raise InputError(f"{source}, line {layout_line}: layout code {layout_code} is unknown. Use 1, 2, 3 or 5.")
    years, ages = np.arange(first_year, last_year + 1), np.arange(first_age, last_age + 1)
    layout = _LAYOUTS[layout_code]
    values, lines = _body(body, len(ages) if layout.column_for_each_age else 1, source, decimal)
    row_count = len(years) if layout.row_for_each_year else 1
    _check_row_count(values, row_count, source, notes)
    shape = (len(years), len(ages))
    grid = Grid(
        source=source,
        years=np.repeat(years, len(ages)),
        classes=np.tile(ages, len(years)).astype(float),
        values=np.broadcast_to(values[:row_count], shape).ravel(),
        lines=np.broadcast_to(lines[:row_count, None], shape).ravel(),
    )
    title = text.lstrip("\n").split("\n", 1)[0].strip(" \t,;")
    return Matrix(title=title, type_code=int(codes[-1]), layout=layout_code, grid=grid)


def _rows(text: str) -> list[Row]:
    """The cells on each line after the title, without comments."""
    lines = text.split("\n")
    title = next((position for position, line in enumerate(lines) if line.strip()), 0)
    # An empty first line is an empty title only if the header follows at once.
    if title and re.fullmatch(r"[\d\s,;]+", lines[title]):
        title -= 1
    rows: list[Row] = []
    for number, line in enumerate(lines[title + 1 :], start=title + 2):
        # Below the header, a comma between digits may be a decimal mark.
        separators = r"[\s;,\"]+" if len(rows) < 4 else r",?[\s;\"]+|,+$"
        cells = [cell for cell in re.split(separators, line.partition("#")[0]) if cell]
        if cells:
            rows.append((number, cells))
    return rows


def _body(rows: list[Row], width: int, source: str, decimal: str | None) -> tuple[Reals, Integers]:
    """The values as (rows, `width`), and the line on which each row starts."""
    if sum(len(cells) for _, cells in rows) > limits.TABLE_CELLS:
        raise InputError(f"{source} passes the limit of {limits.TABLE_CELLS} cells. Keep only what is needed.")
    if width > 1 and all(len(cells) == 1 for _, cells in rows):
        rows = [(line, cells[0].split(",")) for line, cells in rows]
    decimal = decimal or decimal_mark((cell for _, cells in rows for cell in cells), ".")
    values, lines = [], []
    # A long row may be wrapped over several lines.
    unfinished: list[float] = []
    for line, cells in rows:
        if not unfinished:
            lines.append(line)
        unfinished += [_number(cell, decimal, f"{source}, line {line}") for cell in cells]
        if len(unfinished) > width:
            raise InputError(
                f"{source}, line {lines[-1]}: this row does not have the {width} values that the header "
                "promises. Correct the row or the age range; write NA for a missing value."
            )
        if len(unfinished) == width:
            values.append(unfinished)
            unfinished = []
    if unfinished or not values:
        line = lines[-1] if lines else 6
        raise InputError(f"{source}, line {line}: the file ends before its row of {width} values. Complete it.")
    return np.array(values), np.array(lines)


def _number(cell: str, decimal: str | None, place: str) -> float:
    try:
        return parse_number(cell, decimal)
    except ValueError:
        raise InputError(
            f"{place}: '{cell[:40]}' is not plainly a number. Correct it, or state the decimal mark "
            'beside the file name: {file: ..., decimal: ","}'
        ) from None


def _check_row_count(values: Reals, promised: int, source: str, notes: Notes) -> None:
    """Surplus rows are safe to drop only if all rows are alike; otherwise the years could be shifted."""
    if len(values) == promised:
        return
    problem = f"{source} has {len(values)} rows of data, but its header promises {promised}"
    if len(values) < promised or not np.array_equal(values[1:], values[:-1], equal_nan=True):
        raise InputError(f"{problem}. Correct the years on line 3 or the layout code on line 5.")
    notes.warn(f"{problem}. All rows are alike, so the surplus is ignored.", harmless=True)
