"""Finds the table among a file's rows: its header under any title, its units, and where its data end."""

import re
from collections import Counter
from collections.abc import Iterable

from fishrp import limits
from fishrp.errors import InputError, some
from fishrp.readers.names import at_age_header
from fishrp.readers.numbers import MISSING, decimal_mark, is_number
from fishrp.readers.table import Row, Table, class_label
from fishrp.readers.units import unit_in_title, unit_named
from fishrp.result import Notes

_FOOTER = re.compile(r"(?i)(grand )?(total|sum|mean|average)\b.*")
_SPREADSHEET_ERROR = re.compile(r"#(N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!)")
_ROWS_SEARCHED_FOR_HEADER = 60


class EmptyTable(InputError):
    """A file or sheet with nothing in it."""


def table_from_rows(
    rows: Iterable[Row], source: str, notes: Notes, *, decimal: str | None, usual_decimal: str | None
) -> Table:
    """`decimal` is the mark that the user stated, and `usual_decimal` the one to assume if no cell tells."""
    filled = _filled_rows(rows, source)
    start = _header_row(filled)
    _, headers = filled[start]
    body = [(line, cells) for line, cells in filled[start + 1 :] if cells != headers]
    if body and _is_units_row(body[0]):
        headers = _with_units(headers, body.pop(0), source, notes)
    body = _without_footers(body, source, notes)
    if not body:
        raise InputError(f"{source} has no rows of data under a header. Check that it is the right file.")
    if _has_row_names(headers, body):
        headers = ["", *headers]
    headers, cells = _rectangle(headers, body, source)
    decimal = decimal or decimal_mark((cell for row in cells for cell in row), usual_decimal)
    title = " ".join(cell for _, row in filled[:start] for cell in row)
    return Table(source, headers, cells, lines=[line for line, _ in body], decimal=decimal, title=title)


def _filled_rows(rows: Iterable[Row], source: str) -> list[Row]:
    """The rows that are neither empty nor comments, without their trailing empty cells."""
    filled = []
    cell_count = 0
    for line, raw in rows:
        cell_count += len(raw) + 1
        if cell_count > limits.TABLE_CELLS or len(raw) > limits.TABLE_COLUMNS:
            raise _too_large(source)
        cells = [cell.strip().strip("\u200b") for cell in raw]
        while cells and not cells[-1]:
            cells.pop()
        if cells and not _is_comment(cells[0]):
            filled.append((line, cells))
    if not filled:
        raise EmptyTable(f"{source} is empty. Check that it is the right file.")
    return filled


def _is_comment(cell: str) -> bool:
    return cell.startswith("#") and not _SPREADSHEET_ERROR.fullmatch(cell)


def _too_large(source: str) -> InputError:
    return InputError(
        f"{source} passes the limit of {limits.TABLE_CELLS} cells or {limits.TABLE_COLUMNS} columns. "
        "Keep only what is needed."
    )


def _header_row(rows: list[Row]) -> int:
    """The first row that is as wide as the data and names a year, age or length; else the first wide row."""
    widths = [sum(1 for cell in cells if cell) for _, cells in rows[:_ROWS_SEARCHED_FOR_HEADER]]
    usual_width, _ = Counter(widths[len(widths) // 2 :]).most_common(1)[0]
    wide_rows = [row for row, width in enumerate(widths) if width >= max(2, usual_width - 1)]
    for row in wide_rows:
        _, cells = rows[row]
        if any(at_age_header(cell).name in ("year", "age", "length") for cell in cells):
            return row
    return wide_rows[0] if wide_rows else 0


def _is_units_row(row: Row) -> bool:
    _, cells = row
    return not any(is_number(cell) or class_label(cell) is not None for cell in cells)


def _with_units(headers: list[str], row: Row, source: str, notes: Notes) -> list[str]:
    """A row of units under the header reads as if each stood in brackets after its column's name."""
    line, cells = row
    headers = headers.copy()
    unread = []
    for column, cell in enumerate(cells[: len(headers)]):
        unit, header = cell.strip("()[] "), headers[column]
        if unit_named(unit) and class_label(header) is None and not header.endswith((")", "]")):
            headers[column] = f"{header} ({unit})"
        elif unit.lower() not in MISSING and at_age_header(header).name not in ("year", "age"):
            unread.append(f"'{unit[:20]}'")
    warning = f"{source}: line {line} holds no number, so it is taken as units."
    if unread:
        warning += f" {some(dict.fromkeys(unread))} is not applied: check that the stock file's units agree."
    notes.warn(warning, harmless=not unread)
    return headers


def _without_footers(body: list[Row], source: str, notes: Notes) -> list[Row]:
    remark_lines = {line for line, cells in body if _is_remark(cells)}
    data = [(line, cells) for line, cells in body if line not in remark_lines]
    if remark_lines:
        # A remark such as "Weights in grams" states something that fishrp does not apply.
        units = [unit_in_title(" ".join(cells)) for line, cells in body if line in remark_lines]
        warning = f"{source}: line {some(sorted(remark_lines))} is a remark or a total, so not data."
        if any(units):
            warning += f" It mentions {next(filter(None, units))}: check that the stock file's units agree."
        notes.warn(warning, harmless=not any(units))
    return data


def _is_remark(cells: list[str]) -> bool:
    first, *others = (cell for cell in cells if cell)
    is_sentence = not others and " " in first and not first[0].isdigit()
    return is_sentence or bool(_FOOTER.fullmatch(first))


def _has_row_names(headers: list[str], body: list[Row]) -> bool:
    """R's `write.table` gives its column of row names no header."""
    if any(len(cells) != len(headers) + 1 for _, cells in body):
        return False
    is_matrix = all(class_label(header) is not None for header in headers)
    return is_matrix or all(cells[0] == str(number) for number, (_, cells) in enumerate(body, start=1))


def _rectangle(headers: list[str], body: list[Row], source: str) -> tuple[list[str], list[list[str]]]:
    """The headers and cells, with short rows filled out and wholly empty columns dropped."""
    for line, cells in body:
        if len(cells) > len(headers):
            raise InputError(
                f"{source}, line {line}: there are {len(cells)} cells under {len(headers)} headers. "
                "Remove the extra ones; a decimal comma in a comma-separated file needs quotes."
            )
    if len(headers) * len(body) > limits.TABLE_CELLS:
        raise _too_large(source)
    rows = [cells + [""] * (len(headers) - len(cells)) for _, cells in body]
    used = [column for column, header in enumerate(headers) if header or any(row[column] for row in rows)]
    if len(used) == len(headers):
        return headers, rows
    return [headers[column] for column in used], [[row[column] for column in used] for row in rows]
