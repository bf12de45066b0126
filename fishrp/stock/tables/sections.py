"""The at_age and at_length sections, from their files to checked tables."""

import numpy as np

from fishrp.readers.series import Series
from fishrp.stock.indices import factor_axis, factor_name
from fishrp.stock.origin import Loading
from fishrp.stock.tables.at_age_table import AtAgeTable, Axis
from fishrp.stock.tables.discards import with_discards
from fishrp.stock.tables.files import Keyed, keyed_quantities, read_grids
from fishrp.stock.tables.forecast import without_forecast
from fishrp.stock.tables.impossible import refuse_impossible
from fishrp.stock.tables.quantities import build_table


def read_at_age(loading: Loading, covariates: Series | None) -> AtAgeTable | None:
    ages, section = loading.sections.ages, loading.sections.at_age
    if section is None:
        return None
    if ages is None:
        raise loading.lacks("the ages section", "ages: {first: 1, last: 10, plus_group: true, fbar: [2, 6]}")
    classes = np.arange(ages.first, ages.last + 1, dtype=float)
    keyed = keyed_quantities("at_age", section) | _index_factors(loading, "age")
    grids = read_grids(loading, "age", section, keyed)
    table = build_table(loading, section, axis="age", classes=classes, grids=grids, keyed=keyed, covariates=covariates)
    table = without_forecast(loading, table)
    refuse_impossible(table, loading.notes)
    return with_discards(table, loading.notes)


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
