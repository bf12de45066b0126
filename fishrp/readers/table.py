"""Rows of cells under a header, from a text file or a sheet, with the line each came from."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from fishrp import limits
from fishrp.errors import InputError
from fishrp.models import Integers, Mask, Reals
from fishrp.readers.names import Header, squeeze
from fishrp.readers.numbers import Ambiguous, parse_number

# A line number, and the cells on that line.
Row = tuple[int, list[str]]

_CLASS_LABEL = re.compile(
    r"""
    (?:x|a|age|ages|l|len|length)? [ _.]? \+?   # R puts an X before a number
    (\d{1,4} (?:\.\d+)? (?:e\+?0\d)?)           # the age or length
    [ ]? (\+|plus|\.|gp)?                       # R turns a plus sign into a point
    """,
    re.ASCII | re.VERBOSE,
)
_UNNUMBERED_PLUS_GROUP = re.compile(r"(?i)x?\.gp|\+ ?(gp|grp|group)?|gp\+|pg|plus[ _.-]?(gp|group)?")
_NEW_YEARS_DAY = re.compile(r"-01-01( 00:00:00)?$")
_MOST_PROBLEMS = 20


@dataclass(frozen=True)
class Table:
    """`decimal` is the decimal mark, or None if the cells do not settle it."""

    source: str
    headers: list[str]
    rows: list[list[str]]
    lines: list[int]
    decimal: str | None
    # Any text above the header.
    title: str = ""

    def cells(self, column: int) -> list[str]:
        return [row[column] for row in self.rows]

    def column_headed(self, *words: str) -> int | None:
        """The first column whose header, in lower-case letters and digits, is one of these words."""
        return next((column for column, header in enumerate(self.headers) if squeeze(header) in words), None)

    def where(self, keep: Iterable[bool]) -> "Table":
        """The rows for which `keep` is true."""
        kept = [row for row, is_kept in enumerate(keep) if is_kept]
        return replace(self, rows=[self.rows[row] for row in kept], lines=[self.lines[row] for row in kept])

    def without(self, column: int) -> "Table":
        rows = [row[:column] + row[column + 1 :] for row in self.rows]
        return replace(self, headers=self.headers[:column] + self.headers[column + 1 :], rows=rows)

    def filled_down(self, column: int) -> "Table":
        """Of merged cells only the first holds the label. If a gap was something else, a row is then repeated."""
        if all(self.cells(column)):
            return self
        rows = [row.copy() for row in self.rows]
        for above, row in pairwise(rows):
            row[column] = row[column] or above[column]
        return replace(self, rows=rows)

    def named(self, understand: Callable[[str], Header]) -> dict[str, int]:
        """The column of each standard name. Two columns with one meaning are an error."""
        columns: dict[str, int] = {}
        for column, header in enumerate(self.headers):
            name = understand(header).name
            if name in columns:
                raise InputError(
                    f"{self.source}: the columns '{self.headers[columns[name]]}' and '{header}' "
                    f"both mean {name}. Remove or rename one."
                )
            if name:
                columns[name] = column
        return columns

    def numbers(self, column: int) -> Reals:
        """A column as floats, NaN where it is empty."""
        cells = self.cells(column)
        # Most columns are plain numbers, which numpy reads much faster. It would also take 1_000 and inf.
        if self.decimal == "." and not any("_" in cell for cell in cells):
            try:
                values = np.array([cell or "nan" for cell in cells], dtype=float)
                if not np.isinf(values).any():
                    return values
            except ValueError:
                pass
        return self._parsed(column, lambda cell: parse_number(cell, self.decimal), "a number")

    def percent_cells(self, *columns: int) -> Mask | None:
        """Which cells end in a percent sign, one column after another. None if none does."""
        marked = [row[column].endswith("%") for column in columns for row in self.rows]
        return np.array(marked) if any(marked) else None

    def years(self, column: int) -> Integers:
        return self._parsed(column, self._year, "a year").astype(int)

    def classes(self, column: int) -> Reals:
        """A column of ages or lengths. The last may end in a plus sign, or be just `+gp`."""
        return with_plus_group(self._parsed(column, _class, "an age or length"))

    def _year(self, cell: str) -> float:
        # A spreadsheet may keep a year as the date of its first day.
        year = parse_number(_NEW_YEARS_DAY.sub("", cell).rstrip("*"), self.decimal)
        if not (0 <= year <= limits.LAST_YEAR and year.is_integer()):
            raise ValueError(cell)
        return year

    def _parsed(self, column: int, parse: Callable[[str], float], kind: str) -> Reals:
        cells = self.cells(column)
        header = self.headers[column] or f"column {column + 1}"
        values: dict[str, float] = {}
        problems = []
        for line, cell in zip(self.lines, cells, strict=True):
            try:
                if cell not in values:
                    values[cell] = parse(cell)
            except Ambiguous:
                raise InputError(
                    f"{self.source}, line {line}: '{cell}' under {header} could hold a decimal mark or a "
                    'thousands mark. Say which beside the file name: {file: ..., decimal: ","} or "."'
                ) from None
            except ValueError:
                if cell.startswith("="):
                    raise InputError(
                        f"{self.source}, line {line}: '{cell[:40]}' under {header} is a formula with no saved value. "
                        "Open the workbook in a spreadsheet program, and save it."
                    ) from None
                problems.append(f"{self.source}, line {line}: '{cell[:40]}' under {header} is not {kind}. Correct it.")
                if len(problems) == _MOST_PROBLEMS:
                    break
        if problems:
            raise InputError(*problems)
        return np.array([values[cell] for cell in cells], dtype=float)


def class_label(text: str) -> float | None:
    """The age or length in a label such as `6`, `6+`, `age 6` or R's `X6.`; None if it is not one."""
    match = _CLASS_LABEL.fullmatch(text.strip().lower())
    return float(match[1]) if match else None


def is_unnumbered_plus_group(label: str) -> bool:
    """The VPA suite and its successors head the plus group `+gp`, without its age."""
    return bool(_UNNUMBERED_PLUS_GROUP.fullmatch(label.strip()))


def marks_plus_group(label: str) -> bool:
    has_plus = "+" in label or label.lower().endswith(("plus", "gp"))
    return is_unnumbered_plus_group(label) or (has_plus and class_label(label.replace(",", ".")) is not None)


def with_plus_group(classes: Reals) -> Reals:
    """Puts the class after the highest in place of each NaN, which stands for an unnumbered plus group."""
    numbered = np.unique(classes[~np.isnan(classes)])
    if not len(numbered):
        return np.zeros(len(classes))
    step = numbered[-1] - numbered[-2] if len(numbered) > 1 else 1.0
    return np.where(np.isnan(classes), numbered[-1] + step, classes)


def _class(cell: str) -> float:
    if is_unnumbered_plus_group(cell):
        return np.nan
    value = class_label(cell.replace(",", "."))
    if value is None:
        raise ValueError(cell)
    return value
