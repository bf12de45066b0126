"""Tells the user what `init` did not use, and warns where that may have been the right file."""

from pathlib import Path

from fishrp.errors import some
from fishrp.importing.candidates import SUFFIXES, Opened
from fishrp.importing.discovery import Discovery
from fishrp.importing.folders import Listing, Stage
from fishrp.readers.grid import Kind
from fishrp.readers.names import at_age_header
from fishrp.readers.suffixes import is_r_data

_REASONS = {
    Stage.RESULT: "not needed",
    Stage.INPUT: "inputs",
    Stage.RAW_INPUT: "raw inputs",
    Stage.LEFTOVER: "older runs and leftovers",
}


def unused_files(discovery: Discovery) -> list[str]:
    """A sentence for each stage that has any, and one for the folders that were not searched."""
    listing = discovery.listing
    # The members of a Lowestoft index are used without being named in the stock file.
    used = {grid.source for grid in discovery.grids.values()}
    used |= {candidate.source.name for candidate in discovery.used}
    used |= {summary.source.name for summary in discovery.summaries[:1]}
    opened = discovery.opened
    unread = [*opened.unread_fits, *opened.unread_results]
    sentences = [f"Passed over, as unreadable: {some(map(listing.name, unread), 8)}."] if unread else []
    mentioned = used | set(map(str, unread))
    for stage, reason in _REASONS.items():
        unused = [
            path for path in listing.at_stage(stage) if path.suffix.lower() in SUFFIXES and str(path) not in mentioned
        ]
        # R files come first, since one of them may be the fit that the user had in mind.
        unused.sort(key=lambda path: not is_r_data(path.name))
        if unused:
            sentences.append(f"Passed over, as {reason}: {some(map(listing.name, unused), 8)}.")
    if listing.unsearched:
        sentences.append(f"Not searched: {some(f'{listing.name(folder)}/' for folder in listing.unsearched)}.")
    return sentences


def unread_files(discovery: Discovery) -> list[str]:
    """Warnings about files that could not be read, and that might otherwise have been used."""
    opened, listing, results = discovery.opened, discovery.listing, discovery.results
    is_checked = bool(discovery.summaries) or any(assessment.reported for assessment in discovery.assessments)
    warnings = []
    for path in opened.failures:
        stage = listing.stages[path]
        quantity = None if is_r_data(path.name) else at_age_header(path.stem).name
        supplier = discovery.suppliers.get(quantity or "")
        may_give_quantity = quantity is not None and (supplier is None or supplier.stage <= stage)
        may_give_results = path in opened.unread_results and (results is None or results.stage <= stage)
        is_only_summary = path in opened.refused_summaries and not is_checked
        if path in opened.unread_fits or may_give_results or may_give_quantity or is_only_summary:
            warnings.append(why_not_used(listing, opened, path))
    return warnings


def why_not_used(listing: Listing, opened: Opened, path: Path) -> str:
    return f"{listing.name(path)} is not used: {opened.failures[path].args[0]}"


def older_run_warning(name: str) -> str:
    return f"{name} looks like an older run or a leftover. It is used because there are no other results."


def signs_of_an_older_run(discovery: Discovery) -> list[str]:
    results, listing = discovery.results, discovery.listing
    if results is None:
        return []
    name = listing.name(results.path)
    warnings = []
    if results.stage == Stage.LEFTOVER:
        warnings.append(older_run_warning(name))
    for other in discovery.opened.candidates:
        if other.has_results and other.assessment.kind > Kind.TABLE and other.last_year > results.last_year:
            warnings.append(
                f"{listing.name(other.path)} runs to {other.last_year}, but {name}, which is used, ends in "
                f"{results.last_year}. If that file is the current assessment, give it to init in place of the folder."
            )
    return warnings
