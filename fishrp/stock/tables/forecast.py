"""Finds where the assessed years end, and leaves out the forecast after them."""

import numpy as np

from fishrp.errors import spans
from fishrp.models import Mask, Reals
from fishrp.readers.series import Series
from fishrp.result import Notes
from fishrp.stock.origin import Loading
from fishrp.stock.tables.at_age_table import AtAgeTable

# A forecast is seldom longer than this many years.
_LONGEST_FORECAST = 5
# An F below this share of the usual one is a forecast's stand-in for no fishing.
_NEAR_ZERO = 1e-3


def without_forecast(loading: Loading, table: AtAgeTable) -> AtAgeTable:
    """Drop the years after settings.last_year, or after the last one with F, numbers and any catch.

    An F of zero is a closed fishery, and its year is kept. So are the years with surveys only.
    """
    if not len(table.years):
        return table
    last_year = loading.sections.settings.last_year
    if last_year is not None:
        if last_year < table.years[0]:
            raise loading.error("settings.last_year", f"leaves no year of {spans(table.years)}. Raise it.")
        if last_year < table.years[-1]:
            loading.notes.method(f"settings.last_year leaves out {spans(table.years[table.years > last_year])}.")
        table = table.first_years(int((table.years <= last_year).sum()))
    table = _years_with_f_and_n(loading, table)
    if last_year is None and table.last_catch_year is None:
        table = _years_with_catch(table, loading.notes)
        _warn_if_projected(loading, table)
    return table


def _years_with_f_and_n(loading: Loading, table: AtAgeTable) -> AtAgeTable:
    has = []
    if table.has_by_year("n"):
        has.append((table["n"] > 0).any(axis=1))
    if table.has_by_year("f"):
        has.append(_is_fished(table) | _is_closed(table))
    if not has or not np.all(has, axis=0).any():
        return table
    count = int(np.flatnonzero(np.all(has, axis=0))[-1]) + 1
    if count < len(table.years):
        loading.notes.warn(
            f"{_place(loading, table)}: f or n is missing for {spans(table.years[count:])}, which is taken as a "
            f"forecast and left out. To confirm that, set settings.last_year: {table.years[count - 1]}.",
            # Years with neither would have given no SSB, no recruits and no selectivity.
            harmless=not np.any(has, axis=0)[count:].any(),
        )
    return table.first_years(count)


def _is_fished(table: AtAgeTable) -> Mask:
    return np.nan_to_num(table["f"]).max(axis=1) > 0 if "f" in table else np.ones(len(table.years), dtype=bool)


def _is_closed(table: AtAgeTable) -> Mask:
    """Years with an F of zero. If the weights are all zero too, the row is only padding."""
    closed = (table["f"] == 0).any(axis=1) & ~_is_fished(table)
    if table.has_by_year("stock_weight"):
        closed &= (table["stock_weight"] > 0).any(axis=1)
    return closed


def _years_with_catch(table: AtAgeTable, notes: Notes) -> AtAgeTable:
    """Some assessments list their forecast's F and numbers too. Only the catch shows where the data end."""
    catch = table.fields.get("catch_n") or table.fields.get("landings_n")
    if catch is None:
        return table
    known = table.years[np.isfinite(catch.values).any(axis=1)]
    if not len(known):
        return table
    # A closed year needs no catch.
    fished_later = table.years[(table.years > known[-1]) & _is_fished(table)]
    if not len(fished_later):
        return table
    later = table.years[table.years >= fished_later[0]]
    notes.warn(
        f"{catch.source}: {catch.name} ends in {known[-1]}, so {spans(later)} is taken as a forecast and left "
        f"out. If those years are assessed, set settings.last_year: {later[-1]}."
    )
    return table.first_years(len(table.years) - len(later))


def _warn_if_projected(loading: Loading, table: AtAgeTable) -> None:
    signs: dict[str, Mask] = {}
    if table.has_by_year("n"):
        signs["recruitment is the same in"] = _repeated_to_the_end(table["n"][:, 0])
    if table.has_by_year("f"):
        signs["f repeats that of the year before in"] = _late_copies(table["f"])
        # One group may well be closed while the others are fished.
        if loading.group is None:
            highest = np.nan_to_num(table["f"]).max(axis=1)
            signs["f is zero, as in a closed fishery, in"] = _last_run(highest == 0) & highest.any()
            signs["f is all but zero in"] = _last_run(highest < _NEAR_ZERO * np.median(highest)) & (highest > 0)
    findings = [f"{words} {spans(table.years[years])}" for words, years in signs.items() if years.any()]
    if findings:
        first = table.years[np.any(list(signs.values()), axis=0)][0]
        loading.notes.warn(_may_be_forecast(_place(loading, table), "; ".join(findings), first, table.years[-1]))


def warn_if_series_projected(loading: Loading, series: Series) -> None:
    """A summary table often ends with the forecast's assumed recruitment."""
    order = np.argsort(series.years)
    order = order[np.isfinite(series.columns["recruits"][order])]
    repeated = series.years[order][_repeated_to_the_end(series.columns["recruits"][order])]
    if len(repeated) and loading.sections.settings.last_year is None:
        finding = f"recruitment is the same in {spans(repeated)}"
        loading.notes.warn(_may_be_forecast(series.table.source, finding, repeated[0], series.years.max()))


def _may_be_forecast(place: str, finding: str, first: int, last: int) -> str:
    return (
        f"{place}: {finding}. Those years are used, but may be a forecast. If so, set settings.last_year: "
        f"{first - 1}. If they are assessed, set it to {last}."
    )


def _repeated_to_the_end(recruits: Reals) -> Mask:
    """The last years that share one value. The first of them, which the others copy, is assumed as well."""
    copied = _last_run(_late_copies(recruits[:, None]))
    return copied | np.roll(copied, -1)


def _late_copies(values: Reals) -> Mask:
    """The last few years that repeat the year before them, unless earlier years do so too."""
    copies = np.zeros(len(values), dtype=bool)
    same = np.isclose(values[1:], values[:-1], rtol=1e-7, atol=0, equal_nan=True).all(axis=1)
    copies[1:] = same & (values[1:] > 0).any(axis=1)
    earlier = max(len(values) - _LONGEST_FORECAST, 3)
    return copies & ~copies[:earlier].any()


def _last_run(years: Mask) -> Mask:
    """Those of the years that run without a break to the end."""
    return np.logical_and.accumulate(years[::-1])[::-1]


def _place(loading: Loading, table: AtAgeTable) -> str:
    sources = {field.source for field in table.fields.values() if field.by_year}
    return sources.pop() if len(sources) == 1 else loading.document.source
