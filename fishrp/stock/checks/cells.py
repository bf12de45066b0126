"""Cells of the at-age tables that are empty, zero, or far from the others."""

import numpy as np

from fishrp.models import Mask, Reals
from fishrp.readers.units import MASS
from fishrp.result import Notes
from fishrp.stock.origin import Loading
from fishrp.stock.stock import Stock
from fishrp.stock.tables.at_age_table import CATCHES, OF_THE_CATCH, WEIGHTS, AtAgeTable
from fishrp.stock.tables.files import how_to_state_unit

# A cell is wild if it is this many times above or below its neighbours.
_WILD_FACTORS = {"stock_weight": 4.0, "catch_weight": 4.0, "landings_weight": 4.0, "m": 4.0, "n": 8.0, "f": 8.0}


def check_cells(loading: Loading, stock: Stock) -> None:
    if stock.at_age is not None:
        _empty_and_zero_cells(stock.at_age, stock.notes)
        _weight_units(loading, stock.at_age)
        _wild_cells(stock, stock.at_age)


def _empty_and_zero_cells(at_age: AtAgeTable, notes: Notes) -> None:
    """Those that change a result are refused or reported where they do."""
    for name, field in at_age.fields.items():
        if name in (*CATCHES, "discards_weight", "bycatch_weight"):
            continue
        empty, zero = np.isnan(field.values), field.values == 0
        if name in OF_THE_CATCH:
            empty, zero = empty & at_age.has_catch_data[:, None], zero & at_age.has_catch_data[:, None]
        if empty.any():
            notes.warn(f"{field.about(empty, 'empty')}.", harmless=True)
        if name not in WEIGHTS or not zero.any():
            continue
        if name == "stock_weight" and "maturity" in at_age and (zero & (at_age["maturity"] > 0)).any():
            notes.warn(f"{field.about(zero, 'zero')}, so those mature fish add nothing to SSB.")
        elif name != "stock_weight" and (zero & _is_caught(at_age, name)).any():
            notes.warn(f"{field.about(zero, 'zero')}, so the fish caught there weigh nothing.")
        else:
            notes.warn(f"{field.about(zero, 'zero')}.", harmless=True)


def _weight_units(loading: Loading, at_age: AtAgeTable) -> None:
    """The stock's unit is the remedy only if it would change all the weights that are wrong, and no other."""
    unit = loading.sections.units.weight
    weights = [at_age.fields[name] for name in WEIGHTS if name in at_age and (at_age[name] > 0).any()]
    weights = [field for field in weights if not field.is_derived]
    typical = [np.ma.median(np.ma.masked_invalid(field.values), axis=0).filled(0.0) for field in weights]
    likely = [_likelier_unit(by_age, at_age.classes, unit) for by_age in typical]
    all_alike = len(set(likely)) == 1 and not any(field.states_unit for field in weights)
    for field, by_age, other in zip(weights, typical, likely, strict=True):
        if other is not None:
            setting = f"units.weight: {other}" if all_alike else how_to_state_unit(loading, field, other)
            loading.notes.warn(
                f"{field.source}: {field.name} reaches {by_age.max():g} {unit}. "
                f"If the weights are in {'grams' if other == 'g' else 'kilograms'}, set {setting}."
            )


def _likelier_unit(weights: Reals, ages: Reals, unit: str) -> str | None:
    """Few fish gain 4 kg a year, and few assessed ones stay under 3 g."""
    kilograms = weights * MASS[unit]
    if (kilograms > 4 * (ages + 1)).any():
        return "g"
    return "kg" if kilograms.max() < 0.003 and unit != "kg" else None


def _wild_cells(stock: Stock, at_age: AtAgeTable) -> None:
    for name, factor in _WILD_FACTORS.items():
        if not at_age.has_by_year(name) or len(at_age.years) < 3:
            continue
        values = np.where(at_age.fields[name].observed, at_age[name], np.nan)
        wild = _far_from_neighbours(name, values, factor) & _is_caught(at_age, name)
        # A year that is odd at most ages is an event, such as a cold winter, and not a slip.
        wild &= wild.sum(axis=1, keepdims=True) <= max(len(at_age.classes) / 2, 1)
        if wild.any():
            first_value = at_age[name].T[wild.T][0]
            state = f"far from the years beside it ({first_value:g})"
            stock.notes.warn(f"{at_age.fields[name].about(wild, state)}. Check it.")


def _far_from_neighbours(name: str, values: Reals, factor: float) -> Mask:
    """Cells far from both their neighbours in time, while those agree with each other."""
    logs = np.log(np.where(values > 0, values, np.nan))
    if name == "n":
        # Numbers are followed along a cohort.
        padded = np.pad(logs[:, :-1], ((1, 1), (1, 2)), constant_values=np.nan)
        before, after = padded[:-2, :-2], padded[2:, 2:]
        neighbours_agree = np.abs(before - after) < np.log(factor)
    else:
        # An end of the series is held against the two years beside it.
        before, after = np.vstack([logs[2], logs[:-1]]), np.vstack([logs[1:], logs[-3]])
        neighbours_agree = np.abs(before - after) < np.log(2)
    too_high = logs - np.maximum(before, after) > np.log(factor)
    too_low = np.minimum(before, after) - logs > np.log(factor)
    if name == "f":
        return neighbours_agree & too_high & (values > 0.5)
    return neighbours_agree & (too_high | too_low)


def _is_caught(at_age: AtAgeTable, name: str) -> Mask | bool:
    """The mean weight of a handful of fish is wild by nature, and of no consequence."""
    if name not in ("catch_weight", "landings_weight") or "f" not in at_age:
        return True
    landed = at_age["landed_fraction"] if name == "landings_weight" and "landed_fraction" in at_age else 1.0
    return at_age["f"] * landed > 0.02
