"""`reproduce`: the five papers' tables and figures, from the same jobs that users run, and a scorecard."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import groupby
from typing import Any

from fishrp.batch.combined import combine, failure_notes, save_across, succeeded
from fishrp.batch.config import Batch, Config
from fishrp.batch.job import ALL, Setup
from fishrp.batch.papers import scorecard
from fishrp.batch.runner import Outcome, run_jobs
from fishrp.errors import InputError, suggest
from fishrp.output.csv_text import Row, read_rows, rows_bytes
from fishrp.output.files import finished
from fishrp.output.saved import Saved
from fishrp.result import Presentation, Result
from fishrp.stock.bundled import CONFIGS
from fishrp.stock.schema.base import Section

PAPERS = ("rochet-spr", "marshall", "cervino", "myers", "rochet-ltre")
SCORECARD = "scorecard.csv"


class PaperFigure(Section):
    of: str
    caption: str


class Paper(Config):
    """`figures` takes each figure from job/stock/file. `left_out` says why the others are not drawn."""

    figures: dict[str, PaperFigure] = {}
    left_out: list[str] = []


@dataclass(frozen=True)
class _Done:
    """`results` has each job's folders by job/stock, and by job/_all where it has several stocks."""

    name: str
    paper: Paper
    published: list[Row]
    results: dict[str, Saved]


def reproduce(names: Sequence[str], setup: Setup) -> tuple[Saved, list[Outcome]]:
    for name in names:
        if name not in PAPERS:
            raise InputError(f"'{name}' is not one of the papers. {suggest(name, PAPERS)}")
    batches = {
        name: Batch.read(CONFIGS / "papers" / f"{name}.yaml", Paper) for name in PAPERS if name in (names or PAPERS)
    }
    cases = [case for batch in batches.values() for case in batch.cases({}, {})]
    outcomes = run_jobs([case.job for case in cases], setup)
    results: dict[str, Saved] = {}
    for job, group in groupby(outcomes, key=lambda outcome: outcome.job.variant):
        of_job = list(group)
        results |= {f"{job}/{outcome.job.path.stem}": outcome.saved for outcome in of_job if outcome.saved}
        combined = combine(of_job, setup)
        if combined:
            results[f"{job}/{ALL}"] = combined
    papers, inputs = [], dict[str, str]()
    for name, batch in batches.items():
        assert isinstance(batch.config, Paper)
        papers.append(_Done(name, batch.config, read_rows(batch.files.read(batch.path.with_suffix(".csv"))), results))
        inputs |= batch.files.hashes
    folder = setup.output / ALL / "reproduce"
    return save_across(folder, outcomes, setup, inputs, lambda: _files(papers, outcomes)), outcomes


def regressions(saved: Saved) -> list[str]:
    """The numbers that should reproduce and do not."""
    return [
        f"{row['paper']}, {row['item']}: {row['published']} is published and {row['computed'] or 'nothing'} "
        f"computed, against a tolerance of {row['tolerance']}."
        for row in saved.rows(SCORECARD)
        if row["note"] == scorecard.LOST
    ]


def _files(papers: list[_Done], outcomes: list[Outcome]) -> dict[str, bytes]:
    files, captions, notes = {}, {}, failure_notes(outcomes)
    scores: list[dict[str, Any]] = []
    counts = []
    for done in papers:
        own = _scores(done)
        scores += own
        counts.append(
            {"paper": done.name} | dict.fromkeys(scorecard.VERDICTS, 0) | Counter(row["verdict"] for row in own)
        )
        for name, rows in scorecard.paper_tables(done.published, own).items():
            columns = list(dict.fromkeys(column for row in rows for column in row))
            files[f"{done.name}/{name}.csv"] = rows_bytes(columns, (dict.fromkeys(columns) | row for row in rows))
        for name, figure in done.paper.figures.items():
            address, _, file = figure.of.rpartition("/")
            if (saved := done.results.get(address)) and file in saved.hashes:
                path = f"{done.name}/figure_{name}.png"
                files[path], captions[path] = saved.read(file), f"{done.name}, Figure {name}. {figure.caption}"
        for text in (done.paper.name, *done.paper.left_out):
            notes.method(f"{done.name}: {text}")
    tables = {"verdicts.csv": rows_bytes(list(counts[0]), counts), SCORECARD: rows_bytes(scorecard.COLUMNS, scores)}
    result = Result(
        "", "The papers, reproduced", "reproduce", {}, notes, Presentation(tables=["verdicts"], captions=captions)
    )
    return finished(tables | files, result, {}, True, succeeded(outcomes))


def _scores(done: _Done) -> list[dict[str, Any]]:
    @cache
    def table(address: str) -> list[Row]:
        job, stock, *name = address.split("/")
        saved = done.results.get(f"{job}/{stock}")
        return saved.rows(f"{name[0] if name else 'summary'}.csv") if saved else []

    return [scorecard.score(done.name, row, table) for row in done.published]
