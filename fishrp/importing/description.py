"""Describes the files that were discovered as a stock file: their names, units and ages."""

import os
from pathlib import Path
from typing import Any

import numpy as np

from fishrp.errors import spans
from fishrp.importing.discovery import Discovery
from fishrp.importing.proposal import Proposal
from fishrp.readers.grid import Grid
from fishrp.readers.units import COUNT, MASS
from fishrp.stock.schema import FORMAT

# Few assessed fish average over 60 kg at any age, and few stay under 60 g at all ages.
_HEAVIEST_IN_KG = 60


def describe(discovery: Discovery, path: Path, target: Path, chosen: str | None) -> Proposal:
    """`path` is what the user named, `target` the stock file to be written, and `chosen` one stock of several."""
    titles = (" ".join(assessment.title.split()) for assessment in discovery.assessments)
    name = next((title for title in titles if title), chosen or path.resolve().stem)
    proposal = Proposal(
        data={"format": FORMAT, "name": name[:200]},
        inferred=list(discovery.remarks),
        warnings=list(discovery.doubts),
    )
    _add_units(proposal, discovery)
    if discovery.grids:
        _add_ages(proposal, discovery)
        _add_at_age(proposal, discovery, target, chosen)
    _add_series(proposal, discovery, target, chosen)
    return proposal


def file_reference(file: Path, target: Path, **part: Any) -> str | dict[str, Any]:
    """How the stock file `target` names a file, with any keys that pick a part of it."""
    relative = Path(os.path.relpath(file.resolve(), target.parent.resolve())).as_posix()
    name = relative if relative.count("../") < 4 else file.resolve().as_posix()
    given = {key: value for key, value in part.items() if value}
    return {"file": name, **given} if given else name


def _add_units(proposal: Proposal, discovery: Discovery) -> None:
    numbers, weights = discovery.grids.get("n"), discovery.grids.get("stock_weight")
    series = None if numbers else discovery.series
    series_units = series.units if series else {}
    stated = {
        "numbers": numbers.unit if numbers else series_units.get("recruits"),
        "weight": weights.unit if weights else None,
        "biomass": series_units.get("ssb"),
    }
    units = {"numbers": "thousands", "weight": _likely_weight_unit(weights), "biomass": "tonnes"}
    for key, unit in stated.items():
        if unit and unit in (COUNT if key == "numbers" else MASS):
            units[key] = unit
            proposal.comments[f"units.{key}"] = "as the files state"
        elif key == "weight" and weights:
            proposal.guesses["units.weight"] = f"{units[key]}, from the size of the weights"
        elif key == "numbers" or (key == "biomass" and series):
            proposal.guesses[f"units.{key}"] = f"the files do not say, and {units[key]} is usual"
    proposal.data["units"] = units


def _likely_weight_unit(weights: Grid | None) -> str:
    if weights is None:
        return "kg"
    positive = weights.values[weights.values > 0]
    return "g" if np.quantile(np.append(positive, 0), 0.9) > _HEAVIEST_IN_KG else "kg"


def _add_ages(proposal: Proposal, discovery: Discovery) -> None:
    grids = discovery.grids
    leading = grids.get("n") or grids.get("f") or grids.get("catch_n") or next(iter(grids.values()))
    first, last = int(leading.classes.min()), int(leading.classes.max())
    stated = [assessment.plus_group for assessment in discovery.assessments if assessment.plus_group is not None]
    ages: dict[str, Any] = {"first": first, "last": last, "plus_group": any(stated) if stated else True}
    if not stated:
        proposal.guesses["ages.plus_group"] = f"the files do not say whether age {last} includes older fish"
    sentence = f"Ages {first}-{last}+" if any(stated) else f"Ages {first}-{last}"
    if leading.years is not None:
        sentence += f", years {spans(leading.years)}"
    for assessment in discovery.assessments:
        if assessment.fbar and first <= assessment.fbar[0] <= assessment.fbar[1] <= last:
            ages["fbar"] = list(assessment.fbar)
            sentence += f", mean F over ages {assessment.fbar[0]}-{assessment.fbar[1]}"
            break
    proposal.data["ages"] = ages
    proposal.inferred.append(f"{sentence}.")


def _add_at_age(proposal: Proposal, discovery: Discovery, target: Path, chosen: str | None) -> None:
    at_age = {}
    if discovery.table:
        at_age["table"] = file_reference(discovery.table, target, object=chosen)
        in_table = [name for name in discovery.grids if name not in discovery.singles]
        proposal.inferred.append(f"{discovery.table.name}: {', '.join(in_table)}")
    for name, file in discovery.singles.items():
        unit = discovery.grids[name].unit
        differs = unit in (*MASS, *COUNT) and unit not in proposal.data["units"].values()
        at_age[name] = file_reference(file, target, unit=unit if differs else None)
        proposal.inferred.append(f"{file.name}: {name}")
    proposal.data["at_age"] = at_age


def _add_series(proposal: Proposal, discovery: Discovery, target: Path, chosen: str | None) -> None:
    file, series = discovery.series_file, discovery.series
    if file is None or series is None:
        return
    if "n" in discovery.grids:
        proposal.inferred.append(
            f"The series of SSB and recruits is computed from the tables by age, not read from {file.name}."
        )
        return
    proposal.data["stock_recruit"] = {
        "table": file_reference(file, target, object=chosen),
        "recruits_by": series.recruits_by or "year_class",
    }
    if series.recruits_by is None:
        proposal.guesses["stock_recruit.recruits_by"] = "say year if recruits are listed in the year they recruit"
    proposal.inferred.append(f"{file.name}: {', '.join(series.columns)} for {spans(series.years)}")
