"""`run`: a config's jobs, one summary of them all, and what moves each result."""

import math
import os
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from fishrp.batch.combined import failure_notes, save_across, succeeded
from fishrp.batch.config import BASE, Batch, Case, Changes
from fishrp.batch.job import ALL, Setup
from fishrp.batch.runner import Outcome, run_jobs
from fishrp.errors import some
from fishrp.figures import pictures
from fishrp.output.csv_text import Row, number, rows_bytes
from fishrp.output.files import finished, table_files
from fishrp.output.headline import case_name
from fishrp.output.saved import SUMMARY, Saved
from fishrp.result import SUMMARY_COLUMNS, Presentation, Result
from fishrp.stock.bundled import find_config

if TYPE_CHECKING:
    import pandas as pd

Done = list[tuple[Case, Outcome]]
_KEYS = ("scenario", "index", "model")


class Effect(NamedTuple):
    """A row of sensitivity.csv: what one change does to one quantity."""

    stock: str
    command: str
    quantity: str
    case: str
    factor: str
    level: str
    base: float
    value: float
    percent: float
    unit: str
    status: str
    headline: bool
    base_status: str


def run_folder(setup: Setup) -> Path:
    """Where the summary of all the jobs goes."""
    return setup.output / ALL / "run"


def run_config(name: Path, setup: Setup, options: Changes, overrides: Changes) -> tuple[Saved | None, list[Outcome]]:
    batch = Batch.read(find_config(name))
    cases = batch.cases(options, overrides)
    outcomes = run_jobs([case.job for case in cases], setup)
    if not succeeded(outcomes):
        return None, outcomes
    done = list(zip(cases, outcomes, strict=True))
    folder, names = run_folder(setup), [case.name for case in cases]
    return save_across(folder, outcomes, setup, batch.files.hashes, lambda: _files(batch, done, setup), names), outcomes


def _files(batch: Batch, done: Done, setup: Setup) -> dict[str, bytes]:
    import pandas as pd

    outcomes = [outcome for _, outcome in done]
    effects = pd.DataFrame(list(_effects(done)), columns=list(Effect._fields))
    tables = {"jobs": pd.DataFrame(_job_row(case, outcome, setup) for case, outcome in done), "sensitivity": effects}
    leading = effects.loc[effects["headline"]].dropna(subset="percent")
    if len(leading):
        tables["largest_effects"] = _largest_effects(leading)
    briefs = dict.fromkeys(tuple(saved.presentation.brief) for saved in succeeded(outcomes))
    notes = failure_notes(outcomes)
    for warning in (*batch.unused(), *_without_effect(done)):
        notes.warn(warning.replace(str(batch.path), batch.path.name))
    result = Result(
        stock="",
        name=batch.config.name or batch.path.stem,
        command="run",
        tables=tables,
        notes=notes,
        presentation=Presentation(
            brief=[quantity for brief in briefs for quantity in brief], brief_scenario=BASE, tables=["largest_effects"]
        ),
    )
    files = _summaries(done) | table_files(result)
    drawn = pictures(result) if setup.figures and len(effects) else []
    provenance = {"inputs": {Path(path).name: sha for path, sha in batch.files.hashes.items()}}
    bases = [outcome.saved for case, outcome in done if outcome.saved and case.name == BASE]
    return finished(files, result, provenance, report=True, members=bases or succeeded(outcomes), pictures=drawn)


def _largest_effects(effects: "pd.DataFrame") -> "pd.DataFrame":
    sizes = effects.assign(size=effects["percent"].abs()).groupby(["stock", "command", "quantity"], sort=False)["size"]
    largest = effects.loc[sizes.idxmax()].copy()
    largest.loc[largest["percent"] == 0, ["factor", "level"]] = "none", ""
    status = largest["status"].where(largest["base_status"] == "ok", largest["base_status"])
    return largest[["stock", "command", "quantity", "base", "factor", "level", "value", "percent"]].assign(
        status=status
    )


