"""The sheets of an .xlsx workbook."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from fishrp import limits
from fishrp.errors import InputError, suggest
from fishrp.readers.table import Row, Table, table_from_rows
from fishrp.result import Notes


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


def read_workbook(data: bytes, source: str, notes: Notes, sheet: str | None, decimal: str | None) -> dict[str, Table]:
    """The named sheet, or else every sheet that holds a table, by name."""
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(part.file_size for part in archive.infolist()) > limits.UNPACKED_BYTES:
                raise InputError(
                    f"{source} unpacks to more than the limit of {limits.UNPACKED_BYTES / 1e6:g} MB. "
                    "Save the sheets that are needed in a workbook of their own."
                )
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
            return _tables({page.title: page for page in book.worksheets}, source, notes, sheet, decimal)
    except InputError:
        raise
    except Exception as error:  # openpyxl has no one exception for a damaged file
        raise InputError(f"{source} is not a readable .xlsx workbook ({error}). Save it again as .xlsx.") from None


def _tables(
    pages: dict[str, Any], source: str, notes: Notes, sheet: str | None, decimal: str | None
) -> dict[str, Table]:
    if sheet is not None:
        if sheet not in pages:
            raise InputError(f"{source} has no sheet '{sheet}'. {suggest(sheet, pages)}")
        pages = {sheet: pages[sheet]}
    tables, refusals = {}, []
    for title, page in pages.items():
        try:
            place = f"{source}, sheet '{title}'"
            tables[title] = table_from_rows(_rows(page), place, notes, decimal=decimal, usual_decimal=".")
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
    if isinstance(value, float) and not value.is_integer():
        # With an exponent, 1.234 cannot be mistaken for a thousand and more among typed decimal commas.
        return f"{value:.17e}" if len(repr(value).partition(".")[2]) == 3 else repr(value)
    return "" if value is None else str(value)
