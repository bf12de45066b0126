"""The sheets of an .xlsx workbook."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

from fishrp import limits
from fishrp.errors import InputError, some, suggest
from fishrp.readers.table import Row, Table
from fishrp.readers.tables.rows import EmptyTable, table_from_rows
from fishrp.result import Notes

_ZIP = b"PK\x03\x04"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_FORMULA = re.compile(rb"<(\w+:)?f[ >/]")
# Text in a number format. A percent sign in it is only shown, and does not scale the value.
_LITERAL = re.compile(r'"[^"]*"|[\\_*].')
_NOT_WORKED_OUT = b'fullCalcOnLoad="1"'


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD_EXCEL))


def read_workbook(
    data: bytes, source: str, notes: Notes, *, sheet: str | None, decimal: str | None
) -> dict[str, Table]:
    """The named sheet, or else every visible sheet that holds a table, by name."""
    if data.startswith(_OLD_EXCEL):
        raise InputError(f"{source} is an old or password-protected Excel file. Save it as plain .xlsx.")
    try:
        _refuse_huge(data, source)
        with warnings.catch_warnings(action="ignore"):
            book = _open(data, data_only=True)
            formulas = _Formulas(data)
            pages = _chosen_pages(book, sheet, source, notes)
            return _tables({page.title: _rows(page, formulas) for page in pages}, source, notes, decimal)
    except InputError:
        raise
    except Exception as error:  # openpyxl has no one exception for a damaged file
        raise InputError(f"{source} is not a readable .xlsx workbook ({error}). Save it again as .xlsx.") from None


def _open(data: bytes, *, data_only: bool) -> Any:
    """With `data_only`, a formula's cell holds the value that was saved with it."""
    import openpyxl

    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=data_only, keep_links=False)
    for page in book.worksheets:
        # Some programs record a wrong size for the sheet, which would cut rows off.
        page.reset_dimensions()
    return book


class _Formulas:
    """The formulas of a workbook. One that a program wrote has no values for them until a spreadsheet saves it."""

    def __init__(self, data: bytes) -> None:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            parts = [name for name in archive.namelist() if name.endswith(".xml")]
            has_any = any(_FORMULA.search(archive.read(name)) for name in parts if "worksheets/" in name)
            # Some programs save 0 for every formula, and ask for them to be worked out on opening.
            self.zeros_stand_in = any(_NOT_WORKED_OUT in archive.read(name) for name in parts if "workbook" in name)
        self.book = _open(data, data_only=False) if has_any else None

    def rows(self, sheet: str) -> Iterator[tuple[Any, ...]]:
        return self.book[sheet].iter_rows() if self.book else iter(())

    def is_unsaved(self, cell: Any, as_written: Any) -> bool:
        if as_written is None or as_written.data_type != "f":
            return False
        gives_empty_text = cell.data_type == "str"
        return (cell.value is None and not gives_empty_text) or (cell.value == 0 and self.zeros_stand_in)


def _refuse_huge(data: bytes, source: str) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        unpacked = sum(part.file_size for part in archive.infolist())
    if unpacked > limits.UNPACKED_BYTES:
        raise InputError(
            f"{source} unpacks to more than the limit of {limits.UNPACKED_BYTES / 1e6:g} MB. "
            "Save the sheets that are needed in a workbook of their own."
        )


def _chosen_pages(book: Any, sheet: str | None, source: str, notes: Notes) -> list[Any]:
    pages = {page.title: page for page in book.worksheets}
    if sheet is None:
        hidden = [f"'{page.title}'" for page in pages.values() if page.sheet_state != "visible"]
        if hidden:
            notes.warn(
                f"{source}: the hidden sheet {some(hidden)} is not read. "
                "To use one, unhide it, or name it with {file: ..., sheet: NAME}."
            )
        return [page for page in pages.values() if page.sheet_state == "visible"]
    if sheet not in pages:
        raise InputError(f"{source} has no sheet '{sheet}'. {suggest(sheet, pages)}")
    return [pages[sheet]]


def _tables(sheets: dict[str, Iterator[Row]], source: str, notes: Notes, decimal: str | None) -> dict[str, Table]:
    tables = {}
    refusals = []
    for title, rows in sheets.items():
        try:
            tables[title] = table_from_rows(
                rows, f"{source}, sheet '{title}'", notes, decimal=decimal, usual_decimal="."
            )
        except InputError as error:
            refusals.append(error)
    if not tables:
        problems = [str(refusal) for refusal in refusals]
        raise InputError(*problems or [f"{source} has no sheets. Check that it is the right file."])
    for refusal in refusals:
        notes.warn(f"A sheet was passed over: {refusal}", harmless=isinstance(refusal, EmptyTable))
    return tables


def _rows(page: Any, formulas: _Formulas) -> Iterator[Row]:
    """A formula with no value is passed on as its text, so that it is refused if its column is used."""
    rows = zip_longest(page.iter_rows(), formulas.rows(page.title), fillvalue=())
    for line, (cells, as_written) in enumerate(rows, start=1):
        texts = []
        for cell, written in zip_longest(cells, as_written):
            if formulas.is_unsaved(cell, written):
                texts.append(written.value if isinstance(written.value, str) else "=...")
            elif _is_percentage(cell):
                texts.append(f"{100 * cell.value:.17e}%")
            else:
                texts.append(_text(cell.value))
        yield line, texts


def _is_percentage(cell: Any) -> bool:
    """Whether the cell holds 0.8 and shows 80%."""
    if type(cell.value) not in (int, float) or not cell.has_style:
        return False
    return "%" in _LITERAL.sub("", cell.number_format)


def _text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, float) and len(repr(value).partition(".")[2]) == 3 and not value.is_integer():
        # With an exponent, 1.234 cannot be mistaken for a thousand and more among typed decimal commas.
        return f"{value:.17e}"
    return str(value)