def _without_effect(done: Done) -> Iterator[str]:
    """A change that moves no result at any of its levels may not do what the user meant."""
    bases = _bases(done)
    has_effect: dict[str, dict[str, bool]] = defaultdict(dict)
    for case, outcome in done:
        if case.factor:
            base, stock = bases.get((case.job.path, case.job.command)), case.job.path.stem
            is_same = bool(base and outcome.saved and base.hashes[SUMMARY] == outcome.saved.hashes[SUMMARY])
            has_effect[case.factor][stock] = has_effect[case.factor].get(stock, False) or not is_same
    for factor, by_stock in has_effect.items():
        unmoved = [stock for stock, is_moved in by_stock.items() if not is_moved]
        if unmoved:
            yield f"'{factor}' changes no result of {some(unmoved)}. Check that these commands use what it sets."


def _bases(done: Done) -> dict[tuple[Path, str], Saved | None]:
    return {(case.job.path, case.job.command): outcome.saved for case, outcome in done if case.name == BASE}


def _summaries(done: Done) -> dict[str, bytes]:
    """One summary of everything and, with several commands, one of each."""
    files = {SUMMARY: rows_bytes(SUMMARY_COLUMNS, _summary_rows(done))}
    commands = dict.fromkeys(case.job.command for case, _ in done)
    if len(commands) > 1:
        for command in commands:
            its_jobs = [(case, outcome) for case, outcome in done if case.job.command == command]
            files[f"summary_{command}.csv"] = rows_bytes(SUMMARY_COLUMNS, _summary_rows(its_jobs))
    return files


def _summary_rows(done: Done) -> Iterator[Row]:
    """The case's name goes in `scenario`, ahead of any scenario of the command's own."""
    for case, outcome in done:
        if outcome.saved:
            for row in outcome.saved.rows():
                yield row | {"scenario": " / ".join(filter(None, (case.name, row["scenario"])))}


def _job_row(case: Case, outcome: Outcome, setup: Setup) -> dict[str, str]:
    error = str(outcome.error or "")
    if case.job.path.is_absolute():
        error = error.replace(f"{case.job.path.parent}{os.sep}", "")
    return {
        "stock": case.job.path.stem,
        "command": case.job.command,
        "scenario": case.name,
        "folder": case.job.folder(setup).relative_to(setup.output).as_posix(),
        "status": "failed" if outcome.error else "ok",
        "error": error.replace("\n", " "),
    }


def _effects(done: Done) -> Iterator[Effect]:
    """Each single change against the base of the same stock and command."""
    bases = _bases(done)
    for case, outcome in done:
        base = bases.get((case.job.path, case.job.command))
        if not (case.factor and outcome.saved and base):
            continue
        rows, brief = outcome.saved.rows(), base.presentation.brief
        for base_row in _leading_rows(base):
            row = _counterpart(base_row, rows)
            if row:
                before, after = number(base_row["value"]), number(row["value"])
                yield Effect(
                    stock=case.job.path.stem,
                    command=case.job.command,
                    quantity=row["quantity"],
                    case=case_name(base_row, _KEYS),
                    factor=case.factor,
                    level=case.level,
                    base=before,
                    value=after,
                    percent=round(100 * (after - before) / abs(before), 6) if before else math.nan,
                    unit=row["unit"],
                    status=row["status"],
                    headline=row["quantity"] in brief,
                    base_status=base_row["status"],
                )


def _leading_rows(base: Saved) -> list[Row]:
    """The first defined row of each quantity, those of the brief quantities first."""
    # Later rows overwrite earlier ones here, so the first defined row is put last.
    rows = sorted(base.rows(), key=lambda row: row["status"] == "undefined")[::-1]
    leading = {row["quantity"]: row for row in rows}
    return [leading[name] for name in dict.fromkeys([*base.presentation.brief, *leading]) if name in leading]


def _counterpart(base: Row, rows: list[Row]) -> Row | None:
    """The same row in a variant. Where the variant changes the curve or index, the nearest in the same unit."""
    alike = [row for row in rows if (row["quantity"], row["unit"]) == (base["quantity"], base["unit"])]
    return max(alike, key=lambda row: sum(row[key] == base[key] for key in _KEYS), default=None)
