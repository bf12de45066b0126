"""The way in: from the bytes of an .RData, .rda or .rds file to an `Assessment`."""

from functools import partial

import numpy as np

from fishrp.errors import InputError, some
from fishrp.readers.cache import parsed_once
from fishrp.readers.grid import HOW_TO_GIVE_F, TOTAL_SLOTS, Assessment, Grid, Kind, Reported, refuse_harvest_rate
from fishrp.readers.r import dimensions
from fishrp.readers.r.choosing import choose, place
from fishrp.readers.r.contents import contents_of
from fishrp.readers.r.dimensions import Slots
from fishrp.readers.r.flquant import AGE, ITERATION, YEAR
from fishrp.readers.r.saved import SAM, Saved
from fishrp.readers.units import COUNT, MASS, SHARE, standard_unit

# For each slot: fishrp's name, and the units that it may be in.
_QUANTITIES: dict[str, tuple[str, dict[str, float]]] = {
    "stock.n": ("n", COUNT),
    "harvest": ("f", {}),
    "m": ("m", {}),
    "stock.wt": ("stock_weight", MASS),
    "mat": ("maturity", SHARE),
    "harvest.spwn": ("f_before_spawning", SHARE),
    "m.spwn": ("m_before_spawning", SHARE),
    "catch.n": ("catch_n", COUNT),
    "catch.wt": ("catch_weight", MASS),
    "landings.n": ("landings_n", COUNT),
    "landings.wt": ("landings_weight", MASS),
    "discards.n": ("discards_n", COUNT),
    "discards.wt": ("discards_weight", MASS),
    "landed.fraction": ("landed_fraction", SHARE),
}


def read_assessment(
    data: bytes, source: str, *, name: str | None = None, iteration: int | None = None, axis: str = "age"
) -> Assessment:
    """The stock or fit called `name`, or else the one that the file is about.

    A stock that has not been assessed comes without n and f. An FLSAM or a4a fit comes with little else.
    """
    saved, doubts = choose(parsed_once(data, partial(contents_of, data, source)), name, source)
    source = place(source, saved)
    if "@observations$" in f"@{saved.name}":
        doubts.append(f"{source} is the stock as an FLoem observes it, which may differ from the operating model.")
    _refuse_other_forms(saved, axis, source)
    dimensions.refuse_uneven(saved.slots, source)
    with np.errstate(all="ignore"):
        slots, iteration_remarks = dimensions.one_iteration(saved.slots, iteration, source)
        slots, fleet_remarks = dimensions.fleets_summed(slots, source)
        groups = dimensions.by_group(slots)
        if groups:
            slots = dimensions.pooled(slots, source)
        is_median = iteration is None and len(dimensions.levels_of(saved.slots, ITERATION)) > 1
        return Assessment(
            grids=_grids(slots, saved, source),
            title=saved.title,
            plus_group=saved.plus_group,
            fbar=saved.fbar,
            kind=Kind.STOCK_OBJECT if saved.is_stock and saved.kind != SAM and not saved.totals else Kind.FIT,
            # The sum of medians is not the median of sums, so there is then nothing to check against.
            reported=None if is_median else _reported(slots, saved, source),
            ssb_log_sd=_ssb_log_sd(saved),
            last_catch_year=saved.last_catch_year,
            remarks=[*saved.remarks, *iteration_remarks, *fleet_remarks],
            doubts=doubts,
            groups={group: _grids(members, saved, f"{source}, unit {group}") for group, members in groups.items()},
        )


def _refuse_other_forms(saved: Saved, axis: str, source: str) -> None:
    harvest = saved.slots["harvest"]
    if harvest.unit.strip().lower() != "f" and not harvest.is_empty:
        refuse_harvest_rate(harvest.unit, f"{source}: harvest")
        raise InputError(
            f"{source}: harvest has the units '{harvest.unit}', so it is not marked as F, and fishrp needs F. "
            f"{HOW_TO_GIVE_F}"
        )
    if axis == "age" and harvest.axis.lower() in ("len", "length"):
        raise InputError(f"{source} is by length, and not by age. Use an age-based stock.")
    for slot, quant in saved.slots.items():
        labels = quant.levels[YEAR] if slot in TOTAL_SLOTS else quant.levels[AGE] + quant.levels[YEAR]
        if not all(label.isascii() and label.isdigit() and len(label) <= 4 for label in labels):
            raise InputError(
                f"{source}, slot {slot} is not by age and year (its rows are {some(quant.levels[AGE], 3)}, and its "
                f"columns {some(quant.levels[YEAR], 3)}). Use an age-based stock."
            )


def _grids(slots: Slots, saved: Saved, source: str) -> dict[str, Grid]:
    grids = {}
    for slot, (quantity, family) in _QUANTITIES.items():
        if slot in slots and (saved.has_results or slot not in ("stock.n", "harvest")):
            grids[quantity] = slots[slot].grid(source if saved.kind == SAM else f"{source}, slot {slot}", family)
    return grids


def _reported(slots: Slots, saved: Saved, source: str) -> Reported | None:
    """A fit's own series, or else the totals that an FLStock keeps beside its tables."""
    years = np.array(slots["stock.n"].levels[YEAR], dtype=int)
    if saved.totals:
        is_kept = np.isin(saved.totals.years, years)
        columns = {name: values[is_kept] for name, values in saved.totals.columns.items()}
        return Reported(source, saved.totals.years[is_kept], columns)
    columns, units = {}, {}
    for slot, name in TOTAL_SLOTS.items():
        quant = slots.get(slot)
        if quant is None or quant.is_empty or quant.values.size != len(years):
            continue
        unit, factor = standard_unit(quant.unit, MASS)
        columns[name] = np.where(quant.values > 0, quant.values * factor, np.nan).ravel()
        if unit in MASS:
            units[name] = unit
    return Reported(source, years, columns, units) if columns else None


def _ssb_log_sd(saved: Saved) -> float | None:
    """Of the fit's last year, which is the one that advice starts from."""
    if saved.totals is None or saved.totals.ssb_log_sd is None or not 0 < saved.totals.ssb_log_sd[-1] < np.inf:
        return None
    return float(saved.totals.ssb_log_sd[-1])
