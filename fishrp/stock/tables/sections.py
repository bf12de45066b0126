"""The at_age and at_length sections, from their files to checked tables."""

from dataclasses import dataclass, replace

import numpy as np

from fishrp import limits
from fishrp.errors import InputError
from fishrp.models import Reals
from fishrp.readers.grid import Assessment, Grid
from fishrp.readers.series import Series
from fishrp.result import Notes
from fishrp.stock.indices import factor_axis, factor_name
from fishrp.stock.origin import Loading
from fishrp.stock.schema.biology import EXAMPLE_AGES, Ages, AtAge
from fishrp.stock.tables.at_age_table import ASSESSED_M, AtAgeTable, Axis, Field
from fishrp.stock.tables.discards import with_discards
from fishrp.stock.tables.files import Keyed, keyed_quantities, read_grids
from fishrp.stock.tables.forecast import without_forecast
from fishrp.stock.tables.formed_plus_group import with_plus_group_formed
from fishrp.stock.tables.impossible import refuse_impossible
from fishrp.stock.tables.moving_plus_group import with_fish_counted_once, with_plus_group_settled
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
        raise loading.lacks("the ages section", EXAMPLE_AGES)
    keyed = keyed_quantities("at_age", section) | _index_factors(loading, "age")
    grids = read_grids(loading, "age", section, keyed)
    classes = np.arange(ages.first, _oldest_age(loading, ages, grids) + 1, dtype=float)
    assessment = loading.assessment(section.table) if section.table else None

    def built(loading: Loading, grids: dict[str, Grid]) -> AtAgeTable:
        table = build_table(
            loading, section, axis="age", classes=classes, grids=grids, keyed=keyed, covariates=covariates
        )
        return replace(table, last_catch_year=assessment.last_catch_year if assessment else None)

    whole = built(loading, grids)
    assessed = without_forecast(loading, whole)
    table, benchmark = _settled(loading, ages, assessed), None
    if loading.sections.settings.benchmark:
        # The yearly table has said all that there is to say about these files.
        quiet = replace(loading, notes=Notes())
        held = built(quiet, {name: _held_at_benchmark(grid, whole) for name, grid in grids.items()})
        benchmark = _settled(quiet, ages, held.first_years(assessed.shape[0])).without(ASSESSED_M)
    return ByAge(
        table=table.without(ASSESSED_M),
        assessment=assessment,
        benchmark=benchmark,
        assessed_m=_assessed_m(table, section),
        next_n=_next_n(whole, table),
    )


def _oldest_age(loading: Loading, ages: Ages, grids: dict[str, Grid]) -> int:
    """The last age to read, which is the data's own if a plus group is to be formed."""
    if not ages.form_plus_group:
        return ages.last
    if "n" not in grids:
        raise loading.error("ages.form_plus_group", "needs a table of n, by which to average the older ages. Add one.")
    oldest = int(grids["n"].classes.max())
    if oldest > limits.AGE:
        raise InputError(f"{grids['n'].source}: age {oldest} passes the limit of {limits.AGE}. Correct it.")
    if oldest <= ages.last:
        text = f"changes nothing, as the numbers end at age {oldest}. Lower ages.last."
        loading.notes.warn(loading.document.problem("ages.form_plus_group", text))
    return max(oldest, ages.last)


def _settled(loading: Loading, ages: Ages, table: AtAgeTable) -> AtAgeTable:
    refuse_impossible(loading, table)
    table = with_plus_group_settled(table, ages.has_plus_group, loading.notes)
    table = with_fish_counted_once(with_discards(table, loading.notes))
    if table.classes[-1] > ages.last:
        loading.notes.method(f"Ages {ages.last} to {table.classes[-1]:g} are merged into one plus group.")
        table = with_plus_group_formed(table, ages.last - ages.first)
    return table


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
    numbers, last = whole["n"][len(assessed.years)].copy(), len(assessed.classes) - 1
    if assessed.oldest_columns is not None:
        numbers[assessed.oldest_columns[-1] + 1 :] = np.nan_to_num(numbers[assessed.oldest_columns[-1] + 1 :])
    numbers = np.append(numbers[:last], numbers[last:].sum())
    is_sound = (numbers[1:] >= 0).all() and (numbers > 0).any()
    return np.where(numbers >= 0, numbers, np.nan) if is_sound else None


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
    refuse_impossible(loading, table)
    return table


def _index_factors(loading: Loading, axis: Axis) -> dict[str, Keyed]:
    return {
        factor_name(name): Keyed(f"indices.{name}.times", index.times)
        for name, index in loading.sections.indices.items()
        if factor_axis(loading.sections, index) == axis
    }
