"""Names the results that a run has left behind: combined tables and variants that no longer match their inputs."""

from collections.abc import Iterable
from functools import cache
from pathlib import Path

from fishrp.batch.job import ALL, Setup
from fishrp.batch.runner import Outcome
from fishrp.errors import some
from fishrp.output.saved import SUMMARY, Record, holds


def left_behind(outcomes: list[Outcome], setup: Setup, *, all_variants_of: str = "") -> list[str]:
    """Warnings for the end of a run, once it has renewed what it can.

    `all_variants_of` names the config whose jobs these are, where any other variant of its stocks is left over.
    """
    folders = {outcome.job.folder(setup) for outcome in outcomes}
    stocks = sorted({folder.parent for folder in folders})
    others = [folder for stock in stocks for folder in _result_folders(stock, "*--*") if folder not in folders]
    warnings = _stale_combined(outcomes, setup)
    failed = [outcome.job.folder(setup) for outcome in outcomes if outcome.error]
    outdated = [folder for folder in failed if Record.read(folder).outputs]
    if outdated and len(outcomes) > 1:
        warnings.append(f"These folders still hold earlier results, as their jobs failed: {some(outdated)}.")
    if not all_variants_of:
        commands = {outcome.job.command for outcome in outcomes}
        return warnings + _stale_variants(folder for folder in others if folder.name.partition("--")[0] in commands)
    if others:
        warnings.append(
            f"These results belong to no job of {all_variants_of}, and were not renewed: {some(others)}. "
            "Delete them if no other batch needs them."
        )
    return warnings


def earlier_config(folder: Path) -> str:
    """The name of the config that wrote a batch's combined folder; empty if there is none."""
    return next((Path(name).name for name in Record.read(folder).inputs), "")


def _result_folders(parent: Path, pattern: str) -> list[Path]:
    return [folder for folder in sorted(parent.glob(pattern)) if folder.name[0] != "." and folder.is_dir()]


def _stale_combined(outcomes: list[Outcome], setup: Setup) -> list[str]:
    """A combined folder records the hash of each summary that went into it."""
    summaries: dict[tuple[str, ...], str] = {
        (outcome.job.path.stem, outcome.job.leaf, SUMMARY): outcome.saved.hashes[SUMMARY]
        for outcome in outcomes
        if outcome.saved
    }
    warnings = []
    for folder in _result_folders(setup.output / ALL, "*"):
        # Only the end of each path is compared, as the whole project may have moved.
        members = {Path(name).parts[-3:]: sha for name, sha in Record.read(folder).inputs.items()}
        changed = dict.fromkeys(member[0] for member, sha in members.items() if summaries.get(member, sha) != sha)
        if changed:
            warnings.append(
                f"{folder} is out of date: it holds earlier results of {some(changed)}. "
                f"To renew it, repeat the `fishrp {folder.name.partition('--')[0]}` that wrote it."
            )
    return warnings


def _stale_variants(folders: Iterable[Path]) -> list[str]:
    @cache
    def has_changed(name: str, sha: str) -> bool:
        return Path(name).exists() and not holds(Path(name), sha)

    stale = [folder for folder in folders if any(has_changed(*entry) for entry in Record.read(folder).inputs.items())]
    if not stale:
        return []
    return [f"These variants are out of date, as their inputs have changed: {some(stale)}. Run their batch again."]
