"""The layout of Report.sso: named tables of blank-separated fields, whose columns are found by name."""

import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fishrp import limits
from fishrp.errors import InputError
from fishrp.models import Reals

FULL_REPORT = "Run the model again with the full report (detail 1 in starter.ss) and benchmarks (in forecast.ss)."

_MOST_NOTE_LINES = 30
_END_OF_ROWS = re.compile(r"\n[ \t]*+(?:#|\n|\Z)")


@dataclass(frozen=True)
class Block:
    """A table's rows. In a table by age, the ages are the last columns."""

    place: str
    headers: list[str]
    rows: list[list[str]]

    def __contains__(self, header: str) -> bool:
        return header in self.headers

    def cells(self, header: str) -> list[str]:
        if header not in self.headers:
            raise InputError(f"{self.place} has no column {header}. {FULL_REPORT}")
        column = self.headers.index(header)
        return [row[column] if column < len(row) else "" for row in self.rows]

    def numbers(self, header: str) -> Reals:
        """NaN where a cell is not a number."""
        return np.array([as_number(cell) for cell in self.cells(header)])

    def where(self, header: str, *values: object) -> "Block":
        kept = {str(value) for value in values}
        rows = [row for row, cell in zip(self.rows, self.cells(header), strict=True) if cell in kept]
        return Block(self.place, self.headers, rows)

    def by_key(self, *headers: str) -> dict[tuple[str, ...], list[str]]:
        """The first row for each combination of these columns."""
        keys = list(zip(*(self.cells(header) for header in headers), strict=True))
        return dict(zip(reversed(keys), reversed(self.rows), strict=True))

    @cached_property
    def age_count(self) -> int:
        count = len(self.headers) - self.headers.index("0") if "0" in self.headers else 0
        if not 2 <= count <= limits.AGE + 1:
            raise InputError(f"{self.place} must have ages from 0, within the limit of {limits.AGE}. {FULL_REPORT}")
        return count

    def at_age(self, row: list[str]) -> Reals:
        cells = row[len(self.headers) - self.age_count : len(self.headers)]
        try:
            values = np.array(cells, dtype=float)
        except ValueError:
            values = np.array([as_number(cell) for cell in cells])
        if len(values) != self.age_count:
            raise InputError(f"{self.place}: the row '{' '.join(row[:8])}' is cut short. Run the model again.")
        return values


class Report:
    def __init__(self, text: str, source: str) -> None:
        self.text = "\n" + text
        self.source = source

    def line(self, *openings: str) -> str | None:
        """The rest of the first line that starts with one of these."""
        for opening in openings:
            start = self.text.find(f"\n{opening}")
            if start >= 0:
                start += len(opening) + 1
                return self.text[start : start + 2000].partition("\n")[0].strip()
        return None

    def number(self, *openings: str) -> float:
        """The first value on such a line, or NaN."""
        words = (self.line(*openings) or "").split()
        return as_number(words[0]) if words else np.nan

    def opening_of(self, title: str) -> str:
        """The title line of a table, and the few lines after it."""
        start = self._start(title)
        return "" if start is None else self.text[start : start + 2000]

    def block(self, title: str, first_headers: str) -> Block | None:
        """The table under a title. Notes may stand between the title and the header that starts with these words."""
        position = self._start(title)
        if position is None:
            return None
        for _ in range(_MOST_NOTE_LINES):
            position = self.text.find("\n", position) + 1
            if not position:
                break
            if " ".join(self.text[position : position + 200].split()).startswith(first_headers):
                return self._block_at(position, title)
        return None

    def needed(self, title: str, first_headers: str) -> Block:
        block = self.block(title, first_headers)
        if block is None or not block.rows:
            raise InputError(f"{self.source} has no table {title}, so it is a reduced report. {FULL_REPORT}")
        return block

    def untitled_block(self, first_headers: str) -> Block | None:
        start = self.text.find(f"\n{first_headers}")
        return None if start < 0 else self._block_at(start + 1, first_headers)

    def _start(self, title: str) -> int | None:
        match = re.search(rf"\n ?{re.escape(title)}\s", self.text)
        return match.start() + 1 if match else None

    def _block_at(self, start: int, title: str) -> Block:
        end = _END_OF_ROWS.search(self.text, start)
        text = self.text[start : end.start() if end else len(self.text)]
        if text.count(" ") + text.count("\t") + text.count("\n") > limits.REPORT_CELLS:
            raise InputError(f"{self.source}: {title} passes the limit of {limits.REPORT_CELLS} cells.")
        headers, *rows = (line.split() for line in text.split("\n"))
        return Block(f"{self.source}, table {title}", headers, rows)


def as_number(cell: str) -> float:
    try:
        value = float(cell)
    except ValueError:
        return np.nan
    return value if abs(value) < np.inf else np.nan
