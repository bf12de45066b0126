"""Brings landings and discards to one form: a landed fraction, and weights of the catch and the landings."""

from dataclasses import replace

import numpy as np

from fishrp.models import Reals
from fishrp.result import Notes
from fishrp.stock.tables.at_age_table import AtAgeTable, Field


def with_discards(at_age: AtAgeTable, notes: Notes) -> AtAgeTable:
    """Work out the landed fraction and the catch weight from landings and discards, where not given."""
    if "landed_fraction" not in at_age:
        at_age = _with_landed_fraction(at_age, notes)
    if "catch_weight" not in at_age and "landings_weight" in at_age:
        at_age = _with_catch_weight(at_age, notes)
    return at_age


def _with_landed_fraction(at_age: AtAgeTable, notes: Notes) -> AtAgeTable:
    numbers = _landings_and_catch(at_age)
    if numbers is not None:
        landings, catch = numbers
        # With no catch at all, the fraction is undefined; by convention it is 1.
        fraction = np.divide(landings, catch, out=np.ones(at_age.shape), where=catch != 0)
        like = at_age.fields.get("landings_n") or at_age.fields["catch_n"]
        at_age = at_age.with_field(_derived("landed_fraction", np.clip(fraction, 0, 1), like))
        notes.method("landed_fraction is landings over catch in numbers, or 1 with no catch.")
    if "discards_n" in at_age and np.isnan(at_age["discards_n"]).any():
        empty = at_age.fields["discards_n"].about(np.isnan(at_age["discards_n"]), "empty")
        notes.warn(f"{empty}. It is taken as zero.")
    return at_age


def _landings_and_catch(at_age: AtAgeTable) -> tuple[Reals, Reals] | None:
    if "landings_n" in at_age and "discards_n" in at_age:
        # Assessments leave discards empty for the years before sampling began.
        return at_age["landings_n"], at_age["landings_n"] + np.nan_to_num(at_age["discards_n"])
    if "catch_n" in at_age and "landings_n" in at_age:
        return at_age["landings_n"], at_age["catch_n"]
    if "catch_n" in at_age and "discards_n" in at_age:
        return at_age["catch_n"] - np.nan_to_num(at_age["discards_n"]), at_age["catch_n"]
    return None


def _with_catch_weight(at_age: AtAgeTable, notes: Notes) -> AtAgeTable:
    landings_weight = at_age.fields["landings_weight"]
    if "landed_fraction" not in at_age:
        notes.method("catch_weight is landings_weight, as all is landed.")
        return at_age.with_field(_derived("catch_weight", landings_weight.values, landings_weight))
    if "discards_weight" not in at_age:
        return at_age
    landed = at_age["landed_fraction"]
    mean = _part(landed, landings_weight.values) + _part(1 - landed, at_age["discards_weight"])
    notes.method("catch_weight is the mean of the landings and discards weights.")
    return at_age.with_field(_derived("catch_weight", mean, landings_weight))


def _part(share: Reals, weight: Reals) -> Reals:
    return np.where(share == 0, 0.0, share * weight)


def _derived(name: str, values: Reals, like: Field) -> Field:
    """Messages about the new field point to the lines of the one that it came from."""
    return replace(like, name=name, values=values, by_year=len(like.years) > 0)
