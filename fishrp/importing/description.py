"""Describes the files that were discovered as a stock file: their names, ages, recruits and cross-check."""

from pathlib import Path
from typing import Any

import numpy as np

from fishrp.errors import some, spans
from fishrp.importing.candidates import Summary, leading_grid
from fishrp.importing.discovery import Discovery
from fishrp.importing.mean_f import ages_of_mean_f
from fishrp.importing.passed_over import signs_of_an_older_run, unread_files, unused_files
from fishrp.importing.proposal import Proposal
from fishrp.importing.unit_guesses import add_units, units_of_their_own
from fishrp.paths import relative_path
from fishrp.readers.any_file import Source
from fishrp.readers.suffixes import is_r_data
from fishrp.readers.table import Table
from fishrp.stock.schema import FORMAT

# Spawning after this share of the year is in autumn or winter, when fish are often aged by their winter rings.
_AUTUMN = 0.6


def describe(discovery: Discovery, target: Path, chosen: str | None) -> Proposal:
    """`target` is the stock file to be written, and `chosen` one stock of several."""
    titles = (" ".join(assessment.title.split()) for assessment in discovery.assessments)
    root = discovery.listing.root.resolve()
    name = next((title for title in titles if title), chosen or (root.name if root.is_dir() else root.stem))
    proposal = Proposal(data={"format": FORMAT, "name": name[:200]})
    proposal.warnings += [*signs_of_an_older_run(discovery), *discovery.doubts, *unread_files(discovery)]
    add_units(proposal, discovery)
    if discovery.suppliers:
        _add_ages(proposal, discovery)
        _add_at_age(proposal, discovery, target)
    if "n" in discovery.suppliers:
        _add_lag(proposal, discovery)
        _add_ssb_log_sd(proposal, discovery)
        _add_cross_check(proposal, discovery, target)
    elif discovery.summaries and "recruits" in discovery.summaries[0].series.columns:
        _add_series(proposal, discovery, target)
    for candidate in discovery.used:
        proposal.inferred += candidate.assessment.remarks
        proposal.warnings += candidate.assessment.doubts
    sources = [candidate.source for candidate in discovery.used]
    for source in sources + [summary.source for summary in discovery.summaries[:1]]:
        proposal.warnings += [warning for warning in source.notes.warnings if warning not in source.notes.harmless]
    proposal.inferred += unused_files(discovery)
    return proposal


def file_reference(file: Path, target: Path, **part: Any) -> str | dict[str, Any]:
    """How the stock file `target` names a file, with any keys that pick a part of it."""
    relative = relative_path(file.resolve(), target.parent.resolve())
    name = relative if relative.count("../") < 4 else file.resolve().as_posix()
    given = {key: value for key, value in part.items() if value}
    return {"file": name, **given} if given else name


def _reference(source: Source, target: Path, unit: str | None = None) -> str | dict[str, Any]:
    """Of the files by age, only an R file has objects to choose from."""
    chosen = source.object if is_r_data(source.name) else None
    return file_reference(source.path, target, object=chosen, iteration=source.iteration, unit=unit)


def _add_ages(proposal: Proposal, discovery: Discovery) -> None:
    leading = leading_grid(discovery.grids)
    first, last = int(leading.classes.min()), int(leading.classes.max())
    stated = _stated_plus_group(discovery)
    ages: dict[str, Any] = {"first": first, "last": last, "plus_group": stated is not False}
    if stated is None:
        proposal.guesses["ages.plus_group"] = f"the files do not say whether age {last} includes older fish"
    sentence = f"Ages {first}-{last}+" if stated else f"Ages {first}-{last}"
    if leading.years is not None:
        sentence += f", years {spans(leading.years)}"
    ranges = [assessment.fbar for assessment in discovery.assessments if assessment.fbar]
    fbar = next((ends for ends in ranges if first <= ends[0] <= ends[1] <= last), None)
    if fbar == (first, last) and last > first:
        proposal.guesses["ages.fbar"] = "all ages, which is also what a file says when no range was ever set"
    for summary in discovery.summaries:
        if fbar is None and "f" in discovery.grids and not discovery.groups:
            fbar = ages_of_mean_f(discovery.grids["f"], summary.series.as_reported())
            proposal.comments["ages.fbar"] = f"these ages give the mean F in {summary.source.path.name}" if fbar else ""
    if fbar:
        ages["fbar"] = list(fbar)
        sentence += f", mean F over ages {fbar[0]}-{fbar[1]}"
    proposal.data["ages"] = ages
    proposal.inferred.append(f"{sentence}.")


def _stated_plus_group(discovery: Discovery) -> bool | None:
    """What the file of numbers says. Another file counts only if it ends at the same age."""
    last = leading_grid(discovery.grids).classes.max()
    assessments = [used.assessment for used in discovery.used if used.leading.classes.max() == last]
    if discovery.settings:
        assessments.append(discovery.settings)
    return next((assessment.plus_group for assessment in assessments if assessment.plus_group is not None), None)


