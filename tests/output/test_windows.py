"""What can be simulated of Windows."""

import errno
import ntpath
import os
import pickle
from pathlib import Path, PureWindowsPath
from types import SimpleNamespace

import pytest

from fishrp import paths
from fishrp.output import publish
from tests.helpers import cli, contents, program, write_assessment, write_stock


@pytest.mark.parametrize(
    ("path", "way"), [(r"C:\work\data\n.csv", "../data/n.csv"), (r"D:\data\n.csv", "D:/data/n.csv")]
)
def test_paths_are_written_with_forward_slashes_and_whole_on_another_drive(path, way, monkeypatch):
    monkeypatch.setattr(paths, "os", SimpleNamespace(path=ntpath))
    assert paths.relative_path(PureWindowsPath(path), PureWindowsPath(r"C:\work\cod")) == way


def test_init_and_brp_take_data_on_another_drive(monkeypatch):
    def on_another_drive(*_, **__):
        raise ValueError("path is on mount 'D:', start on mount 'C:'")

    Path("data").mkdir()
    write_assessment(name="data/made").unlink()
    monkeypatch.setattr(os.path, "relpath", on_another_drive)
    assert cli("init", "data", "--fbar", "2-4", "-o", "project/stock.yaml").code == 0
    for _ in range(2):
        assert cli("brp", "project/stock.yaml", "--no-figures", "--uncertainty", "none", "--force").code == 0


def hold_open(monkeypatch, times):
    """Windows cannot exchange two folders, nor rename one while a file in it is open."""
    rename, refusals = Path.rename, iter(range(times))

    def rename_unless_open(path, target):
        if next(refusals, None) is None:
            return rename(path, target)
        error = PermissionError(errno.EACCES, "Access is denied")
        error.winerror = 5
        raise error

    monkeypatch.setattr(publish, "_exchange", lambda *_: False)
    monkeypatch.setattr(publish, "_PAUSES_WHILE_IN_USE", (0, 0))
    monkeypatch.setattr(Path, "rename", rename_unless_open)


def test_a_result_that_is_open_in_excel_is_named_as_the_cause(monkeypatch):
    cli("spr", write_stock(), "--no-figures")
    before, changed = contents("results"), ("spr", "t.yaml", "--no-figures", "--set", "at_age.m=0.3")
    hold_open(monkeypatch, times=3)
    ran = cli(*changed)
    assert ran.code == 1 and "Excel" in ran.err and "space" not in ran.err and contents("results") == before
    assert cli(*changed).code == 0 and contents("results") != before


def test_a_virus_scanner_is_waited_for(monkeypatch):
    hold_open(monkeypatch, times=2)
    assert cli("spr", write_stock(), "--no-figures").code == 0


def test_a_western_code_page_and_files_from_notepad_work_and_every_encoding_is_stated():
    text = write_assessment().read_text() + "name: Þorskur 鱈\n"
    Path("made.yaml").write_text(text, encoding="utf-8-sig", newline="\r\n")
    strict = {"PYTHONWARNDEFAULTENCODING": "1", "PYTHONWARNINGS": "always::EncodingWarning"}
    environment = os.environ | strict | {"PYTHONIOENCODING": "cp1252"}
    ran = program("spr", "made.yaml", "--no-figures", "--report", env=environment, encoding="cp1252")
    assert ran.code == 0 and "Þorskur" in ran.out and "fishrp" not in ran.err
    assert "Þorskur 鱈" in Path("results/made/spr/report.html").read_text(encoding="utf-8")


def test_jobs_reach_a_cluster_without_the_paths_of_this_system():
    from fishrp.batch.cluster import _portable

    task = _portable({Path("a/b.csv"): b""})
    assert b"PosixPath" not in task and pickle.loads(task) == {Path("a/b.csv"): b""}
