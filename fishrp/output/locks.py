"""Makes runs that write to one folder take turns."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from fishrp.errors import OutputError
from fishrp.output.terminal import say

_SECONDS_IN_SILENCE = 1
_SECONDS_TO_WAIT = 120


@contextmanager
def turn_at(folder: Path) -> Iterator[None]:
    from filelock import FileLock, SoftFileLock, Timeout

    path = folder.with_name(f".{folder.name}.fishrp-lock")
    if _can_lock(path):
        lock, remedy = FileLock(path), "Stop the other run, or choose another folder with -o."
    else:
        # The file itself is then the lock, and a run that is killed leaves it behind.
        path = folder.with_name(f".{folder.name}.fishrp-busy")
        lock, remedy = SoftFileLock(path), f"If no other run is going, delete {path}."
    try:
        lock.acquire(timeout=_SECONDS_IN_SILENCE)
    except Timeout:
        say(f"Waiting up to {_SECONDS_TO_WAIT:g} s for another run to finish writing {folder}.", error=True)
        try:
            lock.acquire(timeout=_SECONDS_TO_WAIT)
        except Timeout:
            raise OutputError(f"{folder} is still locked after {_SECONDS_TO_WAIT:g} s. {remedy}") from None
    try:
        yield
    finally:
        lock.release()


def _can_lock(path: Path) -> bool:
    """Some network file systems have no locks. Older versions of filelock then crash, or wait for ever."""
    if sys.platform == "win32":
        return True
    import fcntl

    with path.open("ab") as file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            return True
        except OSError:
            return False
    return True
