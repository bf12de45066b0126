"""Tables with one row for each year."""

import re
from dataclasses import dataclass, field

import numpy as np

from fishrp.errors import InputError, Problems, some
from fishrp.models import Integers, Reals
from fishrp.readers.grid import Reported
from fishrp.readers.names import Header, by_year_header, means_year_class, squeeze
from fishrp.readers.table import Table
from fishrp.readers.units import COUNT, MASS, units_in_title, with_plain_powers

# The number after "age", unless it starts a unit such as 10^6, 1e6 or 1,000.
_AGE = re.compile(r"(?i)age[\W_]*(\d{1,2})(?!\d|\^|e\+?\d|,000)")
_UNITS_OF = {"recruits": COUNT, "ssb": MASS}


@dataclass(frozen=True)
class Series:
    """Columns by standard name, and what the file itself says about them.

    Other columns stay unread in `table`, since they may be text.
    """

    table: Table
    years: Integers
    columns: dict[str, Reals]
    units: dict[str, str | None] = field(default_factory=dict)
    recruits_by: str | None = None
    recruit_age: int | None = None

    def other(self, name: str) -> Reals | None:
        """The column with this header, if there is one."""
        column = self.table.column_headed(squeeze(name))
        return None if column is None else self.table.numbers(column)

    def unit_hints(self) -> dict[str, str]:
        """The units that the title mentions, for recruits and SSB where they have none of their own."""
        hints: dict[str, str] = {}
        for unit in units_in_title(self.table.title):
            for name, family in _UNITS_OF.items():
                if unit in family and name in self.columns and not self.units.get(name):
                    hints.setdefault(name, unit)
        return hints

    def as_reported(self) -> Reported:
        """The totals to check the tables by age against. A table does not say in which year it lists recruits."""
        columns = {name: values for name, values in self.columns.items() if name != "recruits"}
        units = {name: unit for name, unit in self.units.items() if unit and name in columns and name != "fbar"}
        fully_selected = self.other("Ffull")
        if fully_selected is not None:
            columns.setdefault("fbar", fully_selected)
        return Reported(self.table.source, self.years, columns, units)


def is_series(table: Table) -> bool:
    return {"year", "recruits"} <= {by_year_header(header).name for header in table.headers}


def is_summary(table: Table) -> bool:
    """Whether a table gives recruits, SSB or mean F by year alone."""
    names = {_series_header(header).name for header in table.headers}
    is_by_age = table.column_headed("age", "ages") is not None
    return is_series(table) or ("year" in names and bool(names & {"ssb", "fbar"}) and not is_by_age)


def read_series(table: Table) -> Series:
    named = table.named(_series_header)
    if "year" not in named:
        raise InputError(f"{table.source}: no column is headed 'year' (found {some(table.headers)}). Add one.")
    problems = Problems()
    years = np.zeros(0, dtype=int)
    with problems.collect():
        years = table.years(named["year"])
        _refuse_repeats(table, years)
    columns = {}
    for name, column in named.items():
        if name != "year":
            with problems.collect():
                columns[name] = table.numbers(column)
    problems.raise_any()
    labels = [table.headers[named[name]] for name in ("year", "recruits") if name in named]
    by_year_class = any(means_year_class(label) for label in labels)
    return Series(
        table=table,
        years=years,
        columns=columns,
        units={name: by_year_header(table.headers[named[name]]).unit for name in columns},
        recruits_by="year_class" if by_year_class else None,
        recruit_age=_age_in(labels),
    )


def _series_header(header: str) -> Header:
    """Columns such as `recruitment_age` and `Stock Size Units` describe the series, and are not part of it."""
    return (
        Header(None)
        if squeeze(header).endswith(("age", "sizeunits", "recruitmentunits", "pressureunits"))
        else by_year_header(header)
    )


def _age_in(labels: list[str]) -> int | None:
    for label in labels:
        match = _AGE.search(with_plain_powers(label))
        if match:
            return int(match[1])
    return None


def _refuse_repeats(table: Table, years: Integers) -> None:
    first_lines: dict[int, int] = {}
    for year, line in zip(years.tolist(), table.lines, strict=True):
        if year in first_lines:
            raise InputError(f"{table.source}, line {line}: {year} is also on line {first_lines[year]}. Keep one row.")
        first_lines[year] = line
