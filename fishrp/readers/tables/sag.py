"""Summary tables from ICES Stock Assessment Graphs (SAG), which may hold many stocks and assessments."""

import re
from dataclasses import replace

from fishrp.errors import InputError, some, suggest
from fishrp.readers.series import Series, read_series
from fishrp.readers.table import Table

_STOCK_HEADERS = ("fishstock", "stockkeylabel", "stockid")


def is_sag(table: Table) -> bool:
    return table.column_headed("stocksizedescription") is not None


def one_assessment(table: Table, stock: str | None, assessment_year: int | None) -> Table:
    """The rows of one stock in one year's assessment. A table of a single series is returned whole."""
    table = _choose(table, _STOCK_HEADERS, stock, what="stocks", how="--object NAME, or {file: ..., object: NAME}")
    year = None if assessment_year is None else str(assessment_year)
    table = _choose(table, ("assessmentyear",), year, what="assessments", how="{file: ..., assessment_year: YEAR}")
    purpose = table.column_headed("purpose")
    if purpose is not None and "Advice" in table.cells(purpose):
        # SAG also keeps the superseded first version of advice that was reopened.
        table = table.where(cell == "Advice" for cell in table.cells(purpose))
    return table


def _choose(table: Table, headers: tuple[str, ...], choice: str | None, *, what: str, how: str) -> Table:
    column = table.column_headed(*headers)
    if column is None:
        if choice is not None:
            raise InputError(f"{table.source} has no {headers[0]} column to find '{choice}' in. Leave that out.")
        return table
    cells = table.cells(column)
    choices = list(dict.fromkeys(cells))
    if choice is None:
        if len(choices) > 1:
            raise InputError(f"{table.source} holds {len(choices)} {what}: {some(choices, 12)}. Choose one with {how}.")
        return table
    if choice not in choices:
        raise InputError(f"{table.source} has no rows for '{choice}'. {suggest(choice, choices)}")
    return table.where(cell == choice for cell in cells)


def read_sag(table: Table) -> Series:
    """SAG lists recruits in thousands by the year they recruit, and puts any measure of size under SSB."""
    series = read_series(table)
    size, size_unit = _stated(table, "stocksizedescription"), _stated(table, "stocksizeunits")
    if size_unit.lower() not in ("tonnes", "t") or re.search(r"(?i)index|indices|/|abundance", size):
        raise InputError(
            f"{table.source}: the stock size of {_stated(table, *_STOCK_HEADERS)} is '{size}' in '{size_unit}', "
            "not SSB in tonnes. Choose a stock with an analytical assessment."
        )
    is_f = re.fullmatch(r"(Fishing Pressure: )?F( \(.*\))?", _stated(table, "fishingpressuredescription"))
    age = _stated(table, "recruitmentage")
    return replace(
        series,
        columns={name: values for name, values in series.columns.items() if name != "fbar" or is_f},
        units={"ssb": "tonnes", "landings": "tonnes", "catch": "tonnes", "recruits": "thousands"},
        recruits_by="year",
        recruit_age=int(age) if re.fullmatch(r"[0-9]{1,2}", age) else None,
    )


def _stated(table: Table, *headers: str) -> str:
    """What a descriptive column says, which is the same in every row."""
    column = table.column_headed(*headers)
    return "" if column is None else table.rows[0][column]
