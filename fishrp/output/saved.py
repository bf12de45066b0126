"""A result folder as it was written, and the hidden record that says whether it is still current."""

import hashlib
import json
import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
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


def record_bytes(saved: Saved, fingerprint: str, inputs: Mapping[str, str]) -> bytes:
    return json.dumps({"fingerprint": fingerprint, "inputs": dict(inputs), "outputs": saved.hashes}, indent=1).encode()


def _record(folder: Path) -> dict[str, Any]:
    with suppress(OSError, ValueError):
        record = json.loads((folder / RECORD).read_bytes())
        if isinstance(record, dict) and all(isinstance(record.get(part), dict) for part in ("inputs", "outputs")):
            return record
    return {"fingerprint": "", "inputs": {}, "outputs": {}}


def own_files(folder: Path) -> set[str]:
    """The files that fishrp wrote in a folder. The manifest stands in where a copy has lost the hidden record."""
    names = set(_record(folder)["outputs"])
    if not names:
        with suppress(OSError, ValueError, KeyError, TypeError):
            manifest = json.loads((folder / MANIFEST).read_bytes())
            if manifest["program"] == "fishrp":
                names = {*manifest["files"], MANIFEST, CHANGES}
    return names | {RECORD}


def current(folder: Path, fingerprint: str) -> Saved | None:
    """The folder's results, if they came from this same job and no input or output has changed since."""
    record = _record(folder)
    if record.get("fingerprint") != fingerprint:
        return None
    try:
        if any(not _holds(Path(name), sha) for name, sha in record["inputs"].items()):
            return None
        saved = Saved.of(folder, {name: (folder / name).read_bytes() for name in record["outputs"]})
        if saved.hashes != record["outputs"]:
            return None
        _keep_up_with(folder, record)
    except OSError:
        return None
    return Saved(folder, saved.hashes, saved.light().held, is_new=False)


def _holds(path: Path, sha: str) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest() == sha


def _keep_up_with(folder: Path, record: dict[str, Any]) -> None:
    """After an input is merely touched, make would rerun for ever unless the outputs became newer too."""
    newest = max((Path(name).stat().st_mtime_ns for name in record["inputs"]), default=0)
    for path in (folder, *(folder / name for name in record["outputs"])):
        if path.stat().st_mtime_ns < newest or "MAKELEVEL" in os.environ:
            with suppress(OSError):
                os.utime(path)
