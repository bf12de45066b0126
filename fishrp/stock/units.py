"""Conversions into the units that a stock file declares, and their labels."""

from fishrp.errors import InputError
from fishrp.readers.units import COUNT, ENERGY, LENGTH, MASS, SHARE
from fishrp.result import Notes
from fishrp.stock.schema.biology import Units
from fishrp.stock.tables.at_age_table import COUNTS, SHARES, WEIGHTS

_PURE_NUMBERS = ("ones", "proportion")


def to_stock_units(units: Units, quantity: str, stated: str | None, source: str, notes: Notes) -> float:
    """The factor that takes a quantity from the unit stated for it to the stock's own."""
    family, target = _family(units, quantity)
    if stated is None or stated == target or (stated in _PURE_NUMBERS and target in ("", *_PURE_NUMBERS)):
        return 1.0
    if not family:
        raise InputError(
            f"{source}: {quantity} is said to be in '{stated}', but fishrp converts no unit for it. "
            "Check that these are the right values, and leave the unit out."
        )
    if stated not in family:
        raise InputError(
            f"{source}: {quantity} is said to be in '{stated}', which fishrp cannot convert to {target}. "
            f"Use one of {', '.join(family)}, or leave the unit out."
        )
    notes.method(f"{quantity} was converted from {stated} to {target}.")
    return family[stated] / family[target]


def other_unit(units: Units, quantity: str, mentioned: str | None) -> str | None:
    """The stock's unit for a quantity, if `mentioned` is another unit of the same kind."""
    family, target = _family(units, quantity)
    return target if mentioned in family and mentioned != target else None


def _family(units: Units, quantity: str) -> tuple[dict[str, float], str]:
    for quantities, family, target in (
        (WEIGHTS, MASS, units.weight),
        ((*COUNTS, "recruits"), COUNT, units.numbers),
        (("ssb", "biomass", "landings", "catch", "discards"), MASS, units.biomass),
        (("fecundity", "eggs_per_gram"), COUNT, "ones"),
        (("liver_energy",), ENERGY, "kJ"),
        (SHARES, SHARE, "proportion"),
        (("length",), LENGTH, "cm"),
    ):
        if quantity in quantities:
            return family, target
    return {}, ""


def biomass_scale(units: Units) -> float:
    """The biomass of one unit of numbers, each fish weighing one unit of weight."""
    return COUNT[units.numbers] * MASS[units.weight] / MASS[units.biomass]


def in_grams(units: Units) -> float:
    """One unit of weight, in grams."""
    return MASS[units.weight] / MASS["g"]


def count_label(unit: str, things: str) -> str:
    """'thousand recruits', 'billion eggs', or just 'recruits'."""
    return things if unit == "ones" else f"{unit.removesuffix('s')} {things}"
