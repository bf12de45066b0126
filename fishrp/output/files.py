"""From a `Result` to the files of its folder."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from fishrp import __version__
from fishrp.output import changes
from fishrp.output.csv_text import read_rows, rows_bytes, table_bytes
from fishrp.output.publish import replace_folder, writing
from fishrp.output.saved import CHANGES, MANIFEST, REPORT, SUMMARY, Saved, own_files, record_bytes
from fishrp.result import Result


def result_files(result: Result, figures: bool) -> dict[str, bytes]:
    files = {f"{name}.csv": table_bytes(table) for name, table in result.tables.items()}
    if figures:
        from fishrp.figures import png_files

        files |= png_files(result)
    return files


def finished(
    files: dict[str, bytes], result: Result, provenance: Mapping[str, Any], report: bool, members: list[Saved]
) -> dict[str, bytes]:
    """The files with their manifest, and if asked a report, which also covers the `members` of a batch."""
    manifest = {
        "program": "fishrp",
        "version": __version__,
        "command": result.command,
        "stock": result.stock,
        "name": result.name,
        **provenance,
        "defaults": result.notes.defaults,
        "methods": result.notes.methods,
        "warnings": result.notes.warnings,
        "harmless_warnings": result.notes.harmless,
        "labels": result.presentation.labels(),
        "files": [*files, REPORT] if report else list(files),
    }
    text = json.dumps(manifest, indent=2, ensure_ascii=False, default=str) + "\n"
    files = files | {MANIFEST: text.encode(errors="replace")}
    if report:
        from fishrp.output.report import report_bytes

        files[REPORT] = report_bytes(Saved.of(Path(), files), members)
    return files


def save(folder: Path, files: dict[str, bytes], fingerprint: str, inputs: Mapping[str, str]) -> Saved:
    """Replace the folder's results, with a table of what moved if there were earlier ones."""
    with writing(folder) as real:
        if SUMMARY in files and SUMMARY in own_files(real) and (real / SUMMARY).is_file():
            old = (real / SUMMARY).read_bytes()
            moved = [] if old == files[SUMMARY] else changes.changes(read_rows(old), read_rows(files[SUMMARY]))
            if moved:
                files = files | {CHANGES: rows_bytes(changes.COLUMNS, moved)}
        saved = Saved.of(folder, files)
        replace_folder(real, files, record_bytes(saved, fingerprint, inputs))
    return saved.light()
