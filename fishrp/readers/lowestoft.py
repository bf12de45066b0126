"""Lowestoft (VPA suite) files and their index files. Darby and Flatman (1994).

A data file has five header lines: a title; sex and type codes; the years; the ages; a layout code.
"""

import re
from dataclasses import dataclass
from pathlib import PurePath

import numpy as np

from fishrp import limits
from fishrp.errors import InputError
from fishrp.readers.grid import Grid
from fishrp.readers.names import at_age_header
from fishrp.readers.numbers import decimal_mark, is_number, parse_number
from fishrp.readers.table import Array, Row
from fishrp.readers.units import unit_named
from fishrp.result import Notes

_TYPES = {
    2: "catch_n", 3: "catch_weight", 4: "stock_weight", 5: "m", 6: "maturity", 7: "f_before_spawning",
    8: "m_before_spawning", 11: "f", 12: "n", 22: "discards_n", 23: "discards_weight", 25: "catch_n",
    26: "catch_weight",
}  # fmt: skip
# Whether each layout has a row for every year, and a column for every age.
_LAYOUTS = {1: (True, True), 2: (False, True), 3: (False, False), 5: (True, False)}


@dataclass(frozen=True)
class Matrix:
    """A data file, with its values spread over every year and age."""

    title: str
    type_code: int
    layout: int
    grid: Grid

    def quantity(self, file_name: str) -> str | None:
        """What the file holds. A standard file name outranks the type code, which is often copied unchanged."""
        by_name = at_age_header(PurePath(file_name).stem).name
        if by_name == "landed_fraction" and np.nanmax(self.grid.values, initial=0) > 100:
            return "landings_n"
        return None if self.layout == 5 and self.type_code == 1 else by_name or _TYPES.get(self.type_code)

    def unit_in_title(self) -> str | None:
        words = re.findall(r"[a-z]{2,}", self.title.lower())
        return next((unit for word in words if (unit := unit_named(word)) and unit != "ones"), None)


def is_matrix(text: str) -> bool:
    header = [cells for _, cells in _rows(text[:20_000])[:4]]
    whole = all(re.fullmatch(r"-?\d{1,6}", cell, re.ASCII) for cells in header for cell in cells)
    return whole and [len(cells) for cells in header][1:] == [2, 2, 1] and len(header[0]) <= 2


def is_tuning(text: str) -> bool:
    """A file of survey fleets has a code above 100 under its title, and then a fleet's name."""
    rows = [cells for _, cells in _rows(text[:20_000])]
    return len(rows) > 4 and bool(re.fullmatch(r"[1-9]\d\d", rows[0][0])) and not is_number(rows[1][0])


def is_index(text: str) -> bool:
    rows = [cells for _, cells in _rows(text[:20_000])]
    return len(rows) > 2 and rows[0] in (["1"], ["2"]) and not any(is_number(cells[0]) for cells in rows[1:3])


def index_entries(text: str) -> list[str]:
    """The file names in an index. Their order is not relied on, since real indexes skip entries."""
    lines = [line.strip().strip("\"'") for line in text.split("\n")[1:] if line.strip()]
    return [line.replace("\\", "/") for line in lines[1:] if line.strip("*")]


