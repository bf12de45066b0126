"""The rows of numbers in a Lowestoft data file, checked against what its header promises."""

from dataclasses import dataclass
from itertools import takewhile

import numpy as np

from fishrp import limits
from fishrp.errors import InputError
from fishrp.models import Integers, Reals
from fishrp.readers.numbers import MISSING, decimal_mark, is_number, parse_number
from fishrp.readers.table import Row
from fishrp.result import Notes


@dataclass(frozen=True)
class Body:
    """The header promises `width` values in a row for each of the `years`, or in a single row if that is None."""

    source: str
    years: Integers | None
    width: int
    notes: Notes
    # A file of numbers may end with the survivors of its last year.
    holds_numbers: bool = False

    @property
    def row_count(self) -> int:
        return 1 if self.years is None else len(self.years)

    def read(self, rows: list[Row], decimal: str | None) -> tuple[Reals, Integers]:
        """The values as (rows, width), and the line on which each row starts."""
        if sum(len(cells) for _, cells in rows) > limits.TABLE_CELLS:
            raise InputError(f"{self.source} passes the limit of {limits.TABLE_CELLS} cells. Keep only what is needed.")
        rows = self._without_remarks(rows)
        if self.width > 1 and all(len(cells) == 1 for _, cells in rows):
            rows = [(line, cells[0].split(",")) for line, cells in rows]
        rows = self._without_surplus_columns(rows)
        decimal = decimal or decimal_mark((cell for _, cells in rows for cell in cells), ".")
        values, lines = self._values(rows, decimal)
        self._check_row_count(values)
        return values[: self.row_count], lines[: self.row_count]

    def _without_remarks(self, rows: list[Row]) -> list[Row]:
        """Drops words after a full row, and lines of text below the last row."""
        end = len(rows)
        while end > self.row_count and _is_word(rows[end - 1][1][0]):
            end -= 1
        if end < len(rows):
            may_be_data = any(2 * sum(map(is_number, cells)) > len(cells) for _, cells in rows[end:])
            warning = f"{self.source}: from line {rows[end][0]} on is text, so not data."
            self.notes.warn(warning, harmless=not may_be_data)
        kept = []
        for line, cells in rows[:end]:
            numbers = list(takewhile(lambda cell: not _is_word(cell), cells))
            has_remark = len(numbers) >= self.width and not is_number(cells[-1])
            kept.append((line, numbers if has_remark else cells))
        return kept

    def _without_surplus_columns(self, rows: list[Row]) -> list[Row]:
        """FLCore and SAM take the first columns of rows that are too long. That is wrong if the first is the year."""
        widths = {len(cells) for _, cells in rows}
        if len(widths) != 1 or min(widths) <= self.width:
            return rows
        if self.years is not None and [cells[0] for _, cells in rows] == [str(year) for year in self.years]:
            self.notes.warn(f"{self.source}: the first column holds the years, so it is not data.", harmless=True)
            return self._without_surplus_columns([(line, cells[1:]) for line, cells in rows])
        repeats_last = all(set(cells[self.width :]) == {cells[self.width - 1]} for _, cells in rows)
        if self.width == 1 and not repeats_last:
            return rows
        self.notes.warn(
            f"{self.source} has {min(widths)} values in each row, but its header promises {self.width}. "
            f"The first {self.width} are used, as FLCore and SAM do. Check the ages on line 4.",
            harmless=repeats_last,
        )
        return [(line, cells[: self.width]) for line, cells in rows]

    def _values(self, rows: list[Row], decimal: str | None) -> tuple[Reals, Integers]:
        values, lines = [], []
        # A long row may be wrapped over several lines.
        unfinished: list[float] = []
        for line, cells in rows:
            if not unfinished:
                lines.append(line)
            unfinished += [self._number(cell, decimal, line) for cell in cells]
            if len(unfinished) > self.width:
                raise InputError(
                    f"{self.source}, line {lines[-1]}: this row does not have the {self.width} values that the header "
                    "promises. Correct the row or the age range; write NA for a missing value."
                )
            if len(unfinished) == self.width:
                values.append(unfinished)
                unfinished = []
        if unfinished or not values:
            line = lines[-1] if lines else 6
            raise InputError(
                f"{self.source}, line {line}: the file ends before its row of {self.width} values. Complete it."
            )
        return np.array(values), np.array(lines)

    def _number(self, cell: str, decimal: str | None, line: int) -> float:
        try:
            return parse_number(cell, decimal)
        except ValueError:
            raise InputError(
                f"{self.source}, line {line}: '{cell[:40]}' is not plainly a number. Correct it, or state the "
                'decimal mark beside the file name: {file: ..., decimal: ","}'
            ) from None

    def _check_row_count(self, values: Reals) -> None:
        """Surplus rows are safe to drop only if all rows are alike; otherwise the years could be shifted."""
        if len(values) == self.row_count:
            return
        problem = f"{self.source} has {len(values)} rows of data, but its header promises {self.row_count}"
        if self.holds_numbers and self.years is not None and len(values) == self.row_count + 1:
            self.notes.warn(f"{problem}. The last is taken as the survivors in {self.years[-1] + 1}, and is not used.")
            return
        if len(values) < self.row_count or not np.array_equal(values[1:], values[:-1], equal_nan=True):
            raise InputError(f"{problem}. Correct the years on line 3 or the layout code on line 5.")
        self.notes.warn(f"{problem}. All rows are alike, so the surplus is ignored.", harmless=True)


def _is_word(cell: str) -> bool:
    return not any(character.isdigit() for character in cell[:2]) and cell.lower().split(",")[0] not in MISSING
