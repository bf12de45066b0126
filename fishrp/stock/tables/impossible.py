"""Refuses cells that no fish could have."""

import numpy as np

from fishrp import limits
from fishrp.errors import InputError, Problems
from fishrp.stock.origin import Loading
from fishrp.stock.tables.at_age_table import ASSESSED_M, SHARES, SPAWNING_TIME, AtAgeTable, Field
from fishrp.stock.tables.files import how_to_state_unit

# Smoothed maturities overshoot a little; anything further above 1 is a mistake.
_HIGHEST_SHARE = 1.05


def refuse_impossible(loading: Loading, table: AtAgeTable) -> None:
    problems = Problems()
    for field in table.without(ASSESSED_M).fields.values():
        with problems.collect():
            _check(loading, field)
    problems.raise_any()


def _check(loading: Loading, field: Field) -> None:
    name, values = field.name, field.values
    if (values < 0).any():
        remedy = "Correct it, or write NA for a missing value" if field.lines.any() else "Correct it"
        raise InputError(f"{field.about(values < 0, 'negative')}. {remedy}.")
    if (values > limits.NUMBER).any():
        raise InputError(f"{field.about(values > limits.NUMBER, 'impossibly large')}. Correct it.")
    if name in ("m", "f") and (values > 50).any():
        raise InputError(f"{field.about(values > 50, 'above 50 per year')}. Correct it.")
    if name in SHARES and (values > _HIGHEST_SHARE).any():
        finding = field.about(values > _HIGHEST_SHARE, f"up to {np.nanmax(values):g}")
        raise InputError(f"{finding}, but must be a proportion. {_remedy_for_share(loading, field)}")
    if name in SHARES and (values > 1 + 1e-9).any():
        above = field.about(values > 1 + 1e-9, f"above 1 (up to {np.nanmax(values):g})")
        loading.notes.warn(f"{above}. It is used as given.")


def _remedy_for_share(loading: Loading, field: Field) -> str:
    key, highest = f"at_{field.axis}", np.nanmax(field.values)
    factor = getattr(loading.sections, key).multiply.get(field.name, 1.0)
    if highest / factor <= _HIGHEST_SHARE:
        return f"Lower {key}.multiply.{field.name} to {factor / highest:.3g} or less."
    # Percentages are high in most cells, not in one. A spawning time up to 12 is likelier to be a month.
    least = 12.0 if field.name in SPAWNING_TIME else 2.0
    if least < highest <= 100 * _HIGHEST_SHARE and np.median(field.values[field.values > 0]) > 1:
        return f"If it is in percent, say so: {how_to_state_unit(loading, field, 'percent')}"
    if field.name in SPAWNING_TIME:
        return "Give the share of the year's mortality that comes before spawning, such as 0.25 for 1 April."
    return "Correct it."
