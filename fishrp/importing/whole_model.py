"""The assessment models whose output gives a whole stock file, and so needs no search for its parts."""

import gzip
import zlib
from pathlib import Path
from typing import Any

import numpy as np

from fishrp import limits
from fishrp.errors import some, spans
from fishrp.importing.description import file_reference
from fishrp.importing.proposal import Proposal
from fishrp.readers.files import Files
from fishrp.readers.suffixes import is_model_output
from fishrp.readers.whole_model.output import ModelOutput
from fishrp.readers.whole_model.reading import read_model_output
from fishrp.readers.whole_model.self_check import agreement
from fishrp.stock.schema import FORMAT

_OPENING_BYTES = 20_000


def is_main_output(path: Path) -> bool:
    """Stock Synthesis writes a dozen .sso files. Only the report, which may have been renamed, holds the model."""
    name = path.name.lower().removesuffix(".gz")
    if name == "report.sso" or name.endswith(".rdat"):
        return True
    if not (is_model_output(name) and path.is_file()):
        return False
    try:
        with gzip.open(path) if path.suffix.lower() == ".gz" else path.open("rb") as file:
            opening = file.read(_OPENING_BYTES)
    except (OSError, EOFError, zlib.error):
        return False
    return opening.startswith(b"#V") and b"\nDEFINITIONS" in opening


def propose(path: Path, target: Path) -> Proposal:
    """`target` is the stock file to be written."""
    output = read_model_output(Files().read(path, limits.UNPACKED_BYTES), str(path))
    first, last = (int(age) for age in output.ages[[0, -1]])
    proposal = Proposal(
        data={
            "format": FORMAT,
            "name": (output.title or _name_from(path))[:200],
            "units": {"numbers": output.numbers_unit or "thousands", "weight": "kg", "biomass": "tonnes"},
            "ages": {"first": first, "last": last, "plus_group": True, "fbar": list(output.fbar)},
            "at_age": {"table": file_reference(path, target)},
        },
        guesses=dict(output.guesses),
        comments={"units": "those of the model's numbers, which are not converted"},
        inferred=[
            f"{path.name}: {output.program}, ages {first}-{last}+, years {spans(output.years)}.",
            agreement(output),
            *output.remarks,
            *output.explanations,
        ],
        warnings=list(output.doubts),
    )
    if output.spawning_unit:
        proposal.data["units"]["spawning_output"] = output.spawning_unit
    if output.numbers_unit is None:
        proposal.guesses["units.numbers"] = "the file does not say, and thousands with weights in kg is usual"
    _add_groups(proposal, output)
    _add_recruitment(proposal, output)
    _add_settings(proposal, output)
    return proposal


def _name_from(path: Path) -> str:
    """The file's own name, or that of its folder if the model chose it."""
    stem = path.name.partition(".")[0]
    return (path.resolve().parent.name or stem) if stem.lower() in ("report", "asap3", "bam") else stem


def _add_groups(proposal: Proposal, output: ModelOutput) -> None:
    if len(output.groups) > 1:
        proposal.data["groups"] = {
            group.name: {"recruit_share": _rounded(group.recruit_share)} for group in output.groups
        }
        proposal.inferred.insert(1, f"It has the groups {some(group.name for group in output.groups)}.")


def _add_recruitment(proposal: Proposal, output: ModelOutput) -> None:
    section: dict[str, Any] = {"lag": int(output.ages[0]) if output.lag is None else output.lag}
    if output.first_free_class and output.years[0] < output.first_free_class < output.years[-1]:
        section["years"] = {"from": output.first_free_class}
        proposal.comments["stock_recruit.years"] = "the model holds earlier year classes to its curve"
        proposal.inferred.append(
            f"The model estimates recruitment freely from the year class {output.first_free_class}, so earlier ones "
            "are left out of fits, of mean recruitment and of Bloss (stock_recruit.years)."
        )
    if output.curve:
        spr0 = output.unfished_spr()
        r0 = output.curve.equilibrium(np.array(spr0)).item() / spr0
        steepness = min(output.curve.steepness(spr0).item(), 1.0)
        section["parameters"] = {"beverton-holt": {"steepness": _rounded(steepness), "r0": _rounded(r0)}}
        proposal.comments["stock_recruit.parameters"] = f"{output.program}'s own curve"
    proposal.data["stock_recruit"] = section
    proposal.data["management"] = output.management | {"fit_curves": False}
    proposal.comments["management.fit_curves"] = "brp --refit fits curves to the series"


def _add_settings(proposal: Proposal, output: ModelOutput) -> None:
    settings: dict[str, Any] = {"yield": output.yield_kind}
    if output.groups[0].benchmark:
        settings["benchmark"] = True
        proposal.comments["settings.benchmark"] = output.benchmark_years or f"{output.program}'s own averages"
    else:
        last_year = int(output.years[-1])
        settings |= {"biology_years": [last_year], "selectivity_years": [last_year]}
    proposal.data["settings"] = settings
    if output.ssb_log_sd:
        proposal.data["ssb_log_sd"] = _rounded(output.ssb_log_sd, 4)
    if output.curve:
        proposal.data["advice"] = {"given_curves": True}
        if output.recruitment_sd:
            proposal.data["advice"]["recruitment_sd"] = _rounded(output.recruitment_sd, 4)


def _rounded(value: float, digits: int = 7) -> float:
    return float(f"{value:.{digits}g}")
