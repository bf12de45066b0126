"""From a `Result` to the files of its folder."""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from fishrp import __version__
from fishrp.figures import Picture
from fishrp.output import changes
from fishrp.output.csv_text import read_rows, rows_bytes, table_bytes
from fishrp.output.publish import replace_folder, writing
from fishrp.output.saved import CHANGES, MANIFEST, REPORT, SUMMARY, Record, Saved, own_files
from fishrp.result import Result


def table_files(result: Result) -> dict[str, bytes]:
    return {f"{name}.csv": table_bytes(table) for name, table in result.tables.items()}


def finished(
    files: dict[str, bytes],
    result: Result,
    provenance: Mapping[str, Any],
    report: bool = False,
    members: Sequence[Saved] = (),
    pictures: Sequence[Picture] = (),
) -> dict[str, bytes]:
    """The files and pictures with their manifest, and if asked a report, which also covers the `members` of a batch."""
    files = files | {picture.file_name: picture.png for picture in pictures}
    captions = {picture.file_name: picture.caption for picture in pictures}
    presentation = replace(result.presentation, captions={**result.presentation.captions, **captions})
    manifest = {
        "program": "fishrp",
        "version": __version__,
        "command": result.command,
        "stock": result.stock,
        "name": result.name,
        **provenance,
        "defaults": result.notes.defaults,
        "methods": result.notes.methods,
        "checks": result.notes.checks,
        "warnings": result.notes.warnings,
        "harmless_warnings": result.notes.harmless,
        "reasons": _reasons(result),
        "labels": presentation.labels(),
        "files": [*files, REPORT] if report else list(files),
    }
    text = json.dumps(manifest, indent=2, ensure_ascii=False, default=str) + "\n"
    files = files | {MANIFEST: text.encode(errors="replace")}
    if report:
        from fishrp.output.report import report_bytes

        files[REPORT] = report_bytes(Saved.of(Path(), files), list(members))
    return files


def _reasons(result: Result) -> list[dict[str, Any]]:
    """Why rows of the summary are weak or undefined, apart from the rest of their notes. Rows count from 1."""
    numbers: dict[str, list[int]] = {}
    for number, row in enumerate(result.rows, start=1):
        if row.reason:
            numbers.setdefault(row.reason, []).append(number)
    return [{"reason": reason, "rows": rows} for reason, rows in numbers.items()]


def save(
    folder: Path,
    files: dict[str, bytes],
    fingerprint: str,
    inputs: Mapping[str, str],
    when_locked: Callable[[], None] | None = None,
) -> Saved:
    """Replace the folder's results, with a table of what moved if there were earlier ones.

    `when_locked` is called once no other run can write there, and may raise an error to leave the folder as it is.
    """
    with writing(folder) as real:
        if when_locked:
            when_locked()
        if SUMMARY in files and SUMMARY in own_files(real) and (real / SUMMARY).is_file():
            old = (real / SUMMARY).read_bytes()
            moved = [] if old == files[SUMMARY] else changes.changes(read_rows(old), read_rows(files[SUMMARY]))
            if moved:
                files = files | {CHANGES: rows_bytes(changes.COLUMNS, moved)}
        saved = Saved.of(folder, files)
        record = Record(fingerprint, dict(inputs), outputs=saved.hashes, folder=str(folder.absolute()))
        replace_folder(real, files, record.to_bytes())
    return saved.light()
