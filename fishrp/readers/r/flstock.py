"""FLStock objects in R's .RData, .rda and .rds files, read without R.

Only the needed slots are taken from the parsed tree, because real objects carry attributes that
rdata's own conversion cannot handle.
"""

import bz2
import gzip
import io
import lzma
import warnings
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from fishrp import limits
from fishrp.errors import InputError, some, suggest
from fishrp.readers.grid import Assessment, Grid
from fishrp.readers.layouts import FLQUANT_DIMENSIONS, refuse_levels
from fishrp.readers.names import at_age_header
from fishrp.readers.units import unit_named

_SLOTS = (
    "stock.n", "harvest", "m", "stock.wt", "mat", "harvest.spwn", "m.spwn",
    "catch.n", "catch.wt", "landings.n", "landings.wt", "discards.n", "discards.wt",
)  # fmt: skip
_UNPACKERS: dict[bytes, Callable[..., Any]] = {b"\x1f\x8b": gzip.open, b"BZh": bz2.open, b"\xfd7zXZ": lzma.open}


def is_r_data(name: str) -> bool:
    return name.lower().endswith((".rdata", ".rda", ".rds"))


def read_flstock(data: bytes, source: str, wanted: str | None) -> Assessment:
    """The FLStock called `wanted`, or the only one in the file."""
    try:
        stocks = dict(_flstocks(_parse(data, source), ""))
        name = _choose(list(stocks), wanted, source)
        return _assessment(stocks[name], f"{source}, object {name}" if name else source)
    except InputError:
        raise
    except Exception as error:  # a damaged file can fail anywhere in rdata, or leave any slot malformed
        raise InputError(
            f"{source} cannot be read as an FLStock ({type(error).__name__}). "
            "In R, save the stock alone with saveRDS(stock, 'stock.rds')."
        ) from None


def _parse(data: bytes, source: str) -> Any:
    try:
        from rdata import parser
    except ImportError:
        raise InputError(
            f"{source} is an R file, which needs fishrp's 'r' extra. Install it with: pip install rdata"
        ) from None
    too_large = InputError(
        f"{source} unpacks to more than the limit of {limits.UNPACKED_BYTES / 1e6:g} MB. "
        "In R, save the stock alone with saveRDS(stock, 'stock.rds')."
    )
    # Unpacked here, since rdata would unpack any size, and any number of layers.
    for _ in range(2):
        for magic, unpack in _UNPACKERS.items():
            if data.startswith(magic):
                with unpack(io.BytesIO(data)) as packed:
                    data = packed.read(limits.UNPACKED_BYTES + 1)
                if len(data) > limits.UNPACKED_BYTES:
                    raise too_large
    if data.startswith(tuple(_UNPACKERS)):
        raise too_large

    def bounded(expand: Callable[[Any], Any]) -> Callable[[Any], Any]:
        def checked(state: Any) -> Any:
            if state.value[0] > limits.TABLE_CELLS:
                raise too_large
            return expand(state)

        return checked

    # R stores 1:n as three numbers, whatever n is.
    expanders = {
        kind: bounded(expand) if kind.startswith(b"compact") else expand
        for kind, expand in parser.DEFAULT_ALTREP_MAP.items()
    }
    with warnings.catch_warnings(action="ignore"):
        return parser.parse_data(data, altrep_constructor_dict=expanders).object


def _flstocks(node: Any, name: str, depth: int = 0) -> Iterator[tuple[str, dict[str, Any]]]:
    """Every FLStock in a workspace or in nested lists, with its R name."""
    node = _resolved(node)
    slots = _pairs(node.attributes)
    if "stock.n" in slots and "harvest" in slots:
        yield name, slots
    elif depth < 4:
        members = _pairs(node)
        if node.info.type.name == "VEC":
            labels = _strings(slots.get("names")) or [""] * len(node.value)
            members = {label or str(at + 1): node.value[at] for at, label in enumerate(labels)}
        for label, member in members.items():
            yield from _flstocks(member, f"{name}${label}" if name else label, depth + 1)


def _choose(names: list[str], wanted: str | None, source: str) -> str:
    if not names:
        raise InputError(f"{source} holds no FLStock. In R, save one with saveRDS(stock, 'stock.rds').")
    matches = [name for name in names if wanted in (None, name, name.rpartition("$")[2])]
    if len(matches) == 1 or names == [""]:
        return (matches or names)[0]
    if not matches and wanted:
        raise InputError(f"{source} has no FLStock '{wanted}'. {suggest(wanted, names)}")
    raise InputError(
        f"{source} holds {len(matches)} stocks: {some(matches, 100)}. "
        "Choose one with --object NAME, or in a stock file with {file: ..., object: NAME}."
    )


def _assessment(slots: dict[str, Any], source: str) -> Assessment:
    harvest_unit = "".join(_strings(_pairs(slots["harvest"].attributes).get("units")))
    if harvest_unit.lower() != "f":
        what = "a harvest rate" if harvest_unit.lower() in ("hr", "h", "u") else "not marked as F"
        raise InputError(
            f"{source}: harvest has the units '{harvest_unit}', so it is {what}, and fishrp needs F. "
            "In R, put F in the slot and set units(harvest(stock)) <- 'f'."
        )
    grids = {
        str(at_age_header(slot).name): _grid(slots[slot], f"{source}, slot {slot}") for slot in _SLOTS if slot in slots
    }
    extent = dict(zip(_strings(_pairs(slots["range"].attributes)["names"]), _floats(slots["range"]), strict=True))
    fbar = [extent.get(end, np.nan) for end in ("minfbar", "maxfbar")]
    return Assessment(
        grids,
        title="".join(_strings(slots.get("name"))),
        plus_group=bool(np.isfinite(extent.get("plusgroup", np.nan))),
        fbar=(int(fbar[0]), int(fbar[1])) if np.isfinite(fbar).all() else None,
    )


def _grid(node: Any, source: str) -> Grid:
    attributes = _pairs(node.attributes)
    ages, years, *others = (_strings(labels) for labels in _resolved(attributes["dimnames"]).value)
    for dimension, levels in zip(FLQUANT_DIMENSIONS, others, strict=True):
        refuse_levels(source, dimension, levels)
    if not all(label.isdigit() for label in ages + years):
        raise InputError(f"{source} is not by age and year (its rows are {some(ages, 3)}). Use an age-based stock.")
    values = _floats(node).reshape(len(years) * len(ages))
    unit = unit_named("".join(_strings(attributes.get("units"))))
    return Grid(
        source,
        np.repeat(np.array(years, dtype=int), len(ages)),
        np.tile(np.array(ages, dtype=float), len(years)),
        values,
        np.zeros(len(values), dtype=int),
        unit,
    )


def _resolved(node: Any) -> Any:
    return node.referenced_object or node


def _pairs(node: Any) -> dict[str, Any]:
    """The members of an R pairlist, which is how attributes, slots and workspaces are stored."""
    members = {}
    while node is not None and node.info.type.name == "LIST":
        if node.tag is not None:
            members[_resolved(node.tag).value.value.decode(errors="replace")] = _resolved(node.value[0])
        node = node.value[1]
    return members


def _strings(node: Any) -> list[str]:
    if node is None or _resolved(node).info.type.name != "STR":
        return []
    return [(_resolved(item).value or b"").decode(errors="replace") for item in _resolved(node).value]


def _floats(node: Any) -> Any:
    # R's NA is a signalling NaN, which would raise a warning in every later operation.
    with np.errstate(invalid="ignore"):
        values = np.ma.filled(np.ma.asarray(node.value).astype(float), np.nan)
        return np.where(np.isfinite(values), values, np.nan)
