"""Puts a folder of results in place whole or not at all, and keeps every file that fishrp did not write.

The new folder is built beside the old one under a hidden name, and the two are then exchanged.
"""

import ctypes
import errno
import os
import shutil
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from fishrp.errors import NO_SPACE, OutputError
from fishrp.output.locks import turn_at
from fishrp.output.saved import RECORD, own_files

_AT_FDCWD, _RENAME_EXCHANGE = -100, 2
# Access denied, a sharing violation and a lock violation.
_WINDOWS_IN_USE = (5, 32, 33)
_WINDOWS_NAME_TOO_LONG = 206
_WINDOWS_LONGEST_PATH = 248
_PAUSES_WHILE_IN_USE = (0.1, 0.3, 0.6)


@contextmanager
def writing(folder: Path) -> Iterator[Path]:
    """Hold the folder's lock, clear up after any run that was killed, and explain any failure to write."""
    try:
        real = Path(os.path.realpath(folder))
        real.parent.mkdir(parents=True, exist_ok=True)
        with turn_at(real):
            _recover(real)
            yield real
    except OSError as error:
        raise OutputError(
            f"{folder} could not be written: {error.strerror or error}. Any earlier results are untouched. "
            + _remedy(error)
        ) from None


def _remedy(error: OSError) -> str:
    windows_code = getattr(error, "winerror", None)
    if error.errno in NO_SPACE:
        return "Free some space there, or choose another folder with -o."
    too_long_for_windows = error.errno == errno.ENOENT and len(str(error.filename)) >= _WINDOWS_LONGEST_PATH
    if error.errno == errno.ENAMETOOLONG or windows_code == _WINDOWS_NAME_TOO_LONG or too_long_for_windows:
        return "The path is too long. Choose a shorter one with -o, or shorten the name of the stock or variant."
    if _is_in_use(error) or isinstance(error, PermissionError):
        return (
            "If one of its files is open in another program, such as Excel, close it and run again. "
            "Otherwise check that you may write there, or choose another folder with -o."
        )
    return "Check that it is a folder where you may write, or choose another with -o."


def _is_in_use(error: OSError) -> bool:
    """Windows will not rename a folder while a file in it is open, and nor will a Windows share mounted elsewhere."""
    return getattr(error, "winerror", None) in _WINDOWS_IN_USE or error.errno in (errno.EBUSY, errno.ETXTBSY)


def replace_folder(folder: Path, files: Mapping[str, bytes], record: bytes) -> None:
    """Call within `writing`."""
    if folder.exists() and not folder.is_dir():
        raise OutputError(f"{folder} is a file, where results need a folder. Move it, or choose another with -o.")
    staging, ours = _beside(folder, "new"), own_files(folder)
    foreign = [name for name in _entries(folder) if name not in ours]
    for name in foreign:
        if name in files and not ((folder / name).is_file() and (folder / name).read_bytes() == files[name]):
            raise OutputError(
                f"{folder / name} was not written by fishrp, so it will not be replaced. "
                "Move it, or choose another folder with -o."
            )
    try:
        staging.mkdir()
        # The record goes first, so that whatever a killed run leaves behind is known to be fishrp's.
        for name, data in {RECORD: record, **files}.items():
            _write(staging / name, data)
        for name in foreign:
            if name not in files:
                _carry(folder / name, staging / name)
        if folder.exists():
            shutil.copymode(folder, staging)
        _swap(staging, folder)
        _flush(folder.parent)
    finally:
        # What cannot be cleared up now is left for the next run, and must not hide how this one ended.
        with suppress(OSError):
            _recover(folder)


def _beside(folder: Path, role: str) -> Path:
    return folder.with_name(f".{folder.name}.fishrp-{role}")


def _entries(folder: Path) -> list[str]:
    """Every file, link and empty folder within a folder."""
    paths = folder.rglob("*") if folder.is_dir() else []
    leaves = (path for path in paths if not _is_folder(path) or not any(path.iterdir()))
    return sorted(path.relative_to(folder).as_posix() for path in leaves)


def _is_folder(path: Path) -> bool:
    return path.is_dir() and not path.is_symlink()


def _write(path: Path, data: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("xb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())


def _flush(folder: Path) -> None:
    with suppress(OSError):  # not every system can open a folder
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def _carry(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    if _is_folder(source):
        target.mkdir(exist_ok=True)
        return
    # Where there are no hard links, `_dispose` moves the file across after the swap.
    with suppress(OSError, NotImplementedError):
        os.link(source, target, follow_symlinks=False)


def _swap(staging: Path, folder: Path) -> None:
    if folder.exists() and not _exchange(staging, folder):
        _rename(folder, _beside(folder, "old"))
    if not folder.exists():
        _rename(staging, folder)


def _rename(folder: Path, target: Path) -> None:
    """A virus scanner or a synchronised drive holds new files open for a moment."""
    for pause in _PAUSES_WHILE_IN_USE:
        try:
            folder.rename(target)
            return
        except OSError as error:
            if not _is_in_use(error):
                raise
            time.sleep(pause)
    folder.rename(target)


def _exchange(first: Path, second: Path) -> bool:
    """Exchange two folders in one step, where the system can (Linux, on local disks)."""
    try:
        rename = ctypes.CDLL(None).renameat2
    except (AttributeError, OSError, TypeError):
        return False
    return rename(_AT_FDCWD, os.fsencode(first), _AT_FDCWD, os.fsencode(second), _RENAME_EXCHANGE) == 0


def _recover(folder: Path) -> None:
    retired = _beside(folder, "old")
    if retired.exists() and not folder.exists():
        _rename(retired, folder)
    for leftover in (_beside(folder, "new"), retired):
        if leftover.exists():
            _dispose(leftover, folder)


def _dispose(leftover: Path, folder: Path) -> None:
    """Delete fishrp's files and spare links. Anything else goes back to the folder it was put in."""
    ours = own_files(leftover)
    for name in sorted(_entries(leftover), key=lambda name: name == RECORD):
        path, twin = leftover / name, folder / name
        if _is_folder(path):
            continue
        if name in ours or _is_same(path, twin):
            path.unlink()
            continue
        while os.path.lexists(twin):
            twin = twin.with_name(f"{twin.name}.kept")
        twin.parent.mkdir(parents=True, exist_ok=True)
        path.rename(twin)
    shutil.rmtree(leftover)


def _is_same(path: Path, twin: Path) -> bool:
    if not os.path.lexists(twin):
        return False
    linked = os.path.samestat(path.lstat(), twin.lstat())
    return linked or (path.is_file() and twin.is_file() and path.read_bytes() == twin.read_bytes())
