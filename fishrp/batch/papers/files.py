"""The files of the `reproduce` folder."""

from collections.abc import Mapping
from dataclasses import asdict
from importlib import import_module
from typing import Any

from fishrp.batch.combined import failure_notes, succeeded
from fishrp.batch.papers.paper import CONCLUSION, SCORECARD, Paper
from fishrp.batch.papers.pictures import paper_pictures
from fishrp.batch.papers.results import Results
from fishrp.batch.papers.scorecard import Score, counts, score_conclusion, score_number
from fishrp.batch.papers.tables import KEY, paper_tables
from fishrp.batch.runner import Outcome
from fishrp.output.csv_text import rows_bytes
from fishrp.output.files import finished
from fishrp.output.saved import Saved
from fishrp.result import Presentation, Result
from fishrp.workers import Assistants


def reproduced_files(
    papers: list[Paper], folders: Mapping[str, Saved], outcomes: list[Outcome], assistants: Assistants, *, figures: bool
) -> dict[str, bytes]:
    notes, results = failure_notes(outcomes), Results(folders)
    failed_jobs = {outcome.job.variant for outcome in outcomes if outcome.error}
    # A paper with a failed job still has its numbers scored, but gets no conclusions or figures.
    whole = [paper for paper in papers if failed_jobs.isdisjoint(paper.config.jobs)]
    scores: list[Score] = []
    verdicts, captions = [], {}
    tables: dict[str, list[dict[str, Any]]] = {}
    for paper in papers:
        of_numbers, of_conclusions = _scores(paper, results, is_whole=paper in whole)
        scores += of_numbers + of_conclusions
        verdicts.append(counts(paper.name, of_numbers + of_conclusions))
        for table in paper_tables(paper, of_numbers):
            tables |= {f"{table.name}.csv": table.numbers(), f"{table.name}_compared.csv": table.compared()}
            captions[f"{table.name}_compared.csv"] = f"{table.caption} {KEY}"
        for text in (paper.config.name, *paper.config.left_out):
            notes.method(f"{paper.name}: {text}")
    leading = {
        "verdicts.csv": verdicts,
        "conclusions.csv": [_conclusion_row(score) for score in scores if score.kind == CONCLUSION],
        SCORECARD: [asdict(score) for score in scores],
    }
    files = {name: rows_bytes(list(rows[0]), rows) for name, rows in (leading | tables).items() if rows}
    pictures = list(paper_pictures(whole, folders, assistants)) if figures else []
    presentation = Presentation(
        opening=_opening(verdicts),
        tables=["verdicts"],
        report_tables=["conclusions", *(name.removesuffix(".csv") for name in captions)],
        captions=captions,
    )
    result = Result("", "The papers, reproduced", "reproduce", {}, notes, presentation)
    return finished(files, result, {}, report=True, members=succeeded(outcomes), pictures=pictures)


def _scores(paper: Paper, results: Mapping[str, Result], *, is_whole: bool) -> tuple[list[Score], list[Score]]:
    """Those of the paper's numbers, and those of its conclusions."""
    findings = import_module(f"fishrp.batch.papers.findings.{paper.module}")
    conclusions = []
    if is_whole:
        conclusions = list(findings.conclusions(results))
        if hasattr(findings, "derived"):
            for address, table in findings.derived(results).items():
                results[address].tables["derived"] = table
    return (
        [score_number(paper.name, number, results) for number in paper.numbers],
        [score_conclusion(paper.name, conclusion) for conclusion in conclusions],
    )


def _conclusion_row(score: Score) -> dict[str, Any]:
    return {
        "paper": score.paper,
        "conclusion": score.item,
        "result": score.nearness,
        "independence": score.independence,
        "evidence": score.note,
    }


def _opening(verdicts: list[dict[str, Any]]) -> list[str]:
    def total(column: str) -> int:
        return sum(row[column] for row in verdicts)

    return [
        f"{total('independent reproduced')} of the {total('independent numbers')} published numbers that can be "
        "checked independently are reproduced.",
        f"{total('conclusions held')} of the {total('conclusions')} conclusions that were tested hold.",
    ]
