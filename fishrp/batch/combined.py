"""The `_all` folder of a command that ran on several stocks."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fishrp.analyses import analysis
from fishrp.batch.job import ALL, Setup, fingerprint
from fishrp.batch.runner import Outcome
from fishrp.errors import some
from fishrp.figures import pictures
from fishrp.output.csv_text import number
from fishrp.output.files import finished, save, table_files
from fishrp.output.saved import SUMMARY, Saved, current
from fishrp.result import Notes, Presentation, Result
from fishrp.workers import Assistants

if TYPE_CHECKING:
    import pandas as pd


def succeeded(outcomes: list[Outcome]) -> list[Saved]:
    return [outcome.saved for outcome in outcomes if outcome.saved]


def failure_notes(outcomes: list[Outcome]) -> Notes:
    notes = Notes()
    failed = [outcome.job.name for outcome in outcomes if outcome.error]
    if failed:
        notes.warn(f"The combined results leave out what failed: {some(failed)}.")
    return notes


def save_across(
    folder: Path,
    outcomes: list[Outcome],
    setup: Setup,
    inputs: Mapping[str, str],
    build: Callable[[], dict[str, bytes]],
    *identity: Any,
) -> Saved:
    """Write a folder that is made from other jobs' results, unless none of them has changed."""
    members = [
        (outcome.job.leaf, outcome.saved.identity if outcome.saved else str(outcome.error)) for outcome in outcomes
    ]
    stamp = fingerprint(members, dict(inputs), setup.figures, setup.report, *identity)
    # The members count as inputs, so that this folder's timestamps never fall behind theirs.
    watched = {str((saved.folder / SUMMARY).absolute()): saved.hashes[SUMMARY] for saved in succeeded(outcomes)}
    return (None if setup.force else current(folder, stamp)) or save(folder, build(), stamp, {**inputs, **watched})


def combine(outcomes: list[Outcome], setup: Setup, assistants: Assistants | None = None) -> Saved | None:
    """One summary for all the stocks, and whatever the command can say across them."""
    members = succeeded(outcomes)
    if len(outcomes) < 2 or not members:
        return None
    job = outcomes[0].job

    def build() -> dict[str, bytes]:
        module, notes, first = analysis(job.command), failure_notes(outcomes), members[0].manifest
        tables = {}
        if hasattr(module, "compare"):
            tables = module.compare({name: _joined(members, f"{name}.csv") for name in module.COMPARED}, notes)
        shown = members[0].presentation
        presentation = Presentation(brief=shown.brief, ices_rounding=shown.ices_rounding, tables=list(tables)[:1])
        result = Result("", f"{len(members)} stocks", job.command, tables, notes, presentation)
        files = {SUMMARY: concatenated(members, SUMMARY)} | table_files(result)
        drawn = pictures(result, assistants) if tables and setup.figures else []
        provenance = {"stocks": [saved.manifest["stock"] for saved in members]} | _shared_provenance(first)
        return finished(files, result, provenance, report=job.reports(setup), members=members, pictures=drawn)

    return save_across(setup.output / ALL / job.leaf, outcomes, setup, {}, build)


def _shared_provenance(manifest: dict[str, Any]) -> dict[str, Any]:
    return {key: manifest[key] for key in ("options", "overrides", "seed")}


def concatenated(members: list[Saved], name: str) -> bytes:
    """Tables with the same columns, under one header."""
    first, *rest = (saved.read(name) for saved in members)
    return b"".join([first, *(data.partition(b"\n")[2] for data in rest)])


def _joined(members: list[Saved], name: str) -> "pd.DataFrame":
    import pandas as pd

    table = pd.DataFrame([row for saved in members for row in saved.rows(name)])
    numeric = [column for column in ("value", "lower", "upper") if column in table]
    return table.assign(**{column: table[column].map(number) for column in numeric})
