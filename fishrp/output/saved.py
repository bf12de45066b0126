"""A result folder as it was written, and the hidden record that says whether it is still current."""

import hashlib
import json
import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from fishrp.output.csv_text import Row, read_rows
from fishrp.result import Presentation

RECORD = ".fishrp"
SUMMARY, MANIFEST, CHANGES, REPORT = "summary.csv", "manifest.json", "changes.csv", "report.html"


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


@dataclass(frozen=True)
class Saved:
    """`hashes` lists the folder's own files. Those in `held` are in memory, and the rest are read on demand."""

    folder: Path
    hashes: dict[str, str]
    held: dict[str, bytes]
    is_new: bool = True

    @classmethod
    def of(cls, folder: Path, files: Mapping[str, bytes]) -> "Saved":
        return cls(folder, {name: digest(data) for name, data in files.items()}, dict(files))

    def light(self) -> "Saved":
        """Without the tables and figures in memory, so that a batch of any size can keep every one."""
        held = {name: data for name, data in self.held.items() if name in (SUMMARY, MANIFEST, CHANGES)}
        return Saved(self.folder, self.hashes, held, self.is_new)

    def read(self, name: str) -> bytes:
        return self.held[name] if name in self.held else (self.folder / name).read_bytes()

    def rows(self, name: str = SUMMARY) -> list[Row]:
        return read_rows(self.read(name)) if name in self.hashes else []

    def rows_with_reasons(self) -> list[Row]:
        """The summary, with a column that says only why a row is weak or undefined."""
        reasons = {number: entry["reason"] for entry in self.manifest["reasons"] for number in entry["rows"]}
        return [row | {"reason": reasons.get(number, row["note"])} for number, row in enumerate(self.rows(), start=1)]

    @property
    def manifest(self) -> dict[str, Any]:
        return json.loads(self.read(MANIFEST))

    @property
    def presentation(self) -> Presentation:
        return Presentation.from_labels(self.manifest["labels"])

    @property
    def identity(self) -> str:
        """Changes when, and only when, the results do."""
        return digest(json.dumps({name: sha for name, sha in self.hashes.items() if name != CHANGES}).encode())


@dataclass(frozen=True)
class Record:
    """The hashes of the files that a run read and wrote. Older records lack the `folder` where they were written."""

    fingerprint: str = ""
    inputs: dict[str, str] = field(default_factory=dict)
    outputs: dict[str, str] = field(default_factory=dict)
    folder: str = ""

    @classmethod
    def read(cls, folder: Path) -> "Record":
        """An empty record if there is none, or it is damaged."""
        with suppress(OSError, ValueError):
            data = json.loads((folder / RECORD).read_bytes())
            if isinstance(data, dict) and all(isinstance(data.get(part), dict) for part in ("inputs", "outputs")):
                return cls(str(data.get("fingerprint")), data["inputs"], data["outputs"], str(data.get("folder", "")))
        return cls()

    def to_bytes(self) -> bytes:
        return json.dumps(vars(self), indent=1).encode()


def own_files(folder: Path) -> set[str]:
    """The files that fishrp wrote in a folder. The manifest stands in where a copy has lost the hidden record."""
    names = set(Record.read(folder).outputs)
    if not names:
        with suppress(OSError, ValueError, KeyError, TypeError):
            manifest = json.loads((folder / MANIFEST).read_bytes())
            if manifest["program"] == "fishrp":
                names = {*manifest["files"], MANIFEST, CHANGES}
    return names | {RECORD}


def current(folder: Path, fingerprint: str) -> Saved | None:
    """The folder's results, if they came from this same job and no input or output has changed since."""
    record = Record.read(folder)
    if record.fingerprint != fingerprint:
        return None
    try:
        if any(not holds(Path(name), sha) for name, sha in record.inputs.items()):
            return None
        saved = Saved.of(folder, {name: (folder / name).read_bytes() for name in record.outputs})
        if saved.hashes != record.outputs:
            return None
        _keep_up_with(folder, record)
    except OSError:
        return None
    return Saved(folder, saved.hashes, saved.light().held, is_new=False)


def holds(path: Path, sha: str) -> bool:
    """Whether a file is there, and has this hash."""
    with suppress(OSError, ValueError):
        if path.is_file():
            with path.open("rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest() == sha
    return False


def _keep_up_with(folder: Path, record: Record) -> None:
    """After an input is merely touched, make would rerun for ever unless the outputs became newer too."""
    newest = max((Path(name).stat().st_mtime_ns for name in record.inputs), default=0)
    for path in (folder, *(folder / name for name in record.outputs)):
        if path.stat().st_mtime_ns < newest or "MAKELEVEL" in os.environ:
            with suppress(OSError):
                os.utime(path)
