"""Brings an FLStock's iterations, fleets and sexes down to tables by age and year."""

import warnings

import numpy as np

from fishrp.errors import InputError, some
from fishrp.models import Reals
from fishrp.readers.r.flquant import AREA, ITERATION, SEASON, UNIT, Quant, weighted_mean

Slots = dict[str, Quant]

_SEXES = {"f", "m", "female", "male", "females", "males"}
_ADDED = ("catch.n", "landings.n", "discards.n", "catch", "landings")
_AVERAGED_BY = {"catch.wt": "catch.n", "landings.wt": "landings.n", "discards.wt": "discards.n"}
_BIOLOGY = ("stock.n", "m", "stock.wt", "mat", "m.spwn")


def levels_of(slots: Slots, dimension: int) -> list[str]:
    return max((quant.levels[dimension] for quant in slots.values()), key=len)


def refuse_uneven(slots: Slots, source: str) -> None:
    """Each slot has either one level of a dimension, or all of them."""
    seasons = levels_of(slots, SEASON)
    if len(seasons) > 1:
        raise InputError(
            f"{source} has {len(seasons)} seasons, and fishrp works in whole years. "
            "In R, merge them with simplify(stock, 'season'), which changes Fmsy somewhat."
        )
    for dimension, words in ((UNIT, "units"), (AREA, "areas"), (ITERATION, "iterations")):
        counts = {quant.count(dimension) for quant in slots.values()} - {1}
        if len(counts) > 1:
            raise InputError(f"{source} has slots with {some(sorted(counts))} {words}. In R, run validObject(stock).")


def one_iteration(slots: Slots, iteration: int | None, source: str) -> tuple[Slots, list[str]]:
    """The chosen iteration, counted from 1, or else the median of each cell; and a remark that says which."""
    count = len(levels_of(slots, ITERATION))
    if iteration is not None and not 1 <= iteration <= count:
        raise InputError(f"{source} has no iteration {iteration}. Choose one from 1 to {count}.")
    if count == 1:
        return slots, []
    if iteration is not None:
        chosen = {slot: quant.level(ITERATION, iteration - 1) for slot, quant in slots.items()}
        return chosen, [f"Iteration {iteration} of {count} is used."]
    with warnings.catch_warnings(action="ignore"):  # of cells that are empty in every iteration
        medians = {
            slot: quant.merged(ITERATION, np.nanmedian(quant.values, axis=ITERATION, keepdims=True))
            for slot, quant in slots.items()
        }
    return medians, [
        f"The median of {count} iterations is used, cell by cell. Take one with {{file: ..., iteration: N}}."
    ]


def fleets_summed(slots: Slots, source: str) -> tuple[Slots, list[str]]:
    """Units or areas that all fish the same numbers are fleets. FLSAM keeps its fleets as areas."""
    remarks = []
    for dimension, words in ((AREA, "areas"), (UNIT, "units")):
        levels = levels_of(slots, dimension)
        if len(levels) == 1 or (dimension == UNIT and _are_sexes(levels)):
            continue
        if all(_is_shared(slots[slot], dimension) for slot in _BIOLOGY if slot in slots):
            _refuse_repeated_f(slots["harvest"], dimension, f"{source} has the {words} {some(levels)}")
            slots = _summed(slots, dimension, source)
            remarks.append(f"The {words} {some(levels)} are fleets on one stock, so their F and catches are summed.")
        elif dimension == AREA:
            raise InputError(
                f"{source} has {len(levels)} areas with their own fish, and does not say how fish move between them. "
                "In R, merge them with simplify(stock, 'area')."
            )
    return slots, remarks


def by_group(slots: Slots) -> dict[str, Slots]:
    """Each sex or other unit with fish of its own. It is empty for a stock of one unit."""
    levels = levels_of(slots, UNIT)
    if len(levels) == 1:
        return {}
    return {
        level: {slot: quant.level(UNIT, position) for slot, quant in slots.items()}
        for position, level in enumerate(levels)
    }


def pooled(slots: Slots, source: str) -> Slots:
    """The groups as one: numbers and catches are added, and the rest is averaged over the fish."""
    numbers = slots["stock.n"].values
    weights = {slot: slots[by].values for slot, by in _AVERAGED_BY.items() if by in slots}
    if "stock.wt" in slots:
        weights["mat"] = numbers * slots["stock.wt"].values
    merged = {}
    for slot, quant in slots.items():
        if slot in (*_ADDED, "stock.n", "stock"):
            merged[slot] = _sum(quant, UNIT)
        else:
            merged[slot] = _mean(quant, weights.get(slot, numbers), UNIT, source)
    return merged


def _are_sexes(levels: list[str]) -> bool:
    return {level.lower() for level in levels} <= _SEXES


def _is_shared(quant: Quant, dimension: int) -> bool:
    """Whether the later levels repeat the first, or are left empty."""
    first = quant.values.take([0], axis=dimension)
    return bool((np.isclose(quant.values, first, rtol=1e-9, atol=0) | np.isnan(quant.values)).all())


def _refuse_repeated_f(harvest: Quant, dimension: int, opening: str) -> None:
    first = harvest.values.take([0], axis=dimension)
    is_repeated = harvest.count(dimension) > 1 and np.allclose(harvest.values, first, atol=0, equal_nan=True)
    if is_repeated and not harvest.is_empty:
        raise InputError(
            f"{opening}, with the same numbers and the same F, so it is not clear what should be added up. "
            "In R, merge them into one, or name units that are sexes F and M."
        )


def _summed(slots: Slots, dimension: int, source: str) -> Slots:
    weights = {slot: slots[by].values for slot, by in _AVERAGED_BY.items() if by in slots}
    merged = {}
    for slot, quant in slots.items():
        if slot in (*_ADDED, "harvest"):
            merged[slot] = _sum(quant, dimension)
        elif slot in (*_BIOLOGY, "stock"):
            merged[slot] = quant.level(dimension, 0)
        else:
            merged[slot] = _mean(quant, weights.get(slot, slots["harvest"].values), dimension, source)
    return merged


def _sum(quant: Quant, dimension: int) -> Quant:
    """A fleet with an empty cell caught nothing, unless the cell is empty for all. A negative catch marks a gap."""
    total = np.nansum(quant.values, axis=dimension, keepdims=True)
    is_known = np.isfinite(quant.values).any(axis=dimension, keepdims=True)
    is_known &= ~(quant.values < 0).any(axis=dimension, keepdims=True)
    return quant.merged(dimension, np.where(is_known, total, np.nan))


def _mean(quant: Quant, weights: Reals, dimension: int, source: str) -> Quant:
    if quant.count(dimension) == 1:
        return quant
    if weights.shape[:UNIT] != quant.values.shape[:UNIT]:
        raise InputError(f"{source} has slots that differ in their ages or years. In R, run validObject(stock).")
    return quant.merged(dimension, weighted_mean(quant.values, weights, dimension))
