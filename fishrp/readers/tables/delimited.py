"""Text tables separated by commas, semicolons, tabs, bars or spaces."""

import csv
import io
import re
from collections.abc import Iterator

from fishrp.errors import InputError, some
from fishrp.readers.table import Row, Table
from fishrp.readers.tables.rows import table_from_rows
from fishrp.result import Notes


def read_delimited(text: str, source: str, notes: Notes, decimal: str | None = None) -> Table:
    separator = _separator(text)
    widths: dict[int, int] = {}

    def measured_rows() -> Iterator[Row]:
        for line, cells in _rows(text, separator, source):
            widths[line] = len(cells)
            yield line, cells

    # Where semicolons separate, 1.234 may well mean a thousand and more.
    usual_decimal = None if separator == ";" else "."
    table = table_from_rows(measured_rows(), source, notes, decimal=decimal, usual_decimal=usual_decimal)
    short = [line for line in table.lines if widths[line] < len(table.headers)]
    if short and separator == " ":
        raise InputError(f"{source}, line {short[0]}: a cell is missing, and spaces cannot show which. Write NA.")
    if short:
        notes.warn(f"{source}: line {some(short)} has fewer cells than the header; the last are taken as empty.")
    return table


def split_rows(text: str, source: str) -> Iterator[Row]:
    """The cells on each line, before any search for a header."""
    return _rows(text, _separator(text), source)


def _separator(text: str) -> str:
    """The first candidate that most lines hold. Commas come late, because they may be decimal marks."""
    first_lines = [line for line in text[:200_000].split("\n")[:200] if line.strip() and not line.startswith("#")]
    lines = [re.sub(r'"[^"]*"', "x", line).strip() for line in first_lines]
    for candidate in (";", "\t", "|", ","):
        if sum(candidate in line for line in lines) < len(lines) / 2:
            continue
        tabs_pad_commas = candidate == "\t" and all(",\t" in line for line in lines if "\t" in line)
        commas_are_decimal = candidate == "," and all(_is_spaced(line) for line in lines)
        if not tabs_pad_commas and not commas_are_decimal:
            return candidate
    return " " if any(_is_spaced(line) for line in lines) else ","


def _is_spaced(line: str) -> bool:
    """Whether spaces part the line's cells, and any commas stand between digits."""
    return bool(re.search(r"[^,\s] +[^,\s]", line)) and not re.search(r"[^\d],|,[^\d]", line)


def _rows(text: str, separator: str, source: str) -> Iterator[Row]:
    lines = (line.strip() if separator == " " else line for line in io.StringIO(text))
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    start = 1
    try:
        for cells in reader:
            if any("\n" in cell.strip() and cell.count(separator) > 2 for cell in cells):
                raise csv.Error("a quote is never closed")
            yield start, cells
            start = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{source}, line {start}: {error}. Check the quotation marks on this line.") from None
