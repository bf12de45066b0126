"""CSV as fishrp writes it: UTF-8, ten significant digits, empty where undefined, and no live formulas."""

import csv
import io
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice, zip_longest
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd

Row = dict[str, str]

# As text, a cell takes ten times the memory of its number.
_ROWS_AT_ONCE = 10_000
_STARTS_FORMULA = ("=", "+", "-", "@", "\t", "\r")
# A negative number that was read back as text is still a number.
_NEGATIVE_NUMBER = re.compile(r"-[0-9]+(\.[0-9]+)?(e[-+][0-9]+)?")


def table_bytes(table: "pd.DataFrame") -> bytes:
    parts = [_written([[_cell(name) for name in table.columns]])]
    for start in range(0, len(table), _ROWS_AT_ONCE):
        rows = table.iloc[start : start + _ROWS_AT_ONCE]
        columns = [[_cell(value) for value in rows[name].tolist()] for name in table.columns]
        parts.append(_written(zip(*columns, strict=True)))
    return b"".join(parts)


def rows_bytes(columns: Sequence[str], rows: Iterable[Mapping[str, Any]]) -> bytes:
    return _written([[_cell(name) for name in columns], *([_cell(row[name]) for name in columns] for row in rows)])


def read_rows(data: bytes, most: int | None = None) -> list[Row]:
    """The cells as they were before writing, all as text."""
    rows = islice(csv.DictReader(_lines(data), restval=""), most)
    return [{name: _unguarded(cell) for name, cell in row.items() if name is not None} for row in rows]


def read_columns(data: bytes) -> dict[str, list[str]]:
    """The same cells by column, which is far quicker for a long table."""
    columns = zip_longest(*csv.reader(_lines(data)), fillvalue="")
    return {name: [_unguarded(cell) for cell in cells] for name, *cells in columns}


def count_rows(data: bytes) -> int:
    return sum(1 for _ in csv.reader(_lines(data))) - 1


def _lines(data: bytes) -> Iterable[str]:
    return io.TextIOWrapper(io.BytesIO(data), encoding="utf-8", errors="replace", newline="")


def number(cell: str) -> float:
    """A cell's value; NaN if it has none."""
    try:
        return float(cell)
    except ValueError:
        return float("nan")


def _cell(value: Any) -> str:
    if isinstance(value, float):
        return f"{value + 0.0:.10g}" if math.isfinite(value) else ""
    if isinstance(value, str):
        # A leading apostrophe tells a spreadsheet that the cell is text.
        could_be_formula = value.lstrip(" ").startswith(_STARTS_FORMULA) and not _NEGATIVE_NUMBER.fullmatch(value)
        return "'" + value if could_be_formula else value
    return "" if value is None else str(value).lower()


def _unguarded(cell: str) -> str:
    return cell[1:] if cell[:1] == "'" and cell[1:].lstrip(" ").startswith(_STARTS_FORMULA) else cell


def _written(rows: Iterable[Sequence[str]]) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue().replace("\r", " ").encode(errors="replace")
