"""A result folder is whole or absent, whatever happens, and only fishrp's own files are ever replaced."""

import errno
import os
import resource
import signal
import subprocess
import sys
from itertools import count
from pathlib import Path

import pytest

from fishrp.errors import OutputError
from fishrp.output import publish
from fishrp.output.files import save
from tests.helpers import PROGRAM, cli, contents, program, saved

FOLDER = Path("results/cod/spr")
OLD = {"a.csv": b"old", "gone.png": b"old"}
NEW = {"a.csv": b"new", "deep/b.csv": b"new"}
MINE = {"notes.txt": b"mine", "plots/mine.png": b"mine"}


def add_my_files(folder):
    for name, data in MINE.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_bytes(data)


def killed_at(step, folder):
    """Save in a child process that is killed just before its nth operation on files."""
    child = os.fork()
    if child == 0:
        steps = count()

        def audit(event, _):
            if event.startswith(("open", "os.", "shutil.", "ctypes.")) and event != "os.kill" and next(steps) == step:
                os.kill(os.getpid(), signal.SIGKILL)

        try:
            sys.addaudithook(audit)
            save(folder, NEW, "new", {})
        finally:
            os._exit(0)
    return os.waitpid(child, 0)[1] != 0


@pytest.mark.parametrize("exchanges", [True, False])
def test_a_kill_at_any_moment_leaves_the_old_results_or_the_new(exchanges, monkeypatch):
    if not exchanges:
        monkeypatch.setattr(publish, "_exchange", lambda *_: False)
    for step in count():
        folder = Path(f"{step}/spr")
        save(folder, OLD, "old", {})
        add_my_files(folder)
        was_killed = killed_at(step, folder)
        if not folder.exists():
            # Between two renames, the old results wait under a hidden name for the next run.
            assert not (exchanges and sys.platform == "linux")
            with publish.writing(folder):
                pass
        assert contents(folder) in (OLD | MINE, NEW | MINE)
        save(folder, NEW, "new", {})
        assert contents(folder) == NEW | MINE
        assert {path.name for path in folder.parent.iterdir()} <= {"spr", ".spr.fishrp-lock"}
        if not was_killed:
            break
    assert step > 20


def test_a_full_disk_at_any_write_keeps_the_previous_results(monkeypatch):
    save(FOLDER, OLD, "old", {})
    for failing in range(len(NEW) + 1):
        writes = count()

        def fsync(_, writes=writes, failing=failing):
            if next(writes) == failing:
                raise OSError(errno.ENOSPC, "No space left on device")

        monkeypatch.setattr(os, "fsync", fsync)
        with pytest.raises(OutputError, match="No space left"):
            save(FOLDER, NEW, "new", {})
        assert contents("results") == {f"cod/spr/{name}": data for name, data in OLD.items()}


def test_a_real_write_failure_is_explained_and_the_next_run_carries_on():
    cli("spr", "cod", "--no-figures")
    before, changed = contents(FOLDER), ("spr", "cod", "--no-figures", "--set", "at_age.m=0.3")
    ran = program(*changed, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000)))
    assert ran.code == 1 and "untouched" in ran.err and "Traceback" not in ran.err and contents(FOLDER) == before
    assert cli(*changed).code == 0 and contents(FOLDER) != before


def test_two_runs_on_one_folder_never_mix():
    def write_often(text):
        child = os.fork()
        if child == 0:
            code = 1
            try:
                for _ in range(40):
                    save(FOLDER, {f"{name}.csv": text for name in (*"abcdef", text.decode())}, "", {})
                code = 0
            finally:
                os._exit(code)
        return child

    assert [os.waitpid(child, 0)[1] for child in [write_often(b"one"), write_often(b"two")]] == [0, 0]
    assert len(set(contents(FOLDER).values())) == 1 and len(contents(FOLDER)) == 7


def test_two_commands_on_one_folder_both_succeed():
    runs = [
        subprocess.Popen([*PROGRAM, "spr", "cod", "-q", "--no-figures", "--set", f"at_age.m={m}"]) for m in (0.1, 0.3)
    ]
    assert [run.wait() for run in runs] == [0, 0]
    result = saved(FOLDER)
    assert result.value("SPR0") == result.tables["per_recruit"]["spr"][0]


def test_files_that_fishrp_did_not_write_are_never_replaced():
    FOLDER.mkdir(parents=True)
    (FOLDER / "summary.csv").write_text("mine")
    ran = cli("spr", "cod", "--no-figures", "--force")
    assert ran.code == 1 and "not written by fishrp" in ran.err and contents(FOLDER) == {"summary.csv": b"mine"}


def test_the_users_files_survive_even_without_hard_links(monkeypatch):
    def refuse(*_, **__):
        raise PermissionError

    save(FOLDER, OLD, "old", {})
    add_my_files(FOLDER)
    (FOLDER / "link").symlink_to("nowhere")
    monkeypatch.setattr(os, "link", refuse)
    save(FOLDER, NEW, "new", {})
    assert contents(FOLDER) == NEW | MINE and (FOLDER / "link").is_symlink()


def test_a_failed_run_leaves_the_previous_one_untouched():
    cli("spr", "cod", "--no-figures")
    before = contents("results", "*")
    assert cli("spr", "cod", "--set", "at_age.m=-1").code == 2 and contents("results", "*") == before
