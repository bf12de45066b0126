"""The at_age and at_length sections, from their files to checked tables."""

from dataclasses import dataclass, replace

import numpy as np

from fishrp.models import Reals
from fishrp.readers.grid import Assessment, Grid
from fishrp.readers.series import Series
from fishrp.result import Notes
from fishrp.stock.indices import factor_axis, factor_name
from fishrp.stock.origin import Loading
from fishrp.stock.schema.biology import AtAge
from fishrp.stock.tables.at_age_table import ASSESSED_M, AtAgeTable, Axis, Field
from fishrp.stock.tables.discards import with_discards
from fishrp.stock.tables.files import Keyed, keyed_quantities, read_grids
from fishrp.stock.tables.forecast import without_forecast
from fishrp.stock.tables.impossible import refuse_impossible
from fishrp.stock.tables.quantities import build_table


@dataclass(frozen=True, kw_only=True)
class ByAge:
    """All that the at_age section gives. `Stock` says what each part is."""

    table: AtAgeTable | None = None
    assessment: Assessment | None = None
    benchmark: AtAgeTable | None = None
    assessed_m: Field | None = None
    next_n: Reals | None = None


def read_at_age(loading: Loading, covariates: Series | None) -> ByAge:
    ages, section = loading.sections.ages, loading.sections.at_age
    if section is None:
        return ByAge()
    if ages is None:
        raise loading.lacks("the ages section", "ages: {first: 1, last: 10, plus_group: true, fbar: [2, 6]}")
    keyed = keyed_quantities("at_age", section) | _index_factors(loading, "age")
    grids = read_grids(loading, "age", section, keyed)
    classes = np.arange(ages.first, ages.last + 1, dtype=float)
    assessment = loading.assessment(section.table) if section.table else None
    whole = build_table(loading, section, axis="age", classes=classes, grids=grids, keyed=keyed, covariates=covariates)
    table = without_forecast(loading, whole, assessment.last_catch_year if assessment else None)
    refuse_impossible(table, loading.notes)
    table = with_discards(table, loading.notes)
    benchmark = None
    if loading.sections.settings.benchmark:
        benchmark = _benchmark(loading, section, table, grids=grids, keyed=keyed, covariates=covariates)
    return ByAge(
        table=table.without(ASSESSED_M),
        assessment=assessment,
        benchmark=benchmark,
        assessed_m=_assessed_m(table, section),
        next_n=_next_n(whole, table),
    )


def _assessed_m(table: AtAgeTable, section: AtAge) -> Field | None:
    """The M under which numbers and F were estimated, if the stock file changes it."""
    if "m" not in table:
        return None
    values = table[ASSESSED_M] if ASSESSED_M in table else table["m"] / section.multiply.get("m", 1.0)
    if np.allclose(values, table["m"], rtol=1e-9, equal_nan=True):
        return None
    return replace(table.fields.get(ASSESSED_M, table.fields["m"]), name="m", values=values)


def _next_n(whole: AtAgeTable, assessed: AtAgeTable) -> Reals | None:
    if not whole.has_by_year("n") or len(whole.years) == len(assessed.years):
        return None
    numbers = whole["n"][len(assessed.years)]
    is_sound = (numbers[1:] >= 0).all() and (numbers > 0).any()
    return np.where(numbers >= 0, numbers, np.nan) if is_sound else None


def _benchmark(
    loading: Loading,
    section: AtAge,
    table: AtAgeTable,
    *,
    grids: dict[str, Grid],
    keyed: dict[str, Keyed],
    covariates: Series | None,
) -> AtAgeTable:
    """The table once more, with each quantity that has a benchmark schedule held at it in every year."""
    held = {name: _held_at_benchmark(grid, table) for name, grid in grids.items()}
    # The yearly table has said all that there is to say about these files.
    quiet = replace(loading, notes=Notes())
    whole = build_table(
        quiet, section, axis="age", classes=table.classes, grids=held, keyed=keyed, covariates=covariates
    )
    benchmark = whole.first_years(len(table.years)) if len(table.years) else whole
    refuse_impossible(benchmark, quiet.notes)
    return with_discards(benchmark, quiet.notes).without(ASSESSED_M)


def _held_at_benchmark(grid: Grid, table: AtAgeTable) -> Grid:
    if grid.benchmark is None:
        return grid
    ages, rows = np.unique(grid.classes), table.shape[0]
    return replace(
        grid,
        years=np.repeat(table.years, len(ages)) if len(table.years) else None,
        classes=np.tile(ages, rows),
        values=np.tile(grid.benchmark, rows),
        lines=np.zeros(len(ages) * rows, dtype=int),
    )


def read_at_length(loading: Loading, covariates: Series | None) -> AtAgeTable | None:
    lengths, section, model = loading.sections.lengths, loading.sections.at_length, loading.sections.length_model
    if section is None:
        return None
    if lengths is None:
        raise loading.lacks("the lengths section", "lengths: {first: 1, last: 129, step: 1}")
    classes = lengths.first + lengths.step * np.arange(round((lengths.last - lengths.first) / lengths.step) + 1)
    keyed = keyed_quantities("at_length", section) | _index_factors(loading, "length")
    if model is not None:
        keyed["m"] = Keyed("length_model.m", model.m)
    grids = read_grids(loading, "length", section, keyed)
    table = build_table(
        loading, section, axis="length", classes=classes, grids=grids, keyed=keyed, covariates=covariates
    )
    table = without_forecast(loading, table)
    refuse_impossible(table, loading.notes)
    return table


def _index_factors(loading: Loading, axis: Axis) -> dict[str, Keyed]:
    return {
        factor_name(name): Keyed(f"indices.{name}.times", index.times)
        for name, index in loading.sections.indices.items()
        if factor_axis(loading.sections, index) == axis
    }
