"""`run`: a config's jobs, one summary of them all, and what moves each result."""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from fishrp.batch.combined import failure_notes, save_across, succeeded
from fishrp.batch.config import BASE, Batch, Case, Changes
from fishrp.batch.job import ALL, Setup
from fishrp.batch.runner import Outcome, run_jobs
from fishrp.output.csv_text import Row, number, rows_bytes
from fishrp.output.files import finished, result_files
from fishrp.output.saved import SUMMARY, Saved
from fishrp.result import SUMMARY_COLUMNS, Result
from fishrp.stock.bundled import find_config

Done = list[tuple[Case, Outcome]]
_KEYS = ("scenario", "index", "model")
_EFFECT_COLUMNS = "stock command quantity case factor level base value percent unit status headline"


def run_config(name: Path, setup: Setup, options: Changes, overrides: Changes) -> tuple[Saved | None, list[Outcome]]:
    batch = Batch.read(find_config(name))
    cases = batch.cases(options, overrides)
    outcomes = run_jobs([case.job for case in cases], setup)
    if not succeeded(outcomes):
        return None, outcomes
    done = list(zip(cases, outcomes, strict=True))
    folder, names = setup.output / ALL / "run", [case.name for case in cases]
    return save_across(folder, outcomes, setup, batch.files.hashes, lambda: _files(batch, done, setup), names), outcomes


def _files(batch: Batch, done: Done, setup: Setup) -> dict[str, bytes]:
    import pandas as pd

    outcomes = [outcome for _, outcome in done]
    bases = [outcome.saved for case, outcome in done if outcome.saved and case.name == BASE]
    effects = pd.DataFrame(list(_effects(done)), columns=_EFFECT_COLUMNS.split())
    tables = {"jobs": pd.DataFrame(_job_row(*pair, setup) for pair in done), "sensitivity": effects}
    if len(moved := effects[effects["headline"]].dropna(subset="percent")):
        sizes = moved.assign(size=moved["percent"].abs()).groupby(["stock", "command", "quantity"], sort=False)["size"]
        largest = moved.loc[sizes.idxmax()]
        tables["largest_effects"] = largest[
            ["stock", "command", "quantity", "base", "factor", "level", "value", "percent"]
        ]
    brief = " ".join(dict.fromkeys(saved.manifest["labels"].get("brief", "") for saved in succeeded(outcomes)))
    labels = {"brief": brief, "show": "largest_effects", "brief_scenario": BASE}
    result = Result("", batch.config.name or batch.path.stem, "run", tables, failure_notes(outcomes), labels)
    files = {SUMMARY: rows_bytes(SUMMARY_COLUMNS, _summary_rows(done))}
    commands = dict.fromkeys(case.job.command for case, _ in done)
    for command in commands if len(commands) > 1 else ():
        own = [(case, outcome) for case, outcome in done if case.job.command == command]
        files[f"summary_{command}.csv"] = rows_bytes(SUMMARY_COLUMNS, _summary_rows(own))
    files |= result_files(result, setup.figures and len(effects) > 0)
    provenance = {"inputs": {Path(path).name: sha for path, sha in batch.files.hashes.items()}}
    return finished(files, result, provenance, True, bases or succeeded(outcomes))


def _summary_rows(done: Done) -> Iterator[Row]:
    """The case's name goes in `scenario`, ahead of any scenario of the command's own."""
    for case, outcome in done:
        for row in outcome.saved.rows() if outcome.saved else ():
            yield row | {"scenario": " / ".join(filter(None, (case.name, row["scenario"])))}


def _job_row(case: Case, outcome: Outcome, setup: Setup) -> dict[str, str]:
    job, error = case.job, str(outcome.error or "").replace("\n", " ")
    folder = job.folder(setup).relative_to(setup.output).as_posix()
    row = {"stock": job.path.stem, "command": job.command, "scenario": case.name, "folder": folder}
    return row | {"status": "failed" if error else "ok", "error": error}


def _effects(done: Done) -> Iterator[tuple[Any, ...]]:
    """Each single change against the base, for the first defined row of each quantity."""
    leading: dict[str, Row] = {}
    headline: list[str] = []
    for case, outcome in done:
        if case.name == BASE:
            rows = outcome.saved.rows() if outcome.saved else []
            # Later rows overwrite earlier ones here, so the first defined row is put last.
            leading = {row["quantity"]: row for row in sorted(rows, key=lambda row: row["status"] == "undefined")[::-1]}
            headline = outcome.saved.manifest["labels"].get("brief", "").split() if outcome.saved else []
        elif case.factor and outcome.saved:
            rows = outcome.saved.rows()
            for quantity in [name for name in dict.fromkeys([*headline, *leading]) if name in leading]:
                base = leading[quantity]
                if row := _counterpart(base, rows):
                    was, now = number(base["value"]), number(row["value"])
                    percent = 100 * (now - was) / abs(was) if was else math.nan
                    which = " ".join(filter(None, map(base.get, _KEYS)))
                    what = (case.job.path.stem, case.job.command, quantity, which, case.factor, case.level)
                    yield (*what, was, now, round(percent, 6), base["unit"], row["status"], quantity in headline)


def _counterpart(base: Row, rows: list[Row]) -> Row | None:
    """The same row in a variant. Where the variant changes the curve or index, the nearest in the same unit."""
    alike = [row for row in rows if (row["quantity"], row["unit"]) == (base["quantity"], base["unit"])]
    return max(alike, key=lambda row: sum(row[key] == base[key] for key in _KEYS), default=None)
