"""Text tables separated by commas, semicolons, tabs, bars or spaces."""

import csv
import io
import re
from collections.abc import Iterator

from fishrp.errors import InputError, some
from fishrp.readers.table import Row, Table, table_from_rows
from fishrp.result import Notes


def read_delimited(text: str, source: str, notes: Notes, decimal: str | None = None) -> Table:
    separator = _separator(text)
    widths: dict[int, int] = {}

    def rows() -> Iterator[Row]:
        for line, cells in _rows(text, separator, source):
            widths[line] = len(cells)
            yield line, cells

    # Where semicolons separate, 1.234 may well mean a thousand and more.
    usual = None if separator == ";" else "."
    table = table_from_rows(rows(), source, notes, decimal=decimal, usual_decimal=usual)
    short = [line for line in table.lines if widths[line] < len(table.headers)]
    if short and separator == " ":
        raise InputError(f"{source}, line {short[0]}: a cell is missing, and spaces cannot show which. Write NA.")
    if short:
        notes.warn(f"{source}: line {some(short)} has fewer cells than the header; the last are taken as empty.")
    return table


def _separator(text: str) -> str:
    """The first candidate that most lines hold. Commas come late, because they may be decimal marks."""
    lines = [line for line in text[:200_000].split("\n")[:200] if line.strip() and not line.startswith("#")]
    bare = [re.sub(r'"[^"]*"', "x", line).strip() for line in lines]
    spaced = [re.search(r"[^,\s] +[^,\s]", line) and not re.search(r"[^\d],|,[^\d]", line) for line in bare]
    for candidate in (";", "\t", "|", ","):
        if sum(candidate in line for line in bare) >= len(bare) / 2:
            padding = candidate == "\t" and all(",\t" in line for line in bare if "\t" in line)
            decimal_commas = candidate == "," and all(spaced)
            if not padding and not decimal_commas:
                return candidate
    return " " if any(spaced) else ","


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
