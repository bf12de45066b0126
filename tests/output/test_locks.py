"""Runs take turns at a folder, say so while they wait, and manage on a file system without locks."""

import errno
import fcntl
from pathlib import Path

import pytest

from fishrp.errors import OutputError
from fishrp.output import locks
from fishrp.output.files import save
from tests.helpers import contents

FOLDER = Path("spr")
FILES = {"a.csv": b"new"}


@pytest.fixture(params=[None, errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP], autouse=True)
def file_system(request, monkeypatch):
    def refuse(*_):
        raise OSError(request.param, "no locks here")

    if request.param:
        monkeypatch.setattr(fcntl, "flock", refuse)


def test_a_wait_is_announced_and_ends(monkeypatch, capsys):
    monkeypatch.setattr(locks, "_SECONDS_IN_SILENCE", 0.01)
    monkeypatch.setattr(locks, "_SECONDS_TO_WAIT", 0.05)
    with locks.turn_at(FOLDER.absolute()), pytest.raises(OutputError, match=r"still locked after 0\.05 s"):
        save(FOLDER, FILES, "", {})
    assert "Waiting up to 0.05 s for another run" in capsys.readouterr().err
    save(FOLDER, FILES, "", {})
    assert contents(FOLDER) == FILES and not capsys.readouterr().err
