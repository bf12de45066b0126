"""Refuses cells that no fish could have."""

import numpy as np

from fishrp.errors import InputError, Problems
from fishrp.result import Notes
from fishrp.stock.tables.at_age_table import SHARES, AtAgeTable, Field

# Smoothed maturities overshoot a little; anything further above 1 is a mistake.
_HIGHEST_SHARE = 1.05


def refuse_impossible(table: AtAgeTable, notes: Notes) -> None:
    problems = Problems()
    for field in table.fields.values():
        with problems.collect():
            _check(field, notes)
    problems.raise_any()


def _check(field: Field, notes: Notes) -> None:
    name, values = field.name, field.values
    if (values < 0).any():
        raise InputError(f"{field.about(values < 0, 'negative')}. Write NA for a missing value.")
    if (values > 1e30).any():
        raise InputError(f"{field.about(values > 1e30, 'impossibly large')}. Correct it.")
    if name in ("m", "f") and (values > 50).any():
        raise InputError(f"{field.about(values > 50, 'above 50 per year')}. Correct it.")
    if name in SHARES and (values > _HIGHEST_SHARE).any():
        raise InputError(
            f"{field.about(values > _HIGHEST_SHARE, f'up to {np.nanmax(values):g}')}, but must be "
            f"a proportion. If it is in percent, say so: {name}: {{file: ..., unit: percent}}, or divide by 100."
        )
    if name in SHARES and (values > 1 + 1e-9).any():
        above = field.about(values > 1 + 1e-9, f"above 1 (up to {np.nanmax(values):g})")
        notes.warn(f"{above}. It is used as given.")
