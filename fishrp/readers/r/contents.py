"""Finds every stock and fit in an R file, however it is nested, and lifts them out."""

import struct
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from fishrp.errors import InputError
from fishrp.readers.r.flquant import YEAR, Quant
from fishrp.readers.r.objects import RObject
from fishrp.readers.r.sam import reported_totals, saved_sam_fit
from fishrp.readers.r.saved import SAM, Saved, Totals
from fishrp.readers.r.serialization import read_objects
from fishrp.readers.r.stream import SAVE_ALONE, Damaged, open_stream

_BIOLOGY_SLOTS = ("stock.wt", "catch.wt", "mat", "m")
_STOCK_SLOTS = (
    *("stock.n", "harvest", "m", "stock.wt", "mat", "harvest.spwn", "m.spwn"),
    *("catch.n", "catch.wt", "landings.n", "landings.wt", "discards.n", "discards.wt"),
    *("catch", "landings", "stock"),
)
# The members of such a fit are the single-stock fits that it started from, and not its results.
_SEVERAL_STOCKS = (
    "it is a SAM fit of several stocks together (class msam). In R, make an FLStock of each, and save one."
)
# What numpy and Python raise when an object does not have the shape that its class promises.
_MALFORMED = (ValueError, IndexError, OverflowError, TypeError, struct.error)


def contents_of(data: bytes, source: str) -> list[Saved]:
    try:
        with np.errstate(all="ignore"):
            saved = read_objects(open_stream(data, source), f"Reading {Path(source).name}")
            return list(_search(saved, name="", depth=0))
    except Damaged as damage:
        reason = str(damage)
    except _MALFORMED:
        reason = "it is damaged or cut short"
    raise InputError(f"{source} cannot be read as an R file: {reason}. {SAVE_ALONE}")


def _search(candidate: RObject, name: str, depth: int) -> Iterator[Saved]:
    if not (candidate.members or candidate.is_s4):
        return
    if "msam" in candidate.classes:
        yield Saved(name, SAM, is_stock=True, depth=depth, problem=_SEVERAL_STOCKS)
        return
    if "sam" in candidate.classes or {"stock.n", "harvest"} <= candidate.attributes.keys():
        yield _lifted(candidate, name, depth)
        return
    # An S4 list, such as FLStocks, has members. Any other S4 object, such as an FLom, has only slots.
    if candidate.is_s4:
        for slot, value in candidate.attributes.items():
            yield from _search(value, f"{name}@{slot}" if name else slot, depth + 1)
    labels = candidate.names
    for position, member in enumerate(candidate.members):
        label = labels[position] if position < len(labels) else ""
        label = label[:200] or str(position + 1)
        yield from _search(member, f"{name}${label}" if name else label, depth + 1)


def _lifted(candidate: RObject, name: str, depth: int) -> Saved:
    is_sam = "sam" in candidate.classes
    kind = SAM if is_sam else "".join(candidate.classes[:1]) or "FLStock"
    # FLSAM has slots for biology too, but none for the spawning time.
    is_stock = is_sam or "m.spwn" in candidate.attributes
    try:
        if is_sam:
            return saved_sam_fit(candidate, name, depth)
        return _saved_flr_object(candidate, Saved(name, kind, is_stock, depth))
    except Damaged as damage:
        reason = str(damage)
    except _MALFORMED:
        reason = "its parts do not have the sizes that belong together"
    return Saved(name, kind, is_stock, depth, problem=f"{reason}. In R, check the object and save it again.")


def _saved_flr_object(candidate: RObject, saved: Saved) -> Saved:
    slots = {}
    for slot in _STOCK_SLOTS if saved.is_stock else ("stock.n", "harvest", *_BIOLOGY_SLOTS):
        if slot in candidate.attributes:
            try:
                slots[slot] = Quant.of(candidate.attribute(slot))
            except Damaged as damage:
                raise Damaged(f"its slot {slot} cannot be read, as {damage}") from None
    extent = dict(zip(candidate.attribute("range").names, candidate.attribute("range").numbers(), strict=False))
    fbar = [extent.get(end, np.nan) for end in ("minfbar", "maxfbar")]
    saved = replace(
        saved,
        slots=slots,
        title=" ".join(candidate.attribute("name").strings()),
        plus_group=bool(np.isfinite(extent.get("plusgroup", np.nan))),
        fbar=(int(fbar[0]), int(fbar[1])) if np.isfinite(fbar).all() else None,
    )
    if saved.is_stock:
        return saved
    modelled = tuple(slot for slot in _BIOLOGY_SLOTS if slot in slots and not slots[slot].is_empty)
    return replace(
        saved,
        slots={slot: slots[slot] for slot in ("stock.n", "harvest", *modelled)},
        modelled=modelled,
        totals=_flsam_totals(candidate.attribute("params"), slots["stock.n"]),
    )


def _flsam_totals(params: RObject, numbers: Quant) -> Totals | None:
    """FLSAM keeps SAM's list of estimates as a data frame, whose names may be a factor."""
    column = params.member("name")
    levels = column.attribute("levels").strings()
    names = [levels[int(code) - 1] for code in column.numbers()] if levels else column.strings()
    if not names:
        return None
    return reported_totals(
        np.array(numbers.levels[YEAR], dtype=int),
        names=names,
        values=params.member("value").numbers(),
        deviations=params.member("std.dev").numbers(),
    )
