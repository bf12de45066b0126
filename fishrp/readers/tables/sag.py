"""Summary tables from ICES Stock Assessment Graphs (SAG), which may hold many stocks and assessments."""

import re
from dataclasses import replace

from fishrp.errors import InputError, some, suggest
from fishrp.readers.numbers import MISSING
from fishrp.readers.series import Series, read_series
from fishrp.readers.table import Table
from fishrp.readers.units import COUNT, MASS, is_per_year, unit_named
from fishrp.result import Notes

_STOCK_HEADERS = ("fishstock", "stockkeylabel", "stockid")
_RECRUIT_UNITS = {
    "": "thousands",
    "empty": "thousands",
    "n": "ones",
    "number of individuals (fisheries)": "ones",
    "number of individuals (billions)": "billions",
}


def is_sag(table: Table) -> bool:
    return table.column_headed("stocksizedescription") is not None


def names_stocks(table: Table) -> bool:
    return table.column_headed(*_STOCK_HEADERS) is not None


def one_assessment(table: Table, stock: str | None, assessment_year: int | None) -> Table:
    """The rows of one stock in one year's assessment. A table of a single series is returned whole."""
    stock, _, component = (stock or "").partition(":")
    table = _choose(
        table, _STOCK_HEADERS, stock or None, what="stocks", how="--object NAME, or {file: ..., object: NAME}"
    )
    year = None if assessment_year is None else str(assessment_year)
    table = _choose(table, ("assessmentyear",), year, what="assessments", how="{file: ..., assessment_year: YEAR}")
    table = _choose(
        table, ("assessmentcomponent",), component or None, what="components", how="--object NAME:COMPONENT"
    )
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


def read_sag(table: Table, notes: Notes) -> Series:
    """SAG lists recruits by the year they recruit, and puts any measure of size under SSB."""
    series = read_series(table)
    _check_stock_size(table, notes)
    columns = dict(series.columns)
    if not _gives_mean_f(table):
        columns.pop("fbar", None)
    catch_unit = _stated(table, "catcheslandingsunits", "units") or "tonnes"
    if unit_named(catch_unit) not in MASS:
        notes.warn(f"{table.source}: the catches are in '{catch_unit}', which is not a weight, so they are not used.")
        columns = {name: values for name, values in columns.items() if name not in ("catch", "landings")}
    age = _stated(table, "recruitmentage")
    return replace(
        series,
        columns=columns,
        units={
            "ssb": unit_named(_stated(table, "stocksizeunits")),
            "landings": unit_named(catch_unit),
            "catch": unit_named(catch_unit),
            "recruits": _recruit_unit(table),
        },
        recruits_by="year",
        recruit_age=int(float(age)) if re.fullmatch(r"[0-9]{1,2}(\.0*)?", age) else None,
    )


def _gives_mean_f(table: Table) -> bool:
    """The same column may hold a harvest rate, or F relative to some level."""
    is_f = re.fullmatch(r"(?i)(Fishing Pressure: )?F( \(.*\))?", _stated(table, "fishingpressuredescription"))
    unit = _stated(table, "fishingpressureunits")
    return bool(is_f) and (not unit or is_per_year(unit))


def _check_stock_size(table: Table, notes: Notes) -> None:
    size, unit = _stated(table, "stocksizedescription"), _stated(table, "stocksizeunits")
    said = f"{table.source}: the stock size of {_stated(table, *_STOCK_HEADERS)} is '{size}' in '{unit}'"
    if unit_named(unit) not in MASS or re.search(r"(?i)index|indices|/|abundance|total|tsb|exploitable", size):
        raise InputError(f"{said}, not SSB in tonnes. Choose a stock with an analytical assessment.")
    if not re.search(r"(?i)ssb|spawning", size):
        notes.warn(f"{said}, and is taken to be SSB. Check in the advice sheet that it counts only mature fish.")


def _recruit_unit(table: Table) -> str:
    """Older tables have no column for it, and ICES reads an empty one as thousands."""
    stated = _stated(table, "unitofrecruitment", "recruitmentunits")
    unit = _RECRUIT_UNITS.get(stated.lower()) or unit_named(stated)
    if unit is None or unit not in COUNT:
        raise InputError(
            f"{table.source}: the recruitment of {_stated(table, *_STOCK_HEADERS)} is in '{stated}', which is not a "
            "number of fish. Choose a stock whose recruits are counted, or correct UnitOfRecruitment."
        )
    return unit


def _stated(table: Table, *headers: str) -> str:
    """What a descriptive column says, which is the same in every row that has it."""
    column = table.column_headed(*headers)
    cells = [] if column is None else table.cells(column)
    return next((cell for cell in cells if cell.lower() not in MISSING), "")
