"""The CSV file that the R package frasyr writes: tables by age and year, stacked under comments that name them."""

import re
from itertools import islice

from fishrp.errors import InputError, some
from fishrp.readers.grid import UNNAMED, Assessment, Grid, Kind, Reported, add_grid
from fishrp.readers.table import Table
from fishrp.readers.tables.delimited import read_delimited
from fishrp.readers.tables.layouts import at_age_layout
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
_HEADING = re.compile(r'^"?#(.*)$', re.MULTILINE)
_MOST_HEADINGS = 200


def is_frasyr(text: str) -> bool:
    return len({_words(heading[1]) for heading in _headings(text)} & _QUANTITIES.keys()) > 2


def read_frasyr(text: str, source: str, notes: Notes) -> Assessment:
    grids: dict[str, Grid] = {}
    reported = None
    doubts = []
    headings = _headings(text)
    if len(headings) == _MOST_HEADINGS:
        raise InputError(f"{source} passes the limit of {_MOST_HEADINGS} comment lines. Keep one run in the file.")
    for heading, end in zip(headings, [*(later.start() for later in headings[1:]), len(text)], strict=True):
        words = _words(heading[1])
        if words.startswith("release"):
            doubts.append(f"{source}: its table '{words}' is not used, so released fish count as natural recruits.")
        if words not in (*_QUANTITIES, _TOTALS_HEADING):
            continue
        # A row that starts with "Total" would be passed over as a footer.
        block = text[heading.end() : end].replace("Total biomass", "Biomass")
        # Empty lines in place of what comes before keep the rows' numbers.
        table = read_delimited("\n" * text.count("\n", 0, heading.end()) + block, source, notes)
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
        doubts=doubts,
    )


def _headings(text: str) -> list[re.Match[str]]:
    return list(islice(_HEADING.finditer(text), _MOST_HEADINGS))


def _words(heading: str) -> str:
    """A spreadsheet pads a heading with separators."""
    return " ".join(heading.lower().split()).strip(' ,;"')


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
