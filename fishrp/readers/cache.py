"""Remembers what each R file or model output holds, so that a large one is parsed once in a run.

Files are known by the hash of their bytes, and nothing outlasts the run.
"""

import hashlib
import pickle
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import TypeVar

Parsed = TypeVar("Parsed")

_KEPT_BYTES = 300_000_000

_kept: dict[str, bytes] = {}
_shared_folder: ContextVar[Path | None] = ContextVar("shared_folder", default=None)


def parsed_once(data: bytes, parse: Callable[[], Parsed], label: str = "") -> Parsed:
    """A fresh copy of what `parse` makes of these bytes. `label` is anything else that it depends on."""
    key = hashlib.sha256(hashlib.sha256(data).digest() + label.encode(errors="replace")).hexdigest()
    pickled = _kept.pop(key, None) or _shared_or_parsed(key, parse)
    while _kept and sum(map(len, _kept.values())) + len(pickled) > _KEPT_BYTES:
        del _kept[next(iter(_kept))]
    _kept[key] = pickled
    return pickle.loads(pickled)


@contextmanager
def folder_for_workers() -> Iterator[Path]:
    """A private, temporary folder that holds what this process has parsed so far."""
    with tempfile.TemporaryDirectory(prefix="fishrp-", ignore_cleanup_errors=True) as name:
        for key, pickled in _kept.items():
            _store(Path(name, key), pickled)
        yield Path(name)


@contextmanager
def sharing(folder: Path) -> Iterator[None]:
    """In a worker: take parsed files from the folder, and leave there those that no other process has met."""
    token = _shared_folder.set(folder)
    try:
        yield
    finally:
        _shared_folder.reset(token)


def _shared_or_parsed(key: str, parse: Callable[[], Parsed]) -> bytes:
    folder = _shared_folder.get()
    if folder is None:
        return pickle.dumps(parse())
    from filelock import FileLock

    with FileLock(folder / f"{key}.lock"):
        if (folder / key).exists():
            return (folder / key).read_bytes()
        pickled = pickle.dumps(parse())
        _store(folder / key, pickled)
        return pickled


def _store(path: Path, pickled: bytes) -> None:
    try:
        path.write_bytes(pickled)
    except OSError:  # a full disk only means that another process parses the file again
        path.unlink(missing_ok=True)
