"""Rows of cells under a header, from a text file or a sheet, with the line each came from."""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fishrp import limits
from fishrp.errors import InputError, Problems, some
from fishrp.readers.names import Header, at_age_header
from fishrp.readers.numbers import MISSING, Ambiguous, decimal_mark, is_number, parse_number
from fishrp.readers.units import unit_named
from fishrp.result import Notes

Array = NDArray[Any]
Row = tuple[int, list[str]]

_CLASS = re.compile(
    r"(?:x|a|age|ages|l|len|length)?[ _.]?\+?(\d{1,4}(?:\.\d+)?(?:e\+?0\d)?) ?(\+|plus|\.|gp)?", re.ASCII
)
_FOOTER = re.compile(r"(?i)(grand )?(total|sum|mean|average)\b.*")
_MOST_PROBLEMS = 20


@dataclass(frozen=True)
class Table:
    source: str
    headers: list[str]
    rows: list[list[str]]
    lines: list[int]
    decimal: str | None

    def cells(self, column: int) -> list[str]:
        return [row[column] for row in self.rows]

    def where(self, keep: Iterable[bool]) -> "Table":
        kept = [at for at, wanted in enumerate(keep) if wanted]
        return replace(self, rows=[self.rows[at] for at in kept], lines=[self.lines[at] for at in kept])

    def named(self, understand: Callable[[str], Header]) -> dict[str, int]:
        """The column of each standard name. Two columns with one meaning are an error."""
        found: dict[str, int] = {}
        for column, header in enumerate(self.headers):
            name = understand(header).name
            if name in found:
                raise InputError(
                    f"{self.source}: the columns '{self.headers[found[name]]}' and '{header}' "
                    f"both mean {name}. Remove or rename one."
                )
            if name:
                found[name] = column
        return found

    def numbers(self, column: int) -> Array:
        """A column as floats, NaN where it is empty."""
        cells = self.cells(column)
        if self.decimal == "." and not any("_" in cell for cell in cells):
            try:
                values = np.array([cell or "nan" for cell in cells], dtype=float)
                if not np.isinf(values).any():
                    return values
            except ValueError:
                pass
        return self._parsed(column, lambda cell: parse_number(cell, self.decimal), "a number")

    def years(self, column: int) -> Array:
        return self._parsed(column, self._year, "a year").astype(int)

    def classes(self, column: int) -> Array:
        """A column of ages or lengths, which may end in a plus sign."""
        return self._parsed(column, self._class, "an age or length")

    def _year(self, cell: str) -> float:
        year = parse_number(cell.rstrip("*"), self.decimal)
        if not (0 <= year <= 9999 and year.is_integer()):
            raise ValueError(cell)
        return year

    def _class(self, cell: str) -> float:
        value = class_label(cell.replace(",", "."))
        if value is None:
            raise ValueError(cell)
        return value

    def _parsed(self, column: int, parse: Callable[[str], float], kind: str) -> Array:
        cells, name = self.cells(column), self.headers[column] or f"column {column + 1}"
        values: dict[str, float] = {}
        problems = Problems()
        for line, cell in zip(self.lines, cells, strict=True):
            try:
                if cell not in values:
                    values[cell] = parse(cell)
            except Ambiguous:
                raise InputError(
                    f"{self.source}, line {line}: '{cell}' under {name} could hold a decimal mark or a "
                    'thousands mark. Say which beside the file name: {file: ..., decimal: ","} or "."'
                ) from None
            except ValueError:
                problems.found.append(
                    f"{self.source}, line {line}: '{cell[:40]}' under {name} is not {kind}. Correct it."
                )
                if len(problems.found) == _MOST_PROBLEMS:
                    break
        problems.raise_any()
        return np.array([values[cell] for cell in cells], dtype=float)


def class_label(text: str) -> float | None:
    """The age or length in a label such as `6`, `6+`, `age 6` or R's `X6.`; None if it is not one."""
    match = _CLASS.fullmatch(text.strip().lower())
    return float(match[1]) if match else None


