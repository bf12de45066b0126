"""The only door to input files, so that a run knows exactly which bytes it used."""

import hashlib
from dataclasses import dataclass, field
from pathlib import Path

from fishrp import limits
from fishrp.errors import InputError, did_you_mean


@dataclass
class Files:
    """Reads each file once and keeps its bytes, so a loaded stock can travel to another machine."""

    contents: dict[Path, bytes] = field(default_factory=dict)
    hashes: dict[str, str] = field(default_factory=dict)

    def read(self, path: Path, most: int = limits.FILE_BYTES) -> bytes:
        if path not in self.contents:
            self.contents[path] = _read(path, most)
            self.hashes[str(path.absolute())] = hashlib.sha256(self.contents[path]).hexdigest()
        return self.contents[path]


def _read(path: Path, most: int) -> bytes:
    try:
        if not path.exists():
            raise InputError(f"{path}: no such file. {_nearest(path)}")
        # A pipe or a device could block or never end.
        if not path.is_file():
            raise InputError(f"{path} is not an ordinary file. Name a file, not a folder or device.")
        if path.stat().st_size > most:
            raise InputError(f"{path} is larger than the limit of {most / 1e6:g} MB. Keep only what is needed.")
        return path.read_bytes()
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"{str(path)!r} cannot be read: {reason}. Check its name and permissions.") from None


def _nearest(path: Path) -> str:
    neighbours = [other.name for other in path.parent.iterdir()] if path.parent.is_dir() else []
    return did_you_mean(path.name, neighbours) or "Paths in a YAML file are relative to that file."
