"""Brings landings and discards to one form: a landed fraction, and weights of the catch and the landings."""

from dataclasses import replace

import numpy as np

from fishrp.errors import InputError
from fishrp.models import Reals
from fishrp.result import Notes
from fishrp.stock.tables.at_age_table import AtAgeTable, Field, product
from fishrp.stock.tables.unobserved import with_unobserved_marked


def with_discards(at_age: AtAgeTable, notes: Notes) -> AtAgeTable:
    """Work out the landed fraction, and the weight of the catch or of the landings, where not given."""
    if "landed_fraction" not in at_age:
        at_age = _with_landed_fraction(at_age, notes)
    at_age = with_unobserved_marked(at_age, notes)
    if "catch_weight" not in at_age and "landings_weight" in at_age:
        return _with_catch_weight(at_age, notes)
    if "landings_weight" not in at_age and "discards_weight" in at_age and "landed_fraction" in at_age:
        return _with_landings_weight(at_age, notes)
    return at_age


def _with_landed_fraction(at_age: AtAgeTable, notes: Notes) -> AtAgeTable:
    numbers = _landings_and_catch(at_age)
    if numbers is None:
        return at_age
    landings, catch = numbers
    like = at_age.fields.get("landings_n") or at_age.fields["catch_n"]
    # The 1 of a cell with no catch lasts only at an age that was never caught: elsewhere other years stand in.
    fraction = np.divide(landings, catch, out=np.ones(at_age.shape), where=catch != 0)
    notes.method("landed_fraction is landings over catch in numbers. Cells with no catch stay out of its means.")
    impossible = (fraction < -0.01) | (fraction > 1.01)
    if impossible.any():
        part = at_age.fields.get("landings_n") or at_age.fields["discards_n"]
        notes.warn(f"{part.about(impossible, 'above catch_n')}. It is taken as the whole catch.")
    if "discards_n" in at_age:
        empty = np.isnan(at_age["discards_n"]) & (catch > 0)
        if empty.any():
            notes.warn(f"{at_age.fields['discards_n'].about(empty, 'empty')}. It is taken as zero.")
    return at_age.with_field(_derived("landed_fraction", np.clip(fraction, 0, 1), like))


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
    landed = at_age.fields["landed_fraction"]
    mean = product(landed.values, landings_weight.values) + product(1 - landed.values, at_age["discards_weight"])
    notes.method("catch_weight is the mean of the landings and discards weights.")
    catch_weight = replace(_derived("catch_weight", mean, landings_weight), unobserved=landed.unobserved)
    return at_age.with_field(catch_weight)


def _with_landings_weight(at_age: AtAgeTable, notes: Notes) -> AtAgeTable:
    """What is left of the catch's weight once the discards are taken out."""
    if "catch_weight" not in at_age:
        return at_age
    catch_weight, landed = at_age.fields["catch_weight"], at_age["landed_fraction"]
    left = catch_weight.values - product(1 - landed, at_age["discards_weight"])
    weight = np.divide(left, landed, out=catch_weight.values.copy(), where=landed > 0)
    if (weight < 0).any():
        raise InputError(
            f"{at_age.fields['discards_weight'].about(weight < 0, 'too high')}: the discards would weigh more than "
            "the whole catch. Correct it, or give landings_weight."
        )
    notes.method("landings_weight follows from catch_weight, discards_weight and the landed fraction.")
    unobserved = landed == 0
    for field in (catch_weight, at_age.fields["landed_fraction"]):
        if field.unobserved is not None:
            unobserved = unobserved | field.unobserved
    return at_age.with_field(replace(_derived("landings_weight", weight, catch_weight), unobserved=unobserved))


def _derived(name: str, values: Reals, like: Field) -> Field:
    """Messages about the new field point to the lines of the one that it came from."""
    return replace(like, name=name, values=values, by_year=len(like.years) > 0, is_derived=True)
