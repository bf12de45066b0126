"""Tables with one row for each year, including ICES Stock Assessment Graphs (SAG) summaries."""

import re
from dataclasses import dataclass, field, replace

import numpy as np

from fishrp.errors import InputError, Problems, some, suggest
from fishrp.readers.names import by_year_header, squeeze
from fishrp.readers.table import Array, Table

_STOCK_HEADERS = ("fishstock", "stockkeylabel", "stockid")


@dataclass(frozen=True)
class Series:
    """Columns by standard name, and what the file itself says about them.

    Other columns stay unread in `table`, since they may be text.
    """

    table: Table
    years: Array
    columns: dict[str, Array]
    units: dict[str, str | None] = field(default_factory=dict)
    recruits_by: str | None = None
    recruit_age: int | None = None

    def other(self, name: str) -> Array | None:
        """The column with this header, if there is one."""
        column = _column(self.table, squeeze(name))
        return None if column is None else self.table.numbers(column)


def is_series(table: Table) -> bool:
    return {"year", "recruits"} <= {by_year_header(header).name for header in table.headers}


def read_series(table: Table, stock: str | None = None, assessment_year: int | None = None) -> Series:
    table = _one_assessment(table, stock, assessment_year)
    is_sag = _column(table, "stocksizedescription") is not None
    # In a SAG table, `recruitment_age` and `Fage` describe the series and are not part of it.
    named = table.named(lambda header: by_year_header("" if squeeze(header).endswith("age") else header))
    if "year" not in named:
        raise InputError(f"{table.source}: no column is headed 'year' (found {some(table.headers)}). Add one.")
    problems = Problems()
    years, columns = np.zeros(0, dtype=int), {}
    with problems.collect():
        years = table.years(named["year"])
        _refuse_repeats(table, years)
    for name in [name for name in named if name != "year"]:
        with problems.collect():
            columns[name] = table.numbers(named[name])
    problems.raise_any()
    units = {name: by_year_header(table.headers[named[name]]).unit for name in columns}
    labels = " ".join(squeeze(table.headers[named[name]]) for name in ("year", "recruits") if name in named)
    age = re.search(r"age(\d{1,2})(?!\d)", labels)
    by_class = "year_class" if "yearclass" in labels or "cohort" in labels else None
    series = Series(table, years, columns, units, by_class, int(age[1]) if age else None)
    return _as_sag(series) if is_sag else series


def _refuse_repeats(table: Table, years: Array) -> None:
    seen: dict[int, int] = {}
    for year, line in zip(years.tolist(), table.lines, strict=True):
        if seen.setdefault(year, line) != line:
            raise InputError(f"{table.source}, line {line}: {year} is also on line {seen[year]}. Keep one row.")


def _one_assessment(table: Table, stock: str | None, assessment_year: int | None) -> Table:
    table = _choose(table, _STOCK_HEADERS, stock, "stocks", "--object NAME, or {file: ..., object: NAME}")
    year = None if assessment_year is None else str(assessment_year)
    table = _choose(table, ("assessmentyear",), year, "assessments", "{file: ..., assessment_year: YEAR}")
    purpose = _column(table, "purpose")
    if purpose is not None and "Advice" in table.cells(purpose):
        # SAG also keeps the superseded first version of advice that was reopened.
        table = table.where(cell == "Advice" for cell in table.cells(purpose))
    return table


def _choose(table: Table, headers: tuple[str, ...], wanted: str | None, what: str, how: str) -> Table:
    column = _column(table, *headers)
    if column is None:
        if wanted is not None:
            raise InputError(f"{table.source} has no {headers[0]} column to find '{wanted}' in. Leave that out.")
        return table
    cells = table.cells(column)
    choices = list(dict.fromkeys(cells))
    if wanted is None and len(choices) > 1:
        raise InputError(f"{table.source} holds {len(choices)} {what}: {some(choices, 12)}. Choose one with {how}.")
    if wanted is not None and wanted not in choices:
        raise InputError(f"{table.source} has no rows for '{wanted}'. {suggest(wanted, choices)}")
    return table.where(wanted in (None, cell) for cell in cells)


def _as_sag(series: Series) -> Series:
    """SAG lists recruits in thousands by the year they recruit, and puts any measure of size under SSB."""

    def said(*headers: str) -> str:
        column = _column(series.table, *headers)
        return "" if column is None else series.table.rows[0][column]

    size, size_unit = said("stocksizedescription"), said("stocksizeunits")
    if size_unit.lower() not in ("tonnes", "t") or re.search(r"(?i)index|indices|/|abundance", size):
        raise InputError(
            f"{series.table.source}: the stock size of {said(*_STOCK_HEADERS)} is '{size}' in '{size_unit}', "
            "not SSB in tonnes. Choose a stock with an analytical assessment."
        )
    is_f = re.fullmatch(r"(Fishing Pressure: )?F( \(.*\))?", said("fishingpressuredescription"))
    age = said("recruitmentage")
    return replace(
        series,
        columns={name: values for name, values in series.columns.items() if name != "fbar" or is_f},
        units={"ssb": "tonnes", "landings": "tonnes", "catch": "tonnes", "recruits": "thousands"},
        recruits_by="year",
        recruit_age=int(age) if re.fullmatch(r"[0-9]{1,2}", age) else None,
    )


def _column(table: Table, *words: str) -> int | None:
    return next((at for at, header in enumerate(table.headers) if squeeze(header) in words), None)
