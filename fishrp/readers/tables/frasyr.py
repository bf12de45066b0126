"""The CSV file that the R package frasyr writes: tables by age and year, stacked under comments that name them."""

import re
from difflib import get_close_matches
from itertools import islice

from fishrp.errors import InputError, some
from fishrp.readers.grid import UNNAMED, Assessment, Grid, Kind, Reported, add_grid
from fishrp.readers.table import Table, class_label
from fishrp.readers.tables.delimited import read_delimited, split_rows
from fishrp.readers.tables.layouts import FIRST_YEAR, at_age_layout
from fishrp.result import Notes

_QUANTITIES = {
    "catch at age": "catch_n",
    "maturity at age": "maturity",
    "weight at age": "stock_weight",
    "weight at age for biomass calculation": "stock_weight",
    "weight at age for catch calculation": "catch_weight",
    "m at age": "m",
    "fishing mortality at age": "f",
    "numbers at age": "n",
}
_TOTALS_HEADING = "total and spawning biomass"
_TOTALS = {"spawning biomass": "ssb", "biomass": "biomass", "catch biomass": "catch"}
_USUAL_HEADINGS = "|".join([*_QUANTITIES, _TOTALS_HEADING, "current f"])
# A usual heading still starts its table if it has lost its "#".
_HEADING = re.compile(rf'^"?(?:#|(?=(?:{_USUAL_HEADINGS})[ \t,;"]*$))(.*)$', re.MULTILINE | re.IGNORECASE)
_MOST_HEADINGS = 200


def is_frasyr(text: str) -> bool:
    return len({_words(heading[1]) for heading in _headings(text)} & _QUANTITIES.keys()) > 2


def read_frasyr(text: str, source: str, notes: Notes) -> Assessment:
    grids: dict[str, Grid] = {}
    reported = None
    headings = _headings(text)
    if len(headings) == _MOST_HEADINGS:
        raise InputError(f"{source} passes the limit of {_MOST_HEADINGS} comment lines. Keep one run in the file.")
    for heading, end in zip(headings, [*(later.start() for later in headings[1:]), len(text)], strict=True):
        words = _words(heading[1])
        if words not in (*_QUANTITIES, _TOTALS_HEADING):
            continue
        # A row that starts with "Total" would be passed over as a footer.
        block = text[heading.end() : end].replace("Total biomass", "Biomass")
        # Empty lines in place of what comes before keep the rows' numbers.
        block = "\n" * (_line(heading) - 1) + block
        _check_years(block, source, heading)
        table = read_delimited(block, source, notes)
        if words == _TOTALS_HEADING:
            reported = _reported(table)
        else:
            add_grid(grids, _QUANTITIES[words], _grid(table, words))
    ages = next(iter(grids.values())).classes
    return Assessment(
        grids,
        # frasyr states no ages for the mean F.
        fbar=(int(ages.min()), int(ages.max())),
        kind=Kind.FIT,
        reported=reported,
        doubts=_doubts(headings, grids, source),
    )


def _headings(text: str) -> list[re.Match[str]]:
    return list(islice(_HEADING.finditer(text), _MOST_HEADINGS))


def _words(heading: str) -> str:
    """A spreadsheet pads a heading with separators."""
    return " ".join(heading.lower().split()).strip(' ,;"')


def _line(heading: re.Match[str]) -> int:
    return heading.string.count("\n", 0, heading.start()) + 1


def _doubts(headings: list[re.Match[str]], grids: dict[str, Grid], source: str) -> list[str]:
    """About the tables that are passed over, and should perhaps not be."""
    doubts = []
    for heading in headings:
        words = _words(heading[1])[:100]
        nearest = get_close_matches(words, _QUANTITIES, n=1, cutoff=0.8)
        if words.startswith("release"):
            doubts.append(f"{source}: its table '{words}' is not used, so released fish count as natural recruits.")
        elif nearest and _QUANTITIES[nearest[0]] not in grids:
            doubts.append(
                f"{source}, line {_line(heading)}: the table '{words}' is not used. Did you mean '{nearest[0]}'?"
            )
    return doubts


def _is_year(cell: str) -> bool:
    return (class_label(cell) or 0) >= FIRST_YEAR


def _check_years(block: str, source: str, heading: re.Match[str]) -> None:
    """With a damaged row of years, the rest would be read as a table of another shape."""
    name = f"the table '{_words(heading[1])}'"
    rows = [(line, _trimmed(cells)) for line, cells in split_rows(block, source)]
    rows = [(line, cells) for line, cells in rows if len(cells) > 1]
    if len(rows) < 2:
        raise InputError(
            f"{source}, line {_line(heading)}: {name} needs a row of years, and values under it. Add them."
        )
    (line, header), *body = rows
    if all(_is_year(cells[0]) for _, cells in body):
        # A table that was turned round has its years in the first column.
        return
    years = header if _is_year(header[0]) else header[1:]
    problem = _problem_with_years(years, value_count=min(len(cells) for _, cells in body) - 1)
    if problem:
        raise InputError(
            f"{source}, line {line}: {name} must start with a row of years, but {problem}. "
            "Give one year for each column of values, as in ',2001,2002,2003'."
        )
    for line, cells in body:
        if not cells[0] and all(map(_is_year, cells[1:])):
            raise InputError(
                f"{source}, line {line}: {name} has a second row of years. If another table starts here, put its "
                "heading above it, such as '# numbers at age'."
            )


def _trimmed(cells: list[str]) -> list[str]:
    while cells and not cells[-1].strip():
        cells.pop()
    return [cell.strip() for cell in cells]


def _problem_with_years(years: list[str], value_count: int) -> str | None:
    seen = set()
    for year in years:
        if not _is_year(year):
            return f"'{year[:20]}' is not a year" if year else "one is empty"
        if year in seen:
            return f"{year} is there twice"
        seen.add(year)
    return f"it has {len(years)} for {value_count} columns" if len(years) < value_count else None


def _grid(table: Table, heading: str) -> Grid:
    wide = at_age_layout(table)
    if UNNAMED not in wide.grids or wide.unused:
        raise InputError(
            f"{table.source}, line {table.lines[0]}: '{heading}' needs ages down and years across, and its headers "
            f"are {some(table.headers)}. Correct them."
        )
    return wide.grids[UNNAMED]


def _reported(table: Table) -> Reported:
    """The totals have a row for each quantity and a column for each year."""
    names = [_words(row[0]) for row in table.rows]
    by_year = Table(
        source=table.source,
        headers=["year", *names],
        rows=[[year, *table.cells(column)] for column, year in enumerate(table.headers) if column > 0],
        lines=[table.lines[0]] * (len(table.headers) - 1),
        decimal=table.decimal,
    )
    columns = {_TOTALS[name]: by_year.numbers(column) for column, name in enumerate(by_year.headers) if name in _TOTALS}
    return Reported(table.source, by_year.years(0), columns)