def table_from_rows(
    rows: Iterable[Row], source: str, notes: Notes, *, decimal: str | None, usual_decimal: str | None
) -> Table:
    """Find the header under any title, and drop empty rows, footers and R's row names."""
    filled = _filled_rows(rows, source)
    start = _header_row(filled)
    headers = filled[start][1]
    body = [(line, cells) for line, cells in filled[start + 1 :] if cells != headers]
    if body and _is_units_row(body[0][1]):
        headers = _with_units(headers, body.pop(0), source, notes)
    body = _without_footers(body, source, notes)
    if not body:
        raise InputError(f"{source} has no rows of data under a header. Check that it is the right file.")
    if all(len(cells) == len(headers) + 1 for _, cells in body) and _are_row_names(headers, body):
        headers = ["", *headers]
    for line, cells in body:
        if len(cells) > len(headers):
            raise InputError(
                f"{source}, line {line}: there are {len(cells)} cells under {len(headers)} headers. "
                "Remove the extra ones; a decimal comma in a comma-separated file needs quotes."
            )
    if len(headers) * len(body) > limits.TABLE_CELLS:
        raise _too_large(source)
    padded = [cells + [""] * (len(headers) - len(cells)) for _, cells in body]
    used = [at for at, header in enumerate(headers) if header or any(cells[at] for cells in padded)]
    if len(used) < len(headers):
        headers, padded = [headers[at] for at in used], [[cells[at] for at in used] for cells in padded]
    decimal = decimal or decimal_mark((cell for cells in padded for cell in cells), usual_decimal)
    return Table(source, headers, padded, [line for line, _ in body], decimal)


def _filled_rows(rows: Iterable[Row], source: str) -> list[Row]:
    filled, count = [], 0
    for line, raw in rows:
        count += len(raw) + 1
        if count > limits.TABLE_CELLS or len(raw) > limits.TABLE_COLUMNS:
            raise _too_large(source)
        cells = [cell.strip().strip("\u200b") for cell in raw]
        while cells and not cells[-1]:
            cells.pop()
        if cells and not cells[0].startswith("#"):
            filled.append((line, cells))
    if not filled:
        raise InputError(f"{source} is empty. Check that it is the right file.")
    return filled


def _too_large(source: str) -> InputError:
    return InputError(
        f"{source} passes the limit of {limits.TABLE_CELLS} cells or {limits.TABLE_COLUMNS} columns. "
        "Keep only what is needed."
    )


def _header_row(rows: list[Row]) -> int:
    """The first row that is as wide as the data and names a year, age or length; else the first wide row."""
    widths = [sum(map(bool, cells)) for _, cells in rows[:60]]
    usual = Counter(widths[len(widths) // 2 :]).most_common(1)[0][0]
    wide = [at for at, width in enumerate(widths) if width >= max(2, usual - 1)]
    for at in wide:
        if any(at_age_header(cell).name in ("year", "age", "length") for cell in rows[at][1]):
            return at
    return wide[0] if wide else 0


def _is_units_row(cells: list[str]) -> bool:
    return not any(is_number(cell) or class_label(cell) is not None for cell in cells)


def _with_units(headers: list[str], row: Row, source: str, notes: Notes) -> list[str]:
    """A row of units under the header reads as if each stood in brackets after its column's name."""
    line, cells = row
    headers, unread = headers.copy(), []
    for at, cell in enumerate(cell.strip("()[] ") for cell in cells[: len(headers)]):
        if unit_named(cell) and class_label(headers[at]) is None and not headers[at].endswith((")", "]")):
            headers[at] += f" ({cell})"
        elif cell.lower() not in MISSING and at_age_header(headers[at]).name not in ("year", "age"):
            unread.append(f"'{cell[:20]}'")
    ending = f" {some(dict.fromkeys(unread))} is not applied: check that the stock file's units agree." * bool(unread)
    notes.warn(f"{source}: line {line} holds no number, so it is taken as units.{ending}", harmless=not unread)
    return headers


def _without_footers(body: list[Row], source: str, notes: Notes) -> list[Row]:
    def is_remark(cells: list[str]) -> bool:
        first = next(cell for cell in cells if cell)
        alone = first is cells[-1] and first.count(" ") > 0 and not first[0].isdigit()
        return alone or bool(_FOOTER.fullmatch(first))

    remarks = {line for line, cells in body if is_remark(cells)}
    if remarks:
        notes.warn(f"{source}: line {some(sorted(remarks))} is a remark or a total, so not data.", harmless=True)
    return [row for row in body if row[0] not in remarks]


def _are_row_names(headers: list[str], body: list[Row]) -> bool:
    """R's `write.table` gives its column of row names no header."""
    names = [cells[0] for _, cells in body]
    of_matrix = all(class_label(header) is not None for header in headers)
    return of_matrix or names == [str(number + 1) for number in range(len(names))]
