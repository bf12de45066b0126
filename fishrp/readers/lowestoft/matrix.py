"""A Lowestoft data file. Its five header lines are a title, sex and type codes, years, ages, and a layout code."""

import re
from dataclasses import dataclass
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from fishrp import limits
from fishrp.errors import InputError
from fishrp.models import Integers
from fishrp.readers.grid import Grid
from fishrp.readers.lowestoft.body import Body
from fishrp.readers.numbers import is_number
from fishrp.readers.table import Row
from fishrp.readers.units import unit_in_title
from fishrp.result import Notes

_HEADER_CHARACTERS = 20_000
_MOST_HEADER_LINES = 7
_WHOLE_NUMBER = re.compile(r"-?\d{1,6}", re.ASCII)
# FLCore ends each title with the slot and its unit.
_FLCORE_TITLE = re.compile(r"- ([\w.]+) \(units :([^()]*)\)")
# The yearly landings, discards and catch in weight.
_TOTAL_CODES = (1, 21, 24)
_NUMBERS_CODES = (12, 13, 28)


class Layout(NamedTuple):
    row_for_each_year: bool
    column_for_each_age: bool


_LAYOUTS = {
    1: Layout(row_for_each_year=True, column_for_each_age=True),
    2: Layout(row_for_each_year=False, column_for_each_age=True),
    3: Layout(row_for_each_year=False, column_for_each_age=False),
    5: Layout(row_for_each_year=True, column_for_each_age=False),
}


class HeaderLine(NamedTuple):
    """The whole numbers that a line starts with. Words after them are a remark."""

    line: int
    numbers: list[int]


class Header(NamedTuple):
    """`type_code` is 0 if the file has none, which SAM allows."""

    type_code: int
    years: HeaderLine
    ages: HeaderLine
    layout: HeaderLine


@dataclass(frozen=True)
class Matrix:
    """A data file, with its values spread over every year and age. `slot` is empty unless FLCore wrote it."""

    title: str
    slot: str
    type_code: int
    is_total: bool
    grid: Grid


def is_matrix(text: str) -> bool:
    return _header(text) is not None


def is_tuning(text: str) -> bool:
    """A file of survey fleets has a code above 100 under its title, and then a fleet's name."""
    rows = opening_rows(text)
    return len(rows) > 4 and bool(re.fullmatch(r"[1-9]\d\d", rows[0][0])) and not is_number(rows[1][0])


def opening_rows(text: str) -> list[list[str]]:
    """The cells of the first lines after the title."""
    title_line, *lines = text[:_HEADER_CHARACTERS].lstrip().split("\n")
    if text.startswith("\n") and title_line.strip().isdigit():
        lines.insert(0, title_line)
    return [cells for cells in map(_header_cells, lines) if cells]


def read_matrix(text: str, source: str, notes: Notes, decimal: str | None = None) -> Matrix:
    header = _header(text)
    if header is None:
        raise InputError(f"{source} is not a Lowestoft file. Give the years, ages and layout code on lines 3 to 5.")
    years, ages, layout = _dimensions(header, source)
    body = Body(
        source=source,
        years=years if layout.row_for_each_year else None,
        width=len(ages) if layout.column_for_each_age else 1,
        notes=notes,
        holds_numbers=header.type_code in _NUMBERS_CODES,
    )
    rows = _body_rows(text, header.layout.line)
    # ICES's InterCatch puts a line such as "in grams" above the values.
    unit = " ".join(rows.pop(0)[1][1:]) if rows and rows[0][1][0].lower() == "in" else ""
    values, lines = body.read(rows, decimal)
    title = text.lstrip("\n").split("\n", 1)[0].strip(" \t,;")
    shape = (len(years), len(ages))
    has_percentages = any(cell.endswith("%") and is_number(cell[:-1]) for _, cells in rows for cell in cells)
    grid = Grid(
        source=source,
        years=np.repeat(years, len(ages)),
        classes=np.tile(ages, len(years)).astype(float),
        values=np.broadcast_to(values, shape).ravel(),
        lines=np.broadcast_to(lines[:, None], shape).ravel(),
        unit_hint=unit_in_title(title),
        percent_cells=np.ones(shape, dtype=bool).ravel() if has_percentages else None,
    )
    by_flcore = _FLCORE_TITLE.search(title[-200:])
    return Matrix(
        title=title,
        slot=by_flcore[1] if by_flcore else "",
        type_code=header.type_code,
        is_total=header.type_code in _TOTAL_CODES and layout == _LAYOUTS[5],
        grid=grid.stated_in(by_flcore[2] if by_flcore else unit),
    )


def _header_cells(line: str) -> list[str]:
    return [cell for cell in re.split(r"[\s;,\"]+", line.partition("#")[0]) if cell]


def _header(text: str) -> Header | None:
    """Found by its last three lines, since SAM reads neither the title nor the codes, and people write freely there."""
    candidates = []
    for line, content in enumerate(text[:_HEADER_CHARACTERS].split("\n"), start=1):
        cells = _header_cells(content)
        numbers = [int(cell) for cell in takewhile(_WHOLE_NUMBER.fullmatch, cells)]
        # In a comma-separated table, words or decimals after the numbers are more data.
        is_data = len(cells) > len(numbers) and (
            is_number(cells[len(numbers)]) or bool(re.match(r"\s*\d+[,;]", content))
        )
        if cells:
            candidates.append(HeaderLine(line, [] if is_data else numbers))
        if len(candidates) == _MOST_HEADER_LINES:
            break
    for position in range(len(candidates) - 2):
        years, ages, layout = candidates[position : position + 3]
        if [len(part.numbers) for part in (years, ages, layout)] != [2, 2, 1] or years.line == 1:
            continue
        codes = candidates[position - 1].numbers if position else []
        # The last row of a short table of two columns may be cut, but its second is no range of ages.
        if codes or ages.numbers[0] <= limits.AGE:
            return Header(type_code=codes[:2][-1] if codes else 0, years=years, ages=ages, layout=layout)
    return None


def _dimensions(header: Header, source: str) -> tuple[Integers, Integers, Layout]:
    first_year, last_year = header.years.numbers
    first_age, last_age = header.ages.numbers
    (code,) = header.layout.numbers
    if not 0 <= first_year <= last_year <= min(first_year + limits.YEARS, limits.LAST_YEAR):
        raise InputError(
            f"{source}, line {header.years.line}: give the first and last year, within {limits.YEARS} years."
        )
    if not 0 <= first_age <= last_age <= limits.AGE:
        raise InputError(f"{source}, line {header.ages.line}: give the first and last age, from 0 to {limits.AGE}.")
    if code not in _LAYOUTS:
        raise InputError(f"{source}, line {header.layout.line}: layout code {code} is unknown. Use 1, 2, 3 or 5.")
    return np.arange(first_year, last_year + 1), np.arange(first_age, last_age + 1), _LAYOUTS[code]


def _body_rows(text: str, header_end: int) -> list[Row]:
    """The cells on each line below the header. Here a comma between digits may be a decimal mark."""
    rows = []
    for line, content in enumerate(text.split("\n")[header_end:], start=header_end + 1):
        cells = [cell for cell in re.split(r",?[\s;\"]+|,+$", content.partition("#")[0]) if cell]
        if cells:
            rows.append((line, cells))
    return rows