def read_matrix(text: str, source: str, notes: Notes, decimal: str | None = None) -> Matrix:
    rows = _rows(text)
    codes, (first_year, last_year), (first_age, last_age), (layout,) = (
        [int(cell) for cell in cells] for _, cells in rows[:4]
    )
    if not (0 <= first_year <= last_year <= min(first_year + limits.YEARS, 9999)):
        raise InputError(f"{source}, line {rows[1][0]}: give the first and last year, within {limits.YEARS} years.")
    if not (0 <= first_age <= last_age <= limits.AGE):
        raise InputError(f"{source}, line {rows[2][0]}: give the first and last age, from 0 to {limits.AGE}.")
    if layout not in _LAYOUTS:
        raise InputError(f"{source}, line {rows[3][0]}: layout code {layout} is unknown. Use 1, 2, 3 or 5.")
    years, ages = np.arange(first_year, last_year + 1), np.arange(first_age, last_age + 1)
    by_year, by_age = _LAYOUTS[layout]
    values, lines = _body(rows[4:], len(ages) if by_age else 1, source, decimal)
    values, lines = _fit_rows(values, lines, len(years) if by_year else 1, source, notes)
    shape = (len(years), len(ages))
    cells = (np.broadcast_to(part, shape).ravel() for part in (years[:, None], ages, values, lines[:, None]))
    title = text.lstrip("\n").split("\n", 1)[0].strip(" \t,;")
    return Matrix(title, codes[-1], layout, Grid(source, *cells))  # type: ignore[arg-type]


def _rows(text: str) -> list[Row]:
    """The cells on each line after the title, without comments."""
    lines = text.split("\n")
    # An empty first line is an empty title only if the header follows at once.
    start = next((at for at, line in enumerate(lines) if line.strip()), 0)
    if start and re.fullmatch(r"[\d\s,;]+", lines[start]):
        start -= 1
    rows: list[Row] = []
    for number, line in enumerate(lines[start + 1 :], start=start + 2):
        separators = r"[\s;,\"]+" if len(rows) < 4 else r",?[\s;\"]+|,+$"
        if cells := [cell for cell in re.split(separators, line.partition("#")[0]) if cell]:
            rows.append((number, cells))
    return rows


def _body(rows: list[Row], width: int, source: str, decimal: str | None) -> tuple[Array, Array]:
    if sum(len(cells) for _, cells in rows) > limits.TABLE_CELLS:
        raise InputError(f"{source} passes the limit of {limits.TABLE_CELLS} cells. Keep only what is needed.")
    if width > 1 and all(len(cells) == 1 for _, cells in rows):
        rows = [(line, cells[0].split(",")) for line, cells in rows]
    decimal = decimal or decimal_mark((cell for _, cells in rows for cell in cells), ".")
    values, lines = [], []
    pending: list[float] = []
    for line, cells in rows:
        if not pending:
            lines.append(line)
        pending += [_number(cell, decimal, f"{source}, line {line}") for cell in cells]
        if len(pending) > width:
            raise InputError(
                f"{source}, line {lines[-1]}: this row does not have the {width} values that the header "
                "promises. Correct the row or the age range; write NA for a missing value."
            )
        # A long row may be wrapped over several lines.
        if len(pending) == width:
            values.append(pending)
            pending = []
    if pending or not values:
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


def _fit_rows(values: Array, lines: Array, wanted: int, source: str, notes: Notes) -> tuple[Array, Array]:
    """Surplus rows are safe to drop only if all rows are alike; otherwise the years could be shifted."""
    if len(values) == wanted:
        return values, lines
    problem = f"{source} has {len(values)} rows of data, but its header promises {wanted}"
    if len(values) < wanted or not np.array_equal(values[1:], values[:-1], equal_nan=True):
        raise InputError(f"{problem}. Correct the years on line 3 or the layout code on line 5.")
    notes.warn(f"{problem}. All rows are alike, so the surplus is ignored.", harmless=True)
    return values[:wanted], lines[:wanted]


def quantities(matrices: dict[str, Matrix]) -> dict[str, str]:
    """What each file of a set holds, by file name, leaving out those that fishrp does not need."""
    found = {name: quantity for name, matrix in matrices.items() if (quantity := matrix.quantity(name))}
    # Where the whole catch has files of its own (types 25 and 26), types 2 and 3 are the landings.
    for whole, part, landed in ((25, 2, "landings_n"), (26, 3, "landings_weight")):
        for name, quantity in found.items():
            rivals = [matrices[other].type_code for other in found if found[other] == quantity]
            if matrices[name].type_code == part and whole in rivals:
                found[name] = landed
    return found
