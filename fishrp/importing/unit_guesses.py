"""The units of a drafted stock file: as its files state them, or else as the size of their numbers suggests."""

import numpy as np

from fishrp.importing.discovery import Discovery
from fishrp.importing.proposal import Proposal
from fishrp.models import Reals
from fishrp.readers.grid import Grid
from fishrp.readers.units import COUNT, MASS
from fishrp.stock.tables.at_age_table import COUNTS, WEIGHTS

# Few assessed fish average over 60 kg at any age, and few stay under 60 g at all ages.
_HEAVIEST_IN_KG = 60


def add_units(proposal: Proposal, discovery: Discovery) -> None:
    grids = discovery.grids
    series_units = discovery.summaries[0].series.units if discovery.summaries else {}
    reads_series = "n" not in grids and bool(discovery.summaries)
    if reads_series:
        series_units = series_units | discovery.summaries[0].series.unit_hints()
    counted_in = series_units.get("recruits") if reads_series else _stated(grids, ("n", "catch_n", "landings_n"), COUNT)
    stated = {
        "numbers": counted_in if counted_in in COUNT else None,
        "weight": _stated(grids, ("stock_weight",), MASS),
        "biomass": series_units.get("ssb") if series_units.get("ssb") in MASS else None,
    }
    weight = stated["weight"] or _likely_weight_unit(grids.get("stock_weight"))
    biomass = stated["biomass"] or "tonnes"
    numbers = stated["numbers"] or _likely_numbers_unit(discovery, MASS[weight] / MASS[biomass])
    proposal.data["units"] = {"numbers": numbers, "weight": weight, "biomass": biomass}
    proposal.comments |= {f"units.{key}": "as the files state" for key, unit in stated.items() if unit}
    if not stated["numbers"]:
        proposal.guesses["units.numbers"] = _reason_for_numbers(grids, proposal.data["units"])
    elif "n" in grids and not _stated(grids, ("n",), COUNT):
        proposal.comments.pop("units.numbers")
        proposal.guesses["units.numbers"] = f"the catches are in {numbers}, and the numbers have no unit of their own"
    if not stated["weight"] and "stock_weight" in grids:
        proposal.guesses["units.weight"] = f"{weight}, from the size of the weights"
    if not stated["biomass"] and reads_series:
        proposal.guesses["units.biomass"] = "the files do not say, and tonnes is usual"


def units_of_their_own(grids: dict[str, Grid], units: dict[str, str]) -> dict[str, str]:
    """The quantities whose title or file name gives another unit than the stock's."""
    differing = {}
    for names, family, usual in ((WEIGHTS, MASS, units["weight"]), (COUNTS, COUNT, units["numbers"])):
        for name in names:
            hint = grids[name].unit_hint if name in grids and grids[name].unit is None else None
            if hint and hint in family and hint != usual:
                differing[name] = hint
    return differing


def _stated(grids: dict[str, Grid], names: tuple[str, ...], family: dict[str, float]) -> str | None:
    units = (grids[name].unit or grids[name].unit_hint for name in names if name in grids)
    return next((unit for unit in units if unit in family), None)


def _likely_weight_unit(weights: Grid | None) -> str:
    if weights is None:
        return "kg"
    positive = weights.values[weights.values > 0]
    return "g" if np.quantile(np.append(positive, 0), 0.9) > _HEAVIEST_IN_KG else "kg"


def _likely_numbers_unit(discovery: Discovery, one_fish: float) -> str:
    """The unit that gives the assessment's own SSB, or else thousands. `one_fish` is a unit of weight as biomass."""
    reported, summed = _reported_ssb(discovery), _rough_ssb(discovery.grids)
    if reported is None or summed <= 0 or not (reported > 0).any():
        return "thousands"
    needed = np.median(reported[reported > 0]) / (summed * one_fish)
    return next((unit for unit, size in COUNT.items() if 0.2 < needed / size < 5), "thousands")


def _reason_for_numbers(grids: dict[str, Grid], units: dict[str, str]) -> str:
    """A wrong unit changes no F, and shows only in the size of the stock, so the user is shown that."""
    ssb = _rough_ssb(grids) * COUNT[units["numbers"]] * MASS[units["weight"]] / MASS[units["biomass"]]
    if not 1 <= ssb < np.inf:
        return f"the files do not say, and it is taken to be {units['numbers']}"
    rounded = float(f"{ssb:.1g}")
    return f"the files do not say; with {units['numbers']}, SSB is of the order of {rounded:,.0f} {units['biomass']}"


def _reported_ssb(discovery: Discovery) -> Reals | None:
    totals = [assessment.reported.columns for assessment in discovery.assessments if assessment.reported]
    totals += [summary.series.columns for summary in discovery.summaries]
    return next((columns["ssb"] for columns in totals if "ssb" in columns), None)


def _rough_ssb(grids: dict[str, Grid]) -> float:
    """From each age's median numbers, weight and maturity, which is near enough to tell thousands from millions."""
    if not grids.keys() >= {"n", "stock_weight", "maturity"}:
        return 0.0

    def typical(grid: Grid, age: float) -> float:
        values = grid.values[(grid.classes == age) & np.isfinite(grid.values)]
        return float(np.median(values)) if len(values) else 0.0

    factors = [grids[name] for name in ("n", "stock_weight", "maturity")]
    ages = np.unique(grids["n"].classes)[:200]
    return float(sum(np.prod([typical(grid, age) for grid in factors]) for age in ages))
