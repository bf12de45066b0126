"""The sheets of an .xlsx workbook."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from fishrp import limits
from fishrp.errors import InputError, suggest
from fishrp.readers.table import Row, Table
from fishrp.readers.tables.rows import table_from_rows
from fishrp.result import Notes

_ZIP = b"PK\x03\x04"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD_EXCEL))


def read_workbook(
    data: bytes, source: str, notes: Notes, *, sheet: str | None, decimal: str | None
) -> dict[str, Table]:
    """The named sheet, or else every sheet that holds a table, by name."""
    import openpyxl

    if data.startswith(_OLD_EXCEL):
        raise InputError(f"{source} is an old or password-protected Excel file. Save it as plain .xlsx.")
    try:
        _refuse_huge(data, source)
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
            return _tables(_chosen_pages(book, sheet, source), source, notes, decimal)
    except InputError:
        raise
    except Exception as error:  # openpyxl has no one exception for a damaged file
        raise InputError(f"{source} is not a readable .xlsx workbook ({error}). Save it again as .xlsx.") from None


def _refuse_huge(data: bytes, source: str) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        unpacked = sum(part.file_size for part in archive.infolist())
    if unpacked > limits.UNPACKED_BYTES:
        raise InputError(
            f"{source} unpacks to more than the limit of {limits.UNPACKED_BYTES / 1e6:g} MB. "
            "Save the sheets that are needed in a workbook of their own."
        )


def _chosen_pages(book: Any, sheet: str | None, source: str) -> list[Any]:
    pages = {page.title: page for page in book.worksheets}
    if sheet is None:
        return list(pages.values())
    if sheet not in pages:
        raise InputError(f"{source} has no sheet '{sheet}'. {suggest(sheet, pages)}")
    return [pages[sheet]]


def _tables(pages: list[Any], source: str, notes: Notes, decimal: str | None) -> dict[str, Table]:
    tables = {}
    refusals = []
    for page in pages:
        place = f"{source}, sheet '{page.title}'"
        try:
            tables[page.title] = table_from_rows(_rows(page), place, notes, decimal=decimal, usual_decimal=".")
        except InputError as error:
            refusals.append(str(error))
    if not tables:
        raise InputError(*refusals or [f"{source} has no sheets. Check that it is the right file."])
    for refusal in refusals:
        notes.warn(f"A sheet was passed over: {refusal}", harmless=" is empty" in refusal)
    return tables


def _rows(page: Any) -> Iterator[Row]:
    # Some programs record a wrong size for the sheet, which would cut rows off.
    page.reset_dimensions()
    for line, values in enumerate(page.iter_rows(values_only=True), start=1):
        yield line, [_text(value) for value in values]


def _text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, float) and len(repr(value).partition(".")[2]) == 3 and not value.is_integer():
        # With an exponent, 1.234 cannot be mistaken for a thousand and more among typed decimal commas.
        return f"{value:.17e}"
    return str(value)
