"""`reproduce`: the five papers' tables and figures, from the same jobs that users run, and a scorecard."""

from collections.abc import Sequence
from itertools import groupby

from fishrp.batch.combined import combine, save_across
from fishrp.batch.job import ALL, Setup
from fishrp.batch.papers.paper import CONCLUSION, LOST, SCORECARD, Paper
from fishrp.batch.runner import Outcome, run_jobs
from fishrp.errors import InputError, suggest
from fishrp.figures import drawing_assistants
from fishrp.output.saved import Saved
from fishrp.workers import Assistants

PAPERS = ("rochet-spr", "marshall", "cervino", "myers", "rochet-ltre")


def reproduce(names: Sequence[str], setup: Setup) -> tuple[Saved, list[Outcome]]:
    for name in names:
        if name not in PAPERS:
            raise InputError(f"'{name}' is not one of the papers. {suggest(name, PAPERS)}")
    with drawing_assistants(setup.workers if setup.figures else 1) as assistants:
        return _reproduce([Paper.read(name) for name in PAPERS if name in (names or PAPERS)], setup, assistants)


def _reproduce(papers: list[Paper], setup: Setup, assistants: Assistants) -> tuple[Saved, list[Outcome]]:
    outcomes = run_jobs([case.job for paper in papers for case in paper.batch.cases({}, {})], setup, long=True)
    folders: dict[str, Saved] = {}
    for job, group in groupby(outcomes, key=lambda outcome: outcome.job.variant):
        of_job = list(group)
        folders |= {f"{job}/{outcome.job.path.stem}": outcome.saved for outcome in of_job if outcome.saved}
        combined = combine(of_job, setup, assistants)
        if combined:
            folders[f"{job}/{ALL}"] = combined

    def build() -> dict[str, bytes]:
        from fishrp.batch.papers.files import reproduced_files

        return reproduced_files(papers, folders, outcomes, assistants, figures=setup.figures)

    inputs = {name: sha for paper in papers for name, sha in paper.batch.files.hashes.items()}
    return save_across(setup.output / ALL / "reproduce", outcomes, setup, inputs, build), outcomes


def regressions(saved: Saved) -> list[str]:
    """The numbers and conclusions that should reproduce and do not."""
    problems = []
    for row in saved.rows(SCORECARD):
        if row["note"] == LOST and row["kind"] == CONCLUSION:
            problems.append(f"{row['paper']}, {row['item']}: this no longer holds.")
        elif row["note"] == LOST:
            problems.append(
                f"{row['paper']}, {row['item']}: {row['published']} is published and {row['computed'] or 'nothing'} "
                f"computed, against a tolerance of {row['tolerance']}."
            )
    return problems
