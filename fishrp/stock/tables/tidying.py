"""Refuses impossible cells, drops forecast years, and brings discards to one form."""

from dataclasses import replace

import numpy as np

from fishrp.errors import Problems, spans
from fishrp.models import Array
from fishrp.stock.stock import Stock
from fishrp.stock.tables.at_age_table import SHARES, AtAgeTable, Field

# Smoothed maturities overshoot a little; anything further above 1 is a mistake.
_HIGHEST_SHARE = 1.05


def refuse_impossible(stock: Stock, structure: AtAgeTable) -> None:
    problems = Problems()
    for name, field in structure.fields.items():
        values = field.values
        if (values < 0).any():
            problems.found.append(f"{structure.about(name, values < 0, 'negative')}. Write NA for a missing value.")
        elif (values > 1e30).any():
            problems.found.append(f"{structure.about(name, values > 1e30, 'impossibly large')}. Correct it.")
        elif name in ("m", "f") and (values > 50).any():
            problems.found.append(f"{structure.about(name, values > 50, 'above 50 per year')}. Correct it.")
        elif name in SHARES and (values > _HIGHEST_SHARE).any():
            problems.found.append(
                f"{structure.about(name, values > _HIGHEST_SHARE, f'up to {np.nanmax(values):g}')}, but must be "
                f"a proportion. If it is in percent, say so: {name}: {{file: ..., unit: percent}}, or divide by 100."
            )
        elif name in SHARES and (values > 1 + 1e-9).any():
            above = structure.about(name, values > 1 + 1e-9, f"above 1 (up to {np.nanmax(values):g})")
            stock.notes.warn(f"{above}. It is used as given.")
    problems.raise_any()


def without_forecast(stock: Stock, structure: AtAgeTable) -> AtAgeTable:
    """Drop the years after the last one with F, numbers and any catch, or after settings.last_year."""
    if not len(structure.years):
        return structure
    assessed = np.ones(len(structure.years), dtype=bool)
    for name in ("f", "n"):
        if name in structure and structure.fields[name].by_year:
            assessed &= (structure[name] > 0).any(axis=1)
    if (last_year := stock.file.settings.last_year) is not None:
        assessed &= structure.years <= last_year
        if not assessed.any():
            raise stock.error("settings.last_year", f"leaves no year of {spans(structure.years)}. Raise it.")
    count = np.flatnonzero(assessed)[-1] + 1 if assessed.any() else len(assessed)
    later = [year for year in structure.years[count:] if last_year is None or year <= last_year]
    if later:
        sources = {field.source for field in structure.fields.values() if field.by_year}
        place = sources.pop() if len(sources) == 1 else stock.document.source
        stock.notes.warn(
            f"{place}: f or n is missing for {spans(later)}, which is taken as a forecast and left out.",
            harmless=True,
        )
    if last_year is None:
        count = _years_with_catch(stock, structure, count)
    fields = {
        name: replace(field, values=field.values[:count], lines=field.lines[:count])
        for name, field in structure.fields.items()
    }
    return replace(structure, years=structure.years[:count], fields=fields)


def _years_with_catch(stock: Stock, structure: AtAgeTable, count: int) -> int:
    """Some assessments list their forecast's F and numbers too. Only the catch shows where the data end."""
    name = next((name for name in ("catch_n", "landings_n") if name in structure), None)
    known = np.flatnonzero(np.isfinite(structure[name][:count]).any(axis=1)) if name else np.zeros(0, dtype=int)
    if not name or not len(known) or known[-1] + 1 == count:
        return count
    last, later = structure.years[known[-1]], structure.years[known[-1] + 1 : count]
    stock.notes.warn(
        f"{structure.fields[name].source}: {name} ends in {last}, so {spans(later)} is taken as a forecast and left "
        f"out. If those years are assessed, set settings.last_year: {later[-1]}."
    )
    return known[-1] + 1


def with_discards(stock: Stock, at_age: AtAgeTable) -> AtAgeTable:
    """Work out the landed fraction and the catch weight from landings and discards, where not given."""
    fields = dict(at_age.fields)

    def derive(name: str, values: Array, like: str, how: str) -> None:
        fields[name] = replace(fields[like], values=values, by_year=len(at_age.years) > 0)
        stock.notes.method(f"{name} is {how}.")

    if "landed_fraction" not in at_age and (numbers := _landings_and_catch(at_age)):
        landings, catch, like = numbers
        # With no catch at all, the fraction is undefined; by convention it is 1.
        fraction = np.divide(landings, catch, out=np.ones(at_age.shape), where=catch != 0)
        derive("landed_fraction", np.clip(fraction, 0, 1), like, "landings over catch in numbers, or 1 with no catch")
    if "landed_fraction" not in at_age and "discards_n" in at_age and np.isnan(at_age["discards_n"]).any():
        empty = at_age.about("discards_n", np.isnan(at_age["discards_n"]), "empty")
        stock.notes.warn(f"{empty}. It is taken as zero.")
    if "catch_weight" not in at_age and {"landings_weight", "discards_weight", "landed_fraction"} <= fields.keys():
        landed = fields["landed_fraction"].values
        mean = _part(landed, fields["landings_weight"]) + _part(1 - landed, fields["discards_weight"])
        derive("catch_weight", mean, "landings_weight", "the mean of the landings and discards weights")
    if "landings_weight" in fields and not {"catch_weight", "landed_fraction"} & fields.keys():
        derive("catch_weight", at_age["landings_weight"], "landings_weight", "landings_weight, as all is landed")
    return replace(at_age, fields=fields)


def _landings_and_catch(at_age: AtAgeTable) -> tuple[Array, Array, str] | None:
    if "landings_n" in at_age and "discards_n" in at_age:
        # Assessments leave discards empty for the years before sampling began.
        return at_age["landings_n"], at_age["landings_n"] + np.nan_to_num(at_age["discards_n"]), "landings_n"
    if "catch_n" in at_age and "landings_n" in at_age:
        return at_age["landings_n"], at_age["catch_n"], "landings_n"
    if "catch_n" in at_age and "discards_n" in at_age:
        return at_age["catch_n"] - np.nan_to_num(at_age["discards_n"]), at_age["catch_n"], "catch_n"
    return None


def _part(share: Array, weight: Field) -> Array:
    return np.where(share == 0, 0.0, share * weight.values)
