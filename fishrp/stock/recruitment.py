"""What a stock says about its recruits: their age, their lag, and the series that lists them."""

from dataclasses import dataclass, replace

import numpy as np

from fishrp import limits
from fishrp.errors import Problems
from fishrp.readers.series import Series
from fishrp.stock.defaults import Assumption
from fishrp.stock.origin import Loading
from fishrp.stock.schema.base import YearSpan
from fishrp.stock.schema.recruitment import Given, Priors
from fishrp.stock.tables.at_age_table import SPAWNING_TIME, AtAgeTable
from fishrp.stock.tables.forecast import warn_if_series_projected
from fishrp.stock.units import other_unit, to_stock_units

# A smaller value counts as zero, since recruits per spawner would overflow.
_VANISHING = 1e-100


@dataclass(frozen=True, kw_only=True)
class Recruitment:
    """Recruits are counted at `age`, `lag` years after they were spawned. `age` is None if nothing says."""

    age: int | None
    lag: int
    # The years from a year class to the row that lists it; None if that needs an age which is not known.
    listing_lag: int | None
    # Whether the SSB of the series outranks the one computed from numbers.
    listed_ssb_first: bool
    years: list[int] | YearSpan | None
    exclude: list[int] | YearSpan | None
    parameters: dict[str, Given]
    priors: dict[str, Priors]
    # What a run that pairs spawners with recruits must say.
    assumptions: tuple[Assumption, ...]


def settle_recruitment(loading: Loading, series: Series | None, at_age: AtAgeTable | None) -> Recruitment:
    """The stock file outranks what the series says of itself, and that outranks the first age."""
    section, ages = loading.sections.stock_recruit, loading.sections.ages
    age = section.recruit_age
    if age is None and series is not None:
        age = series.recruit_age
    if age is None and ages is not None:
        age = ages.first
    lag = age if section.lag is None else section.lag

    assumptions = []
    listed_by = _listed_by(loading, series)
    if listed_by is None and lag != 0:
        text = "is not given, and is taken to be year_class. If recruits are listed as they recruit, say: year"
        assumptions.append(Assumption(loading.document.problem("stock_recruit.recruits_by", text), doubtful=True))
    if listed_by == "year" and section.lag is None and lag is not None:
        assumptions.append(Assumption(f"stock_recruit.lag: {lag}, the age of the recruits"))
    doubt = _counted_too_early(age, section.lag, at_age) if listed_by == "year" else ""
    if doubt:
        assumptions.append(Assumption(loading.document.problem("stock_recruit.lag", doubt), doubtful=True))
    return Recruitment(
        age=age,
        lag=lag or 0,
        listing_lag=lag if listed_by == "year" else 0,
        listed_ssb_first=section.spawners == "table",
        years=section.years,
        exclude=section.exclude,
        parameters=section.parameters,
        priors=section.priors,
        assumptions=tuple(assumptions),
    )


def _counted_too_early(age: int | None, stated_lag: int | None, at_age: AtAgeTable | None) -> str:
    """Why the recruits seem to be counted before they were spawned; empty if they do not."""
    if age is not None and stated_lag is not None and stated_lag < age:
        return (
            f"is {stated_lag}, so recruits of age {age} come from a spawning that is later than their birth. "
            f"Set it to {age}, and if a table lists them by year class, set recruits_by: year_class."
        )
    if age != 0 or stated_lag is not None or at_age is None:
        return ""
    shares = [np.nan_to_num(at_age[name]).mean() for name in SPAWNING_TIME if name in at_age]
    if max(shares, default=0) == 0:
        return ""
    return (
        f"is taken to be 0, but recruits of age 0 are counted on 1 January, and spawning comes after {max(shares):.2g} "
        "of that year's mortality. If they were spawned the year before, as herring aged in winter rings are, set "
        "it to 1. If the assessment only dates them back to January, set it to 0."
    )


def _listed_by(loading: Loading, series: Series | None) -> str | None:
    """Numbers at age are always listed by year, and so is a series for which a lag is given."""
    section = loading.sections.stock_recruit
    if series is None:
        return "year"
    stated = section.recruits_by or series.recruits_by
    return "year" if stated is None and section.lag is not None else stated


def read_series(loading: Loading) -> Series | None:
    """The stock-recruit table, in the stock's units."""
    reference = loading.sections.stock_recruit.table
    if reference is None:
        return None
    series = loading.source(reference).series()
    _refuse_unusable(series)
    warn_if_series_projected(loading, series)
    _warn_of_units_in_title(loading, series)
    columns = {}
    for name, values in series.columns.items():
        unit = series.units.get(name)
        scale = to_stock_units(loading.sections.units, name, unit, series.table.source, loading.notes)
        columns[name] = np.where(values < _VANISHING, 0.0, values * scale)
    return replace(series, columns=columns)


def _warn_of_units_in_title(loading: Loading, series: Series) -> None:
    for name, unit in series.unit_hints().items():
        assumed = other_unit(loading.sections.units, name, unit)
        if assumed:
            loading.notes.warn(
                f"{series.table.source}: its title says {unit}, but {name} is taken to be in {assumed}. If the title "
                f"is right, head the column '{name} ({unit})', and if not, '{name} ({assumed})'."
            )


def _refuse_unusable(series: Series) -> None:
    table, problems = series.table, Problems()
    if "recruits" not in series.columns:
        problems.add(f"{table.source}: no column is headed 'recruits'. Give year, ssb and recruits.")
    if np.ptp(series.years) >= limits.YEARS:
        problems.add(f"{table.source}: the years pass the limit of {limits.YEARS}. Look for a mistyped one.")
    for name, values in series.columns.items():
        for row in np.flatnonzero((values < 0) | (values > limits.NUMBER))[:5]:
            problems.add(
                f"{table.source}, line {table.lines[row]}: {name} is {values[row]:g} in {series.years[row]}, "
                "which is impossible. Leave a missing value empty."
            )
    problems.raise_any()