def _add_at_age(proposal: Proposal, discovery: Discovery, target: Path) -> None:
    at_age: dict[str, Any] = {}
    if discovery.table:
        at_age["table"] = _reference(discovery.table.source, target)
    own_units = units_of_their_own(discovery.grids, proposal.data["units"])
    for name, supplier in discovery.suppliers.items():
        if supplier is not discovery.table or name in own_units:
            at_age[name] = _reference(supplier.source, target, unit=own_units.get(name))
        if name in own_units:
            reason = "its file's title or name says so, but those are often copied from other files"
            proposal.guesses[f"at_age.{name}"] = f"in {own_units[name]}: {reason}"
    proposal.data["at_age"] = at_age
    for candidate in discovery.used:
        names = [name for name, supplier in discovery.suppliers.items() if supplier is candidate]
        proposal.inferred.append(f"{discovery.listing.name(candidate.path)}: {', '.join(names)}")
    if discovery.groups:
        proposal.inferred.append(
            f"The groups {some(discovery.groups)} are kept apart, each with its own biology and F."
        )


def _add_lag(proposal: Proposal, discovery: Discovery) -> None:
    """No file states the lag, but late spawning shows that it may not be the age of the recruits."""
    shares = discovery.grids.get("m_before_spawning")
    if shares is None or not np.isfinite(shares.values).any():
        return
    share, first = float(np.nanmedian(shares.values)), proposal.data["ages"]["first"]
    if share > _AUTUMN and first == 0:
        lag = 1
        reason = (
            f"spawning is {share:.2g} of the way through the year, so the fish counted at age 0 on 1 January come from "
            "the year before, as for autumn-spawning herring; say 0 if they are that year's own young"
        )
    elif share > _AUTUMN:
        lag = first
        reason = (
            f"spawning is {share:.2g} of the way through the year; say {first + 1} if ages are winter rings, "
            "as for autumn-spawning herring"
        )
    elif share > 0 and first == 0:
        lag = 0
        reason = f"age 0 is taken to be the young of that year's spawning, at {share:.2g} of the year; if not, say 1"
    else:
        return
    proposal.data["stock_recruit"] = {"lag": lag}
    proposal.guesses["stock_recruit.lag"] = reason


def _add_ssb_log_sd(proposal: Proposal, discovery: Discovery) -> None:
    results = discovery.suppliers["n"]
    if results.assessment.ssb_log_sd:
        proposal.data["ssb_log_sd"] = round(results.assessment.ssb_log_sd, 6)
        proposal.comments["ssb_log_sd"] = f"the fit's SD of ln SSB in {results.last_year}; renew it with the fit"


def _add_cross_check(proposal: Proposal, discovery: Discovery, target: Path) -> None:
    """The totals in at_age.table are checked without a key. Those in another file need one."""
    results = discovery.suppliers["n"]
    summaries = [summary for summary in discovery.summaries if summary.series.as_reported().columns]
    if summaries:
        source = summaries[0].source
        proposal.data["cross_check"] = _summary_reference(summaries[0], target)
    elif results.assessment.reported and results is not discovery.table:
        source = results.source
        proposal.data["cross_check"] = _reference(source, target)
    else:
        return
    proposal.comments["cross_check"] = "every run is checked against these yearly totals"
    proposal.inferred.append(f"{discovery.listing.name(source.path)}: yearly totals, to check every run against")


def _summary_reference(summary: Summary, target: Path) -> str | dict[str, Any]:
    return file_reference(summary.source.path, target, object=summary.source.object)


def _add_series(proposal: Proposal, discovery: Discovery, target: Path) -> None:
    summary = discovery.summaries[0]
    series = summary.series
    recruits_by = series.recruits_by
    if recruits_by is None and _is_assessment_summary(series.table):
        recruits_by = "year"
        proposal.guesses["stock_recruit.recruits_by"] = (
            "an assessment's summary lists recruits in the year they recruit"
        )
    elif recruits_by is None:
        recruits_by = "year_class"
        proposal.guesses["stock_recruit.recruits_by"] = "say year if recruits are listed in the year they recruit"
    proposal.data["stock_recruit"] = {"table": _summary_reference(summary, target), "recruits_by": recruits_by}
    name = discovery.listing.name(summary.source.path)
    proposal.inferred.append(f"{name}: {', '.join(series.columns)} for {spans(series.years)}")


def _is_assessment_summary(table: Table) -> bool:
    """ICES's summary tables, and those of TAF and SAM, give recruitment with its interval."""
    bounds = ("lowrecruitment", "highrecruitment", "recruitmentlow", "reclo", "reclow", "low")
    return table.column_headed(*bounds) is not None
